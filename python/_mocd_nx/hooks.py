"""Run code once a module has been imported, without importing it."""

import contextlib
import sys
import warnings
from collections.abc import Callable, Sequence
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

Action = Callable[[ModuleType], None]


def when_imported(name: str, action: Action) -> None:
    """Call `action(module)` now if the module is loaded, else straight after its import."""
    module = sys.modules.get(name)
    if module is not None:
        _run(action, module)
    else:
        sys.meta_path.insert(0, _Watcher(name, action))


def _run(action: Action, module: ModuleType) -> None:
    try:
        action(module)
    except Exception as error:
        # Our failure must not break another library's import, even where warnings are errors.
        with contextlib.suppress(Warning):
            message = f"mocd-plugin could not add its functions to {module.__name__}: {error!r}"
            warnings.warn(message, RuntimeWarning, stacklevel=2)


class _Watcher:
    """A finder that lets the others find one module, and then wraps its loader."""

    def __init__(self, name: str, action: Action) -> None:
        self.name = name
        self.action = action

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name != self.name or self not in sys.meta_path:
            return None
        for finder in sys.meta_path[sys.meta_path.index(self) + 1 :]:
            spec = finder.find_spec(name, path, target) if hasattr(finder, "find_spec") else None
            if spec is not None:
                if hasattr(spec.loader, "exec_module"):
                    spec.loader = _Loader(self, spec)  # type: ignore[assignment]
                return spec
        return None


class _Loader:
    def __init__(self, watcher: _Watcher, spec: ModuleSpec) -> None:
        self._watcher = watcher
        self._spec = spec
        self._real: Any = spec.loader

    def __getattr__(self, name: str) -> Any:
        return getattr(self.__dict__.get("_real"), name)

    def exec_module(self, module: ModuleType) -> None:
        self._spec.loader = module.__loader__ = self._real
        self._real.exec_module(module)
        # Only now: `importlib.util.find_spec` asks for a spec and imports nothing.
        if self._watcher in sys.meta_path:
            sys.meta_path.remove(self._watcher)
            _run(self._watcher.action, module)
