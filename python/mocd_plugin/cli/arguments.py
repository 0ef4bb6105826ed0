"""The command's flags, and the library's messages reworded so that they name those."""

import argparse
import contextlib
import inspect
import re
import shlex
import sys
from typing import Any, NoReturn

from _mocd_nx.catalog import ALGORITHMS, CHOICES, LEIDEN
from mocd_plugin._util import VERSION
from mocd_plugin.io.read_file import FORMATS, read_graph
from mocd_plugin.results.selection.criteria import CRITERIA

SEARCHES = {one.name: one for one in (*ALGORITHMS, LEIDEN)}
_SELECTIONS = ", ".join(["best", *CRITERIA, "resolution=G", "n_communities=K"])
#: The keywords that have a flag of the same name and meaning.
_KEYWORDS = (
    "format|source|target|label|bipartite|layer|weight|signed|unweighted|directed|separator|header|"
    "comment|decimal|encoding|quality|variant|force"
)
_QUOTED = r"""(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
#: Quoted text is matched first, and then left alone: it is the user's own, such as a node's name.
_KEYWORD = re.compile(
    rf"(?<![\w=]){_QUOTED}"
    rf"|(?<![^ ])({_KEYWORDS})=(True|False|None|\d+|{_QUOTED})?(?![^ ,;:.)])(?!\.\.)"
)
_VALUE_NAMES = {"\\t": "tab", " ": "space"}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"mocd: {_one_line(message)} (see mocd --help)\n")


def _names(text: str) -> list[str]:
    return text.split(",")


def _separator(text: str) -> str:
    return {"tab": "\t", "\\t": "\t", "space": " "}.get(text, text)


def _count(text: str) -> int | tuple[int, int]:
    found = re.fullmatch(r"(\d+)(?:[-:,](\d+))?", text)
    if not found:
        raise argparse.ArgumentTypeError(f"{text!r} is neither a number nor a range such as 4-8")
    return int(found[1]) if found[2] is None else (int(found[1]), int(found[2]))


def _selection(text: str) -> dict[str, Any]:
    key, _, value = text.partition("=")
    key = key.replace("-", "_")
    with contextlib.suppress(ValueError, KeyError):
        if value:
            return {key: {"resolution": float, "n_communities": int}[key](value)}
        return {"by": key} if key in CRITERIA else {"best": {}}[key]
    raise argparse.ArgumentTypeError(f"{text!r} is none of {_SELECTIONS}")


def make_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="mocd",
        description="Find a graph's communities, and write a table of `node,community`.",
        allow_abbrev=False,  # an abbreviation would break when a later flag shares it
    )
    parser.add_argument(
        "file",
        metavar="FILE",
        help="a graph file, a Parquet folder, - for standard input, or a saved result (.npz)",
    )
    parser.add_argument("--version", action="version", version=f"mocd {VERSION}")

    add = parser.add_argument_group("searching").add_argument
    add("--algorithm", choices=list(SEARCHES), help="hpmocd")
    add("--variant", choices=CHOICES["variant"], help="of hpmocd; memetic")
    add("--objectives", type=_names, metavar="A,B", help="names, such as modularity,imbalance")
    add("--nodes", metavar="TABLE", help="a row for each node, with the columns for the next three")
    for flag, aim in (
        ("--fairness", "spread these groups evenly"),
        ("--homogeneity", "keep alike values together"),
        ("--imbalance", "make the totals of these numbers equal"),
    ):
        add(flag, action="append", metavar="COLUMN", help=f"against modularity: {aim}")
    add("--selection", choices=CHOICES["selection"], help="of evolve; nsga2")
    add("--operators", choices=CHOICES["operators"], help="of evolve; memetic")
    add("--quality", choices=CHOICES["quality"], help="cpm is the constant Potts model")
    add("--signed", action="store_true", help="allow negative weights, which keep nodes apart")
    add("--features", metavar="FILE", help="a table with a row for each node, or .npy or .npz")
    add("--feature-share", type=float, metavar="S", help="their part in the quality; 0.5")
    add("--layer", metavar="COLUMN", help="each edge's layer: one partition is found for all")
    add("--coupling", type=float, metavar="W", help="tie the layers in time, by this weight")
    add("--select", type=_selection, default={}, help=f"one of {_SELECTIONS}")
    add("--known", metavar="TABLE", help="rows of node,label: select what agrees best with them")
    add("--resolution", type=float, metavar="G", help="take the best partition at this resolution")
    add("--n-communities", type=_count, metavar="K", help="a number, or a range such as 4-8")
    add("--min-size", type=int, metavar="N", help="the fewest nodes in a community")
    add("--max-size", type=int, metavar="N", help="the most nodes in a community")
    add(
        "--hierarchy",
        action="store_true",
        help="write nested communities; --max-size then holds for the last level",
    )
    add("--generations", type=int, metavar="N", help="1 is the quick mode")
    add("--population", type=int, metavar="N")
    add("--crossover-rate", type=float, metavar="P")
    add("--mutation-rate", type=float, metavar="P")
    add("--iterations", type=int, metavar="N", help="of leiden; by default until stable")
    add("--time-limit", type=float, metavar="SECONDS")
    add("--seed", type=int, metavar="N")
    add("--threads", type=int, metavar="N")
    add("--mpi", action="store_true", help="under mpiexec: split the edges over the ranks")
    add("--update", metavar="NPZ", help="do not search, but bring this saved result up to date")
    add("--force", action="store_true", help="update even to a graph of another kind, or half gone")

    add = parser.add_argument_group(
        "reading; what is not given follows from the file, or from the state of --update"
    ).add_argument
    add("--graph", metavar="FILE", help="the graph of a saved result, for the outputs that need it")
    add("--format", choices=FORMATS)
    for flag in ("--source", "--target", "--weight"):
        add(flag, metavar="COLUMN", help="a name, or a number from 1")
    add("--label", metavar="ATTRIBUTE", help="the attribute that names the nodes")
    add(
        "--bipartite",
        action=argparse.BooleanOptionalAction,
        help="whether sources and targets are two sets of nodes; the search heeds it too",
    )
    add("--unweighted", action="store_true", help="ignore weights")
    add("--directed", action="store_true", default=None)
    add("--undirected", action="store_false", dest="directed", default=None)
    add("--separator", type=_separator, help="a character, tab or space")
    add("--header", action=argparse.BooleanOptionalAction, help="whether the first row is a header")
    add("--comment", metavar="CHARACTERS", help="those that start a comment line; '' for none")
    add("--decimal", choices=[".", ","], metavar="MARK", help=". or ,")
    add("--encoding", help="such as utf-8 or cp1251")

    add = parser.add_argument_group("writing").add_argument
    add(
        "-o",
        "--output",
        metavar="TABLE",
        help="instead of standard output; its suffix may be .csv, .tsv, .json, .parquet or .xlsx, "
        "or .graphml or .gexf for the graph with its communities",
    )
    add("--confidence", action="store_true", help="add a column: how firmly each node belongs")
    add("--overlap", action="store_true", help="add a row for each further community of a node")
    add("--summary", metavar="TABLE", help="write a row for each community")
    add("--robustness", action="store_true", help="add a column to the summary: from 0 to 1")
    add("--plot", metavar="PICTURE", help="draw the front, or the hierarchy; .png, .svg or .pdf")
    add("--draw", choices=["front", "scales", "communities"], help="what --plot shows instead")
    add("--explore", metavar="HTML", help="write a page for moving along the front")
    add("--front", metavar="NPZ", help="save the whole front, to select from it later")
    add("--save", metavar="NPZ", help="save the partition or the hierarchy, for --update")
    add("--changes", metavar="TABLE", help="write a row for each community that --update changed")
    return parser


#: The flags that are keywords of `read_graph`, and the other flags that are keywords of a search.
READING = list(inspect.signature(read_graph).parameters)[1:]
_OPTIONS = {option.name for search in SEARCHES.values() for option in search.options}
_FLAGS = vars(make_parser().parse_args(["-"]))
SEARCHING = [name for name in _FLAGS if name in _OPTIONS and name not in READING]


def _one_line(text: str) -> str:
    """A file's text must neither break the line nor steer the terminal."""
    return "".join(one if one.isprintable() else repr(one)[1:-1] for one in text)


def say(message: str) -> None:
    print(f"mocd: {_one_line(message)}", file=sys.stderr)


def with_flags(message: str, file: str = "") -> str:
    """Replace each keyword by its flag: `header=False` becomes `--no-header`, for example.

    The message may start with the name of the `file`, which stays as it is.
    """
    start = file if message.startswith(file) else ""
    return start + _KEYWORD.sub(_as_flag, message[len(start) :])


def _as_flag(found: re.Match[str]) -> str:
    keyword, value = found.groups()
    if keyword is None:
        return found[0]
    if value == "None":
        return "--unweighted" if keyword == "weight" else found[0]
    if value in (None, "True"):
        return f"--{keyword}"
    if value == "False":
        return "--undirected" if keyword == "directed" else f"--no-{keyword}"
    text = value if value.isdigit() else value[1:-1]
    return f"--{keyword} {shlex.quote(_VALUE_NAMES.get(text, text))}"
