"""The one list of algorithms and their options.

Every docstring, and every native form's signature and stub, is made from it. It lives here
because `import networkx` needs it, and must not load numpy or the core.
"""

from __future__ import annotations

from typing import NamedTuple


class Option(NamedTuple):
    name: str
    annotation: str
    default: object
    doc: str
    #: What the docstring says that it accepts, where the annotation does not tell a reader.
    accepts: str = ""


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
        "An integer in [0, 2**64), or a generator of `random` or numpy, or a `SeedSequence`, to "
        "draw one from. None draws one from `random`. A seed gives the same result on any number "
        "of threads.",
    ),
    Option(
        "threads",
        "int | None",
        None,
        "The number of threads, up to 1,024. None takes OpenMP's default, which follows "
        "`OMP_NUM_THREADS` and threadpoolctl, within the container's CPU limit.",
    ),
)

_RUN_OPTIONS = (
    *_SEED_AND_THREADS,
    Option(
        "time_limit",
        "float | None",
        None,
        "Seconds after which the search returns the best that it has found. It always finds some "
        "partition first, and the published algorithms finish the generation that has begun. A run "
        "that this cuts short is not reproduced by its seed.",
    ),
    Option(
        "progress",
        "bool",
        False,
        "Show a progress bar. It counts generations if their number is known, and otherwise shows "
        "an estimated percentage.",
    ),
    Option(
        "callback",
        "Callback | None",
        None,
        "Called with a `Progress` after each generation. If it returns true, the search ends.",
    ),
)

_COMM = Option(
    "comm",
    "Any",
    None,
    "Share the search among these MPI ranks. Every rank passes the same graph and options, does "
    "its part of the work, and gets the front that one process would.",
    "mpi4py communicator or None",
)

_MODEL_OPTIONS = (
    Option(
        "quality",
        "Quality",
        "modularity",
        'The function to maximise. "cpm" is the constant Potts model, Σ (W − γ·n²/2) over the '
        "communities, where W is the weight inside one and n its size. Its γ is a density.",
    ),
    Option(
        "node_sizes",
        "Any",
        None,
        "For the Potts model, what each node adds to the size of its community: the name of a node "
        "attribute, a mapping from node to number, or numbers in node order. By default 1.",
        "str, mapping, array or None",
    ),
    Option(
        "bipartite",
        "Any",
        None,
        "Use Barber's modularity, whose null model has edges only between two sides. Pass the "
        "nodes of one side, a mask, or the name of a node attribute. Pass True if the input tells "
        "the sides: a matrix of rows against columns, a table of edges, a two-mode file, or a "
        'graph with the attribute "bipartite" or "type".',
        "bool, str, collection of nodes, array of bool or None",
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
        "Labels for some nodes: a mapping from node to label, or the name of a node attribute. "
        "Nodes of one label stay together, whether or not they are connected, and nodes of "
        "different labels stay apart.",
        "mapping, str or None",
    ),
)


def _objectives(*default: str) -> Option:
    return Option(
        "objectives", "Sequence[str]", default, "Two or three of the names that `score` gives."
    )


def _genetic(
    population: int, generations: int, crossover: float, mutation: float | None, mutated: str
) -> tuple[Option, ...]:
    kind = "float | None" if mutation is None else "float"
    note = " None is 1/n for a graph of n nodes." if mutation is None else ""
    return (
        Option("population", "int", population, "The children of a generation; 2 to 100,000."),
        Option("generations", "int", generations, "The number of generations."),
        Option("crossover_rate", "float", crossover, "The probability of crossover for a child."),
        Option(
            "mutation_rate", kind, mutation, f"The probability of mutation for {mutated}.{note}"
        ),
    )


HPMOCD = Algorithm(
    "hpmocd",
    "Find communities at every resolution with HP-MOCD.",
    "Modularity at resolution γ is Q(γ) = 1 − f1 − γ·f2, where f1 is the share of the edge weight "
    "that runs between communities, and f2 is the share that a random graph would have inside "
    "them. The search minimises f1 and f2 at once, and so finds a good partition for every γ. "
    "Every community is connected, unless `signed`, `fixed` or `n_communities` overrules that.",
    (
        Option(
            "variant",
            "Variant",
            "memetic",
            '"memetic" makes its partitions with the moves of the Leiden algorithm, and recommends '
            'one that has a high modularity and is stable against a change of γ. "paper" is the '
            "algorithm as published. It recommends the highest modularity, and takes none of the "
            "options from `quality` to `initial`, except `resolution`.",
        ),
        *_MODEL_OPTIONS,
        Option(
            "resolution",
            "float | None",
            None,
            "Recommend the partition of the highest quality at this γ. The memetic variant also "
            "spends more of its effort there.",
        ),
        Option(
            "n_communities",
            "Count",
            None,
            "Every partition has this many communities, or a number in the range (low, high). If "
            "the graph has more components than that, the smallest join other communities.",
        ),
        Option(
            "min_size",
            "int | None",
            None,
            "The fewest nodes in a community. A smaller connected component stays one community.",
        ),
        Option("max_size", "int | None", None, "The most nodes in a community."),
        Option(
            "initial",
            "Any",
            None,
            "Partitions to start from, each in any form that `score` takes. A node that one of "
            "them lacks starts alone. The front is never worse than those that keep the limits.",
            "partition, list of partitions, Front or None",
        ),
        Option(
            "population",
            "int | None",
            None,
            "The number of partitions that are kept; 100 by default. The memetic variant keeps "
            "more if each of them is the best at some γ.",
        ),
        Option(
            "generations",
            "int | None",
            None,
            "The number of generations; 1 is the quick mode. By default the memetic variant runs "
            "until `time_limit`, or without one, for an effort that suits the graph. The paper "
            "variant runs 100.",
        ),
        Option(
            "crossover_rate",
            "float | None",
            None,
            "The probability that a child comes from a crossover. By default it is 1 in the "
            "memetic variant, and 0.8 in the paper variant.",
        ),
        Option(
            "mutation_rate",
            "float | None",
            None,
            "In the memetic variant, the probability that a child's nodes are moved; 1 by default. "
            "In the paper variant, the probability for each node; 0.2 by default.",
        ),
        Option(
            "parents",
            "int | None",
            None,
            "The parents of a crossover. By default there are 3 in the memetic variant, and 4 in "
            "the paper variant.",
        ),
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
        *_genetic(200, 200, 1.0, 1.0, "a child"),
        *_RUN_OPTIONS,
    ),
)

PCACD = Algorithm(
    "pcacd",
    "Find communities at many resolutions with PCACD.",
    "It minimises the two halves of modularity by conical-area decomposition on islands, and "
    "recommends the highest modularity.",
    (
        Option("islands", "int", 8, "The number of subpopulations. 1 is the paper's CACD."),
        Option(
            "local_search",
            "bool",
            True,
            "Improve children by moving nodes. False is the paper's CACD-.",
        ),
        *_genetic(100, 100, 0.8, 0.1, "each gene"),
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
        *_genetic(100, 50, 0.6, 0.4, "each node"),
        *_RUN_OPTIONS,
    ),
)

MOGANET = Algorithm(
    "moganet",
    "Find communities with MOGA-Net, the baseline of the other papers.",
    "It is NSGA-II on the locus encoding, and recommends the highest modularity.",
    (
        _objectives("community_score", "community_fitness"),
        *_genetic(300, 30, 0.8, 0.2, "one gene of a child"),
        *_RUN_OPTIONS,
    ),
)

GANET = Algorithm(
    "ganet",
    "Find communities with GA-Net, a baseline of I-NSGAII.",
    "It maximises the community score alone, so its front is one partition.",
    (*_genetic(300, 30, 0.8, 0.2, "one gene of a child"), *_RUN_OPTIONS),
)

SHI_MOCD = Algorithm(
    "shi_mocd",
    "Find communities with Shi's MOCD, a baseline of HP-MOCD.",
    "It is PESA-II on the two halves of modularity, and recommends the highest modularity.",
    (*_genetic(100, 100, 0.6, 0.4, "one gene of a child"), *_RUN_OPTIONS),
)

KRM = Algorithm(
    "krm",
    "Find communities with NSGA-III-KRM, a baseline of HP-MOCD.",
    "Its objectives are kernel k-means, ratio cut and modularity, and it recommends the highest "
    "modularity.",
    (*_genetic(100, 100, 0.8, None, "each gene"), *_RUN_OPTIONS),
)

CCM = Algorithm(
    "ccm",
    "Find communities with NSGA-III-CCM, a baseline of HP-MOCD.",
    "Its objectives are community score, community fitness and modularity, and it recommends the "
    "highest modularity.",
    (*_genetic(200, 100, 0.8, None, "each gene"), *_RUN_OPTIONS),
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
    "It is a genetic algorithm whose objectives, selection and operators you choose. It recommends "
    "the highest modularity on its front. Every community is connected.",
    (
        Option(
            "objectives",
            "Sequence[Objective]",
            ("intra", "inter"),
            "Two to six. Each is a name that `score` gives, or a function to minimise, which gets "
            "a partition's `labels` on the calling thread and returns a finite number.",
        ),
        Option("selection", "Selection", "nsga2", "The selection of NSGA-II, NSGA-III or PESA-II."),
        Option(
            "operators",
            "Operators",
            "locus",
            'With "locus", each node has a gene that names a neighbour; crossover is uniform, and '
            'mutation redraws a gene. With "hpmocd", four parents vote on each node\'s label, and '
            "mutation gives a node the most common label of its neighbours, as in the HP-MOCD "
            "paper. A `mutation_rate` of None is then 0.2.",
        ),
        Option(
            "distinct",
            "bool",
            False,
            "Replace by a random one each child that repeats a partition, or has one community.",
        ),
        *_genetic(100, 100, 0.8, None, "each gene"),
        *_RUN_OPTIONS,
    ),
)

ALGORITHMS = (HPMOCD, MOGGA, PCACD, INSGA2, MOGANET, GANET, SHI_MOCD, KRM, CCM, CDRME, EVOLVE)

HIERARCHY = Algorithm(
    "hierarchy",
    "Find communities within communities.",
    "It runs `hpmocd`, and makes the scales of its front nest. Each level holds every node and "
    "divides the one before it. Every community is connected, unless `signed` or `fixed` "
    "overrules that.",
    (
        *_MODEL_OPTIONS,
        Option(
            "max_size",
            "int | None",
            None,
            "Go on dividing until no community of the last level has more nodes.",
        ),
        Option("generations", "int | None", None, "As for `hpmocd`; 1 is the quick mode."),
        *_RUN_OPTIONS,
    ),
)

LEIDEN = Algorithm(
    "leiden",
    "Find one partition at one resolution, with the Leiden algorithm.",
    "It is the fastest call, and uses all threads. Every community is connected, unless `signed` "
    "or `fixed` overrules that. To have the resolution chosen, call `hpmocd`.",
    (
        Option("resolution", "float", 1.0, "The γ at which quality is maximised."),
        Option(
            "iterations",
            "int | None",
            None,
            "The number of Leiden passes; 2 is quick and good. None goes on until a pass raises Q "
            "by less than 0.00001.",
        ),
        *_MODEL_OPTIONS,
        Option("max_size", "int | None", None, "The most nodes in a community."),
        Option(
            "initial",
            "Any",
            None,
            "A partition to start from, in any form that `score` takes. A node that it lacks "
            "starts alone. If it keeps `max_size` and `fixed`, the result is never worse.",
            "partition or None",
        ),
        *_SEED_AND_THREADS,
    ),
)
