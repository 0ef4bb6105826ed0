"""Run the command: read, search, write, and turn each error into one line."""

from __future__ import annotations

import argparse
import contextlib
import os
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import mocd_plugin as mocd
from _mocd_nx.catalog import HIERARCHY, HPMOCD, LEIDEN
from mocd_plugin import _options
from mocd_plugin.cli.arguments import READING, SEARCHES, SEARCHING, make_parser
from mocd_plugin.cli.messages import one_line, with_flags
from mocd_plugin.cli.output import hierarchy_columns, partition_columns
from mocd_plugin.front import tables
from mocd_plugin.front.selection import check_selection
from mocd_plugin.front.writing import write_front
from mocd_plugin.io.writing import Columns, TableWriter
from mocd_plugin.system.atomic import replacing
from mocd_plugin.system.extras import require


def main(arguments: Sequence[str] | None = None) -> int:
    options = make_parser().parse_args(arguments)
    try:
        with _saying_warnings(options.file):
            _say(_run(options))
    except KeyboardInterrupt:
        _say("interrupted")
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:
        _say(f"{error.filename}: {error.strerror}" if error.filename else str(error))
        return 1
    except (ValueError, ImportError, MemoryError) as error:
        _say(with_flags(str(error), options.file) or "out of memory")
        return 1
    return 0


def _say(message: str) -> None:
    print(f"mocd: {one_line(message)}", file=sys.stderr)


@contextlib.contextmanager
def _saying_warnings(file: str) -> Iterator[None]:
    """Show each warning as one line of the command's own, without Python's source location."""
    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = lambda message, *_, **__: _say(
            f"warning: {with_flags(str(message), file)}"
        )
        yield


def _search_options(options: argparse.Namespace) -> dict[str, Any]:
    given = {
        name: getattr(options, name) for name in SEARCHING if getattr(options, name) is not None
    }
    given |= {name: True for name in ("bipartite", "signed") if getattr(options, name)}
    if options.coupling is not None and options.layer is None:
        raise ValueError("--coupling ties time slices, so it needs --layer")
    algorithm = SEARCHES[options.algorithm]
    flags, mode = set(given), f"--algorithm {algorithm.name}"
    if options.hierarchy:
        flags |= {name for name in ("select", "confidence", "overlap") if getattr(options, name)}
        flags |= set() if algorithm is HPMOCD else {"algorithm"}
        algorithm, mode = HIERARCHY, "--hierarchy"
    elif algorithm is LEIDEN:  # it has no front
        flags |= {name for name in ("select", "plot", "front") if getattr(options, name)}
    for name in sorted(flags - {option.name for option in algorithm.options}):
        raise ValueError(f"{mode} takes no --{name.replace('_', '-')}")
    check_selection(**options.select)
    return given


def _check_outputs(options: argparse.Namespace) -> None:
    paths = [options.file, options.output, options.plot, options.front]
    for flag, path in (("--plot", options.plot), ("--front", options.front)):
        if path == "-":
            raise ValueError(f"{flag} needs a file; only the table goes to standard output")
    files = [os.path.normcase(os.path.realpath(path)) for path in paths if path not in (None, "-")]
    for file in files:
        if files.count(file) > 1:
            raise ValueError(f"{file} is named twice, and one use would overwrite the other")


def _new_figure(path: str) -> tuple[Any, str]:
    figure = require("matplotlib.figure", "plot").Figure(figsize=(12, 3.7), layout="constrained")
    kind = Path(path).suffix[1:].lower()
    if kind not in figure.canvas.get_supported_filetypes():
        raise ValueError(f"{path}: --plot needs a name that ends in .png, .svg or .pdf")
    return figure, kind


def _read(options: argparse.Namespace) -> mocd.FileGraph:
    """Say what was read. The notes that are warnings too follow on lines of their own."""
    with warnings.catch_warnings(record=True) as caught:
        graph = mocd.read_graph(options.file, **{name: getattr(options, name) for name in READING})
    warned = [str(warning.message) for warning in caught]
    notes = [note for note in graph.notes if not any(one.endswith(note) for one in warned)]
    _say(f"{options.file}: {graph.format}, " + with_flags("; ".join([graph.summary(), *notes])))
    for message in warned:
        _say(f"warning: {with_flags(message, options.file)}")
    return graph


def _run(options: argparse.Namespace) -> str:
    """Returns the summary, once all files are in place."""
    search_options = _search_options(options)
    _check_outputs(options)
    writer = TableWriter(options.output or "-", decimals=4)
    figure, picture_kind = _new_figure(options.plot) if options.plot is not None else (None, "")
    # Opened first, so that a bad path fails before the search; all replace their files last.
    with contextlib.ExitStack() as stack:
        table, picture, saved = (
            stack.enter_context(replacing(path)) if path not in (None, "-") else None
            for path in (options.output, options.plot, options.front)
        )

        def write(columns: Columns) -> None:
            writer.write(columns, table or sys.stdout.buffer)

        graph: Any = _read(options)
        writer.check({"node": graph.nodes})
        with _blaming(options.file):
            if options.layer is not None:
                graph = mocd.Layers(graph, coupling=options.coupling)
            search: Any = mocd.hierarchy if options.hierarchy else getattr(mocd, options.algorithm)
            if search is mocd.leiden:
                return _run_leiden(graph, search_options, options, write)
            result = search(graph, progress=sys.stderr.isatty(), **search_options)
            front = result.front if options.hierarchy else result
            chosen = front.select(**options.select)
        if picture and figure:
            result.plot(figure.subplots(1, 1 if options.hierarchy else 3))
            figure.savefig(picture, format=picture_kind, dpi=120)
        if saved:
            write_front(front, saved)
        if options.hierarchy:
            write(hierarchy_columns(result))
            summary = tables.hierarchy_summary(result)
        else:
            _write_table(chosen, options, write)
            summary = (
                f"{chosen.n_communities} communities, modularity {chosen.modularity:.4f}, "
                f"stability {chosen.stability:.2f}; {tables.scales_summary(front)}"
            )
    return (
        tables.doubt(front, "{}. ")
        + f"{summary}; chosen from {len(front)} partitions, seed {front.seed}"
    )


def _run_leiden(
    graph: Any,
    keywords: dict[str, Any],
    options: argparse.Namespace,
    write: Callable[[Columns], None],
) -> str:
    keywords["seed"] = seed = _options.seed(keywords.get("seed"))
    found = mocd.leiden(graph, **keywords)
    _write_table(found, options, write)
    return f"{found.n_communities} communities, modularity {found.modularity:.4f}; seed {seed}"


def _write_table(
    partition: mocd.Partition, options: argparse.Namespace, write: Callable[[Columns], None]
) -> None:
    sure = partition.confidence(threads=options.threads) if options.confidence else None
    further = partition._further_memberships().tolist() if options.overlap else []
    write(partition_columns(partition, sure, further))
    if options.overlap:
        _say(f"{len(further)} further memberships")


@contextlib.contextmanager
def _blaming(file: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{file}: {error}") from error
