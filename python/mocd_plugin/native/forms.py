"""The body that every native form shares."""

from __future__ import annotations

from collections.abc import Mapping
from types import ModuleType
from typing import Any

from _mocd_nx.hooks import when_imported
from _mocd_nx.native import Form, native_forms
from mocd_plugin import algorithms
from mocd_plugin.front.selection import check_selection
from mocd_plugin.graph.sources import host_of
from mocd_plugin.native import results


def run_native(form: Form, algorithm: str, graph: Any, weight: Any, options: dict[str, Any]) -> Any:
    if host_of(graph) != form.host:
        kind = f"{type(graph).__module__.partition('.')[0]}.{type(graph).__name__}"
        raise TypeError(
            f"{form.name.format(algorithm)} takes a {form.graph.annotation}, not "
            f"{kind}; mocd_plugin.{algorithm} takes any kind of graph"
        )
    select = options.pop("select", None)
    selection = dict(select) if isinstance(select, Mapping) else {"by": select}
    check_selection(**selection)  # before the search, which may be long

    front = getattr(algorithms, algorithm)(graph, weight=weight, **options)
    convert = getattr(results, form.converter)
    return convert(graph, weight, front, front.select(**selection))


def add_methods() -> None:
    """Give igraph's and graph-tool's graphs their methods, without importing either library."""

    def attach(host: ModuleType) -> None:
        for name, function in native_forms(host.__name__).items():
            method = f"community_{name.removeprefix('community_')}"
            if not hasattr(host.Graph, method):
                setattr(host.Graph, method, function)

    when_imported("igraph", attach)
    when_imported("graph_tool", attach)
