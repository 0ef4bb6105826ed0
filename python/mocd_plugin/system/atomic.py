"""Write a file whole, or leave the old one as it was."""

from __future__ import annotations

import contextlib
import os
import re
import secrets
import shutil
import signal
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

#: The last form is a device or a pipe on Windows, such as NUL made absolute.
_OPEN_STREAM = re.compile(r"/dev/std(out|err)|/(dev|proc/[^/]+)/fd/\d+|\\\\\.\\[^:]+")


@contextlib.contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    if not os.fspath(path):
        raise ValueError("the name of the file to write is empty")
    target = Path(os.path.realpath(path))
    special = os.path.lexists(target) and not os.path.isfile(target)
    if special or _OPEN_STREAM.fullmatch(os.path.abspath(path)):
        # A pipe or a device must not be replaced, nor the file that a shell appends a stream to.
        with open(path, "ab") as stream:
            yield stream
        return
    draft = target.with_name(f".mocd-{secrets.token_hex(6)}.tmp")
    with _exiting_on_signals():
        try:
            with _blaming(path):
                file = draft.open("xb")
            with file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            # On Windows the mode is only a mark of read-only, which would keep the draft in place.
            if target.exists() and os.name != "nt":
                shutil.copymode(target, draft)
            with _blaming(path):  # Windows refuses while another program has the target open
                draft.replace(target)
        finally:
            if os.path.lexists(draft):
                draft.unlink()


@contextlib.contextmanager
def _exiting_on_signals() -> Iterator[None]:
    """Turn SIGTERM and SIGHUP into `SystemExit`, so that temporary files are removed.

    By default these signals end the process at once. A handler that the program has set is left
    in place, and only the main thread may set one.
    """

    def leave(number: int, _: object) -> None:
        raise SystemExit(128 + number)

    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    in_main_thread = threading.current_thread() is threading.main_thread()
    taken = [one for one in numbers if in_main_thread and signal.getsignal(one) is signal.SIG_DFL]
    try:
        for number in taken:
            signal.signal(number, leave)
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)


@contextlib.contextmanager
def _blaming(path: str | os.PathLike[str]) -> Iterator[None]:
    """The caller has never heard of the draft."""
    try:
        yield
    except OSError as error:
        raise type(error)(error.errno, error.strerror, os.fspath(path)) from None
