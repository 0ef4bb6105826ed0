"""Lay out the NumPy-style docstring of an algorithm of the catalogue."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable

from _mocd_nx.catalog import Algorithm, Option

#: The aliases of `mocd_plugin._types`, as a reader needs them.
_IN_WORDS = {
    "Callback | None": "function or None",
    "Count": "int, (int, int) or None",
    "Operators": '{"locus", "hpmocd"}',
    "Quality": '{"modularity", "cpm"}',
    "Seed": "int, random generator or None",
    "Selection": '{"nsga2", "nsga3", "pesa2"}',
    "Sequence[Objective]": "sequence of str or functions",
    "Sequence[str]": "sequence of str",
    "Variant": '{"memetic", "paper"}',
}
_WIDTH = 88


def docstring(
    algorithm: Algorithm, parameters: Iterable[Option], returns: str, what: str, example: str
) -> str:
    """`returns` is the type of the result, and `what` describes it."""
    sections = {
        "Parameters": [_entry(f"{one.name} : {_type_of(one)}", one.doc) for one in parameters],
        "Returns": [_entry(returns, what)],
        "Raises": [
            _entry(
                "ValueError", "An option is out of range, or a weight is negative or not finite."
            ),
            _entry("TypeError", "The graph is of no known kind, or a weight is not a number."),
        ],
        "Examples": [textwrap.dedent(example).strip()],
    }
    blocks = ["\n".join([title, "-" * len(title), *lines]) for title, lines in sections.items()]
    details = textwrap.fill(algorithm.details, _WIDTH)
    return "\n\n".join([algorithm.summary, details, *blocks]) + "\n"


def _type_of(option: Option) -> str:
    plain = option.annotation.replace(" | ", " or ")
    return option.accepts or _IN_WORDS.get(option.annotation, plain)


def _entry(head: str, text: str) -> str:
    return f"{head}\n{textwrap.indent(textwrap.fill(text, _WIDTH - 4), '    ')}"
