"""An option of the catalogue, which is written as its entry in a NumPy-style docstring."""

import ast
import enum
import re
import textwrap
from typing import NamedTuple

#: The annotations for those descriptions of a type that are not plain Python joined by "or".
_ANNOTATIONS = {
    "function or None": "Callback | None",
    "int, (int, int) or None": "Count",
    "int, random generator or None": "Seed",
    "sequence of str": "Sequence[str]",
    "sequence of str, objectives or functions": "Sequence[Objective]",
    "str, function, dict or None": "Selector",
    "str, sequence of float or None": "str | ArrayLike | None",
    "hashable or None": "Hashable | None",
}
_PLAIN_TYPE = re.compile(r"bool|int|float|str|None|\w+\.\w+")


class Default(enum.Enum):
    """The value of `weight=` when it is not given, which is not the same as None."""

    HOST_DEFAULT = enum.auto()

    def __repr__(self) -> str:
        return "<the host's default>"


class Option(NamedTuple):
    name: str
    #: The values that it takes, in words.
    accepts: str
    default: object
    doc: str

    @property
    def choices(self) -> tuple[str, ...]:
        return tuple(re.findall(r'"(\w+)"', self.accepts))

    @property
    def annotation(self) -> str:
        if self.choices:
            return f"Literal{list(self.choices)}"
        parts = self.accepts.split(" or ")
        is_plain = all(map(_PLAIN_TYPE.fullmatch, parts))
        return _ANNOTATIONS.get(self.accepts, " | ".join(parts) if is_plain else "Any")


def parse_options(text: str) -> tuple[Option, ...]:
    """Each entry is a line `name : type = default`, and an indented description below it."""
    options = []
    for head, doc in re.findall(r"(?m)^(\S.*)\n((?: .*\n)+)", textwrap.dedent(text)):
        name, accepts, default, *_ = [*re.split(" [:=] ", head), "None"]
        value = Default.HOST_DEFAULT if default == "HOST_DEFAULT" else ast.literal_eval(default)
        options.append(Option(name, accepts, value, " ".join(doc.split())))
    return tuple(options)
