"""A pickle names the module of each class. These modules have moved since a release wrote one."""

from __future__ import annotations

import sys
import types

#: For each old module, those that have its classes now.
_MOVED = {
    "graphs": (),
    "graphs.values": ("graph.values",),
    "io.file_graph": ("graph.file_graph", "graph.reading"),
    "models": (),
    "models.graph": ("graph.graph",),
    "models.layers": ("graph.layers",),
    "models.model": ("graph.model",),
}


def keep_old_pickles_readable() -> None:
    """Call it once all modules are loaded."""
    for old, successors in _MOVED.items():
        module = sys.modules[f"mocd_plugin.{old}"] = types.ModuleType(f"mocd_plugin.{old}")
        for new in successors:
            members = vars(sys.modules[f"mocd_plugin.{new}"]).items()
            vars(module).update({name: one for name, one in members if isinstance(one, type)})
