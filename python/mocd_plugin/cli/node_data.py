"""The files that say something of each node: its features, and the values for objectives."""

import argparse
from collections.abc import Sequence
from typing import Any

import numpy as np

from mocd_plugin import objectives
from mocd_plugin._util.extras import require
from mocd_plugin.cli.arguments import say
from mocd_plugin.io.reading import library_errors
from mocd_plugin.io.text.node_table import read_node_columns


def node_objectives(
    columns: list[tuple[str, str]], options: argparse.Namespace, names: Sequence[Any]
) -> list[Any]:
    """Each takes its values from the table of nodes or, without one, from the graph's own file."""
    values: dict[str, Any] = {column: column for _, column in columns}
    if options.nodes is not None:
        values = _read_table(options.nodes, names, list(values), options.encoding)
    return [getattr(objectives, flag.title())(values[column]) for flag, column in columns]


def read_features(path: str, names: Sequence[Any], encoding: str | None) -> Any:
    if not path.lower().endswith((".npy", ".npz")):
        return require("pandas", "pandas").DataFrame(_read_table(path, names, [], encoding), names)
    texts = list(map(str, names))
    with library_errors("a matrix of numpy or SciPy"):
        if path.lower().endswith(".npy"):
            matrix = np.load(path)
        else:
            matrix = require("scipy.sparse", "features").load_npz(path).tocsr()
    rows = set(map(str, range(matrix.shape[0] if matrix.ndim else 0)))
    # Numbers from 1 would also be rows of the matrix, but each that of the next node.
    if "0" not in texts or not rows.issuperset(texts):
        raise ValueError(
            f"{path}: its rows have no names, so the graph's nodes must be their numbers from 0; "
            "pass a table whose first column names the nodes"
        )
    return matrix[list(map(int, texts))]


def _read_table(
    path: str, names: Sequence[Any], wanted: list[str], encoding: str | None
) -> dict[str, list[Any]]:
    """Each column's values in node order."""
    texts = list(map(str, names))
    table, others = read_node_columns(path, set(texts), wanted, encoding)
    rest = f"; {others} other rows were passed over" * (others > 0)
    say(f"{path}: {len(next(iter(table.values())))} of the {len(texts)} nodes have a row{rest}")
    return {column: list(map(of_nodes.get, texts)) for column, of_nodes in table.items()}
