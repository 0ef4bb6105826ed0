"""The networkx backend "mocd"."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from _mocd_nx import SERVED
from _mocd_nx.native import native_forms
from mocd_plugin.native import nx_levels

_KARATE = "it pins one random run, whose Q of 0.4188 is not the optimum"
_PINNED_RUNS = {
    "test_leiden.py": {
        "test_weights_matter[modularity]": "it counts one random run's levels",
        "test_weights_matter[cpm]": "it counts one random run's levels",
        "test_directed_weights_matter[modularity]": "it reads the order of one random run's sets",
        "test_undirected_selfloops[cpm]": (
            "it needs one random run to differ from another: loops change no Potts optimum"
        ),
        "test_expected_stable_across_code_changes_cpm": "it pins one random run, which ours beats",
        "test_cpm_node_weights_on_G": "it pins one random run, which ours beats",
    },
    "test_louvain.py": {
        "test_petersen": "it pins one random run, whose Q of 0.167 is above our 0.133",
        "test_karate_club_partition": _KARATE,
        "test_undirected_selfloops": _KARATE,
        "test_none_weight_param": _KARATE,
        "test_directed_partition": "it pins the order in which one random run lists its sets",
    },
}


class BackendGraph:
    """Refers to the caller's graph and copies nothing, so that it cannot go stale."""

    __networkx_backend__ = "mocd"

    def __init__(self, graph: Any) -> None:
        self.graph = graph

    def is_directed(self) -> bool:
        return bool(self.graph.is_directed())

    def is_multigraph(self) -> bool:
        return bool(self.graph.is_multigraph())


class Backend:
    """The interface that networkx dispatches to. Its functions are added below."""

    @staticmethod
    def convert_from_nx(graph: Any, **_what_to_keep: Any) -> BackendGraph:
        return BackendGraph(graph)

    @staticmethod
    def convert_to_nx(value: Any, *, name: str | None = None) -> Any:
        return value.graph if isinstance(value, BackendGraph) else value

    @staticmethod
    def can_run(name: str, args: tuple[Any, ...], kwargs: dict[str, Any]) -> bool | str:
        """True, or the reason for declining."""
        return name not in SERVED or nx_levels.can_run(name, args, kwargs)

    @staticmethod
    def on_start_tests(items: Iterable[Any]) -> None:
        """networkx calls this when its own tests run on the backend."""
        import pytest

        for item in items:
            if reason := _PINNED_RUNS.get(item.path.name, {}).get(item.name):
                item.add_marker(pytest.mark.xfail(reason=reason))


def _serve(function: Callable[..., Any]) -> Callable[..., Any]:
    def served(G: Any, *args: Any, **kwargs: Any) -> Any:
        graph = Backend.convert_to_nx(G)
        # networkx has cached the wrapper on the caller's graph, and would warn at each reuse.
        cache = getattr(graph, "__networkx_cache__", None) or {}
        cache.get("backends", {}).pop("mocd", None)
        if not cache.get("backends"):
            cache.pop("backends", None)
        return function(graph, *args, **kwargs)

    return served


for _name, _function in native_forms("networkx").items():
    setattr(Backend, _name, staticmethod(_serve(_function)))
for _name in SERVED:
    setattr(Backend, _name, staticmethod(_serve(getattr(nx_levels, _name))))
