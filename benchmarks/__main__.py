"""Run suites of measurements, and write their tables into the docs."""

from __future__ import annotations

import argparse
import importlib
from pathlib import Path

from benchmarks.data import Data
from benchmarks.pages import SUITES, write_table
from benchmarks.report import machine


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of NAME.edges.gz and NAME.labels.gz")
    parser.add_argument("suites", nargs="*", help=f"of {', '.join(SUITES)}, or SUITE.TABLE; all")
    arguments = parser.parse_args()
    if not arguments.data.is_dir():
        parser.error(f"{arguments.data} is not a folder")
    requests = [request.partition(".") for request in arguments.suites or SUITES]
    for suite, _, _ in requests:
        if suite not in SUITES:
            parser.error(f"no suite is called {suite}")

    write_table("machine", machine())
    for suite, _, only in requests:
        for measure in importlib.import_module(f"benchmarks.{suite}").TABLES:
            if only in ("", measure.__name__):
                write_table(f"{suite}.{measure.__name__}", measure(Data(arguments.data)))


main()
