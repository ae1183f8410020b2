"""The `fewhops` command."""

import signal
import sys

from ._native import command

# Unlike `-m fewhops`, this imports nothing from the working directory, which may have a fewhops.py of its own.
LAUNCH = "import sys; sys.path[:] = filter(None, sys.path); from fewhops.__main__ import main; sys.exit(main())"


def main() -> int:
    """Runs the command line of this process, and returns its exit code."""
    # Python's handler only sets a flag, which nobody would read until the command has ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return command(["fewhops", *sys.argv[1:]], [sys.executable, "-c", LAUNCH])


if __name__ == "__main__":
    sys.exit(main())
