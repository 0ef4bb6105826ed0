"""What every source of a table offers to the rules that make a graph of it."""

import abc
import json
import re
from collections.abc import Sequence
from typing import Any

from mocd_plugin._util.types import IntArray
from mocd_plugin.graph.edges import Edges
from mocd_plugin.io.reading import GraphFileError
from mocd_plugin.io.table import headings

#: The rules look at this many of a table's first rows.
SAMPLE_ROWS = 400
_GAPS = "NA NULL null NaN nan NAN None N/A n/a <NA> NaT"
#: What programs write where a value is missing. Among words, these can be names too.
MISSING_AMONG_NUMBERS = frozenset(_GAPS.split())
#: A formula of a workbook that has no stored value.
NO_VALUE = "#FORMULA!"
#: The missing value of databases, and the errors of spreadsheets. These are never names.
_ERRORS = "#N/A #REF! #VALUE! #NAME? #DIV/0! #NUM! #NULL! #SPILL! #CALC!"
ALWAYS_MISSING = frozenset([r"\N", NO_VALUE, *_ERRORS.split()])
_NUMBER = re.compile(r"[-+]?(\d[\d.,]*|[.,]\d+)(e[-+]?\d+)?", re.IGNORECASE)


def is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def are_numbers(cells: Sequence[str]) -> bool:
    """Whether most are. Missing values do not count, and a column of errors was one of numbers."""
    present = [cell for cell in cells if cell and cell not in MISSING_AMONG_NUMBERS]
    numbers = sum(is_number(cell) or cell.lstrip("-") == "inf" for cell in present)
    return bool(present) and 2 * numbers >= sum(cell not in ALWAYS_MISSING for cell in present)


def whole_numbers(cells: Sequence[str]) -> list[int] | None:
    return list(map(int, cells)) if all(re.fullmatch("[0-9]{1,19}", c) for c in cells) else None


class Table(abc.ABC):
    """Columns of one length, which are numbered from 0 and read only when they are needed."""

    format = "table"
    #: Whether every cell is text, as in CSV.
    is_text = False
    #: How to have this table read as a matrix, for an error's advice.
    as_matrix = "pass from_adjacency(matrix), with bipartite=True for two sets of nodes"
    #: Whether the source says, outside its columns, that the edges are directed.
    says_directed = False
    #: The number of titles, comments and empty rows. It is known after `read`.
    skipped_rows = 0

    def __init__(self, labels: Sequence[Any], width: int) -> None:
        """`labels` name the columns for the keywords. They need not be text, and may be empty."""
        self.labels, self.width = list(labels), width
        texts = ["" if label is None else str(label) for label in labels]
        #: The headings, or nothing if the labels only count the columns.
        self.header = [] if headings.only_count(texts) else texts
        #: The columns in the order in which their positions count.
        self.order = list(range(width))
        #: The column that only labels the rows. pandas and R write one, without a heading.
        self.row_labels = self.order.pop(0) if width > 2 and headings.is_blank(texts) else None

    @abc.abstractmethod
    def sample(self, column: int) -> list[str]:
        """The column's first cells as text. A missing one is empty."""

    @abc.abstractmethod
    def read(self, source: int, target: int, weight: int | None) -> Edges:
        """All rows as edges, with the names as they stand, in order of first appearance."""

    @abc.abstractmethod
    def values(self, column: int, end: int, gaps: bool = False) -> tuple[Sequence[Any], IntArray]:
        """Some values, and each row's position among them. `end` is the column of an end.

        A row without a value is an error. With `gaps`, it may be left out instead.
        """

    def categories(self, column: int) -> tuple[Any, ...]:
        """The column's values in the order that its type declares. Empty if it declares none."""
        return ()

    def check(self, ends: tuple[int, int], edges: Edges) -> None:  # noqa: B027
        """Raise if the edges that were read show that the source was misunderstood."""

    def holds_uuids(self, column: int) -> bool:
        return False

    def fault(self, problem: str, edge: int) -> GraphFileError:
        """The error for a fault in the edge with this number from 0."""
        return GraphFileError(f"edge {edge} has {problem}")

    def find(self, wanted: Any, purpose: str) -> int | None:
        """The column that a keyword names: by its label, else by its number from 1."""
        if wanted is None:
            return None
        column = self._by_label(wanted)
        if column is None and re.fullmatch("[0-9]{1,8}", str(wanted)):
            column = int(wanted) - 1 if 1 <= int(wanted) <= self.width else None
        if column is None:
            raise GraphFileError(f"there is no column {wanted!r} to take {purpose} from; {self}")
        return column

    def _by_label(self, wanted: Any) -> int | None:
        if wanted in self.labels:
            return self.labels.index(wanted)
        plain = [str(label).lower().lstrip("#% ") for label in self.labels]
        text = wanted.lower().lstrip("#% ") if isinstance(wanted, str) else None
        return plain.index(text) if text in plain else None

    def record(self, column: int | None) -> str | int | None:
        """What `recall` finds this column by: its heading if it has one of its own."""
        if column is None:
            return None
        heading = self.heading(column)
        return heading if heading and self.header.count(heading) == 1 else column + 1

    def recall(self, recorded: str | int | None, width: int | None) -> int | None:
        """The column that an earlier table of this `width` recorded, if this one has it too."""
        if isinstance(recorded, int):
            return recorded - 1 if width == self.width and not self.header else None
        return None if recorded is None else self._by_label(recorded)

    def heading(self, column: int) -> str:
        return self.header[column] if column < len(self.header) else ""

    def title(self, column: int) -> str:
        """The column in words."""
        heading = self.heading(column)
        return f"the column {heading!r}" if heading else f"column {column + 1}"

    def keyword(self, column: int) -> str:
        """The value of a keyword that names the column."""
        label = self.labels[column] if column < len(self.labels) else None
        if isinstance(label, str) and isinstance(self.record(column), str):
            return json.dumps(label, ensure_ascii=False)
        return str(label if isinstance(label, int) else column + 1)

    def as_ends(self, source: int, target: int) -> str:
        return f"source={self.keyword(source)} and target={self.keyword(target)}"

    def __str__(self) -> str:
        if self.header:
            return f"its columns are {self.header[:30]}"
        first = [cell for column in range(min(self.width, 8)) for cell in self.sample(column)[:1]]
        return f"it has {self.width} columns and no header, and starts with {first}"
