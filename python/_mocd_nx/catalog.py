"""The one list of algorithms and their options.

Each signature, docstring and type stub is made from it, for `mocd_plugin` and for every host. It
lives here because `import networkx` needs it, and must not load numpy or the core.
"""

from typing import NamedTuple

from _mocd_nx.options import Option, parse_options


class Algorithm(NamedTuple):
    name: str
    summary: str
    details: str
    options: tuple[Option, ...]
    #: These three describe the function in `mocd_plugin`. The hosts' forms have their own.
    returns: str = "Front"
    returns_doc: str = (
        "The non-dominated partitions, coarse to fine. `best` is the recommended one."
    )
    example: str = """
        >>> front = mocd.NAME(nx.barbell_graph(5, 0), seed=1)
        >>> front.best.communities
        [{0, 1, 2, 3, 4}, {5, 6, 7, 8, 9}]
        """


GRAPH, WEIGHT = parse_options("""
    graph : graph
        A `Graph`, or what one is built from: a graph of networkx, igraph or graph-tool, an
        adjacency matrix, a table or list of edges, or what `read_graph`, `from_edges` or
        `from_adjacency` returns. `hpmocd`, `leiden` and `hierarchy` also take `Layers`.
    weight : str, array or None = HOST_DEFAULT
        Where the weights come from. Pass an attribute's name for networkx, a name or a sequence for
        igraph, a name or a property map for graph-tool, a column's name for a table, and an array
        beside an array of edges. None ignores weights. By default it takes networkx's attribute
        "weight" and the values of a matrix, a table or a file, and no weights from igraph or
        graph-tool. A `Graph` has its weights already.
""")
_SEED_AND_THREADS = parse_options("""
    seed : int, random generator or None = None
        An integer in [0, 2**64), or a generator of `random` or numpy, or a `SeedSequence`, to draw
        one from. None draws one from `random`. A seed gives the same result on any number of
        threads.
    threads : int or None = None
        The number of threads, up to 1,024. None takes OpenMP's default, which follows
        `OMP_NUM_THREADS` and threadpoolctl, within the container's CPU limit.
""")
_WATCHING = parse_options("""
    time_limit : float or None = None
        Seconds after which the search returns the best that it has found. It always finds some
        partition first, and the published algorithms finish the generation that has begun. A run
        that this cuts short is not reproduced by its seed.
    progress : bool = False
        Show a progress bar. It counts generations if their number is known, and otherwise shows an
        estimated percentage.
    callback : function or None = None
        Called with a `Progress` after each generation. If it returns true, the search ends.
""")
_RUN_OPTIONS = (*_SEED_AND_THREADS, *_WATCHING)
_COMM = parse_options("""
    comm : mpi4py communicator or None = None
        Share the search among these MPI ranks. Every rank passes the same graph and options, does
        its part of the work, and gets the front that one process would.
""")
_MODEL_OPTIONS = parse_options("""
    quality : "modularity" or "cpm" = "modularity"
        The function to maximise. "cpm" is the constant Potts model, Σ (W − γ·n²/2) over the
        communities, where W is the weight inside one and n its size. Its γ is a density.
    node_sizes : str, mapping, array or None = None
        For the Potts model, what each node adds to the size of its community: the name of a node
        attribute, a mapping from node to number, or numbers in node order. By default 1.
    bipartite : bool, str, collection of nodes, array of bool or None = None
        Use Barber's modularity, whose null model has edges only between two sides. Pass the nodes
        of one side, a mask, or the name of a node attribute. Pass True if the input tells the
        sides: a matrix of rows against columns, a table of edges, a two-mode file, or a graph with
        the attribute "bipartite" or "type".
    signed : bool = False
        Allow negative weights, which keep nodes apart. A community need then not be connected.
    fixed : mapping, str or None = None
        Labels for some nodes: a mapping from node to label, or the name of a node attribute. Nodes
        of one label stay together, whether or not they are connected, and nodes of different labels
        stay apart.
    features : matrix, DataFrame, names of node attributes or None = None
        What is known of each node, such as its words or its genes: a row for each, dense or sparse.
        A DataFrame goes by its index, and its columns of text are categories. A node without a row
        is placed by its edges. Features that have nothing to do with the graph are not used.
    feature_share : float = 0.5
        The part that the features have in the quality, from 0 to 1.
""")


def _genetic(
    population: int, generations: int, crossover: float, mutation: float | None, mutated: str
) -> tuple[Option, ...]:
    kind = "float or None" if mutation is None else "float"
    note = " None is 1/n for a graph of n nodes." if mutation is None else ""
    return parse_options(f"""
        population : int = {population}
            The children of a generation; 2 to 100,000.
        generations : int = {generations}
            The number of generations.
        crossover_rate : float = {crossover}
            The probability of crossover for a child.
        mutation_rate : {kind} = {mutation}
            The probability of mutation for {mutated}.{note}
    """)


_VARIANT = parse_options("""
    variant : "memetic" or "paper" = "memetic"
        "memetic" makes its partitions with the moves of the Leiden algorithm, and recommends one
        that has a high modularity and is stable against a change of γ. "paper" is the algorithm as
        published. It recommends the highest modularity, and takes none of the options from
        `quality` to `initial`, except `resolution`.
""")
_OF_HPMOCD = parse_options("""
    resolution : float or None = None
        Recommend the partition of the highest quality at this γ. The memetic variant also spends
        more of its effort there.
    n_communities : int, (int, int) or None = None
        Every partition has this many communities, or a number in the range (low, high). If the
        graph has more components than that, the smallest join other communities.
    min_size : int or None = None
        The fewest nodes in a community. A smaller connected component stays one community.
    max_size : int or None = None
        The most nodes in a community.
    initial : partition, list of partitions, Front or None = None
        Partitions to start from, each in any form that `score` takes. A node that one of them lacks
        starts alone. The front is never worse than those that keep the limits.
    population : int or None = None
        The number of partitions that are kept; 100 by default. The memetic variant keeps more if
        each of them is the best at some γ.
    generations : int or None = None
        The number of generations; 1 is the quick mode. By default the memetic variant runs until
        `time_limit`, or without one, for an effort that suits the graph. The paper variant runs
        100.
    crossover_rate : float or None = None
        The probability that a child comes from a crossover. By default it is 1 in the memetic
        variant, and 0.8 in the paper variant.
    mutation_rate : float or None = None
        In the memetic variant, the probability that a child's nodes are moved; 1 by default. In the
        paper variant, the probability for each node; 0.2 by default.
    parents : int or None = None
        The parents of a crossover. By default there are 3 in the memetic variant, and 4 in the
        paper variant.
""")
HPMOCD = Algorithm(
    "hpmocd",
    "Find communities at every resolution with HP-MOCD.",
    "Modularity at resolution γ is Q(γ) = 1 − f1 − γ·f2, where f1 is the share of the edge weight "
    "that runs between communities, and f2 is the share that a random graph would have inside "
    "them. The search minimises f1 and f2 at once, and so finds a good partition for every γ. "
    "Every community is connected, unless `signed`, `fixed`, `features` or `n_communities` "
    "overrules that.",
    (*_VARIANT, *_MODEL_OPTIONS, *_OF_HPMOCD, *_COMM, *_RUN_OPTIONS),
    example="""
        >>> G = nx.ring_of_cliques(30, 5)
        >>> front = mocd.hpmocd(G, seed=1)
        >>> front.best.n_communities
        30
        >>> front.select(resolution=1).n_communities  # plain modularity joins the cliques in pairs
        15
        >>> mocd.hpmocd(G, n_communities=6, seed=1).best.n_communities
        6
        """,
)

_OF_MOGGA = parse_options("""
    objectives : sequence of str = ("modularity", "imbalance")
        Two or three of the names that `score` gives.
    n_communities : int, (int, int) or None = None
        A number from 2, or a pair (low, high). None takes the nine lowest counts from 2 up that
        connected communities allow.
""")
MOGGA = Algorithm(
    "mogga",
    "Find balanced, connected communities with MOGGA+.",
    "It keeps one non-dominated set for each number of communities, and recommends the highest "
    'modularity. The paper\'s other formulation is `objectives=("conductance", "imbalance")`.',
    (*_OF_MOGGA, *_genetic(200, 200, 1.0, 1.0, "a child"), *_RUN_OPTIONS),
)

_OF_PCACD = parse_options("""
    islands : int = 8
        The number of subpopulations. 1 is the paper's CACD.
    local_search : bool = True
        Improve children by moving nodes. False is the paper's CACD-.
""")
PCACD = Algorithm(
    "pcacd",
    "Find communities at many resolutions with PCACD.",
    "It minimises the two halves of modularity by conical-area decomposition on islands, and "
    "recommends the highest modularity.",
    (*_OF_PCACD, *_genetic(100, 100, 0.8, 0.1, "each gene"), *_COMM, *_RUN_OPTIONS),
)

_OF_INSGA2 = parse_options("""
    objectives : sequence of str = ("tightness", "average_conductance")
        Two or three of the names that `score` gives.
    diversity : int = 10
        Children of each generation in which every node takes a random neighbour's label. 0 turns
        the strategy off.
""")
INSGA2 = Algorithm(
    "insga2",
    "Find communities with I-NSGAII.",
    "It is NSGA-II on labels with a strategy for diversity, and recommends the highest modularity.",
    (*_OF_INSGA2, *_genetic(100, 50, 0.6, 0.4, "each node"), *_RUN_OPTIONS),
)

_OF_MOGANET = parse_options("""
    objectives : sequence of str = ("community_score", "community_fitness")
        Two or three of the names that `score` gives.
""")
MOGANET = Algorithm(
    "moganet",
    "Find communities with MOGA-Net, the baseline of the other papers.",
    "It is NSGA-II on the locus encoding, and recommends the highest modularity.",
    (*_OF_MOGANET, *_genetic(300, 30, 0.8, 0.2, "one gene of a child"), *_RUN_OPTIONS),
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

_OF_CDRME = parse_options("""
    walks : int = 50
        The number of random walks from each centre.
    threshold : float = 0.5
        From 0 to 1. A node may move if its similarity to its community is under this.
    population : int = 300
        The number of copies.
    generations : int = 10
        The number of rounds in which nodes may move.
""")
CDRME = Algorithm(
    "cdrme",
    "Find communities with CDRME, a baseline of HP-MOCD.",
    "Random walks choose centres, and each node joins its most similar centre. Copies of that "
    "partition then merge communities at random, and move their weakly attached nodes. These steps "
    "ignore weights and direction. It recommends the highest modularity, which counts both.",
    (*_OF_CDRME, *_RUN_OPTIONS),
)

_OF_EVOLVE = parse_options("""
    objectives : sequence of str, objectives or functions = ("intra", "inter")
        Two to six. Each is a name that `score` gives, one of `mocd.objectives`, or a function to
        minimise, which gets a partition's `labels` on the calling thread and returns a finite
        number.
    selection : "nsga2" or "nsga3" or "pesa2" = "nsga2"
        The selection of NSGA-II, NSGA-III or PESA-II.
    operators : "memetic" or "locus" or "hpmocd" = "memetic"
        "memetic" starts from the partitions of `hpmocd`, and makes changes that cost little
        modularity. The other two start at random, and take none of the options from `resolution` to
        `initial`. With "locus", each node has a gene that names a neighbour; crossover is uniform,
        and mutation redraws a gene. With "hpmocd", four parents vote on each node's label, and
        mutation gives a node the most common label of its neighbours, as in the HP-MOCD paper.
    distinct : bool = False
        Replace by a random one each child that repeats a partition, or has one community.
    population : int = 100
        The children of a generation; 2 to 100,000.
    generations : int or None = None
        The number of generations. None is 100. But modularity beside `mocd.objectives` or
        "imbalance" alone needs none, and None then gives some only to a small graph.
    crossover_rate : float = 0.8
        The probability of crossover for a child.
    mutation_rate : float or None = None
        The probability of mutation. None is 1 for each child with "memetic", 1/n for each of the n
        genes with "locus", and 0.2 for each node with "hpmocd".
    resolution : float or None = None
        The γ of the objective "modularity", which is 1 by default, or of "cpm".
""")
_SHARED = ("quality", "node_sizes", "fixed", "n_communities", "min_size", "max_size", "initial")
_AS_IN_HPMOCD = [one for one in HPMOCD.options if one.name in _SHARED]
EVOLVE = Algorithm(
    "evolve",
    "Find the trade-off between objectives of your choice.",
    "With one of `mocd.objectives` it recommends the knee of its front, and otherwise the highest "
    "modularity. Every community is connected, unless `fixed` or `n_communities` overrules that, "
    "or a tiny component joins one for the sake of your own objectives.",
    (*_OF_EVOLVE, *_AS_IN_HPMOCD, *_RUN_OPTIONS),
    example="""
        >>> def largest(labels):
        ...     return np.bincount(labels).max()
        >>> front = mocd.evolve(nx.barbell_graph(5, 0), objectives=("modularity", largest), seed=1)
        >>> front.objective_names
        ('modularity', 'largest')
        >>> front.best.n_communities
        2
        """,
)

#: The algorithms that return a front. Each has a native form in every host.
ALGORITHMS = (HPMOCD, MOGGA, PCACD, INSGA2, MOGANET, GANET, SHI_MOCD, KRM, CCM, CDRME, EVOLVE)

_OF_HIERARCHY = parse_options("""
    max_size : int or None = None
        Go on dividing until no community of the last level has more nodes.
    generations : int or None = None
        As for `hpmocd`; 1 is the quick mode.
""")
HIERARCHY = Algorithm(
    "hierarchy",
    "Find communities within communities.",
    "It runs `hpmocd`, and makes the scales of its front nest. Each level holds every node and "
    "divides the one before it. Every community is connected, unless `signed` or `fixed` "
    "overrules that.",
    (*_MODEL_OPTIONS, *_OF_HIERARCHY, *_RUN_OPTIONS),
    "Hierarchy",
    "The levels, coarse to fine.",
    """
    >>> levels = mocd.hierarchy(nx.les_miserables_graph(), max_size=10, seed=1)
    >>> max(len(community) for community in levels[-1].communities) <= 10
    True
    """,
)

_PASSES = parse_options("""
    resolution : float = 1.0
        The γ at which quality is maximised.
    iterations : int or None = None
        The number of Leiden passes; 2 is quick and good. None goes on until a pass raises Q by less
        than 0.00001.
""")
_OF_LEIDEN = parse_options("""
    max_size : int or None = None
        The most nodes in a community.
    initial : partition or None = None
        A partition to start from, in any form that `score` takes. A node that it lacks starts
        alone. If it keeps `max_size` and `fixed`, the result is never worse.
""")
LEIDEN = Algorithm(
    "leiden",
    "Find one partition at one resolution, with the Leiden algorithm.",
    "It is the fastest call, and uses all threads. Every community is connected, unless `signed` "
    "or `fixed` overrules that. To have the resolution chosen, call `hpmocd`.",
    (*_PASSES, *_MODEL_OPTIONS, *_OF_LEIDEN, *_SEED_AND_THREADS),
    "Partition",
    "It belongs to no front, so its `stability` is NaN.",
    """
    >>> partition = mocd.leiden(nx.ring_of_cliques(30, 5), resolution=5, iterations=2, seed=1)
    >>> partition.n_communities
    30
    """,
)

#: The values of each option that chooses among a few.
CHOICES = {one.name: one.choices for one in (*HPMOCD.options, *EVOLVE.options) if one.choices}
