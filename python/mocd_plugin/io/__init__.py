"""Read graph files as people save them."""

from mocd_plugin.io.file_graph import FileGraph, GraphFileError
from mocd_plugin.io.read import FORMATS, read_graph
from mocd_plugin.io.table.in_memory import from_adjacency, from_edges

__all__ = ["FORMATS", "FileGraph", "GraphFileError", "from_adjacency", "from_edges", "read_graph"]
