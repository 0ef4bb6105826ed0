from collections.abc import Callable, Hashable, Sequence
from typing import Any, TypeAlias, final

from mocd_plugin._util.types import FloatArray, IntArray

HAS_OPENMP: bool
INSTRUCTION_SET: str
MAXIMISED: dict[str, bool]
MAX_NODES: int
MAX_PARENTS: int
MAX_POPULATION: int
MAX_THREADS: int
MOGGA_COUNTS: int

def default_thread_count() -> int: ...
def supported_instruction_sets() -> list[str]: ...

@final
class Problem:
    node_count: int
    total_weight: float
    coupling_share: float
    pairs: float
    pair_count: int
    nbytes: int
    def __init__(
        self,
        node_count: int,
        ends: IntArray,
        weights: FloatArray | None,
        directed: bool,
        signed: bool = False,
        layers: IntArray | None = None,
        slices: IntArray | None = None,
        run: RunOptions | None = None,
    ) -> None: ...
    def with_options(self, fixed: IntArray | None, sizes: FloatArray | None) -> Problem: ...
    def edited(
        self,
        node_count: int,
        positions: IntArray | None,
        removed: IntArray,
        added: IntArray,
        weights: FloatArray | None,
        run: RunOptions,
    ) -> Problem: ...
    def out_strengths(self) -> FloatArray: ...
    def are_adjacent(self, ends: IntArray) -> Any: ...
    def neighbours_of(self, nodes: IntArray) -> IntArray: ...
    def adjacent_pairs(self) -> tuple[IntArray, FloatArray]: ...
    def adjacent_communities(self, partition: PackedLabels) -> tuple[IntArray, FloatArray]: ...
    def incident_weights(self, partition: PackedLabels, run: RunOptions) -> FloatArray: ...
    def fingerprint(self) -> int: ...

def incident_weights(
    ends: IntArray, weights: FloatArray | None, partition: PackedLabels, run: RunOptions
) -> FloatArray: ...
def split_problem(
    node_count: int, ends: IntArray, weights: FloatArray | None, directed: bool, run: RunOptions
) -> Problem: ...
def problem_of_matrix(
    offsets: Any, targets: Any, weights: FloatArray | None, run: RunOptions
) -> Problem | None: ...
def is_symmetric(
    size: int, ends: IntArray, weights: FloatArray | None, tolerance: float
) -> bool: ...
def read_adjacency(
    nodes: tuple[Hashable, ...],
    adjacency: object,
    directed: bool,
    multigraph: bool,
    weight_name: Hashable | None,
    convert_weight: Callable[[Hashable, Hashable, Any], float],
) -> tuple[IntArray, FloatArray | None, str | None]: ...

@final
class PackedLabels:
    def __init__(self, labels: IntArray) -> None: ...
    def unpack(self) -> IntArray: ...

@final
class Solution:
    labels: PackedLabels
    community_count: int
    terms: tuple[float, float]
    costs: list[float]
    description: tuple[float, float]
    stability: tuple[float, float]
    def __init__(
        self, labels: PackedLabels, terms: tuple[float, float], resolution: float
    ) -> None: ...

@final
class Progress:
    generation: int
    best_modularity: float
    front_size: int
    elapsed: float

@final
class Result:
    front: list[Solution]
    spare_count: int
    history: list[Progress]
    has_structure: bool
    population_bytes: int
    stopped_by: str

@final
class Tuning:
    def __init__(self, changes: dict[str, float]) -> None: ...
    def values(self) -> dict[str, float]: ...

@final
class PhaseLog:
    def entries(self) -> list[tuple[str, str, int, float, int]]: ...

@final
class RunOptions:
    def __init__(
        self,
        seed: int,
        threads: int,
        generations: int,
        time_limit: float,
        on_generation: Callable[[Progress], bool] | None,
        watch_signals: bool,
        ranks: object = None,
        tuning: Tuning | None = None,
        log: PhaseLog | None = None,
        on_status: Callable[[str, float], None] | None = None,
    ) -> None: ...

@final
class Breeding:
    def __init__(
        self, population: int, parents: int, crossover_rate: float, mutation_rate: float
    ) -> None: ...

@final
class Limits:
    def __init__(self, min_count: int, max_count: int, min_size: int, max_size: int) -> None: ...

@final
class SearchRequest:
    def __init__(
        self,
        resolution: float | None,
        limits: Limits,
        initial: Sequence[PackedLabels],
        initial_resolutions: Sequence[float] = ...,
    ) -> None: ...

@final
class Objectives:
    def __init__(
        self,
        names: Sequence[str],
        own: Callable[[PackedLabels], list[float]] | None = None,
        parts: Sequence[tuple[int, FloatArray]] = [],
        resolution: float = 1.0,
    ) -> None: ...

def term_values(
    parts: Sequence[tuple[int, FloatArray]], partition: PackedLabels
) -> list[float]: ...

@final
class EvolutionRules:
    def __init__(self, selection: str, one_gene: bool, distinct: bool, of_hpmocd: bool) -> None: ...

def niches(
    points: Sequence[Sequence[float]], count: int, seed: int
) -> tuple[list[list[float]], list[tuple[int, float]], list[int]]: ...
def score(problem: Problem, partition: PackedLabels) -> dict[str, float]: ...
def terms(problem: Problem, partition: PackedLabels) -> tuple[float, float]: ...
def inter(problem: Problem, partition: PackedLabels) -> float: ...
def mogga(
    problem: Problem, objectives: Objectives, breeding: Breeding, limits: Limits, run: RunOptions
) -> Result: ...
def pcacd(
    problem: Problem, breeding: Breeding, islands: int, local_search: bool, run: RunOptions
) -> Result: ...
def insga2(
    problem: Problem, objectives: Objectives, breeding: Breeding, diversity: int, run: RunOptions
) -> Result: ...
def evolve_memetic(
    problem: Problem,
    objectives: Objectives,
    breeding: Breeding,
    rules: EvolutionRules,
    request: SearchRequest,
    run: RunOptions,
) -> Result: ...
def has_structure(problem: Problem, run: RunOptions) -> bool: ...
def evolve_by_rules(
    problem: Problem,
    objectives: Objectives,
    breeding: Breeding,
    rules: EvolutionRules,
    run: RunOptions,
) -> Result: ...
def cdrme(
    problem: Problem, population: int, walks: int, threshold: float, run: RunOptions
) -> Result: ...
def hpmocd_paper(problem: Problem, breeding: Breeding, run: RunOptions) -> Result: ...
def hpmocd_memetic(
    problem: Problem, breeding: Breeding, request: SearchRequest, run: RunOptions
) -> Result: ...
def concurrent_tasks(nodes: int, edges: int) -> int: ...
def single_leiden(problem: Problem, request: SearchRequest, run: RunOptions) -> Solution: ...
def leiden_levels(
    problem: Problem, request: SearchRequest, max_levels: int, run: RunOptions
) -> list[Solution]: ...
def stabilities(
    solutions: Sequence[Solution], graph: Problem | None, run: RunOptions
) -> list[tuple[float, float]]: ...
def solution_of(problem: Problem, partition: PackedLabels) -> Solution: ...
def confidence(
    problem: Problem, partition: PackedLabels, resolution: float, run: RunOptions
) -> FloatArray: ...
def robustness(
    problem: Problem,
    partition: PackedLabels,
    resolution: float,
    run: RunOptions,
) -> FloatArray: ...
def further_memberships(problem: Problem, partition: PackedLabels, run: RunOptions) -> Any: ...
def nest_scales(
    problem: Problem, scales: Sequence[Solution], anchor: int, max_size: int, run: RunOptions
) -> list[Solution]: ...
def lower_envelope(points: Sequence[tuple[float, float]]) -> list[tuple[int, float]]: ...

class TableError(ValueError): ...

def first_rows(
    data: bytes, separator: str, comments: str, count: int
) -> tuple[list[tuple[int, list[str], bool]], bool]: ...

@final
class TableLayout:
    def __init__(
        self,
        separator: str,
        comments: str,
        comments_are_sure: bool = True,
        last_line_above: int = 0,
        header: Sequence[str] = (),
        width: int = 2,
        source: int = 0,
        target: int = 1,
        weight: int | None = None,
        sparse: bool = False,
        decimal: str = "",
        signed: bool = False,
    ) -> None: ...

_Table: TypeAlias = tuple[tuple[str, ...], IntArray, FloatArray, int]

def read_edge_table(data: bytes, layout: TableLayout, threads: int) -> _Table: ...
def read_matrix_table(data: bytes, layout: TableLayout, threads: int) -> _Table: ...
def lines_and_widths(data: bytes, layout: TableLayout) -> IntArray: ...

@final
class GraphChange:
    def __init__(
        self, sources: IntArray | None, touched: IntArray, weakened: IntArray, growth: float
    ) -> None: ...

def update_partition(
    problem: Problem,
    old: tuple[PackedLabels, float],
    change: GraphChange,
    limits: Limits,
    run: RunOptions,
) -> Solution: ...
def update_levels(
    problem: Problem,
    old: Sequence[tuple[Any, Any]],
    change: GraphChange,
    max_size: int,
    run: RunOptions,
) -> list[Solution]: ...
def edge_hashes(problem: Problem, sources: IntArray | None, run: RunOptions) -> Any: ...
def shared_nodes(before: PackedLabels, after: PackedLabels, change: GraphChange) -> IntArray: ...
