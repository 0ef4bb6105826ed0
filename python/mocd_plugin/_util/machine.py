"""The CPUs and the memory that this process may use."""

import ctypes
import functools
import math
import numbers
import os
import sys
import threading
from collections.abc import Iterator
from pathlib import Path

from mocd_plugin import _core
from mocd_plugin._util import validate

_ROOT = Path("/sys/fs/cgroup")
_MEMBERSHIP = Path("/proc/self/cgroup")


def default_threads() -> int:
    """OpenMP's default follows threadpoolctl and OMP_NUM_THREADS, but no container's quota."""
    quota, _ = _container_limits()
    return max(1, math.ceil(min(_core.default_thread_count(), quota, _core.MAX_THREADS)))


def thread_count(asked: int | None, name: str = "threads") -> int:
    if asked is None:
        return default_threads()
    return validate.integer(name, asked, 1, _core.MAX_THREADS)


def threads_of_jobs(n_jobs: int | None) -> int:
    """The threads for `n_jobs`. As in joblib, −1 takes all, and −2 all but one."""
    if isinstance(n_jobs, numbers.Integral) and n_jobs < 0:
        return max(default_threads() + 1 + int(n_jobs), 1)
    return thread_count(n_jobs, "n_jobs")


def hears_signals() -> bool:
    return threading.current_thread() is threading.main_thread()


def usable_memory() -> float:
    """The least of the machine's memory, its container's limit, and the process's own."""
    if sys.platform == "win32":
        # MEMORYSTATUSEX: its own size and a percentage, and then the physical memory.
        status = (ctypes.c_uint64 * 8)(64)
        return status[1] if ctypes.windll.kernel32.GlobalMemoryStatusEx(status) else math.inf
    import resource

    own = resource.getrlimit(resource.RLIMIT_AS)[0]
    installed = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    return min(installed, _container_limits()[1], own if own > 0 else math.inf)


@functools.cache
def _container_limits() -> tuple[float, float]:
    """The limits on CPUs and memory. Reading them takes as long as searching a small graph."""
    return cpu_quota(_ROOT, _MEMBERSHIP), memory_limit(_ROOT, _MEMBERSHIP)


def cpu_quota(root: Path, membership: Path) -> float:
    """The tightest limit, in CPUs, of this process's control groups and their ancestors."""
    quotas = [math.inf]
    for folder in _group_folders(root, membership, "cpu"):
        numbers = _numbers(folder, "cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us")
        if len(numbers) == 2:
            quotas.append(numbers[0] / numbers[1])
    return min(quotas)


def memory_limit(root: Path, membership: Path) -> float:
    """The tightest limit, in bytes, of this process's control groups and their ancestors."""
    folders = _group_folders(root, membership, "memory")
    names = ("memory.max", "memory.limit_in_bytes")
    limits = [limit for folder in folders for limit in _numbers(folder, *names)]
    return min(limits, default=math.inf)


def _group_folders(root: Path, membership: Path, controller: str) -> Iterator[Path]:
    for line in _text(membership).split("\n"):
        controllers, _, path = line.partition(":")[2].partition(":")
        if path and (not controllers or controller in controllers.split(",")):
            group = Path(path.lstrip("/"))
            # A mount of version 1 may list its controllers in another order than this line.
            mounts = root.glob(f"*{controller}*") if controllers else [root]
            yield from (mount / part for mount in mounts for part in (group, *group.parents))


def _numbers(folder: Path, *names: str) -> list[int]:
    """No limit is written "max" in version 2 of cgroups and -1 in version 1; both are left out."""
    words = [word for name in names for word in _text(folder / name).split()]
    return [int(word) for word in words if word.isdigit() and int(word) > 0]


def _text(path: Path) -> str:
    try:
        return path.read_text("utf-8", errors="surrogateescape")
    except OSError:
        return ""
