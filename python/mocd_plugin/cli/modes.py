"""Which flags go together. The command searches a graph, updates a result, or reopens one."""

import argparse
import contextlib
import os
import zipfile
from collections.abc import Iterable
from typing import Any

from _mocd_nx.catalog import EVOLVE, HIERARCHY, HPMOCD, LEIDEN
from mocd_plugin.cli.arguments import READING, SEARCHES, SEARCHING
from mocd_plugin.graph.model import LIMITS
from mocd_plugin.io.write_graph import GRAPH_FORMATS
from mocd_plugin.io.write_table import Destination
from mocd_plugin.results.selection.criteria import check_selection

#: The flags that need a front, and those that need one partition.
OF_A_FRONT = ("select", "known", "front", "explore")
OF_A_PARTITION = ("select", "known", "confidence", "overlap", "summary")
_OF_NODES = ("fairness", "homogeneity", "imbalance")


def is_saved_result(path: str) -> bool:
    """Whether the suffix, or else the content, is that of a saved result and no zipped graph."""
    if os.path.isfile(path):
        # The reader of graphs says what is wrong with a damaged archive.
        with contextlib.suppress(zipfile.BadZipFile, OSError), zipfile.ZipFile(path) as archive:
            if "header.npy" in archive.namelist():
                return True
    return path.lower().endswith(".npz")


def refuse(options: argparse.Namespace, names: Iterable[str], mode: str, advice: str = "") -> None:
    for name in names:
        value = getattr(options, name)
        if not (value is None or value is False or value == {}):
            raise ValueError(f"{mode} takes no --{name.replace('_', '-')}{advice}")


def objective_columns(options: argparse.Namespace) -> list[tuple[str, str]]:
    """Each flag that names a column for an objective, with that column."""
    return [(flag, column) for flag in _OF_NODES for column in getattr(options, flag) or ()]


def checked_keywords(options: argparse.Namespace, reopens: bool) -> dict[str, Any]:
    """The keywords for the search. Raises ValueError for a flag that would have no effect."""
    given = {name: value for name in SEARCHING if (value := getattr(options, name)) is not None}
    given |= {name: True for name in ("bipartite", "signed") if getattr(options, name)}
    if options.coupling is not None and options.layer is None and options.update is None:
        raise ValueError("--coupling ties time slices, so it needs --layer")
    if options.robustness and options.summary is None:
        raise ValueError("--robustness is a column of the summary, so it needs --summary")
    if options.draw is not None and options.plot is None:
        raise ValueError("--draw says what --plot shows, so it needs --plot")
    if objective_columns(options):
        if options.algorithm not in (None, EVOLVE.name):
            refuse(options, _OF_NODES, f"--algorithm {options.algorithm}")
        options.algorithm = EVOLVE.name
    elif options.nodes is not None:
        raise ValueError("--nodes holds the columns for --fairness, --homogeneity or --imbalance")
    check_selection(**options.select, known=None if options.known is None else ())

    of_the_search = [*_OF_NODES, "algorithm"]
    of_the_search += [name for name in SEARCHING if name not in ("seed", "threads")]
    if reopens:
        advice = "; it is not searched again, and --select chooses from it"
        refuse(options, [*of_the_search, "seed", "update"], "a saved result", advice)
        if options.graph is None:
            refuse(options, READING, "a saved result without --graph")
    else:
        refuse(options, ["graph"], "a graph file", "; that flag goes with a saved result")
    if options.update is not None:
        refuse(options, of_the_search, "--update", "; it keeps the options of the saved result")
    else:
        refuse(options, ["changes", "force"], "without --update, the command")
    if options.mpi:
        _check_split(options, reopens)
    if not reopens and options.update is None:
        _check_search(options, given)
    return given


def _check_split(options: argparse.Namespace, reopens: bool) -> None:
    """All that a split graph does not support is refused before anything is read."""
    refuse(options, ["mpi"] * reopens, "a saved result")
    flags = ["update", "hierarchy", "layer", "bipartite", "signed", "features", *LIMITS, *_OF_NODES]
    flags += ["confidence", "overlap", "robustness"]
    flags += ["algorithm"] * (options.algorithm not in (None, HPMOCD.name, LEIDEN.name))
    flags += ["variant"] * (options.variant == "paper")
    flags += ["plot"] * (options.draw == "communities" or options.algorithm == LEIDEN.name)
    refuse(options, flags, "--mpi")
    if Destination(options.output or "-").suffix in GRAPH_FORMATS:
        raise ValueError("--mpi writes tables, because no rank holds the whole graph")


def _check_search(options: argparse.Namespace, given: dict[str, Any]) -> None:
    algorithm = SEARCHES[options.algorithm or HPMOCD.name]
    mode = f"--algorithm {algorithm.name}"
    if options.hierarchy:
        refuse(options, [*OF_A_PARTITION, *_OF_NODES], "--hierarchy")
        refuse(options, ["algorithm"] * (algorithm is not HPMOCD), "--hierarchy")
        algorithm, mode = HIERARCHY, "--hierarchy"
    elif algorithm is LEIDEN:
        refuse(options, OF_A_FRONT, mode)
    for name in sorted(set(given) - {option.name for option in algorithm.options}):
        raise ValueError(f"{mode} takes no --{name.replace('_', '-')}")
