"""What every reader hands to the core, and the one check of weights and of signs."""

from __future__ import annotations

import decimal
import math
import numbers
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from mocd_plugin._util.types import FloatArray, IntArray, Mask
from mocd_plugin.graph.nodes import MISSING, keys_against, positions_among
from mocd_plugin.io.reading import GraphFileError, Reading

_SIGN_WORDS = {"+": 1.0, "pos": 1.0, "positive": 1.0, "-": -1.0, "neg": -1.0, "negative": -1.0}


class Layering(NamedTuple):
    """How the edges and the nodes of a graph divide into layers."""

    #: Each edge's layer; −1 for one that couples two time slices.
    of_edges: IntArray
    #: A row for each node of each layer: its position, and the layer.
    members: IntArray
    #: Whether each node is in just one layer, and is named `(layer, node)`.
    sliced: bool
    #: The layers' names, or their number where they have none.
    names: tuple[Hashable, ...] | int
    #: Whether any layer came with weights.
    weighted: bool

    @property
    def is_in_a_layer(self) -> Mask:
        """For each edge, whether it came from the input, and does not couple two time slices."""
        return self.of_edges >= 0


def layer_keys(names: Sequence[Hashable] | int) -> Sequence[Hashable]:
    """The names of the layers. Those that have only a number are counted from 0."""
    return range(names) if isinstance(names, int) else names


class Origin(NamedTuple):
    """What a graph remembers of its file, so that writing it loses nothing. It is not saved."""

    #: The file or the folder, which no output may replace.
    path: str | None = None
    #: The file's ids and attributes as its reader's `Network` holds them, if the format has any.
    network: Any = None
    #: Whether the graph's edges are still those of the file.
    is_unchanged: bool = True


class LayerColumn(NamedTuple):
    """The column of a table that names each edge's layer."""

    names: tuple[Any, ...]
    #: For each edge, the position of its layer among the `names`.
    of_edges: IntArray
    #: The order of the layers, where the column is of ordered categories.
    order: tuple[Any, ...]


class Edges(NamedTuple):
    nodes: Sequence[Hashable]
    #: Shape (m, 2): positions in `nodes`.
    ends: IntArray
    weights: FloatArray | None = None
    directed: bool = False
    #: Whether each node is in the second set, if the input says that it has two sets.
    sides: Mask | None = None
    layering: Layering | None = None
    #: How a table or a file was read. None for any other input.
    reading: Reading | None = None
    origin: Origin | None = None
    layer_column: LayerColumn | None = None
    # `FileGraph` explains these three, which a reader reports.
    format: str = ""
    skipped_rows: int = 0
    notes: tuple[str, ...] = ()

    @property
    def has_weights(self) -> bool:
        """Whether the input gave any. The couplings between time slices do not count."""
        return self.weights is not None if self.layering is None else self.layering.weighted

    @property
    def has_negative(self) -> bool:
        return self.weights is not None and bool(self.weights.min(initial=0) < 0)

    def named(self, edge: int) -> tuple[Hashable, Hashable]:
        """The source and the target of an edge, for a message."""
        return self.nodes[self.ends[edge, 0]], self.nodes[self.ends[edge, 1]]

    def with_weights(self, values: Any) -> Edges:
        """Check one weight an edge, and attach them."""
        if isinstance(values, str | bytes | dict | set) or not hasattr(values, "__iter__"):
            raise TypeError(f"weight must hold one number an edge here, not {values!r}")
        if np.ma.is_masked(values):
            values = values.tolist()  # a masked weight becomes None
        elif not hasattr(values, "__array__"):
            values = list(values)
        try:
            array = np.asarray(values)
        except ValueError:  # ragged, so that some weight is no number
            array = np.empty(len(values), dtype=object)
        if array.shape != (len(self.ends),):
            raise ValueError(
                f"the graph has {len(self.ends)} edges, but the weights have shape {array.shape}"
            )
        if array.dtype.kind not in "biuf":
            # From the caller's own values: one text makes numpy turn the numbers into text too.
            array = np.array(
                [checked_weight(*self.named(at), one) for at, one in enumerate(values)]
            )
        weights = np.ascontiguousarray(array, dtype=np.float64)
        for edge in np.flatnonzero(~np.isfinite(weights))[:1].tolist():
            checked_weight(*self.named(edge), array[edge])
        return self._replace(weights=weights)

    def with_signs(self, signs: FloatArray, place: str, signed: bool) -> Edges:
        """Multiply the weights by the `signs`, unless some are negative already.

        Raises if the signs would count for nothing, or cannot be read. `place` says where they are.
        """
        if self.has_negative or not (signed or (signs < 0).any()):
            return self
        if not signed:
            raise GraphFileError(
                f"{place} marks edges as negative; pass signed=True to keep their ends apart, "
                "or weight=None to count all edges alike"
            )
        # Where no sign is negative, a zero may stand for one that is.
        if np.isnan(signs).any() or signs.min(initial=1) == 0:
            raise GraphFileError(f"not all signs in {place} can be read; write each as 1 or -1")
        return self._replace(weights=signs * self.weights_or_ones())

    def weights_or_ones(self) -> FloatArray:
        return np.ones(len(self.ends)) if self.weights is None else self.weights

    def subset(self, chosen: Mask | IntArray | slice) -> Edges:
        """Some of the edges of a graph that has no `layering`."""
        weights, column = None if self.weights is None else self.weights[chosen], self.layer_column
        column = column and column._replace(of_edges=column.of_edges[chosen])
        return self._replace(ends=self.ends[chosen], weights=weights, layer_column=column)

    def with_notes(self, *notes: str) -> Edges:
        return self._replace(notes=(*self.notes, *notes))

    def without_couplings(self) -> Edges:
        """The edges of the input alone, without those that tie one time slice to the next."""
        if self.layering is None:
            return self
        own = self.layering.is_in_a_layer
        weights = self.weights_or_ones()[own] if self.layering.weighted else None
        layering = self.layering._replace(of_edges=self.layering.of_edges[own])
        return self._replace(ends=self.ends[own], weights=weights, layering=layering)

    def in_order_of(self, nodes: Sequence[Hashable]) -> Edges:
        """The same graph with its nodes as a partition has them. They must be the same nodes."""
        moved = positions_among(self.nodes, nodes)
        if moved is None:
            return self._replace(nodes=nodes)
        for place in np.flatnonzero(moved == MISSING)[:1].tolist():
            node = keys_against(self.nodes, nodes)[place]
            raise ValueError(f"the partition gives the graph's node {node!r} no community")
        for place in np.setdiff1d(np.arange(len(nodes)), moved)[:1].tolist():
            node = keys_against(nodes, self.nodes)[place]
            raise ValueError(f"the graph lacks the partition's node {node!r}")
        layering = self.layering
        if layering is not None:
            node, layer = layering.members.T
            layering = layering._replace(members=np.column_stack([moved[node], layer]))
        ends = moved[self.ends]
        return self._replace(nodes=nodes, ends=ends, sides=None, layering=layering)

    def refuse_negative(self, advice: str) -> None:
        if self.weights is not None and self.has_negative:
            edge = int(np.argmax(self.weights < 0))
            raise ValueError(
                f"edge {self.named(edge)} has weight {self.weights[edge]:g}; weights must be "
                f"finite and not negative{advice}"
            )


def ends_among(nodes: Sequence[Hashable], names: Sequence[Hashable]) -> IntArray:
    """`names` holds each edge's source and target, one after the other."""
    places = dict(zip(nodes, range(len(nodes)), strict=True))
    return np.fromiter(map(places.__getitem__, names), np.int64, len(names)).reshape(-1, 2)


def both_ways(edges: Edges, which: Any = True) -> Edges:
    """The edges, and the reverse of each chosen one that is no loop."""
    ends, weights = edges.ends, edges.weights
    back = which & (ends[:, 0] != ends[:, 1])
    weights = None if weights is None else np.concatenate([weights, weights[back]])
    ends = np.concatenate([ends, ends[back, ::-1]])
    return edges._replace(ends=ends, weights=weights)


def sign_of(value: object) -> float:
    """1, −1 or 0 for a number, or for a word such as "positive" or "-". NaN for anything else."""
    text = str(value).strip().lower().replace("−", "-")
    try:
        return _SIGN_WORDS.get(text) or float(np.sign(float(text.replace(",", "."))))
    except ValueError:
        return math.nan


def signs_of(values: Iterable[object]) -> FloatArray:
    return np.fromiter(map(sign_of, values), np.float64)


def checked_weight(source: Hashable, target: Hashable, value: Any) -> float:
    if isinstance(value, np.generic):
        value = value.item()
    problem = f"edge ({source!r}, {target!r}) has weight {value!r}"
    if not isinstance(value, numbers.Real | decimal.Decimal):
        raise TypeError(f"{problem}; weights must be real numbers, not {type(value).__name__}")
    try:
        weight = float(value)
    except (OverflowError, ValueError):
        weight = math.nan
    if not math.isfinite(weight):
        raise ValueError(f"{problem}; weights must be finite")
    return weight
