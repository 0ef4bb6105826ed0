"""What runs when a host calls us. `_mocd_nx/native.py` makes the functions that lead here."""

from collections.abc import Mapping
from types import ModuleType
from typing import Any

import mocd_plugin
from _mocd_nx.hooks import when_imported
from _mocd_nx.native import FORMS, native_forms
from mocd_plugin.hosts import adapter, host_of
from mocd_plugin.results.selection.criteria import check_selection


def run(host: str, converter: str, algorithm: str, options: dict[str, Any]) -> Any:
    """The body of every native form. `options` holds all of its arguments."""
    form = FORMS[host, converter]
    graph, weight = (options.pop(parameter.name) for parameter in form.positional)
    if host_of(graph) != host:
        kind = f"{type(graph).__module__.partition('.')[0]}.{type(graph).__name__}"
        raise TypeError(
            f"{form.name.replace('NAME', algorithm)} takes a {form.positional[0].annotation}, not "
            f"{kind}; mocd_plugin.{algorithm} takes any kind of graph"
        )
    select = options.pop("select", None)
    selection = dict(select) if isinstance(select, Mapping) else {"by": select}
    check_selection(**selection)  # before the search, which may be long

    front = getattr(mocd_plugin, algorithm)(graph, weight=weight, **options)
    convert = getattr(adapter(host), converter)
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
