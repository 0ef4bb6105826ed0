"""The one list of algorithms and their options.

Every docstring, and every native form's signature and stub, is made from it. It lives here
because `import networkx` needs it, and must not load numpy or the core.
"""

from __future__ import annotations

import textwrap
from collections.abc import Iterable
from typing import NamedTuple


class Option(NamedTuple):
    name: str
    annotation: str
    default: object
    doc: str


class Algorithm(NamedTuple):
    name: str
    summary: str
    details: str
    options: tuple[Option, ...]


_SEED_AND_THREADS = (
    Option(
        "seed",
        "Seed",
        None,
        "An integer in [0, 2**64), or a generator of `random` or numpy to draw one from. None "
        "draws one from `random`. A seed gives one result on any number of threads.",
    ),
    Option(
        "threads",
        "int | None",
        None,
        "None takes OpenMP's default, within the container's CPU limit.",
    ),
)

_RUN_OPTIONS = (
    *_SEED_AND_THREADS,
    Option(
        "time_limit",
        "float | None",
        None,
        "Seconds after which the search ends with what it has. It always finds some partition "
        "first. A run that this cuts short is not reproduced by its seed.",
    ),
    Option("progress", "bool", False, "Show a progress bar."),
    Option(
        "callback",
        "Callback | None",
        None,
        "Called with a `Progress` after each generation. Returning true ends the run.",
    ),
)

_COMM = Option(
    "comm",
    "Any",
    None,
    "A communicator of mpi4py. Every rank passes the same graph and options, does its share of "
    "the work, and gets the front that one process would.",
)


_MODEL_OPTIONS = (
    Option(
        "quality",
        "Quality",
        "modularity",
        '"cpm" is the constant Potts model, Σ W_c − γ·n_c²/2, in which γ is a density.',
    ),
    Option(
        "node_sizes",
        "Any",
        None,
        "What each node adds to n_c: an attribute's name, a mapping, or numbers in node order.",
    ),
    Option(
        "bipartite",
        "Any",
        None,
        "Chance expects edges only between two sides (Barber's modularity). One side's nodes, a "
        "mask, an attribute's name, or True where the input tells: a matrix of rows against "
        'columns, a table of edges, a two-mode file, or an attribute "bipartite" or "type".',
    ),
    Option(
        "signed",
        "bool",
        False,
        "Allow negative weights, which keep nodes apart. A community need then not be connected.",
    ),
    Option(
        "fixed",
        "Any",
        None,
        "A mapping from some nodes to labels. Nodes of one label stay together, connected or not, "
        "and nodes of different labels apart.",
    ),
)


def _objectives(*default: str) -> Option:
    return Option(
        "objectives", "Sequence[str]", default, "Two or three of the names that `score` gives."
    )


def _genetic(
    population: int, generations: int, crossover: float, mutation: float | None, mutated: str
) -> tuple[Option, ...]:
    kind, note = ("float | None", " None is 1/n.") if mutation is None else ("float", "")
    return (
        Option("population", "int", population, "Children in each generation."),
        Option("generations", "int", generations, "How many to run."),
        Option("crossover_rate", "float", crossover, "The chance of crossover, for each child."),
        Option(
            "mutation_rate", kind, mutation, f"The chance of mutation, for each {mutated}.{note}"
        ),
    )


HPMOCD = Algorithm(
    "hpmocd",
    "Find communities at every resolution with HP-MOCD.",
    "It minimises the two halves of modularity at once, f1 (the share of weight between "
    "communities) and f2 (the share expected inside them), where Q(γ) = 1 − f1 − γ·f2. "
    "Every community is connected, unless `signed` or `fixed` overrules that.",
    (
        Option(
            "variant",
            "Variant",
            "memetic",
            '"memetic" aims Leiden-style operators at a range of resolutions, and recommends the '
            'highest modularity times stability. "paper" is the algorithm as published, and '
            "recommends the highest modularity.",
        ),
        *_MODEL_OPTIONS,
        Option(
            "resolution",
            "float | None",
            None,
            "Recommend the highest quality at this γ. The memetic variant also searches there.",
        ),
        Option(
            "n_communities",
            "Count",
            None,
            "Memetic: every partition has this many communities, or a number in (low, high).",
        ),
        Option(
            "min_size",
            "int | None",
            None,
            "Memetic: the fewest nodes in a community. A smaller component stays one community.",
        ),
        Option("max_size", "int | None", None, "Memetic: the most nodes in a community."),
        Option(
            "initial",
            "Any",
            None,
            "Memetic: a partition to start from, or several: labels, a mapping, node sets, a "
            "host's clustering or a `Front`. A node that one lacks starts alone. The front is "
            "never worse than those that keep the limits.",
        ),
        Option(
            "population",
            "int | None",
            None,
            "The partitions kept; 100. Memetic: more, if more are each the best at some γ.",
        ),
        Option(
            "generations",
            "int | None",
            None,
            "Paper: 100. Memetic: until `time_limit` or, without one, an effort that suits the "
            "graph; 1 is the quick mode.",
        ),
        Option(
            "crossover_rate",
            "float | None",
            None,
            "The chance that a child comes from a crossover. Memetic: 1; paper: 0.8.",
        ),
        Option(
            "mutation_rate",
            "float | None",
            None,
            "Memetic: the chance that a child's nodes are moved, 1. Paper: the chance for each "
            "node, 0.2.",
        ),
        Option("parents", "int | None", None, "Parents in a crossover. Memetic: 3; paper: 4."),
        _COMM,
        *_RUN_OPTIONS,
    ),
)

MOGGA = Algorithm(
    "mogga",
    "Find balanced, connected communities with MOGGA+.",
    "It keeps one non-dominated set for each number of communities, and recommends the highest "
    'modularity. The paper\'s other formulation is `objectives=("conductance", "imbalance")`.',
    (
        _objectives("modularity", "imbalance"),
        Option(
            "n_communities",
            "Count",
            None,
            "A number from 2, or a pair (low, high). None takes the nine lowest counts from 2 up "
            "that connected communities allow.",
        ),
        *_genetic(200, 200, 1.0, 1.0, "child"),
        *_RUN_OPTIONS,
    ),
)

PCACD = Algorithm(
    "pcacd",
    "Find communities at many resolutions with PCACD.",
    "It minimises the two halves of modularity by conical-area decomposition on islands, and "
    "recommends the highest modularity.",
    (
        Option("islands", "int", 8, "They run on threads. 1 is the paper's CACD."),
        Option("local_search", "bool", True, "False is the paper's CACD-."),
        *_genetic(100, 100, 0.8, 0.1, "gene"),
        _COMM,
        *_RUN_OPTIONS,
    ),
)

INSGA2 = Algorithm(
    "insga2",
    "Find communities with I-NSGAII.",
    "It is NSGA-II on labels with a strategy for diversity, and recommends the highest modularity.",
    (
        _objectives("tightness", "average_conductance"),
        Option(
            "diversity",
            "int",
            10,
            "Children of each generation in which every node takes a random neighbour's label. "
            "0 turns the strategy off.",
        ),
        *_genetic(100, 50, 0.6, 0.4, "node"),
        *_RUN_OPTIONS,
    ),
)

MOGANET = Algorithm(
    "moganet",
    "Find communities with MOGA-Net, the baseline of the other papers.",
    "It is NSGA-II on the locus encoding, and recommends the highest modularity.",
    (
        _objectives("community_score", "community_fitness"),
        *_genetic(300, 30, 0.8, 0.2, "child, of one gene"),
        *_RUN_OPTIONS,
    ),
)

GANET = Algorithm(
    "ganet",
    "Find communities with GA-Net, a baseline of I-NSGAII.",
    "It maximises the community score alone, so its front is one partition.",
    (*_genetic(300, 30, 0.8, 0.2, "child, of one gene"), *_RUN_OPTIONS),
)

SHI_MOCD = Algorithm(
    "shi_mocd",
    "Find communities with Shi's MOCD, a baseline of HP-MOCD.",
    "It is PESA-II on the two halves of modularity, and recommends the highest modularity.",
    (*_genetic(100, 100, 0.6, 0.4, "child, of one gene"), *_RUN_OPTIONS),
)

KRM = Algorithm(
    "krm",
    "Find communities with NSGA-III-KRM, a baseline of HP-MOCD.",
    "Its objectives are kernel k-means, ratio cut and modularity, and it recommends the highest "
    "modularity.",
    (*_genetic(100, 100, 0.8, None, "gene"), *_RUN_OPTIONS),
)

CCM = Algorithm(
    "ccm",
    "Find communities with NSGA-III-CCM, a baseline of HP-MOCD.",
    "Its objectives are community score, community fitness and modularity, and it recommends the "
    "highest modularity.",
    (*_genetic(200, 100, 0.8, None, "gene"), *_RUN_OPTIONS),
)

CDRME = Algorithm(
    "cdrme",
    "Find communities with CDRME, a baseline of HP-MOCD.",
    "Random walks choose centres, and each node joins its most similar centre. Copies of that "
    "partition then merge communities at random, and move their weakly attached nodes. These steps "
    "ignore weights and direction. It recommends the highest modularity, which counts both.",
    (
        Option("walks", "int", 50, "The number of random walks from each centre."),
        Option(
            "threshold",
            "float",
            0.5,
            "From 0 to 1. A node may move if its similarity to its community is under this.",
        ),
        Option("population", "int", 300, "The number of copies."),
        Option("generations", "int", 10, "The number of rounds in which nodes may move."),
        *_RUN_OPTIONS,
    ),
)

OPERATORS = ("locus", "hpmocd")
SELECTIONS = ("nsga2", "nsga3", "pesa2")
EVOLVE = Algorithm(
    "evolve",
    "Find communities by objectives and a selection of your choice.",
    "It is the generational loop on the locus encoding, with uniform crossover, and recommends the "
    "highest modularity on its front. Every community is connected.",
    (
        Option(
            "objectives",
            "Sequence[Objective]",
            ("intra", "inter"),
            "Two to six. Each is a name that `score` gives, or a function to minimise, which gets "
            "a partition's `labels` on the calling thread and returns a finite number.",
        ),
        Option("selection", "Selection", "nsga2", 'NSGA-II, or "nsga3" or "pesa2".'),
        Option("operators", "Operators", "locus", "x"),
        Option(
            "distinct",
            "bool",
            False,
            "Replace by a random one each child that repeats a partition, or has one community.",
        ),
        *_genetic(100, 100, 0.8, None, "gene"),
        *_RUN_OPTIONS,
    ),
)

ALGORITHMS = (HPMOCD, MOGGA, PCACD, INSGA2, MOGANET, GANET, SHI_MOCD, KRM, CCM, CDRME, EVOLVE)

HIERARCHY = Algorithm(
    "hierarchy",
    "Find communities within communities.",
    "The levels follow the robust scales of `hpmocd`'s front. Each level holds every node and "
    "divides the one before it, and every community is connected.",
    (
        *_MODEL_OPTIONS,
        Option(
            "max_size",
            "int | None",
            None,
            "Go on dividing until no community of the last level has more nodes.",
        ),
        Option("generations", "int | None", None, "Of the search; 1 is the quick mode."),
        *_RUN_OPTIONS,
    ),
)

LEIDEN = Algorithm(
    "leiden",
    "Find one partition at one resolution, as fast as can be.",
    "It is the Leiden algorithm on all threads. Every community is connected, unless `signed` or "
    "`fixed` overrules that. To have the resolution chosen, call `hpmocd`.",
    (
        Option("resolution", "float", 1.0, "The γ at which quality is maximised."),
        Option(
            "iterations",
            "int | None",
            None,
            "So many passes; 2 is quick and good. None goes on until Q gains under 0.00001.",
        ),
        *_MODEL_OPTIONS,
        Option("max_size", "int | None", None, "The most nodes in a community."),
        Option(
            "initial",
            "Any",
            None,
            "A partition to start from: labels, a mapping, node sets, a `Partition` or a host's "
            "clustering. A node that it lacks starts alone. The result is never worse, if it "
            "keeps `max_size` and `fixed`.",
        ),
        *_SEED_AND_THREADS,
    ),
)


def docstring(algorithm: Algorithm, parameters: Iterable[Option], returns: str, what: str) -> str:
    """Lay out a NumPy-style docstring."""

    def entry(head: str, text: str) -> str:
        return (
            f"{head}\n{textwrap.fill(text, 88, initial_indent=' ' * 4, subsequent_indent=' ' * 4)}"
        )

    sections = {
        "Parameters": [entry(f"{one.name} : {one.annotation}", one.doc) for one in parameters],
        "Returns": [entry(returns, what)],
        "Raises": [
            entry(
                "ValueError", "An option is out of range, or a weight is negative or not finite."
            ),
            entry("TypeError", "The graph is of no known kind, or a weight is not a number."),
        ],
    }
    blocks = ["\n".join([title, "-" * len(title), *lines]) for title, lines in sections.items()]
    return "\n\n".join([algorithm.summary, textwrap.fill(algorithm.details, 88), *blocks]) + "\n"
