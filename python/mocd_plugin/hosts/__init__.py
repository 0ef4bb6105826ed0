"""The *hosts*: the libraries whose graphs we read, and in which we offer native forms.

The module of a graph library has `read`, `node_attributes`, `edge_attributes`, `edge_values`, and
the function that its `Form` in `_mocd_nx/native.py` names for turning a front into a result.
"""

import importlib
from typing import Any

from mocd_plugin._util.extras import is_instance

_GRAPH_LIBRARIES = ("networkx", "igraph", "graph_tool")


def host_of(graph: object) -> str | None:
    """The library that a graph belongs to, which is also the name of its module here."""
    return next((host for host in _GRAPH_LIBRARIES if is_instance(graph, host, "Graph")), None)


def adapter(host: str) -> Any:
    """The module of a host. It is loaded at its first use, because it may import the host."""
    return importlib.import_module(f"mocd_plugin.hosts.{host}")
