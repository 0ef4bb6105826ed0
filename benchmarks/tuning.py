"""What changing a tuning value does to the default search, and where its time goes.

    python -m benchmarks.tuning DATA                   the time and the work of each phase
    python -m benchmarks.tuning DATA max_gap=0.002,0.01  each value against the default

The names are those of the `Tunable` values in cpp/include. Nothing is recompiled.
"""

from __future__ import annotations

import argparse
import functools
import statistics
from pathlib import Path

import mocd_plugin as mocd
from benchmarks.data import THREADS, Data, random_resolutions
from benchmarks.report import table
from mocd_plugin._util.run_options import experiment

GRAPHS = ("email-urv", "power", "pgp", "fb100-reed98", "cora-full")
SEEDS = 2
HEADER = ["Change", "Mean Q, in 0.0001", "Work, times the default's"]
RESOLUTIONS = random_resolutions(30, 1 / 8, 128)


def phases(graph: mocd.Graph) -> str:
    with experiment() as run:
        mocd.hpmocd(graph, seed=0, threads=THREADS)
    rows = [
        [
            f"  {row.step}" if row.step else row.phase,
            row.calls,
            f"{row.seconds:.3f}",
            f"{row.work:,}",
        ]
        for row in run.phases()
    ]
    return table(["Phase (wall clock), or step (all threads)", "Calls", "Seconds", "Work"], rows)


@functools.cache
def outcome(graph: mocd.Graph, seed: int, **tuning: float) -> tuple[float, int]:
    """The front's mean Q over the resolutions, and the work that it took."""
    with experiment(**tuning) as run:
        front = mocd.hpmocd(graph, seed=seed, threads=THREADS)
    best = (front.select(resolution=gamma).modularity_at(gamma) for gamma in RESOLUTIONS)
    return statistics.fmean(best), sum(row.work for row in run.phases() if not row.step)


def effect(graphs: list[mocd.Graph], seeds: int, name: str, value: float) -> list[str]:
    runs = [(graph, seed) for graph in graphs for seed in range(seeds)]
    pairs = [(outcome(*run, **{name: value}), outcome(*run)) for run in runs]
    gains = [1e4 * (changed[0] - default[0]) for changed, default in pairs]
    error = statistics.stdev(gains) / len(gains) ** 0.5 if len(gains) > 1 else 0
    work = statistics.geometric_mean(changed[1] / default[1] for changed, default in pairs)
    return [f"`{name}={value:g}`", f"{statistics.fmean(gains):+.1f} ± {error:.1f}", f"{work:.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.tuning", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of NAME.edges.gz")
    parser.add_argument("changes", nargs="*", metavar="NAME=VALUE,VALUE")
    parser.add_argument("--graphs", nargs="+", default=GRAPHS)
    parser.add_argument("--seeds", type=int, default=SEEDS)
    arguments = parser.parse_args()
    graphs = [mocd.Graph(Data(arguments.data)[name].to_sparse()) for name in arguments.graphs]
    if not arguments.changes:
        for name, graph in zip(arguments.graphs, graphs, strict=True):
            print(f"\n{name}\n{phases(graph)}")
        return
    print(table(HEADER, []))
    for name, _, values in (change.partition("=") for change in arguments.changes):
        for value in map(float, values.split(",")):
            print(f"| {' | '.join(effect(graphs, arguments.seeds, name, value))} |", flush=True)


if __name__ == "__main__":
    main()
