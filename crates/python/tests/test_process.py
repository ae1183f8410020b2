"""Signals, callbacks, threads and forks. A search with a budget of a day shows by its end that it was stopped."""

import json
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import fewhops

ENDLESS = {"order": 300, "degree": 5, "method": "anneal", "time": "1d"}


def once_there_is_a_graph(action):
    return lambda progress: progress.aspl and action()


def raising(error):
    def action():
        raise error

    return once_there_is_a_graph(action)


@pytest.mark.parametrize("out", [None, "a"])
def test_ctrl_c_stops_a_search_and_leaves_its_best_graph(command, out):
    sender = threading.Thread(target=os.kill, args=(os.getpid(), signal.SIGINT))
    with pytest.raises(KeyboardInterrupt):
        fewhops.search(**ENDLESS, out=out, callback=once_there_is_a_graph(lambda: sender.ident or sender.start()))
    result = fewhops.last_result()
    assert (result.stop_reason, result.aspl) == ("interrupted", fewhops.score(result).aspl)
    if out:
        status = json.loads(command("status a --json").stdout)
        assert (status["state"], status["aspl"]) == ("stopped", result.aspl)


def test_ctrl_c_stops_a_score_while_other_threads_run():
    nodes = np.arange(200_000)
    path = np.column_stack([nodes, nodes + 1])
    threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
    with pytest.raises(KeyboardInterrupt):
        fewhops.score(path, full=True)


def test_an_exception_in_the_callback_ends_the_search():
    with pytest.raises(ZeroDivisionError):
        fewhops.search(**ENDLESS, callback=raising(ZeroDivisionError))
    assert fewhops.last_result().stop_reason == "interrupted"


def test_the_callback_can_ask_for_the_result():
    assert fewhops.search(**ENDLESS, callback=raising(StopIteration)).stop_reason == "interrupted"


def test_the_callback_hears_the_end_on_the_calling_thread():
    heard = []
    result = fewhops.search(50, 3, steps=500, callback=lambda now: heard.append((threading.get_ident(), now)))
    thread, last = heard[-1]
    assert (thread, last.aspl, last.steps) == (threading.get_ident(), result.aspl, result.steps)
    assert repr(last).startswith("<Progress: 100% after")


def test_a_directory_in_use_is_refused():
    with pytest.raises(OSError, match="in use"):
        fewhops.search(**ENDLESS, out="a", callback=lambda _: fewhops.resume("a"))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lists the handlers")
def test_no_signal_handler_is_left():
    def standard_signals_caught():
        status = Path("/proc/self/status").read_text()
        # The C library keeps the next two for its threads.
        return int(status.split("SigCgt:")[1].split()[0], 16) % 2**31

    before = standard_signals_caught()
    fewhops.search(20, 3, steps=10, out="a")
    assert standard_signals_caught() == before


def work(seed):
    result = fewhops.search(start=fewhops.search(40, 3, steps=0), steps=200, chains=2, seed=seed)
    assert fewhops.last_result().edge_list() == result.edge_list()
    return result.edge_list(), fewhops.score(result, full=True)


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_threads_and_forked_children_get_the_same_results():
    expected = [work(seed) for seed in range(4)]
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(work, range(4))) == expected
    with multiprocessing.get_context("fork").Pool(2) as children:
        assert children.map_async(work, range(4)).get(timeout=300) == expected


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning", "ignore:.*going on from")
def test_a_forked_child_recovers_a_damaged_checkpoint_as_its_parent_did():
    for name in "ab":
        fewhops.search(600, 4, steps=10, method="anneal", out=name)
        Path(name, "checkpoint.bin").write_text("damaged")
    steps = fewhops.resume("a").steps
    with multiprocessing.get_context("fork").Pool(1) as child:
        assert child.apply_async(fewhops.resume, ["b"]).get(timeout=300).steps == steps


def test_numpy_is_the_only_library_that_is_needed():
    code = "import sys; sys.modules.update(networkx=None, igraph=None, pandas=None); import fewhops"
    subprocess.run([sys.executable, "-c", f"{code}; fewhops.score(fewhops.search(9, 3, steps=9).edges)"], check=True)


def test_the_command_saves_at_ctrl_c_and_tells_by_its_exit_code():
    line = [sys.executable, "-m", "fewhops", "run", "-n300", "-d5", "--time=1d", "--out=a"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        assert "starting in a" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        output, errors = process.communicate(timeout=300)
    assert (process.returncode, "Traceback" in errors) == (130, False)
    assert "fewhops resume a" in output


def test_the_command_goes_by_its_own_name(command):
    assert command("--version").stdout == f"fewhops {fewhops.__version__}\n"
    assert "Usage: fewhops run" in command("run --nonsense", 2).stderr


def test_a_slurm_script_starts_the_command_through_its_interpreter(command):
    Path("a.toml").write_text('problem = { order = 20, degree = 3 }\nbudget.steps = 9\nsweep."search.seed" = [1, 2]')
    script = command("sweep a.toml --out a --slurm").stdout
    Path("fewhops.py").write_text("raise SystemExit('a script of the user')")
    task = {"SLURM_ARRAY_TASK_ID": "0", "SLURM_CPUS_PER_TASK": "4096"}
    subprocess.run(["bash", "-c", script], env=os.environ | task, check=True, timeout=300)
    assert len(list(Path("a/jobs").glob("*/best.edges"))) == 1
