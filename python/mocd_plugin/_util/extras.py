"""Optional libraries: import one or say how to get it, and recognise its objects."""

import importlib
import importlib.util
import sys
from typing import Any

import numpy as np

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


def is_instance(value: object, module: str, name: str) -> bool:
    """Whether the value is of a library's class. That needs no import: it would be loaded."""
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(value, kind)


def is_sparse(value: object) -> bool:
    sparse = sys.modules.get("scipy.sparse")
    return sparse is not None and bool(sparse.issparse(value))


def is_missing(value: Any) -> bool:
    """Whether the value is None, NaN, or pandas's NA or NaT."""
    if isinstance(value, float | np.floating):
        return bool(value != value)
    pandas = sys.modules.get("pandas")
    return value is None or (pandas is not None and (value is pandas.NA or value is pandas.NaT))
