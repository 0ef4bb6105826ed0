"""What all folders use: checks of options, the machine, optional libraries, and MPI."""

import inspect
import warnings
from importlib.metadata import version

VERSION = version("mocd-plugin")


def warn(message: str) -> None:
    """A warning that points at the caller's own line."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").startswith(("mocd_plugin", "_mocd_nx")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, UserWarning, stacklevel=level)
