"""Run a split graph on two ranks that can reach each other only by TCP, as on two machines.

    python -m benchmarks.split_over_tcp

It needs root and iproute2. Each rank gets a network namespace of its own. One virtual link joins
the two, and nothing else is connected to them.
"""

from __future__ import annotations

import contextlib
import json
import os
import subprocess

from benchmarks.split import SEARCHES, on_ranks


def _ip(arguments: str) -> bytes:
    return subprocess.check_output(["ip", *arguments.split()])


def main() -> None:
    stem = f"mocd{os.getpid()}-"
    with contextlib.ExitStack() as cleanup:
        for rank in (0, 1):
            _ip(f"netns add {stem}{rank}")
            cleanup.callback(_ip, f"netns delete {stem}{rank}")
        _ip(f"-n {stem}0 link add wire type veth peer name wire netns {stem}1")
        for rank in (0, 1):
            _ip(f"-n {stem}{rank} address add 192.0.2.{rank + 1}/30 dev wire")
            _ip(f"-n {stem}{rank} link set wire up")
            _ip(f"-n {stem}{rank} link set lo up")
        # NOLOCAL keeps MPICH from using shared memory between ranks of one machine.
        tcp = ["env", "UCX_TLS=self,tcp", "UCX_NET_DEVICES=wire", "MPIR_CVAR_NOLOCAL=1"]
        enter = ["sh", "-c", f'exec ip netns exec {stem}$PMI_RANK "$@"', "sh"]
        apart = on_ranks(2, *SEARCHES, prefix=[*tcp, *enter])
        [link] = json.loads(_ip(f"-n {stem}0 -json -statistics link show wire"))

    carried = sum(link["stats64"][way]["bytes"] for way in ("rx", "tx"))
    print(f"The link carried {carried / 2**20:,.0f} MiB.")
    together = on_ranks(2, *SEARCHES)
    for name in SEARCHES:
        same = apart[name]["labels"] == together[name]["labels"]
        ratio = apart[name]["seconds"] / together[name]["seconds"]
        labels = "the same" if same else "DIFFERENT"
        print(f"{name}: the labels are {labels}, in {ratio:.2f} times the time.")


if __name__ == "__main__":
    main()
