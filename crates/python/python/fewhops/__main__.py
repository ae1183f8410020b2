"""The `fewhops` command."""

import signal
import sys

from ._native import command


def main() -> int:
    """Runs the command line of this process, and returns its exit code."""
    # Python's handler only sets a flag, which nobody would read until the command has ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return command(["fewhops", *sys.argv[1:]], [sys.executable, "-m", "fewhops"])


if __name__ == "__main__":
    sys.exit(main())
