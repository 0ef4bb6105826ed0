"""Make each algorithm's native forms, the functions that look at home in a host library."""

from __future__ import annotations

import functools
import importlib
import inspect
from collections.abc import Callable
from typing import Any, NamedTuple

from _mocd_nx.catalog import ALGORITHMS, Algorithm, Option
from _mocd_nx.docstrings import docstring


class Form(NamedTuple):
    """One way in which a host offers any algorithm."""

    host: str
    name: str
    graph: Option
    weight: Option
    returns: str
    returns_doc: str
    #: The function of `mocd_plugin.native.results` that turns a front into the result.
    converter: str
    #: For the docstring. `{}` stands for the name of the algorithm.
    example: str
    selects: bool = True


_SELECT = Option(
    "select",
    "Selector",
    None,
    'Which partition of the front to return: None for the recommended one, "plateau", "stability", '
    '"modularity", "description_length", a function that scores a `Partition` (highest wins), or '
    'keywords of `Front.select` such as `{"n_communities": 4}` or `{"known": {node: label}}`.',
    "str, function, dict or None",
)
_NX_GRAPH = Option("G", "networkx.Graph", None, "Any networkx graph or view.")
_NX_WEIGHT = Option(
    "weight",
    "Hashable | None",
    "weight",
    "The edge attribute that holds weights; an edge without it weighs 1. None ignores weights.",
    "str or None",
)

FORMS = (
    Form(
        "networkx",
        "{}",
        _NX_GRAPH,
        _NX_WEIGHT,
        "list[set[Any]]",
        "The communities, largest first.",
        "to_communities",
        """
        >>> nx.community.{}(nx.barbell_graph(5, 0), seed=1)
        [{{0, 1, 2, 3, 4}}, {{5, 6, 7, 8, 9}}]
        """,
    ),
    Form(
        "networkx",
        "{}_partitions",
        _NX_GRAPH,
        _NX_WEIGHT,
        "Iterator[list[set[Any]]]",
        "Each partition of the Pareto front, coarse to fine.",
        "to_partitions",
        """
        >>> partitions = nx.community.{}_partitions(nx.barbell_graph(5, 0), seed=1)
        >>> [{{0, 1, 2, 3, 4}}, {{5, 6, 7, 8, 9}}] in partitions
        True
        """,
        selects=False,
    ),
    Form(
        "igraph",
        "community_{}",
        Option("graph", "igraph.Graph", None, "The graph."),
        Option(
            "weights",
            "str | ArrayLike | None",
            None,
            "The name of an edge attribute, or a weight for each edge. None ignores weights.",
            "str, sequence of float or None",
        ),
        "igraph.VertexClustering",
        "The partition. Its attribute `front` holds the whole `Front`.",
        "to_clustering",
        """
        >>> import igraph
        >>> g = igraph.Graph.Full(4) + igraph.Graph.Full(4) + [(3, 4)]
        >>> g.community_{}(seed=1).membership
        [0, 0, 0, 0, 1, 1, 1, 1]
        """,
    ),
    Form(
        "graph_tool",
        "{}",
        Option("g", "graph_tool.Graph", None, "A graph or a view."),
        Option(
            "weight",
            "graph_tool.EdgePropertyMap | str | None",
            None,
            "An edge property map, or the name of an internal one. None ignores weights.",
        ),
        "graph_tool.VertexPropertyMap",
        "The community of each vertex. Its attribute `front` holds the whole `Front`.",
        "to_property_map",
        """
        >>> import graph_tool
        >>> g = graph_tool.Graph(directed=False)
        >>> g.add_edge_list(nx.barbell_graph(4, 0).edges)
        >>> g.community_{}(seed=1).a.tolist()
        [0, 0, 0, 0, 1, 1, 1, 1]
        """,
    ),
)


@functools.cache
def native_forms(host: str) -> dict[str, Callable[..., Any]]:
    """The host's functions by name. They load the core when they are first called."""
    return {
        form.name.format(algorithm.name): _make_function(form, algorithm)
        for algorithm in ALGORITHMS
        for form in FORMS
        if form.host == host
    }


def _make_function(form: Form, algorithm: Algorithm) -> Callable[..., Any]:
    keywords = [*([_SELECT] if form.selects else []), *algorithm.options]
    signature = _signature(form, keywords)
    name = form.name.format(algorithm.name)

    def function(*args: Any, **kwargs: Any) -> Any:
        try:
            options = signature.bind(*args, **kwargs).arguments
        except TypeError as error:
            raise TypeError(f"{name}() {error}") from None
        graph = options.pop(form.graph.name)
        weight = options.pop(form.weight.name, form.weight.default)
        run_native = importlib.import_module("mocd_plugin.native.forms").run_native
        return run_native(form, algorithm.name, graph, weight, options)

    function.__name__ = function.__qualname__ = name
    function.__module__ = (
        "networkx.algorithms.community" if form.host == "networkx" else f"mocd_plugin.{form.host}"
    )
    function.__doc__ = docstring(
        algorithm,
        [form.graph, form.weight, *keywords],
        form.returns.replace("set[Any]", "set"),
        form.returns_doc,
        form.example.format(algorithm.name),
    )
    function.__signature__ = signature  # type: ignore[attr-defined]
    # networkx compiles a wrapper from the signature, and takes its defaults from these.
    function.__defaults__ = (form.weight.default,)
    function.__kwdefaults__ = {option.name: option.default for option in keywords}
    return function


def _signature(form: Form, keywords: list[Option]) -> inspect.Signature:
    def parameter(option: Option, kind: Any) -> inspect.Parameter:
        default = inspect.Parameter.empty if option is form.graph else option.default
        return inspect.Parameter(option.name, kind, default=default, annotation=option.annotation)

    positional = inspect.Parameter.POSITIONAL_OR_KEYWORD
    return inspect.Signature(
        [
            parameter(form.graph, positional),
            parameter(form.weight, positional),
            *(parameter(option, inspect.Parameter.KEYWORD_ONLY) for option in keywords),
        ],
        return_annotation=form.returns,
    )
