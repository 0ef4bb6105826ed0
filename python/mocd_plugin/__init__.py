"""Multi-objective community detection for networkx, igraph and graph-tool.

Importing this package adds the `community_*` methods to igraph's and graph-tool's graphs,
whether those libraries are imported before it or after.
"""

from mocd_plugin import objectives, tl
from mocd_plugin._util import VERSION as __version__
from mocd_plugin.algorithms.evolve import ccm, evolve, ganet, krm, moganet, shi_mocd
from mocd_plugin.algorithms.hpmocd import hierarchy, hpmocd, leiden
from mocd_plugin.algorithms.published import cdrme, insga2, mogga, pcacd
from mocd_plugin.algorithms.score import score
from mocd_plugin.graph.graph import Graph
from mocd_plugin.graph.layers import Layers
from mocd_plugin.hosts.native import add_methods as _add_methods
from mocd_plugin.io.file_graph import FileGraph
from mocd_plugin.io.matrix import from_adjacency
from mocd_plugin.io.read_file import read_graph
from mocd_plugin.io.reading import GraphFileError
from mocd_plugin.io.table.read import from_edges
from mocd_plugin.plot.explore import Page
from mocd_plugin.results.front import Front, Progress
from mocd_plugin.results.hierarchy import Hierarchy, Record
from mocd_plugin.results.partition import Partition
from mocd_plugin.storage.load import load
from mocd_plugin.storage.migrations import register_old_modules as _register_old_modules
from mocd_plugin.update.changes import Change, Changes

__all__ = [
    "Change",
    "Changes",
    "FileGraph",
    "Front",
    "Graph",
    "GraphFileError",
    "Hierarchy",
    "Layers",
    "Page",
    "Partition",
    "Progress",
    "Record",
    "__version__",
    "ccm",
    "cdrme",
    "evolve",
    "from_adjacency",
    "from_edges",
    "ganet",
    "hierarchy",
    "hpmocd",
    "insga2",
    "krm",
    "leiden",
    "load",
    "moganet",
    "mogga",
    "objectives",
    "pcacd",
    "read_graph",
    "score",
    "shi_mocd",
    "tl",
]

# A pickle names the module of each class and function, and must not depend on a private one.
for _public in filter(callable, map(globals().get, __all__)):
    _public.__module__ = __name__
_add_methods()
_register_old_modules()
