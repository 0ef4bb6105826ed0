"""Write a file whole or not at all, and never over something that would be lost by that."""

import contextlib
import dataclasses
import hashlib
import os
import re
import secrets
import shutil
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO, TypeAlias

AnyPath: TypeAlias = str | os.PathLike[str]

#: The last form is a device or a pipe on Windows, such as NUL made absolute.
_OPEN_STREAM = re.compile(r"/dev/std(out|err)|/(dev|proc/[^/]+)/fd/\d+|\\\\\.\\[^:]+")


@contextlib.contextmanager
def replacing(path: AnyPath) -> Iterator[BinaryIO]:
    """A draft beside the file, which takes its place and its permissions once it is complete."""
    if not os.fspath(path):
        raise ValueError("the name of the file to write is empty")
    target = Path(os.path.realpath(path))
    special = os.path.lexists(target) and not os.path.isfile(target)
    if special or _OPEN_STREAM.fullmatch(os.path.abspath(path)):
        # A pipe or a device must not be replaced, nor the file that a shell appends a stream to.
        with open(path, "ab") as stream:
            yield stream
        return
    # `tempfile` makes every file private, but a new output gets the usual permissions.
    draft = target.with_name(f".mocd-{secrets.token_hex(6)}.tmp")
    mode = 0o600 if target.exists() else 0o666
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        # On Windows the mode is only a mark of read-only, which would keep the draft in place.
        if target.exists() and sys.platform != "win32":
            with contextlib.suppress(OSError):  # only a member may give a file to a group
                os.chown(draft, -1, target.stat().st_gid)
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        if str(error.filename) != str(draft):
            raise
        # The caller has never heard of the draft.
        raise type(error)(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        if os.path.lexists(draft):
            draft.unlink()


def refuse_overwriting(output: AnyPath | int, inputs: Iterable[AnyPath | int | None]) -> None:
    """Raise if the output is one of the inputs, or lies in one. An integer is an open stream."""
    places = [] if isinstance(output, int) else Path(os.path.realpath(output)).parents
    shown = "standard output" if isinstance(output, int) else os.fspath(output)
    for given in (one for one in inputs if one is not None):
        # The parts of a folder may be links to files and folders elsewhere.
        is_folder = not isinstance(given, int) and os.path.isdir(given)
        parts = Path(str(given)).rglob("*") if is_folder else ()
        for one in (given, *parts):
            at_risk = [output, *places] if os.path.isdir(one) else [output] * os.path.isfile(one)
            if any(_is_same(one, place) for place in at_risk):
                raise ValueError(f"{shown} is the input, or lies in it; write the result elsewhere")


def _is_same(one: AnyPath | int, other: AnyPath | int) -> bool:
    try:
        return os.path.samestat(os.stat(one), os.stat(other))
    except OSError:
        return False


@dataclasses.dataclass
class StateFile:
    """The file that a result was loaded from. The results of its updates share this object."""

    path: str
    #: The hash of what the file held when one of those results last read or wrote it.
    digest: bytes


@contextlib.contextmanager
def guarding(state: StateFile | None, path: AnyPath | None) -> Iterator[None]:
    """A context for saving to `path`. It raises if that is the state's file, and has changed."""
    if state is None or path is None or os.path.realpath(path) != state.path:
        yield
        return
    with contextlib.ExitStack() as stack:
        if sys.platform != "win32":
            import fcntl

            # The lock is on the folder, because the file itself is replaced.
            folder = os.open(os.path.dirname(state.path), os.O_RDONLY)
            stack.callback(os.close, folder)
            with contextlib.suppress(OSError):  # some network drives have no locks
                fcntl.flock(folder, fcntl.LOCK_EX)
        with contextlib.suppress(FileNotFoundError):
            if hashlib.sha256(Path(path).read_bytes()).digest() != state.digest:
                raise ValueError(
                    f"{os.fspath(path)} has changed since it was loaded, so replacing it could "
                    "give out an id twice; load it again, and repeat the update"
                )
        yield
        state.digest = hashlib.sha256(Path(path).read_bytes()).digest()
