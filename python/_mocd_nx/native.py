"""Each algorithm's *native forms*: the functions that look at home in a host library."""

import functools
import importlib
from collections.abc import Callable
from typing import Any

from _mocd_nx.catalog import ALGORITHMS
from _mocd_nx.options import parse_options
from _mocd_nx.signatures import Form, make_function

_SELECT = parse_options("""
    select : str, function, dict or None = None
        Which partition of the front to return: None for the recommended one, "plateau",
        "stability", "modularity", "description_length", "knee", a function that scores a
        `Partition` (highest wins), or keywords of `Front.select` such as `{"n_communities": 4}` or
        `{"known": {node: label}}`.
""")
_OF_NETWORKX = parse_options("""
    G : networkx.Graph
        Any networkx graph or view.
    weight : hashable or None = "weight"
        The edge attribute that holds weights; an edge without it weighs 1. None ignores weights.
""")
_OF_IGRAPH = parse_options("""
    graph : igraph.Graph
        The graph.
    weights : str, sequence of float or None = None
        The name of an edge attribute, or a weight for each edge. None ignores weights.
""")
_OF_GRAPH_TOOL = parse_options("""
    g : graph_tool.Graph
        A graph or a view.
    weight : graph_tool.EdgePropertyMap or str or None = None
        An edge property map, or the name of an internal one. None ignores weights.
""")

#: The forms, by their host and by the function in `mocd_plugin.hosts` that makes their result.
FORMS = {
    ("networkx", "to_communities"): Form(
        "networkx.algorithms.community",
        "NAME",
        _OF_NETWORKX,
        _SELECT,
        "list[set[Any]]",
        "The communities, largest first.",
        """
        >>> nx.community.NAME(nx.barbell_graph(5, 0), seed=1)
        [{0, 1, 2, 3, 4}, {5, 6, 7, 8, 9}]
        """,
    ),
    ("networkx", "to_partitions"): Form(
        "networkx.algorithms.community",
        "NAME_partitions",
        _OF_NETWORKX,
        (),
        "Iterator[list[set[Any]]]",
        "Each partition of the Pareto front, coarse to fine.",
        """
        >>> partitions = nx.community.NAME_partitions(nx.barbell_graph(5, 0), seed=1)
        >>> [{0, 1, 2, 3, 4}, {5, 6, 7, 8, 9}] in partitions
        True
        """,
    ),
    ("igraph", "to_clustering"): Form(
        "mocd_plugin.igraph",
        "community_NAME",
        _OF_IGRAPH,
        _SELECT,
        "igraph.VertexClustering",
        "The partition. Its attribute `front` holds the whole `Front`.",
        """
        >>> import igraph
        >>> g = igraph.Graph.Full(4) + igraph.Graph.Full(4) + [(3, 4)]
        >>> g.community_NAME(seed=1).membership
        [0, 0, 0, 0, 1, 1, 1, 1]
        """,
    ),
    ("graph_tool", "to_property_map"): Form(
        "mocd_plugin.graph_tool",
        "NAME",
        _OF_GRAPH_TOOL,
        _SELECT,
        "graph_tool.VertexPropertyMap",
        "The community of each vertex. Its attribute `front` holds the whole `Front`.",
        """
        >>> import graph_tool
        >>> g = graph_tool.Graph(directed=False)
        >>> g.add_edge_list(nx.barbell_graph(4, 0).edges)
        >>> g.community_NAME(seed=1).a.tolist()
        [0, 0, 0, 0, 1, 1, 1, 1]
        """,
    ),
}


@functools.cache
def native_forms(host: str) -> dict[str, Callable[..., Any]]:
    """The host's functions by name. They load the core when they are first called."""
    functions = (
        make_function(form, algorithm, functools.partial(_run, key, algorithm.name))
        for algorithm in ALGORITHMS
        for key, form in FORMS.items()
        if key[0] == host
    )
    return {function.__name__: function for function in functions}


def _run(key: tuple[str, str], algorithm: str, arguments: dict[str, Any]) -> Any:
    return importlib.import_module("mocd_plugin.hosts.native").run(*key, algorithm, arguments)
