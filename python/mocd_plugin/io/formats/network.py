"""What the readers of nodes, edges and attributes gather, and the one way that becomes a graph."""

from __future__ import annotations

import collections
import dataclasses
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from mocd_plugin._types import FloatArray, IntArray
from mocd_plugin.graphs.edges import Edges, ends_among
from mocd_plugin.io.file_graph import Doubt, FileGraph, GraphFileError, Request
from mocd_plugin.io.signs import sign_of, signed_weights

MOST_NESTING = 500


def too_deep(line: int | None = None) -> GraphFileError:
    return GraphFileError(f"its nesting is deeper than {MOST_NESTING}, which is the limit", line)


class Network:
    """Nodes and edges go by their order in the file; an attribute maps those numbers to values."""

    def __init__(self, format: str, request: Request, labels: Sequence[str] = ()) -> None:
        """`labels` are the attributes that name the nodes by default, the first choice first."""
        self.format = format
        self.request = request
        self.labels = labels
        self.ids: list[str] = []
        #: The ids of each edge's source and target, one after the other.
        self.ends: list[str] = []
        self.directed = False
        #: The edges that say for themselves whether they are directed.
        self.directions: dict[int, bool] = {}
        self.node_attributes: dict[str, dict[int, Any]] = collections.defaultdict(dict)
        self.edge_attributes: dict[str, dict[int, Any]] = collections.defaultdict(dict)
        self.edge_defaults: dict[str, Any] = {}
        self.notes: list[str] = []

    def node_values(self, attribute: str) -> dict[int, Any] | None:
        """Where to put an attribute's values, or None if they are of no use."""
        values = self.node_attributes[attribute]
        wanted = self.labels if self.request.label is None else [self.request.label.lower()]
        return values if attribute.lower() in wanted else None

    def edge_values(self, attribute: str) -> dict[int, Any] | None:
        values = self.edge_attributes[attribute]
        return values if attribute.lower() in (*self._weight_names(), "sign") else None

    def finish(self, *, declares_nodes: bool = True) -> FileGraph:
        if len(set(self.ids)) < len(self.ids):
            [(repeated, _)] = collections.Counter(self.ids).most_common(1)
            raise GraphFileError(f"two nodes have the id {repeated!r}")
        declared = len(self.ids)
        self.ids = list(dict.fromkeys(self.ids + self.ends))
        if declares_nodes and len(self.ids) > declared:
            count, first = len(self.ids) - declared, self.ids[declared]
            self.notes.append(Doubt(f"{count} nodes, such as {first!r}, appear in edges alone"))
        edges = Edges(self.names(), ends_among(self.ids, self.ends), None, self.directed)
        arcs = np.full(len(edges.ends), self.directed)
        arcs[list(self.directions)] = list(self.directions.values())
        return self.graph(self._with_signs(self._with_weights(edges)), arcs)

    def _with_signs(self, edges: Edges) -> Edges:
        """Apply the attribute "sign", unless some weights are negative already."""
        names = [n for n in _matching(self.edge_attributes, ["sign"]) if self.edge_attributes[n]]
        if not names or (edges.weights is not None and (edges.weights < 0).any()):
            return edges
        values, default = self.edge_attributes[names[0]], self.edge_defaults.get(names[0], 1)
        signs = np.array([sign_of(values.get(edge, default)) for edge in range(len(edges.ends))])
        weights, notes = signed_weights(
            edges.weights, signs, f"the attribute {names[0]!r}", self.request
        )
        self.notes += notes
        return dataclasses.replace(edges, weights=weights)

    def graph(self, edges: Edges, arcs: Any) -> FileGraph:
        """`arcs` says of each edge whether it is directed."""
        ends, weights = edges.ends, edges.weights
        if arcs.any() and not arcs.all():
            if self.request.directed is None:
                raise GraphFileError(
                    "it has both arcs and edges; pass directed=False to read all alike, or "
                    "directed=True to read each edge as two arcs"
                )
            if self.request.directed:
                ends, weights = both_ways(ends, weights, ~arcs)
        directed = self.request.direction(bool(arcs.any()) if len(arcs) else edges.directed)
        notes = tuple(self.notes)
        return FileGraph(tuple(edges.nodes), ends, weights, directed, self.format, 0, notes)

    def names(self) -> tuple[str, ...]:
        """The first attribute that tells all nodes apart, or else the ids."""
        label = self.request.label
        for attribute in _matching(self.node_attributes, self.labels if label is None else [label]):
            values = self.node_attributes[attribute]
            names = tuple(str(values.get(node, "")) for node in range(len(self.ids)))
            if "" not in names and len(set(names)) == len(names):
                return names
            if label is not None:
                raise GraphFileError(f"{label!r} does not give each node a name of its own")
            if values:
                self.notes.append(f"{attribute!r} does not tell all nodes apart, and is not used")
        if label not in (None, "id"):
            raise GraphFileError(
                f"no node attribute is called {label!r}, of {sorted({'id', *self.node_attributes})}"
            )
        return tuple(self.ids)

    def _weight_names(self) -> list[str]:
        asked = self.request.weight
        return ["weight", "value"] if asked is None else [str(asked).lower()]

    def _with_weights(self, edges: Edges) -> Edges:
        asked = self.request.weight
        wanted = self._weight_names() if asked is None else [str(asked)]
        present = [
            name
            for name in _matching(self.edge_attributes, wanted)
            if self.edge_attributes[name] or name in self.edge_defaults
        ]
        if not present and asked is not None and len(edges.ends):
            raise GraphFileError(
                f"no edge attribute is called {asked!r}, of {sorted(self.edge_attributes)}"
            )
        if not present or self.request.unweighted:
            return edges
        name = present[0]
        self.notes.append(f"weights from the attribute {name!r}")
        values, default = self.edge_attributes[name], _number(self.edge_defaults.get(name, ""))
        weights = np.full(len(edges.ends), math.nan)
        try:
            weights[list(values)] = list(map(float, values.values()))
        except (TypeError, ValueError, OverflowError):
            weights[list(values)] = list(map(_number, values.values()))
        weights[np.isnan(weights)] = default
        if lacking := np.count_nonzero(np.isnan(weights)):
            # GEXF defines that default, and Gephi leaves out a weight of 1.
            note = f"{lacking} edges have no weight, and weigh 1"
            usual = self.format == "gexf" and name == "weight"
            self.notes.append(
                note if usual else Doubt(f"{note}; unweighted=True ignores all weights")
            )
        try:
            return edges.with_weights(np.where(np.isnan(weights), 1, weights))
        except ValueError as error:
            raise GraphFileError(str(error)) from None


def both_ways(
    ends: IntArray, weights: FloatArray | None, which: Any
) -> tuple[IntArray, FloatArray | None]:
    """Adds the reverse of the chosen edges, but for loops."""
    back = which & (ends[:, 0] != ends[:, 1])
    weights = None if weights is None else np.concatenate([weights, weights[back]])
    return np.concatenate([ends, ends[back, ::-1]]), weights


def _matching(attributes: dict[str, Any], wanted: Sequence[str]) -> list[str]:
    """In any case, but the very spelling first."""
    return [
        name
        for one in wanted
        for name in sorted(attributes, key=one.__ne__)
        if name.lower() == one.lower()
    ]


def _number(value: Any) -> float:
    """NaN for no value. graph-tool writes numbers in hexadecimal."""
    text = str(value).strip().lower()
    try:
        if text in ("", "none", "true", "false"):
            return {"true": 1, "false": 0}.get(text, math.nan)
        return float.fromhex(text) if "0x" in text else float(text)
    except (ValueError, OverflowError):
        raise GraphFileError(
            f"the weight {str(value)[:40]!r} is not a number; pass weight= or unweighted=True"
        ) from None
