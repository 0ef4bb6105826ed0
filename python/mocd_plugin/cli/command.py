"""Run the command: read, search, write, and turn each error into one line."""

import argparse
import contextlib
import io
import itertools
import os
import signal
import sys
import warnings
from collections.abc import Iterator, Sequence
from typing import Any

import mocd_plugin as mocd
from mocd_plugin._util import validate, warn
from mocd_plugin._util.extras import require
from mocd_plugin._util.machine import hears_signals
from mocd_plugin._util.mpi import Ranks
from mocd_plugin.cli.arguments import READING, make_parser, say, with_flags
from mocd_plugin.cli.modes import checked_keywords, is_saved_result, objective_columns, refuse
from mocd_plugin.cli.node_data import node_objectives, read_features
from mocd_plugin.cli.output import Found, Outputs
from mocd_plugin.cli.parts import read_share
from mocd_plugin.graph.nodes import shown_names
from mocd_plugin.io.atomic import guarding
from mocd_plugin.io.read_file import read_file
from mocd_plugin.io.reading import Reading, blaming
from mocd_plugin.io.table.names import LOOK_ALIKES
from mocd_plugin.io.text.node_table import read_node_labels
from mocd_plugin.results import display
from mocd_plugin.results.selection.criteria import check_selection
from mocd_plugin.results.statistics import keep_incident_weights
from mocd_plugin.storage.save import first_partition
from mocd_plugin.update.changes import in_words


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
    def say_warning(message: Warning | str, *_: object, **__: object) -> None:
        """One line of the command's own, without Python's source location."""
        say(f"warning: {with_flags(str(message), options.file)}")

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", UserWarning)
            warnings.showwarning = say_warning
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
    except (ValueError, TypeError, ImportError, MemoryError, RuntimeError) as error:
        if isinstance(error, RuntimeError) and not options.mpi:  # that is another rank's failure
            raise
        say(with_flags(str(error), options.file) or "out of memory")
        return 1
    return 0


@contextlib.contextmanager
def _exiting_on_signals() -> Iterator[None]:
    """SIGTERM and SIGHUP would end the process at once, and leave the drafts of its files."""
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    with contextlib.ExitStack() as stack:
        for number in numbers if hears_signals() else ():
            if signal.getsignal(number) is signal.SIG_DFL:  # under `nohup`, SIGHUP is ignored
                stack.callback(signal.signal, number, signal.SIG_DFL)
                signal.signal(number, lambda number, _: sys.exit(128 + number))
        yield


def _run(options: argparse.Namespace) -> str:
    """Do all that the flags ask. Returns the closing line, once all files are in place."""
    reopens = is_saved_result(options.file)
    keywords = checked_keywords(options, reopens)
    if options.mpi:
        return _run_split(options, keywords)
    with _exiting_on_signals(), contextlib.ExitStack() as guard, contextlib.ExitStack() as stack:
        outputs = Outputs(options, stack)
        if reopens:
            found, ending = _load(options.file, options, outputs), ""
        elif options.update is not None:
            found, ending = _update(options, outputs)
            # No output is written, unless this job's ids are going to be those of the state.
            state_file = first_partition(found.result).context.state_file
            guard.enter_context(guarding(state_file, options.save))
        else:
            found, ending = _search(_read(options.file, options, outputs), options, keywords)
        outputs.write(found)
    return _summary(found) + ending


def _run_split(options: argparse.Namespace, keywords: dict[str, Any]) -> str:
    """No file is begun before the search has ended, so a job that is killed leaves none.

    One context holds all steps, so the other ranks learn of an error between two calls too.
    """
    with Ranks(_world()) as ranks:
        if ranks.rank == 0:
            Outputs.check(options)
        keywords["seed"] = ranks.agree({}, validate.seed(options.seed))
        graph = _read_split(options, ranks)
        found, ending = _search(graph, options, keywords)
        if options.summary is not None and isinstance(found.result, mocd.Partition):
            keep_incident_weights(found.result, graph)
        if ranks.rank == 0:
            with _exiting_on_signals(), contextlib.ExitStack() as stack:
                Outputs(options, stack).write(found)
    return _summary(found) + ending


def _read_split(options: argparse.Namespace, ranks: Ranks) -> mocd.Graph:
    with warnings.catch_warnings(record=True) as caught:
        share = read_share(options.file, ranks, _reading(options))
    doubts = ranks.tell([str(warning.message) for warning in caught])
    for message in dict.fromkeys(itertools.chain(*doubts)):
        warn(message)
    graph = mocd.Graph(share, threads=options.threads, comm=ranks)
    if not graph.n_edges:
        raise ValueError(f"{options.file}: there are no edges")
    say(f"{options.file}: {repr(graph).strip('<>').removeprefix('Graph: ')}")
    return graph


def _reading(options: argparse.Namespace) -> Reading:
    return Reading(**{name: getattr(options, name) for name in READING})


def _read(
    file: str, options: argparse.Namespace, outputs: Outputs, earlier: Reading | None = None
) -> mocd.FileGraph:
    """Read a graph file, and tell the user what was read."""
    graph = read_file(file, _reading(options), earlier)
    notes = [note for note in graph.notes if not note.startswith(LOOK_ALIKES)]  # that was a warning
    say(f"{file}: {graph.format}, " + with_flags("; ".join([graph.summary(), *notes])))
    outputs.writer.format.check({"node": graph.nodes})
    return graph


def _again(file: str, saved: Any, options: argparse.Namespace, outputs: Outputs) -> Any:
    """The graph in a file, read as that of a saved result was, but for any flags that are given."""
    earlier = first_partition(saved).context.model.earlier_reading()
    graph = _read(file, options, outputs, earlier)
    if options.coupling is not None or (options.layer is not None and earlier.layer is None):
        return mocd.Layers(graph, coupling=options.coupling)
    return graph


def _search(graph: Any, options: argparse.Namespace, keywords: dict[str, Any]) -> tuple[Found, str]:
    names = graph.nodes
    known = _read_known(options, names)
    if columns := objective_columns(options):
        quality = keywords.get("objectives", [options.quality or "modularity"])
        keywords["objectives"] = [*quality, *node_objectives(columns, options, names)]
    if options.features is not None:
        keywords["features"] = read_features(options.features, names, options.encoding)
    with blaming(options.file):
        graph = graph if options.layer is None else mocd.Layers(graph, coupling=options.coupling)
        if options.algorithm == "leiden":
            keywords["seed"] = seed = validate.seed(keywords.get("seed"))
            return Found(mocd.leiden(graph, **keywords), None), f"; seed {seed}"
        search = getattr(mocd, "hierarchy" if options.hierarchy else options.algorithm or "hpmocd")
        return _chosen(search(graph, progress=sys.stderr.isatty(), **keywords), options, known), ""


def _load(file: str, options: argparse.Namespace, outputs: Outputs) -> Found:
    """What the flags choose from a saved result, with the graph of --graph attached."""
    saved = mocd.load(file)
    if options.graph is not None:
        saved = mocd.load(file, graph=_again(options.graph, saved, options, outputs))
    if isinstance(saved, mocd.Front):
        return _chosen(saved, options, _read_known(options, _names_in_tables(saved)))
    refuse(options, ["select", "known"], f"{file}, which holds no front,")
    return _chosen(saved, options, None)


def _update(options: argparse.Namespace, outputs: Outputs) -> tuple[Found, str]:
    if not os.path.lexists(options.update):
        raise ValueError(f"{options.update} does not exist; make it with --save, without --update")
    before = _load(options.update, options, outputs).result
    graph, seed = _again(options.file, before, options, outputs), validate.seed(options.seed)
    with blaming(options.file):
        after = before.update(graph, seed=seed, threads=options.threads, force=options.force)
    return Found(after, None), f"; {in_words(after.changes)}; seed {seed}"


def _names_in_tables(front: mocd.Front) -> list[str]:
    """The nodes as a table names them. In time slices, a name stands for its node in each slice."""
    names: Any = shown_names(front.nodes)
    return [str(name if front[0].context.model.slices is None else name[1]) for name in names]


def _read_known(options: argparse.Namespace, names: Sequence[Any]) -> dict[str, str] | None:
    if options.known is None:
        return None
    known = read_node_labels(options.known, set(map(str, names)), options.encoding)
    with blaming(options.known):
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
        text = display.hierarchy_summary(result)
    else:
        alone = f"modularity {result.modularity:.4f}"
        text = f"{result.n_communities} communities, "
        text += alone if front is None else display.standing(front, result)
        text += display.use_of_features(result, "; {}")
    if front is None:
        return text
    remark = display.remarks(front, "{}. ")
    return f"{remark}{text}; chosen from {len(front)} partitions, seed {front.seed}"
