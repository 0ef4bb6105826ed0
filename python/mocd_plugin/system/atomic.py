"""Write a file whole, or leave the old one as it was."""

from __future__ import annotations

import contextlib
import os
import re
import secrets
import shutil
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
    with _blaming(path):
        file = draft.open("xb")
    try:
        with file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        # On Windows the mode is only a mark of read-only, which would keep the draft from going.
        if target.exists() and os.name != "nt":
            shutil.copymode(target, draft)
        with _blaming(path):  # Windows refuses while another program has the target open
            draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


@contextlib.contextmanager
def _blaming(path: str | os.PathLike[str]) -> Iterator[None]:
    """The caller has never heard of the draft."""
    try:
        yield
    except OSError as error:
        raise type(error)(error.errno, error.strerror, os.fspath(path)) from None
