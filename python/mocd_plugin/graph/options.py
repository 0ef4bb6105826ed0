"""The keywords that choose a model, and the graph that a call searches under them."""

from __future__ import annotations

from typing import Any, NamedTuple

from mocd_plugin import _options
from mocd_plugin.graph.graph import Graph, build, refuse_split
from mocd_plugin.graph.model import QUALITIES
from mocd_plugin.graph.node_options import read_fixed
from mocd_plugin.system.memory import Footprint


class ModelOptions(NamedTuple):
    """As the caller gave them."""

    quality: Any = "modularity"
    node_sizes: Any = None
    bipartite: Any = None
    signed: Any = False
    fixed: Any = None

    def given(self) -> list[str]:
        """The names of those that are not at their defaults."""
        return [
            name
            for name, value in self._asdict().items()
            if _options.is_given(value)
            and not (isinstance(value, str) and (name, value) == ("quality", "modularity"))
        ]

    def apply(self, data: Any, weight: Any, footprint: Footprint, threads: int) -> Graph:
        """The caller's graph under these options. It is built here, unless it is a `Graph`."""
        potts = _options.one_of("quality", self.quality, QUALITIES) == "cpm"
        for name in (name for name in self.given() if name != "quality"):
            refuse_split(data, name)
        if self.node_sizes is not None and not potts:
            raise ValueError('node_sizes count only with quality="cpm"')
        graph = build(
            data, weight, self.bipartite, self.signed, self.node_sizes, threads, footprint
        )
        fixed = None if self.fixed is None else read_fixed(data, graph._kept, self.fixed)
        return graph._under(potts, graph._model.sizes if potts else None, fixed)
