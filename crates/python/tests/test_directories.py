"""Sweeps, and what can be asked of a directory."""

import json
import os
import signal
import threading
from pathlib import Path

import pandas as pd
import pytest

import fewhops


@pytest.fixture
def config():
    Path("s.toml").write_text("budget.steps = 50\n[sweep]\npairs = [[40, 3], [4, 4]]\nsearch.seed = [1, 2]")
    return "s.toml"


def test_a_sweep_gives_the_rows_of_the_command_and_prints_nothing(config, capfd):
    with pytest.warns(fewhops.FewhopsWarning, match="skipping 2"):
        plan = fewhops.sweep(config, dry_run=True)
    assert [row.get("chains") for row in plan] == [1, 1, None, None]
    assert not Path("sweeps").exists()
    assert [row["job"] for row in fewhops.sweep(config, job=range(1, 2), steps=20)] == [1]
    with pytest.warns(fewhops.FewhopsWarning, match="skipping 2"):
        rows = fewhops.sweep(config, steps=20)
    assert capfd.readouterr() == ("", "")
    columns = ["job", "problem.order", "search.seed", "status", "distance_sum"]
    pd.testing.assert_frame_equal(pd.DataFrame(rows)[columns], pd.read_csv("sweeps/s/results.csv")[columns])
    assert fewhops.status("sweeps/s")["rows"] == rows
    assert fewhops.resume(rows[0]["directory"], steps="+5").steps == pd.read_csv("sweeps/s/results.csv")["steps"][0]
    assert "<svg" in fewhops.report("sweeps/s").read_text()


def test_a_failed_job_is_a_row_and_a_warning(config):
    obstacle = fewhops.sweep(config, job=0, wall_limit=0)[0]["directory"]
    obstacle.parent.mkdir()
    obstacle.touch()
    with pytest.warns(fewhops.FewhopsWarning, match="1 of 2 jobs failed"):
        assert [row["status"] for row in fewhops.sweep(config, job="0-1")] == ["failed", "finished"]


def test_ctrl_c_saves_a_sweep(config):
    def interrupt_once_it_runs():
        while not done.wait(0.01):
            if any(Path().glob("sweeps/s/jobs/*/best.edges")):
                return os.kill(os.getpid(), signal.SIGINT)
        return None

    done = threading.Event()
    threading.Thread(target=interrupt_once_it_runs).start()
    with pytest.raises(KeyboardInterrupt):
        try:
            fewhops.sweep(config, job=0, steps=1e18, set={"search.method": "anneal"})
        finally:
            done.set()
    assert fewhops.status("sweeps/s")["rows"][0]["status"] == "stopped"


def test_a_run_has_a_status_a_history_and_a_report(command):
    result = fewhops.search(60, 4, steps=500, out="a")
    printed = json.loads(command("status a --json").stdout)
    assert fewhops.status("a") | {"checkpoint_age": 0} == printed | {"checkpoint_age": 0}
    assert fewhops.history("a") == list(result.history)
    assert list(pd.DataFrame(result.history)["steps"]) == list(pd.read_csv("a/history.csv")["steps"])
    assert fewhops.report(Path("a"), threads=1) == Path("a/report.html")
    for function in [fewhops.status, fewhops.history, fewhops.report]:
        with pytest.raises(FileNotFoundError, match="holds no checkpoint"):
            function("gone")
