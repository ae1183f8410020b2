import signal
import subprocess
import sysconfig
from pathlib import Path

import pytest

COMMAND = Path(sysconfig.get_path("scripts"), "fewhops")


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(autouse=True)
def ctrl_c():
    """A shell starts its background jobs with SIGINT ignored, and the tests of Ctrl-C would then never end."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.fixture
def repository():
    return Path(__file__).parents[3]


@pytest.fixture
def command():
    """Runs the installed `fewhops`, which must exit with `code`."""

    def run(line, code=0):
        done = subprocess.run([COMMAND, *line.split()], check=False, capture_output=True, text=True, timeout=300)
        assert done.returncode == code, done.stderr
        return done

    return run
