"""One search on several MPI ranks, through mpi4py.

A rank that raises an exception must not leave the others waiting, wherever it is raised. So the
ranks use just one collective operation, an `Alltoallv` of blocks, whose size follows from the last
step alone. Whichever step the other ranks are waiting in, a rank that fails can then join it, with
a block that holds its error. The others see that, and raise too.
"""

from __future__ import annotations

import hashlib
import json
import struct
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mocd_plugin import _core
from mocd_plugin._util.extras import require

#: A block starts with three 64-bit integers: the length of the whole message, what is left of the
#: longest message from the same rank after this step, and whether it is an error.
_HEADER_BYTES = 24
#: The bytes of all blocks of a step together, and the least and the most of one. The first step of
#: an exchange has a 16th of that, since it is padded. Later ones take as much as is left to send.
_ALL_BLOCKS, _SMALLEST_BLOCK, _LARGEST_BLOCK = 2**24, 2**16, 2**22


class Ranks:
    """The ranks of a communicator, as a context. With None, it is one rank that tells nobody.

    The same object may be entered again, also while it is open.
    """

    def __init__(self, comm: Any = None) -> None:
        if not (
            comm is None or (isinstance(comm, require("mpi4py.MPI", "mpi").Intracomm) and comm)
        ):
            raise ValueError(f"comm must be an intracommunicator of mpi4py or None, not {comm!r}")
        self._comm: Any = comm
        self.has_comm = comm is not None
        self.rank: int = 0 if comm is None else comm.Get_rank()
        self.size: int = 1 if comm is None else comm.Get_size()
        if self.size > 1:
            # These exist from the start, so that a rank without memory can still report that.
            length = min(max(_ALL_BLOCKS // self.size // 8 * 8, _SMALLEST_BLOCK), _LARGEST_BLOCK)
            self._sent, self._received = np.zeros((2, self.size, length), dtype=np.uint8)
            self._room = length - _HEADER_BYTES
            self._lengths, self._left, self._failed = self._received.view(np.int64)[:, :3].T

    def is_of(self, comm: Any) -> bool:
        return bool(comm == self._comm)

    def __enter__(self) -> Ranks:
        if self.size > 1:
            self._failed[:] = self._left[:] = 0  # a split graph keeps its ranks from call to call
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        # MPI itself wrote `_failed`, so it is up to date however the last step was left. If it
        # shows a failure, every rank has seen it, and none will take another step.
        if self.size == 1 or self._failed.any():
            return
        if error is None:
            self.all_gather(b"")  # another rank may have failed since the last step
        else:
            self._step([_described(error)[: self._block()]] * self.size, 0, failed=True)

    def exchange(self, messages: Sequence[bytes]) -> list[NDArray[np.uint8]]:
        """Send each rank its message, and return what each has sent here.

        Raises RuntimeError if another rank has failed.
        """
        own = np.frombuffer(messages[self.rank], np.uint8)
        if self.size == 1:
            return [own]
        messages = [b"" if rank == self.rank else one for rank, one in enumerate(messages)]
        arrived: list[NDArray[np.uint8]] = []
        start, payloads = 0, self._received[:, _HEADER_BYTES:]
        while start == 0 or self._left.any():
            block = self._step(messages, start, failed=False)
            if self._failed.any():
                rank = self._failed.argmax()
                text = payloads[rank, : self._lengths[rank]].tobytes().decode(errors="replace")
                raise RuntimeError(f"rank {rank} failed: {text}")
            arrived = arrived or [np.empty(length, dtype=np.uint8) for length in self._lengths]
            for whole, payload in zip(arrived, payloads, strict=True):
                part = whole[start : start + block]
                part[:] = payload[: len(part)]
            start += block
        arrived[self.rank] = own
        return arrived

    def _block(self) -> int:
        """The bytes of a message that the next step carries. An error always has room in it."""
        first = min(self._room // 16, 2**16)
        return min(max(int(self._left.max()), first), self._room)

    def _step(self, messages: Sequence[bytes], start: int, failed: bool) -> int:
        size = self._block()
        left = max(0, max(map(len, messages)) - start - size)
        for block, message in zip(self._sent, messages, strict=True):
            part = memoryview(message)[start : start + size]
            struct.pack_into("3q", block.data, 0, len(message), left, failed)
            block.data[_HEADER_BYTES : _HEADER_BYTES + len(part)] = part
        layout = _HEADER_BYTES + size, self._sent.shape[1]  # the length of a block, and the stride
        self._comm.Alltoallv([self._sent, layout], [self._received, layout])
        return size

    def all_gather(self, message: bytes) -> list[NDArray[np.uint8]]:
        return self.exchange([message] * self.size)

    def tell(self, value: Any) -> list[Any]:
        """Each rank's value, which travels as JSON."""
        return [json.loads(one.tobytes()) for one in self.all_gather(json.dumps(value).encode())]

    def agree(self, facts: dict[str, Any], seed: int) -> int:
        """Raise ValueError on every rank unless all give the same facts. Return rank 0's seed."""
        if self.size == 1:
            return seed
        told = self.tell([{name: repr(value) for name, value in facts.items()}, seed])
        first = told[0][0]
        for rank, (theirs, _) in enumerate(told):
            for name in (name for name in first | theirs if theirs.get(name) != first.get(name)):
                raise ValueError(
                    f"the ranks disagree on {name}: rank 0 has {first.get(name)}, "
                    f"and rank {rank} has {theirs.get(name)}"
                )
        return int(told[0][1])

    def require_same_partitions(
        self, partitions: Sequence[_core.PackedLabels], name: str = "initial"
    ) -> None:
        if self.size > 1:
            digest = hashlib.sha256()
            for partition in partitions:
                digest.update(partition.unpack().tobytes())
            self.agree({name: f"{len(partitions)}, hashed {digest.hexdigest()[:12]}"}, 0)


def _described(error: BaseException) -> bytes:
    try:
        text = f"{type(error).__name__}: {error}"
    except Exception:  # its own `__str__` failed, and the other ranks must still be told
        text = type(error).__name__
    return text.encode(errors="replace")
