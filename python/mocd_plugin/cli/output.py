"""The files that the command writes."""

import argparse
import contextlib
import os
import sys
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import mocd_plugin as mocd
from mocd_plugin._util.extras import require
from mocd_plugin._util.types import HOST_DEFAULT
from mocd_plugin.cli.arguments import say
from mocd_plugin.cli.modes import OF_A_FRONT, OF_A_PARTITION, refuse
from mocd_plugin.graph.nodes import shown_names
from mocd_plugin.io.atomic import refuse_overwriting, replacing
from mocd_plugin.io.write_table import Columns, TableWriter
from mocd_plugin.results.context import graph_of
from mocd_plugin.results.export import PartitionWriter, name_columns
from mocd_plugin.results.hierarchy import cluster_columns
from mocd_plugin.results.partition import further_memberships
from mocd_plugin.results.statistics import Statistics
from mocd_plugin.storage.save import write_result
from mocd_plugin.update.changes import change_columns

#: The flags that name a file to write. Files replace the old ones in the reverse of this order, so
#: a saved state moves on only when all that was made from it is in place.
_FILES = ("save", "front", "explore", "plot", "changes", "summary", "output")
_DECIMALS = 4


class Found(NamedTuple):
    """What the tables show, and the front that it was chosen from."""

    result: mocd.Partition | mocd.Hierarchy
    front: mocd.Front | None


class Outputs:
    """The files to write. They are opened before the search, so that a bad name fails at once.

    Each file replaces its old version when `stack` closes without an error.
    """

    def __init__(self, options: argparse.Namespace, stack: contextlib.ExitStack) -> None:
        _check_paths(options)
        self._options = options
        self.writer = PartitionWriter(options.output or "-", _DECIMALS)
        if self.writer.writes_graph:
            refuse(options, ["overlap", "hierarchy"], f"-o {options.output}, which is no table,")
        self._summary = TableWriter(options.summary or "-")
        self._changes = TableWriter(options.changes or "-")
        self._figure = None if options.plot is None else _new_figure(options.plot)
        if options.explore is not None:
            require("plotly.offline", "explore")
        self._files = {
            flag: stack.enter_context(replacing(path))
            for flag in _FILES
            if (path := getattr(options, flag)) not in (None, "-")
        }

    @classmethod
    def check(cls, options: argparse.Namespace) -> None:
        """Raise what making one would raise, and leave no file."""

        class CancelledError(Exception):
            pass

        with contextlib.suppress(CancelledError), contextlib.ExitStack() as stack:
            cls(options, stack)
            raise CancelledError

    def write(self, found: Found) -> None:
        options, files, (result, front) = self._options, self._files, found
        self._check(found)
        if self._figure is not None:
            _draw(found, options.draw, self._figure)
            self._figure.savefig(files["plot"], format=_kind_of(options.plot), dpi=150)
        if front is not None and "explore" in files:
            files["explore"].write(front.explore().html.encode())
        if front is not None and "front" in files:
            write_result(front, files["front"])
        if "save" in files:
            write_result(result, files["save"])
        if "changes" in files:
            self._changes.write(change_columns(result.changes), files["changes"])
        table = files.get("output", sys.stdout.buffer)
        if isinstance(result, mocd.Hierarchy):
            columns = cluster_columns(result)
            names = name_columns(result[0], columns.pop("node"))
            TableWriter(options.output or "-").write(names | columns, table)
            return
        if "summary" in files:
            self._summary.write(self._summary_columns(result), files["summary"])
        sure = result.confidence(threads=options.threads) if options.confidence else None
        further = further_memberships(result, None, HOST_DEFAULT) if options.overlap else None
        self.writer.write(result, table, None, sure, further)
        if further is not None:
            say(f"{len(further)} further memberships")

    def _check(self, found: Found) -> None:
        """Refuse flags that do not fit the result, whose kind is known only once it is loaded."""
        options = self._options
        if isinstance(found.result, mocd.Hierarchy):
            refuse(options, OF_A_PARTITION, "a hierarchy")
        else:
            refuse(options, ["hierarchy"], "a saved result that is no hierarchy")
        if found.front is None and options.update is None:
            refuse(options, OF_A_FRONT, "a result without a front")
        elif found.front is None:
            refuse(options, ["front", "explore"], "--update")
        if found.result.graph is None:
            advice = "; give the graph's file with --graph"
            mode = "without its graph, a saved result"
            refuse(options, ["confidence", "overlap", "summary"], mode, advice)
            refuse(options, ["draw"] * (options.draw == "communities"), mode, advice)
            if self.writer.writes_graph:
                raise ValueError(f"{options.output} is to hold the graph{advice}")

    def _summary_columns(self, partition: mocd.Partition) -> Columns:
        statistics = Statistics(partition, graph_of(partition))
        columns = {"community": partition.ids, **statistics.community_columns()}
        columns["conductance"] = np.ma.masked_invalid(columns["conductance"])
        if self._options.robustness:
            robustness = partition.robustness(threads=self._options.threads)
            columns["robustness"] = robustness.round(_DECIMALS)
        names = shown_names(partition.nodes)
        top = ["; ".join(str(names[node]) for node in own) for own in statistics.top_nodes()]
        return columns | {"top_nodes": top}


def _check_paths(options: argparse.Namespace) -> None:
    for flag in _FILES:
        if flag != "output" and getattr(options, flag) == "-":
            raise ValueError(f"--{flag} needs a file; only the table goes to standard output")

    def files_of(*flags: str) -> list[str]:
        paths = (getattr(options, flag) for flag in flags)
        return [os.path.normcase(os.path.realpath(one)) for one in paths if one not in (None, "-")]

    # The state that is updated may be saved in its own place, and nothing else may be overwritten.
    state = [file for file in files_of("update") if file not in files_of("save")]
    files = [*files_of("file", "graph", "known", "nodes", "features", *_FILES), *state]
    for file in files:
        if files.count(file) > 1:
            raise ValueError(f"{file} is named twice, and one use would overwrite the other")
    standard_input, standard_output = 0, 1
    read = options.file, options.graph, options.known, options.nodes, options.features
    inputs = [standard_input if one == "-" else one for one in read]
    outputs: list[str | int] = [standard_output] if options.output in (None, "-") else []
    for output in (*files_of(*_FILES), *outputs):
        refuse_overwriting(output, inputs)


def _kind_of(path: str) -> str:
    return Path(path).suffix[1:].lower()


def _new_figure(path: str) -> Any:
    figure = require("matplotlib.figure", "plot").Figure(layout="constrained")
    if _kind_of(path) not in figure.canvas.get_supported_filetypes():
        raise ValueError(f"{path}: --plot needs a name that ends in .png, .svg or .pdf")
    return figure


def _draw(found: Found, wanted: str | None, figure: Any) -> None:
    """Draw what is `wanted`: by default the hierarchy, else the front, else the communities."""
    result, front = found
    is_hierarchy = isinstance(result, mocd.Hierarchy)
    if wanted == "communities" or (wanted is None and (is_hierarchy or front is None)):
        figure.set_size_inches((12, 3.7) if is_hierarchy else (7.5, 7.5))
        result.plot(ax=figure.subplots())
    elif front is None:
        raise ValueError(f"--draw {wanted} needs a front, and this result has none")
    elif wanted == "scales":
        figure.set_size_inches(7, 6)
        front.plot_scales(figure.subplots())
    elif front.is_trade_off:
        figure.set_size_inches(6, 4.2)
        front.plot(figure.subplots())
    else:
        figure.set_size_inches(12, 3.7)
        front.plot(figure.subplots(1, 3))
