"""One search on several MPI ranks, through mpi4py.

A rank that raises an exception must not leave the others waiting, wherever it is raised. So the
ranks use just one collective operation, an `Allgather` of a block of fixed size from each, and a
longer message takes several of them. Whichever step the other ranks are waiting in, a rank that
fails can then join it, with a block that holds its error. The others see that, and raise too.
"""

from __future__ import annotations

import hashlib
import json
from collections.abc import Sequence
from types import TracebackType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mocd_plugin import _core
from mocd_plugin.system.extras import require

#: A block starts with two 64-bit integers: the length of the whole message, and whether it is an
#: error.
_HEADER_BYTES = 16
#: Larger blocks need fewer steps for a long message, and waste more on a short one.
_SMALLEST_BLOCK, _LARGEST_BLOCK, _ALL_BLOCKS = 2**12, 2**16, 2**20


class Ranks:
    """The ranks of a communicator, as a context. With None, it is one rank that tells nobody."""

    def __init__(self, comm: Any = None) -> None:
        if comm is not None and not (
            isinstance(comm, require("mpi4py.MPI", "mpi").Intracomm) and comm
        ):
            raise ValueError(f"comm must be an intracommunicator of mpi4py or None, not {comm!r}")
        self._comm: Any = comm
        self.rank: int = 0 if comm is None else comm.Get_rank()
        self.size: int = 1 if comm is None else comm.Get_size()
        if self.size > 1:
            # These exist from the start, so that a rank without memory can still report that.
            length = min(max(_ALL_BLOCKS // self.size // 8 * 8, _SMALLEST_BLOCK), _LARGEST_BLOCK)
            self._block = np.zeros(length, dtype=np.uint8)
            self._received = np.zeros((self.size, length), dtype=np.uint8)
            self._lengths, self._failed = self._received.view(np.int64)[:, :2].T

    def __enter__(self) -> Ranks:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        traceback: TracebackType | None,
    ) -> None:
        # MPI itself wrote `_failed`, so it is up to date however the last step was left. If it
        # shows a failure, every rank has seen it, and none will take another step.
        if self.size == 1 or self._failed.any():
            return
        if error is None:
            self.all_gather(b"")  # another rank may have failed since the last step
        else:
            text = _described(error)[: len(self._block) - _HEADER_BYTES]
            self._step(text, len(text), failed=True)

    def all_gather(self, message: bytes) -> list[NDArray[np.uint8]]:
        """Each rank's message. Raises RuntimeError if another rank has failed."""
        room = len(self._block) - _HEADER_BYTES
        messages: list[NDArray[np.uint8]] = []
        start = 0
        while start == 0 or start < self._lengths.max():
            self._step(message[start : start + room], len(message), failed=False)
            payloads = self._received[:, _HEADER_BYTES:]
            for rank in np.flatnonzero(self._failed)[:1]:
                text = payloads[rank, : self._lengths[rank]].tobytes().decode(errors="replace")
                raise RuntimeError(f"rank {rank} failed: {text}")
            messages = messages or [np.empty(length, dtype=np.uint8) for length in self._lengths]
            for whole, payload in zip(messages, payloads, strict=True):
                part = whole[start : start + room]
                part[:] = payload[: len(part)]
            start += room
        return messages

    def _step(self, payload: bytes, length: int, failed: bool) -> None:
        self._block.view(np.int64)[:2] = length, failed
        self._block[_HEADER_BYTES : _HEADER_BYTES + len(payload)] = np.frombuffer(payload, np.uint8)
        self._comm.Allgather(self._block, self._received)

    def agree(self, facts: dict[str, Any], seed: int) -> int:
        """Raise ValueError on every rank unless all give the same facts. Return rank 0's seed."""
        if self.size == 1:
            return seed
        mine = json.dumps([{name: repr(value) for name, value in facts.items()}, seed])
        told = [json.loads(message.tobytes()) for message in self.all_gather(mine.encode())]
        first = told[0][0]
        for rank, (theirs, _) in enumerate(told):
            for name in (name for name in first | theirs if theirs.get(name) != first.get(name)):
                raise ValueError(
                    f"the ranks disagree on {name}: rank 0 has {first.get(name)}, "
                    f"and rank {rank} has {theirs.get(name)}"
                )
        return int(told[0][1])

    def require_same_partitions(self, partitions: Sequence[_core.PackedLabels]) -> None:
        if self.size > 1:
            digest = hashlib.sha256()
            for partition in partitions:
                digest.update(partition.unpack().tobytes())
            self.agree({"initial": f"{len(partitions)}, hashed {digest.hexdigest()[:12]}"}, 0)


def _described(error: BaseException) -> bytes:
    try:
        text = f"{type(error).__name__}: {error}"
    except Exception:  # its own `__str__` failed, and the other ranks must still be told
        text = type(error).__name__
    return text.encode(errors="replace")
