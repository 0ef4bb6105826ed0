"""What the readers of nodes, edges and attributes gather, and the one way that becomes a graph."""

import collections
import contextlib
import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from mocd_plugin.graph.edges import Edges, Origin, both_ways, ends_among, signs_of
from mocd_plugin.io.reading import GraphFileError, Reading, library_errors
from mocd_plugin.io.table.names import fault_without_line, with_settled_names

MOST_NESTING = 500
#: For each declared type of number, the conversions to try.
_CONVERSIONS: dict[str, list[type]] = {"int": [int], "integer": [int], "long": [int]}
_CONVERSIONS |= {"float": [float], "double": [float], "number": [int, float]}


def too_deep(line: int | None = None) -> GraphFileError:
    return GraphFileError(f"its nesting is deeper than {MOST_NESTING}, which is the limit", line)


class Attributes(dict[str, dict[int, Any]]):
    """For each attribute, the values of the nodes or edges that have it, by their file order."""

    def __init__(self) -> None:
        self.defaults: dict[str, Any] = {}
        #: The type that the file declares for each, such as "double". Values may still be text.
        self.types: dict[str, str] = {}
        #: The name that the file declares for each key.
        self.names: dict[str, str] = {}

    def __missing__(self, name: str) -> dict[int, Any]:
        return self.setdefault(name, {})

    def by_key(self, key: str) -> dict[int, Any]:
        return self[self.names.get(key, key)]

    def of_one(self, number: int) -> dict[str, Any]:
        """The attributes of one node or edge, in their declared types."""
        return {
            name: typed(value, self.types.get(name, ""))
            for name, values in self.items()
            if (value := values.get(number, self.defaults.get(name))) is not None
        }

    def present(self, wanted: Sequence[str]) -> list[str]:
        """The `wanted` attributes that have a value, in any case but the exact spelling first."""
        names = [name for name in self if self[name] or name in self.defaults]
        pairs = ((one, name) for one in wanted for name in sorted(names, key=one.__ne__))
        return [name for one, name in pairs if name.lower() == one.lower()]


def typed(value: Any, kind: str) -> Any:
    if not isinstance(value, str):
        return value
    if kind == "boolean":
        return value.strip().lower() in ("true", "1")
    for convert in _CONVERSIONS.get(kind, ()):
        with contextlib.suppress(ValueError):
            return convert(value)
    return value


class Network:
    """Nodes and edges go by their order in the file. A graph keeps this, to be written back."""

    def __init__(self, format: str, reading: Reading, labels: Sequence[str] = ()) -> None:
        """`labels` are the attributes that name the nodes by default, the first choice first."""
        self.format, self.reading, self.labels = format, reading, labels
        self.ids: list[str] = []
        #: The ids of each edge's source and target, one after the other.
        self.ends: list[str] = []
        self.directed = False
        #: The edges that say for themselves whether they are directed.
        self.directions: dict[int, bool] = {}
        self.of_graph, self.of_nodes, self.of_edges = Attributes(), Attributes(), Attributes()
        self.notes: list[str] = []

    def add_edges(self, node: str, others: Sequence[str]) -> None:
        """Add `node` and its edges to any `others`, in a format that declares no nodes."""
        self.ids += node, *others
        for other in others:
            self.ends += node, other

    def node_attribute(self, wanted: str) -> list[Any] | None:
        """A value or None for each node. Those that the file declares as numbers become such."""
        for name in self.of_nodes.present([wanted]):
            return [self.of_nodes.of_one(node).get(name) for node in range(len(self.ids))]
        return None

    def finish(self, *, declares_nodes: bool = True) -> Edges:
        """Make the graph. Where the format declares no nodes, names are settled as in a table."""
        declared = len(self.ids) if declares_nodes else 0
        if declared and len(set(self.ids)) < declared:
            [(repeated, _)] = collections.Counter(self.ids).most_common(1)
            raise GraphFileError(f"two nodes have the id {repeated!r}")
        self.ids = list(dict.fromkeys(itertools.chain(self.ids, self.ends)))
        edges = Edges(self.names(), ends_among(self.ids, self.ends), None, self.directed)
        if len(self.ids) > declared > 0:
            if edges.ends.min() >= declared:
                raise GraphFileError(
                    f"its edges join nodes such as {self.ends[0]!r}, and none of the ids that it "
                    f"declares, such as {self.ids[0]!r}; give the edges the ids of their nodes"
                )
            self.notes.append(f"{len(self.ids) - declared} nodes appear in edges alone")
        arcs = np.full(len(edges.ends), self.directed)
        arcs[list(self.directions)] = list(self.directions.values())
        edges = self._with_signs(self._with_weights(edges))
        if not declares_nodes and len(edges.ends):
            edges = with_settled_names(edges, True, False, fault_without_line("it"))
            if list(edges.nodes) != self.ids:  # they are written back in their settled spelling
                self.ids = list(map(str, edges.nodes))
                self.ends = [self.ids[node] for node in edges.ends.ravel().tolist()]
        return self.graph(edges, arcs)

    def graph(self, edges: Edges, arcs: Any) -> Edges:
        """`arcs` says of each edge whether it is directed."""
        if arcs.any() and not arcs.all():
            if self.reading.directed is None:
                raise GraphFileError(
                    "it has both arcs and edges; pass directed=False to read all alike, or "
                    "directed=True to read each edge as two arcs"
                )
            edges = both_ways(edges, ~arcs) if self.reading.directed else edges
        directed = self.reading.direction(bool(arcs.any()) if len(arcs) else edges.directed)
        origin = Origin(None, self, is_unchanged=2 * len(edges.ends) == len(self.ends))
        edges = edges._replace(directed=directed, reading=self.reading, origin=origin)
        return edges._replace(format=self.format, notes=tuple(self.notes))

    def names(self) -> tuple[str, ...]:
        """Each node's label, or its id if it has none."""
        label = self.reading.label
        for attribute in self.of_nodes.present(self.labels if label is None else [label]):
            values = self.of_nodes[attribute]
            labels = [str(values.get(node, "")) or id for node, id in enumerate(self.ids)]
            return distinct_names(labels, self.ids)
        if label not in (None, "id"):
            raise GraphFileError(
                f"no node attribute is called {label!r}, of {['id', *self.of_nodes]}"
            )
        return tuple(self.ids)

    def _with_signs(self, edges: Edges) -> Edges:
        present, signed = self.of_edges.present(["sign"]), self.reading.signed
        if not present or (self.reading.unweighted and not signed):
            return edges
        name = present[0]
        values, default = self.of_edges[name], self.of_edges.defaults.get(name, 1)
        signs = signs_of(values.get(edge, default) for edge in range(len(edges.ends)))
        return edges.with_signs(signs, f"the attribute {name!r}", signed)

    def _with_weights(self, edges: Edges) -> Edges:
        asked, earlier = self.reading.weight, self.reading.earlier
        if asked is None and earlier is not None and self.of_edges.present([str(earlier.weight)]):
            asked = earlier.weight
        present = self.of_edges.present(["weight", "value"] if asked is None else [str(asked)])
        if not present and asked is not None and len(edges.ends):
            raise GraphFileError(f"no edge attribute is called {asked!r}, of {list(self.of_edges)}")
        if not present or self.reading.unweighted:
            return edges
        name = present[0]
        self.notes.append(f"weights from the attribute {name!r}")
        self.reading = self.reading.but(weight=asked)
        values, weights = self.of_edges[name], np.full(len(edges.ends), math.nan)
        try:
            weights[list(values)] = list(map(float, values.values()))
        except (TypeError, ValueError, OverflowError):
            weights[list(values)] = list(map(_number, values.values()))
        weights[np.isnan(weights)] = _number(self.of_edges.defaults.get(name, ""))
        # GEXF and networkx define that default, and Gephi leaves out a weight of 1.
        is_usual = self.format in ("gexf", "edgelist") and name == "weight"
        if (lacking := np.count_nonzero(np.isnan(weights))) and not is_usual and asked is None:
            raise GraphFileError(
                f'{lacking} of its {len(weights)} edges have no weight; pass weight="{name}" to '
                "count those as 1, or weight=None to count all edges alike"
            )
        if lacking:
            self.notes.append(f"{lacking} edges have no weight, and weigh 1")
        with library_errors(self.format):
            return edges.with_weights(np.where(np.isnan(weights), 1, weights))


def distinct_names(labels: Sequence[str], ids: Sequence[str]) -> tuple[str, ...]:
    """A label that an earlier node has gets the id behind it, so that no other node is renamed."""
    names: dict[str, None] = {}
    for label, id in zip(labels, ids, strict=True):
        while label in names:
            label = f"{label} ({id})"
        names[label] = None
    return tuple(names)


def _number(value: Any) -> float:
    """A weight as a float, or NaN if there is none. graph-tool writes numbers in hexadecimal."""
    text = str(value).strip().lower()
    try:
        if text in ("", "none", "true", "false"):
            return {"true": 1, "false": 0}.get(text, math.nan)
        return float.fromhex(text) if "0x" in text else float(text)
    except (ValueError, OverflowError):
        raise GraphFileError(
            f"the weight {str(value)[:40]!r} is not a number; pass weight= or weight=None"
        ) from None
