"""What `import networkx` loads of mocd-plugin. It uses the standard library alone."""

from types import ModuleType
from typing import Any

from _mocd_nx.hooks import when_imported
from _mocd_nx.native import native_forms

_AS_LEIDEN = (
    "The result for a seed differs from networkx's own, and is the same on any number of threads. "
    "Every community is connected. Negative weights, and a function as `weight`, are left to "
    "networkx."
)
_AS_LOUVAIN = (
    "It runs one pass of Leiden, whose modularity is higher than Louvain's as a rule. Nodes also "
    "move after the last level is formed, and the earlier levels are cut so that they nest in it. "
    "`threshold` and `max_level` choose among those levels, and save no time. "
) + _AS_LEIDEN

#: The functions of networkx itself that the backend serves, and how its results differ.
SERVED = {
    "leiden_communities": _AS_LEIDEN,
    "leiden_partitions": _AS_LEIDEN,
    "louvain_communities": _AS_LOUVAIN,
    "louvain_partitions": _AS_LOUVAIN,
}


def get_info() -> dict[str, Any]:
    """Describe the backend to networkx, which calls this while it is being imported."""
    when_imported("networkx.algorithms.community", _attach)
    return {
        "backend_name": "mocd",
        "project": "mocd-plugin",
        "package": "mocd_plugin",
        "short_summary": "Multi-objective community detection on a multi-threaded C++ core.",
        "functions": {
            **{name: {} for name in native_forms("networkx")},
            **{name: {"additional_docs": text} for name, text in SERVED.items()},
        },
    }


def _attach(community: ModuleType) -> None:
    import networkx as nx

    for name, function in native_forms("networkx").items():
        if hasattr(community, name):
            continue
        try:
            attached = nx._dispatchable(function, edge_attrs="weight")
        except (AttributeError, KeyError, TypeError):
            # The decorator is private to networkx. Without it only `backend=` is lost.
            attached = function
        setattr(community, name, attached)
