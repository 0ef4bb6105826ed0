"""Run the command: read, search, write, and turn each error into one line."""

from __future__ import annotations

import argparse
import contextlib
import io
import itertools
import os
import sys
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

import mocd_plugin as mocd
from mocd_plugin import _options
from mocd_plugin.cli.arguments import READING, make_parser
from mocd_plugin.cli.messages import say, with_flags
from mocd_plugin.cli.modes import checked_keywords, is_saved_result, refuse
from mocd_plugin.cli.output import Found, Outputs
from mocd_plugin.cli.parts import read_share
from mocd_plugin.front import tables
from mocd_plugin.front.description import keep_incident_weights
from mocd_plugin.front.labelling import shown_names
from mocd_plugin.front.selection import check_selection
from mocd_plugin.io.node_labels import read_node_labels
from mocd_plugin.mpi import Ranks
from mocd_plugin.system.extras import require
from mocd_plugin.system.warn import warn


def main(arguments: Sequence[str] | None = None) -> int:
    options = make_parser().parse_args(arguments)
    with contextlib.ExitStack() as stack:
        # Only rank 0 speaks. If another rank fails, the error of rank 0 names it and its cause.
        with contextlib.suppress(ImportError):  # `_run` reports it
            if options.mpi and _world().rank > 0:
                stack.enter_context(contextlib.redirect_stderr(io.StringIO()))
        return _run_and_report(options)


def _world() -> Any:
    return require("mpi4py.MPI", "mpi").COMM_WORLD


def _run_and_report(options: argparse.Namespace) -> int:
    try:
        with _saying_warnings(options.file):
            say(_run(options))
    except KeyboardInterrupt:
        say("interrupted")
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:
        say(f"{error.filename}: {error.strerror}" if error.filename else str(error))
        return 1
    except (ValueError, ImportError, MemoryError, RuntimeError) as error:
        if isinstance(error, RuntimeError) and not options.mpi:  # that is another rank's failure
            raise
        say(with_flags(str(error), options.file) or "out of memory")
        return 1
    return 0


@contextlib.contextmanager
def _saying_warnings(file: str) -> Iterator[None]:
    """Show each warning as one line of the command's own, without Python's source location."""
    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = lambda message, *_, **__: say(
            f"warning: {with_flags(str(message), file)}"
        )
        yield


def _run(options: argparse.Namespace) -> str:
    """Returns the summary, once all files are in place."""
    reopens = is_saved_result(options.file)
    keywords = checked_keywords(options, reopens)
    if options.mpi:
        return _run_split(options, keywords)
    with contextlib.ExitStack() as stack:
        outputs = Outputs(options, stack)
        if reopens:
            graph = None if options.graph is None else _read(options.graph, options, outputs)[0]
            found, ending = _reopen(options.file, options, graph), ""
        elif options.update is not None:
            found, ending = _update(options, outputs)
        else:
            found, ending = _search(*_read(options.file, options, outputs), options, keywords)
        outputs.write(found)
    return _summary(found) + ending


def _run_split(options: argparse.Namespace, keywords: dict[str, Any]) -> str:
    """No file is begun before the search has ended, so a job that is killed leaves none.

    One context holds all steps, so the other ranks learn of an error between two calls too.
    """
    with Ranks(_world()) as ranks:
        if ranks.rank == 0:
            Outputs.check(options)
        keywords["seed"] = ranks.agree({}, _options.seed(options.seed))
        graph = _read_split(options, ranks)
        found, ending = _search(graph, graph.nodes, options, keywords)  # type: ignore[arg-type]
        if options.summary is not None and isinstance(found.result, mocd.Partition):
            keep_incident_weights(found.result, graph)
        if ranks.rank == 0:
            with contextlib.ExitStack() as stack:
                Outputs(options, stack).write(found)
    return _summary(found) + ending


def _read_split(options: argparse.Namespace, ranks: Ranks) -> mocd.Graph:
    reading = {name: getattr(options, name) for name in READING}
    with warnings.catch_warnings(record=True) as caught:
        share = read_share(options.file, ranks.rank, ranks.size, reading)
    doubts = ranks.tell([str(warning.message) for warning in caught])
    for message in dict.fromkeys(itertools.chain(*doubts)):
        warn(message)
    graph = mocd.Graph(share, threads=options.threads, comm=ranks)
    if not graph.n_edges:
        raise ValueError(f"{options.file}: there are no edges")
    say(f"{options.file}: {repr(graph).strip('<>').removeprefix('Graph: ')}")
    return graph


def _read(file: str, options: argparse.Namespace, outputs: Outputs) -> tuple[Any, Sequence[str]]:
    """The graph, and the names in its file. It says what was read, and then gives any warnings."""
    with warnings.catch_warnings(record=True) as caught:
        graph: Any = mocd.read_graph(file, **{name: getattr(options, name) for name in READING})
    warned = [str(warning.message) for warning in caught]
    notes = [note for note in graph.notes if not any(one.endswith(note) for one in warned)]
    say(f"{file}: {graph.format}, " + with_flags("; ".join([graph.summary(), *notes])))
    for message in warned:
        say(f"warning: {with_flags(message, file)}")
    outputs.check_nodes(graph.nodes)
    if options.layer is None:
        return graph, graph.nodes
    with _blaming(file):
        return mocd.Layers(graph, coupling=options.coupling), graph.nodes


def _search(
    graph: Any, names: Sequence[str], options: argparse.Namespace, keywords: dict[str, Any]
) -> tuple[Found, str]:
    known = _read_known(options, names)
    with _blaming(options.file):
        if options.algorithm == "leiden":
            keywords["seed"] = seed = _options.seed(keywords.get("seed"))
            return Found(mocd.leiden(graph, **keywords), None), f"; seed {seed}"
        search = getattr(mocd, "hierarchy" if options.hierarchy else options.algorithm or "hpmocd")
        return _chosen(search(graph, progress=sys.stderr.isatty(), **keywords), options, known), ""


def _reopen(file: str, options: argparse.Namespace, graph: Any) -> Found:
    saved = mocd.load(file, graph=graph)
    if not isinstance(saved, mocd.Front):
        refuse(options, ["select", "known"], f"{file}, which holds no front,")
        return _chosen(saved, options, None)
    return _chosen(saved, options, _read_known(options, _names_in_tables(saved)))


def _update(options: argparse.Namespace, outputs: Outputs) -> tuple[Found, str]:
    if not os.path.lexists(options.update):
        raise ValueError(f"{options.update} does not exist; make it with --save, without --update")
    before = _reopen(options.update, options, None).result
    graph, seed = _read(options.file, options, outputs)[0], _options.seed(options.seed)
    with _blaming(options.file):
        after = before.update(graph, seed=seed, threads=options.threads)
    return Found(after, None), f"; {after.changes._in_words()}; seed {seed}"


def _names_in_tables(front: mocd.Front) -> list[str]:
    """In time slices, a name stands for its node in each slice."""
    names: Any = shown_names(front.nodes)
    return [str(name if front[0]._model.slices is None else name[1]) for name in names]


def _read_known(options: argparse.Namespace, names: Sequence[str]) -> dict[str, str] | None:
    if options.known is None:
        return None
    known = read_node_labels(options.known, set(names))
    with _blaming(options.known):
        check_selection(known=known)
    say(f"{options.known}: {len(known)} known nodes in {len(set(known.values()))} groups")
    return known


def _chosen(result: Any, options: argparse.Namespace, known: dict[str, str] | None) -> Found:
    if not isinstance(result, mocd.Front):
        return Found(result, getattr(result, "front", None))
    labels = None if known is None else list(map(known.get, _names_in_tables(result)))
    return Found(result.select(**options.select, known=labels), result)


def _summary(found: Found) -> str:
    result, front = found
    if isinstance(result, mocd.Hierarchy):
        text = tables.hierarchy_summary(result)
    else:
        text = f"{result.n_communities} communities, modularity {result.modularity:.4f}"
        if front is not None:
            text += f", stability {result.stability:.2f}; {tables.scales_summary(front)}"
    if front is None:
        return text
    remark = tables.doubt(front, "{}. ") or tables.wide_plateau(front, "{}. ")
    return f"{remark}{text}; chosen from {len(front)} partitions, seed {front.seed}"


@contextlib.contextmanager
def _blaming(file: str) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{file}: {error}") from error
