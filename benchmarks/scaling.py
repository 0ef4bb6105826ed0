"""What this machine's cores gain, beside the projection. It needs no data: `make scaling`."""

from __future__ import annotations

import argparse
import subprocess
from collections.abc import Iterable

from benchmarks.data import Network, heavy_tailed
from benchmarks.report import ROOT, table
from mocd_plugin._util.machine import thread_count

FOLDER = ROOT / "build" / "chain"


def gains(networks: Iterable[Network], cores: int) -> str:
    """Build benchmarks/chain.cpp, and run it on each graph."""
    options = ["-DCMAKE_BUILD_TYPE=Release", "-DMOCD_PYTHON=OFF", "-DMOCD_CHAIN=ON"]
    for command in (
        ["-S", str(ROOT), "-B", str(FOLDER), *options],
        ["--build", str(FOLDER), f"-j{cores}"],
    ):
        subprocess.run(["cmake", *command], check=True, stdout=subprocess.DEVNULL)
    columns: dict[str, dict[str, str]] = {}
    for network in networks:
        command = [str(FOLDER / "chain"), str(network.size), str(len(network.edges)), str(cores)]
        output = subprocess.check_output(command, input=network.edges.tobytes()).decode()
        columns[network.name] = dict(line.split("\t") for line in output.splitlines())
    figures = next(iter(columns.values()))
    rows = [[figure, *(column[figure] for column in columns.values())] for figure in figures]
    return table(["gain over one thread", *columns], rows)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.scaling", description=__doc__)
    parser.add_argument("--nodes", type=int, default=1_000_000, help="of the heavy-tailed graph")
    parser.add_argument("--cores", type=int, default=thread_count(None))
    arguments = parser.parse_args()
    print(gains([heavy_tailed(arguments.nodes)], arguments.cores))


if __name__ == "__main__":
    main()
