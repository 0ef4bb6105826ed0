"""Multi-objective community detection for networkx, igraph and graph-tool.

Importing this package adds the `community_*` methods to igraph's and graph-tool's graphs,
whether those libraries are imported before it or after.
"""

from mocd_plugin import tl
from mocd_plugin._version import VERSION as __version__
from mocd_plugin.algorithms import (
    ccm,
    cdrme,
    evolve,
    ganet,
    hierarchy,
    hpmocd,
    insga2,
    krm,
    leiden,
    moganet,
    mogga,
    pcacd,
    score,
    shi_mocd,
)
from mocd_plugin.front.front import Front, Progress
from mocd_plugin.front.hierarchy import Hierarchy
from mocd_plugin.front.partition import Partition
from mocd_plugin.front.storage import load
from mocd_plugin.graph.file_graph import FileGraph
from mocd_plugin.graph.graph import Graph
from mocd_plugin.graph.layers import Layers
from mocd_plugin.graph.matrix import from_adjacency
from mocd_plugin.graph.reading import GraphFileError
from mocd_plugin.graph.table.read import from_edges
from mocd_plugin.io.moved_modules import keep_old_pickles_readable as _keep_old_pickles_readable
from mocd_plugin.io.read import read_graph
from mocd_plugin.native.forms import add_methods as _add_methods

__all__ = [
    "FileGraph",
    "Front",
    "Graph",
    "GraphFileError",
    "Hierarchy",
    "Layers",
    "Partition",
    "Progress",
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
    "pcacd",
    "read_graph",
    "score",
    "shi_mocd",
    "tl",
]

_add_methods()
_keep_old_pickles_readable()
