"""Passes on what the command would write to standard error."""

import inspect
import warnings


class FewhopsWarning(UserWarning):
    """Something in the input was dropped, ignored or doubted."""


def warn(message: str) -> None:
    """Blames the nearest line outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith("fewhops."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, FewhopsWarning, stacklevel=level)
