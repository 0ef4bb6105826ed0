"""Import an optional dependency, or say how to get it."""

from __future__ import annotations

import importlib
import importlib.util
from typing import Any

_PACKAGES = {"sklearn": "scikit-learn"}


def require(module: str, extra: str) -> Any:
    try:
        return importlib.import_module(module)
    except MemoryError:
        raise
    except Exception as error:  # a build for another numpy raises ValueError, for example
        top = module.partition(".")[0]
        package = _PACKAGES.get(top, top)
        if _is_installed(top):
            raise ImportError(
                f"this needs {package}, which is installed but fails to import: "
                f"{type(error).__name__}: {error}"
            ) from error
        raise ImportError(
            f"this needs {package}: pip install {package} (mocd-plugin's extra [{extra}])"
        ) from error


def _is_installed(package: str) -> bool:
    """A folder that only has the package's name, as an uninstall may leave, has no origin."""
    try:
        spec = importlib.util.find_spec(package)
    except (ImportError, ValueError):
        return False
    return spec is not None and spec.origin is not None
