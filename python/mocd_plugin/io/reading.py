"""How a file or a table is to be read, and the error for one that cannot be."""

from __future__ import annotations

import contextlib
import dataclasses
from collections.abc import Iterator
from typing import Any

from mocd_plugin._util import validate


class GraphFileError(ValueError):
    """A ValueError for a file or a table that cannot be read, or not without a guess.

    Attributes
    ----------
    problem : str
        The cause. For an ambiguous file, it names the option that settles it.
    line : int or None
        Counted from 1.
    file : str
        Empty for a table in memory.

    Examples
    --------
    >>> import io
    >>> try:
    ...     mocd.read_graph(io.BytesIO(b"a b 1\\nb c 2\\nc d heavy\\n"))
    ... except mocd.GraphFileError as error:
    ...     print(error.line)
    3
    """

    def __init__(self, problem: str, line: int | None = None, file: str = "") -> None:
        super().__init__(problem, line, file)
        self.problem = problem
        self.line = line
        self.file = file

    def __str__(self) -> str:
        place = self.file + (f", line {self.line}" if self.line else "")
        return f"{place}: {self.problem}" if place else self.problem


@contextlib.contextmanager
def library_errors(format: str) -> Iterator[None]:
    """Turn whatever another library's reader raises into `GraphFileError`."""
    try:
        yield
    except (GraphFileError, ImportError, MemoryError):
        raise
    except Exception as error:  # each library has many kinds of its own
        raise GraphFileError(f"cannot be read as {format}: {error}") from error


@contextlib.contextmanager
def blaming(file: str) -> Iterator[None]:
    """Name the file in any ValueError."""
    try:
        yield
    except GraphFileError as error:
        raise GraphFileError(error.problem, error.line, file) from None
    except ValueError as error:
        raise GraphFileError(str(error), None, file) from error


#: The options that name a column, and those that describe the text of a file.
COLUMN_OPTIONS = ("source", "target", "weight", "layer")
TEXT_OPTIONS = ("separator", "header", "comment", "decimal")


@dataclasses.dataclass(frozen=True)
class Reading:
    """The keywords of `read_graph` and `from_edges`. None leaves a choice to the rules.

    A graph keeps its reading, with the columns that were chosen filled in: by heading, or else by
    number from 1. A saved result keeps it too. `with_changes` and `update` pass it as `earlier`, so
    that new data is read in the same way.
    """

    format: str | None = None
    source: Any = None
    target: Any = None
    label: str | None = None
    bipartite: bool | None = None
    layer: Any = None
    weight: Any = None
    signed: bool = False
    unweighted: bool = False
    directed: bool | None = None
    separator: str | None = None
    header: bool | None = None
    comment: str | None = None
    decimal: str | None = None
    encoding: str | None = None

    #: Whether an edge that is listed from both ends counts once. None if that is not settled.
    mirrored: bool | None = None
    #: The coupling that `Layers` gave to the layers of the column `layer`.
    coupling: float | None = None
    #: The same for their shares.
    shares: str | tuple[float, ...] | None = None
    #: The number of columns. A column's number means nothing in a table of another width.
    width: int | None = None
    #: What the two sets of nodes are called, if it has two.
    sides: tuple[str, str] | None = None
    #: Whether both of those sets are numbered, so that a number has its side in front.
    numbered: bool = False
    #: Whether the names come from a file, which may hold as text what a program holds as numbers.
    in_file: bool = False
    #: Whether the names are the text of a column of UUIDs.
    uuids: bool = False
    #: The reading of the graph that this one follows. It is not kept.
    earlier: Reading | None = None

    def __post_init__(self) -> None:
        for name in ("format", "label", "encoding"):
            if not isinstance(getattr(self, name), str | None):
                raise ValueError(f"{name} must be a name, not {getattr(self, name)!r}")
        if self.unweighted is True and self.weight is not None:
            raise ValueError(f"weight={self.weight!r} and unweighted contradict each other")
        for name in ("bipartite", "directed", "header", "signed", "unweighted"):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, validate.flag(name, value))
        if self.decimal is not None:
            validate.one_of("decimal", self.decimal, (".", ","))
        if self.separator is not None and not (_marks(self.separator) and len(self.separator) == 1):
            raise ValueError(f"separator must be one ASCII character, not {self.separator!r}")
        if self.comment is not None and not _marks(self.comment):
            raise ValueError(f"comment must be ASCII characters, not {self.comment!r}")

    def but(self, **changes: Any) -> Reading:
        return dataclasses.replace(self, **changes)

    def following(self, earlier: Reading | None) -> Reading:
        """This reading, with the choices of an earlier one wherever it has none.

        The columns are left to `Table.recall`, because the new table may have other ones.
        """
        if earlier is None:
            return self
        names = ("label", "bipartite", "directed", "coupling", "shares", "sides", *TEXT_OPTIONS)
        return self.but(
            **{name: getattr(earlier, name) for name in names if getattr(self, name) is None},
            signed=self.signed or earlier.signed,
            unweighted=self.unweighted or (earlier.unweighted and self.weight is None),
            earlier=earlier,
        )

    def direction(self, in_source: bool) -> bool:
        return in_source if self.directed is None else self.directed


def _marks(text: object) -> bool:
    return isinstance(text, str) and text.isascii() and not set(text) & set('"\r\n')
