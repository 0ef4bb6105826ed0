"""Timing, and tables in Markdown."""

from __future__ import annotations

import gc
import os
import platform
import re
import statistics
import time
from collections.abc import Callable, Iterable, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from mocd_plugin._core import INSTRUCTION_SET

ROOT = Path(__file__).resolve().parent.parent
DOCS = ROOT / "docs"
PEERS = ("numpy", "networkx", "igraph", "networkit", "pymocd", "sc-cluster-libreville", "vieclus")


def timed(function: Callable[..., Any], *args: Any, **kwargs: Any) -> tuple[float, Any]:
    gc.collect()
    start = time.perf_counter()
    result = function(*args, **kwargs)
    return time.perf_counter() - start, result


def in_turn(rounds: int, *contenders: Callable[[], Any]) -> list[tuple[float, Any]]:
    """Each one's median time and last result. They take turns, so that noise hits all alike."""
    runs = [[timed(contender) for contender in contenders] for _ in range(rounds)]
    return [
        (statistics.median(seconds for seconds, _ in own), own[-1][1])
        for own in zip(*runs, strict=True)
    ]


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    rule = ["---", *["--:"] * (len(header) - 1)]
    return "\n".join(f"| {' | '.join(map(str, row))} |" for row in [header, rule, *rows])


def margins(leads: Iterable[float]) -> list[str]:
    """How often we are not behind, but for rounding; the worst and the mean lead, in 0.0001."""
    units = [lead * 1e4 for lead in leads]
    level = sum(lead > -1e-6 for lead in units)
    return [f"{level} of {len(units)}", f"{min(units):+.1f}", f"{statistics.fmean(units):+.1f}"]


def machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text() if cpuinfo.exists() else "")
    peers = ", ".join(f"{name} {version(name)}" for name in PEERS)
    return (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, kernels "
        f"`{INSTRUCTION_SET}`; Python {platform.python_version()}, {peers}."
    )
