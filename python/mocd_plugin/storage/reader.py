"""Build a result from its members, and check those that come from a file."""

import itertools
import math
import re
from typing import Any

import numpy as np

from mocd_plugin import _core
from mocd_plugin._util import validate
from mocd_plugin.graph.model import LIMITS, TERMS, FeatureEdges, Model
from mocd_plugin.graph.node_options import keeps_fixed
from mocd_plugin.graph.nodes import MISSING, NamedRange, Nodes, VertexIndices
from mocd_plugin.io.json_names import name_from_json, tupled
from mocd_plugin.io.reading import Reading
from mocd_plugin.results.context import Context
from mocd_plugin.results.front import Front, Progress, SearchRecord
from mocd_plugin.results.hierarchy import Hierarchy
from mocd_plugin.results.partition import Partition, Scores, State
from mocd_plugin.results.selection.criteria import check_selection
from mocd_plugin.storage import save
from mocd_plugin.storage.migrations import add_stability, upgrade_members
from mocd_plugin.update.changes import Change, Changes
from mocd_plugin.update.ids import number_clusters, parents_of

_RECORD_TYPES: dict[str, Any] = {"library_version": str, "algorithm": str, "stopped_by": str}
_RECORD_TYPES |= {"seed": int, "history": list, "has_structure": bool | None, "spare_count": int}
_STEP_TYPES = (int, float, int, float)
_MOST_OBJECTIVES = 6


class NewerFormatError(ValueError):
    pass


class Reader:
    """Reads the members of one result, in any version of the format."""

    def __init__(self, members: dict[str, Any], is_file: bool) -> None:
        """A member may be a function that loads it, given the most numbers that it may hold."""
        self._members, self._is_file = members, is_file
        self._header = header = self._member("header", 0)
        self._count = sum(bool(re.fullmatch(r"labels_\d+", name)) for name in members)
        self._check(header["format"] == save.FORMAT, "its header names another format")
        version = header["format_version"]
        if version > save.FORMAT_VERSION:
            raise NewerFormatError(
                f"has format version {version}, from mocd-plugin {header.get('library_version')}; "
                f"this release reads up to version {save.FORMAT_VERSION}. Upgrade mocd-plugin"
            )
        self._check(type(version) is int and version > 0, "its format version does not exist")
        upgrade_members(header, members, self._count)

    def _check(self, condition: object, fault: str) -> None:
        """A pickle is not checked: it can run any code, so its reader must trust it anyway."""
        if self._is_file and not condition:
            raise ValueError(fault)

    def result(self) -> Front | Partition | Hierarchy:
        kind = self._header["kind"]
        self._check(kind in ("front", "partition", "hierarchy"), "its kind is unknown")
        self._check(self._count, "it holds no partition")
        if kind == "front":
            return self._front()
        objectives = self._member("objectives", _MOST_OBJECTIVES * self._count)
        partitions = self._partitions(objectives.shape[-1])
        for index, state in zip(range(self._count), self._header["states"], strict=True):
            partitions[index].state = self._state(state, index, partitions[index].n_communities)
        if kind == "hierarchy":
            return self._hierarchy(partitions)
        self._check(self._count == 1, "it holds more than one partition")
        return partitions[0]

    def _front(self) -> Front:
        header, check = self._header, self._check
        self._typed(header, _RECORD_TYPES)
        check(0 <= header["seed"] < 2**64, "its seed is out of range")
        steps = (tuple(map(type, step)) == _STEP_TYPES for step in header["history"])
        check(all(steps), "its history is not numbers")
        names, options = tuple(header["objective_names"]), _with_tuples(header["options"])
        known = [*_core.MAXIMISED, "cpm", *options.get("own_objectives", ())]
        known += options.get("node_objectives", ())
        are_known = all(type(name) is str and name in known for name in names)
        are_known &= names == options.get("objectives", TERMS)
        check(1 <= len(names) <= _MOST_OBJECTIVES and are_known, "unknown objectives")
        self._limits(options)
        spare_count, recommend = header["spare_count"], header["recommend"]
        check(0 <= spare_count < self._count, "it has too many spares")
        if "place" in recommend:
            place, count = recommend["place"], self._count - spare_count
            check(type(place) is int and 0 <= place < count, "it recommends no partition")
        else:
            check(recommend.get("n_communities") is None, "it recommends by count")
            check("known" not in recommend, "it recommends by known nodes")
            check_selection(**recommend)

        partitions = self._partitions(len(names))
        fields = {name: header[name] for name in SearchRecord._fields}
        fields |= {"options": options, "objective_names": names}
        fields["history"] = tuple(Progress(*step) for step in header["history"])
        if header["format_version"] == 1:
            fields["has_structure"] = add_stability(partitions)
        return Front(partitions, spare_count, SearchRecord(**fields))

    def _hierarchy(self, levels: list[Partition]) -> Hierarchy:
        for above, level in itertools.pairwise(levels):
            parents = parents_of(level, above)
            nests = np.array_equal(parents[level.labels], above.labels)
            self._check(nests, "its levels do not nest")
        # Numbered afresh, the levels count their clusters. Then they get their own ids again.
        ids, next_id = [level.ids for level in levels], levels[0].state.next_id
        number_clusters(levels)
        are_distinct = len(np.unique(np.concatenate(ids))) == levels[0].state.next_id
        number_clusters(levels, next_id, ids)
        fit = all(map(np.array_equal, ids, (level.ids for level in levels)))
        are_used = all((own < next_id).all() for own in ids)
        self._check(are_distinct and fit and are_used, "its cluster ids do not fit its levels")

        of_front = {
            name.removeprefix(save.FRONT_PREFIX): member
            for name, member in self._members.items()
            if name.startswith(save.FRONT_PREFIX)
        }
        front = Reader(of_front, self._is_file).result() if of_front else None
        if not (front is None or (isinstance(front, Front) and front.nodes == levels[0].nodes)):
            raise ValueError("its front is not that of its levels")
        header = self._header
        resolutions = map(validate.resolution, header["resolutions"])
        max_size = self._limits(header).get("max_size")
        return Hierarchy(levels, front, resolutions, max_size, self._changes(header))

    def _partitions(self, objective_count: int) -> list[Partition]:
        context = Context(*self.nodes_and_model())
        model, count = context.model, len(context.nodes)
        if "graph_weight" in self._header:
            hashes, weight = self._array("edge_hashes", "u", count), self._header["graph_weight"]
            is_sound = hashes.dtype == np.uint32 and type(weight) is float and weight >= 0
            self._check(is_sound, "its edge hashes do not fit")
            context.saved_trace = hashes, weight
        # Only the partitions of a front are sure to have a stability.
        stabilities = self._rows("stabilities", 2, allows_nan="states" in self._header)
        are_sound = (not (value < 0 or value > 1) and at >= 0 for value, at in stabilities)
        self._check(all(are_sound), "a stability is out of range")
        none = [(None,)] * self._count
        inters = self._rows("modularity_inters", 1) if model.potts or model.uses_features else none
        intras = self._rows("modularity_intras", 1) if model.uses_features else none
        terms, objectives = self._rows("terms", 2), self._rows("objectives", objective_count)
        descriptions, partitions = self._rows("descriptions", 2), []
        for at in range(self._count):
            labels = self._array(f"labels_{at}", "u", count).astype(np.int64)
            packed, sizes = _core.PackedLabels(labels), np.bincount(labels)
            self._check((np.diff(sizes) <= 0).all(), "labels do not go by falling size")
            kept = model.fixed is None or keeps_fixed(model.fixed, labels)
            self._check(kept, "its partitions do not keep its fixed nodes")
            measured = terms[at], objectives[at], descriptions[at], stabilities[at]
            scores = Scores(*measured, *inters[at], *intras[at])
            partitions.append(Partition(context, packed, len(sizes), scores))
        return partitions

    def _state(self, stored: dict[str, Any], index: int, count: int) -> State:
        """The state of a partition of `count` communities that was saved without a front."""
        next_id = stored["next_id"]
        self._check(type(next_id) is int and 0 <= next_id < 2**62, "its next id is out of range")
        ids = self._array(f"ids_{index}", "i", count, within=(0, next_id - 1)).astype(np.int64)
        self._check(len(np.unique(ids)) == len(ids), "two communities have one id")
        state = State(ids, next_id, validate.resolution(stored["resolution"]))
        if (ends := stored["resolution_range"]) is not None:
            low, high = (math.inf if end is None else float(end) for end in ends)
            state.resolution_range = low, high
        state.limits, state.changes = self._limits(stored["limits"]), self._changes(stored)
        return state

    def _changes(self, stored: dict[str, Any]) -> Changes:
        rows = () if self._is_file else stored["changes"]
        return Changes(lambda: itertools.starmap(Change, rows))

    def _limits(self, stored: dict[str, Any]) -> dict[str, Any]:
        limits = {name: tupled(stored[name]) for name in LIMITS if stored.get(name) is not None}
        for name, value in limits.items():
            bounds = value if name == "n_communities" else (value, value)
            is_sound = all(type(bound) is int and 0 < bound <= _core.MAX_NODES for bound in bounds)
            self._check(is_sound and len(bounds) == 2, f"its {name} is out of range")
        return limits

    def nodes_and_model(self) -> tuple[Nodes, Model]:
        stored, nodes, check = self._header["model"], self._nodes(), self._check
        fields = self._typed(stored, save.MODEL_VALUES)
        amounts = (one for one in fields.values() if isinstance(one, float))
        check(all(-1 < one < math.inf for one in amounts), "a total of its model is out of range")
        ranges = {"sizes": (0, np.finfo(float).max), "fixed": (MISSING, len(nodes) - 1)}
        for field, (name, kind) in save.MODEL_ARRAYS.items():
            if name in self._members:
                fields[field] = self._array(name, kind, len(nodes), within=ranges.get(field))
        if stored.get("features") is not None:
            fields["features"] = self._features(len(nodes), **stored["features"])
        if stored["reading"] is not None:
            fields["reading"] = Reading(**_with_tuples(stored["reading"])).but(earlier=None)
        model = Model(**fields, slices=stored["slices"] and self._names(stored["slices"]))
        if model.slices is not None:
            keys = range(model.slices) if isinstance(model.slices, int) else set(model.slices)
            check(all(key in keys for key, _ in nodes), "a node is in no slice")
        return nodes, model

    def _features(self, count: int, share: float, neighbours: int) -> FeatureEdges:
        self._check(0 <= share <= 1 and 0 <= neighbours <= 64, "its features are out of range")
        others = self._array("feature_neighbours", "i", count, neighbours, within=(-1, count - 1))
        trust = self._array("feature_trust", "f", count, within=(0, 1))
        return FeatureEdges(others, trust, share)

    def _nodes(self) -> Any:
        stored, named = self._header["nodes"], self._header.get("vertex_names")
        self._check(type(stored) in (int, list), "its nodes has the wrong type")
        self._check(type(stored) is not int or stored >= 0, "its number of nodes is negative")
        nodes = range(stored) if isinstance(stored, int) else self._names(stored)
        are_distinct = isinstance(nodes, range) or len(set(nodes)) == len(nodes)
        self._check(are_distinct, "a node is listed twice")
        if named is not None:
            nodes = NamedRange(tupled(list(named["names"])), nodes, bool(named["standard"]))
            self._check(len(nodes.names) == len(nodes), "its vertex names do not fit its nodes")
        return VertexIndices(nodes) if self._header.get("nodes_are_indices") else nodes

    def _names(self, stored: Any) -> Any:
        return name_from_json(stored) if self._is_file else stored

    def _typed(self, stored: dict[str, Any], kinds: dict[str, Any]) -> dict[str, Any]:
        for name, kind in kinds.items():
            self._check(isinstance(stored[name], kind), f"its {name} has the wrong type")
        return {name: stored[name] for name in kinds}

    def _member(self, name: str, most_values: int) -> Any:
        member = self._members[name]
        return member(most_values) if callable(member) else member

    def _array(self, name: str, kind: str, *shape: int, within: Any = None) -> Any:
        """A member that must have this shape and this kind of numpy's types, and lie in a range."""
        array = self._member(name, math.prod(shape))
        self._check(array.dtype.kind == kind and array.shape == shape, f"its {name} do not fit")
        in_range = within is None or ((array >= within[0]) & (array <= within[1])).all()
        self._check(in_range, f"its {name.replace('pins', 'fixed labels')} are out of range")
        return array

    def _rows(self, name: str, width: int, allows_nan: bool = False) -> list[Any]:
        """A tuple of finite numbers for each partition."""
        rows = self._array(name, "f", self._count, width)
        is_sound = np.isfinite(rows) | (allows_nan & np.isnan(rows))
        self._check(is_sound.all(), f"its {name} do not fit its partitions")
        return list(map(tuple, rows.tolist()))


def _with_tuples(stored: dict[str, Any]) -> dict[str, Any]:
    return {name: tupled(value) for name, value in stored.items()}
