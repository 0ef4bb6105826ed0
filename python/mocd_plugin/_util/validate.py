"""Check options. Each error names the option, its value and its range."""

import math
import numbers
import random
from collections.abc import Sequence
from typing import Any

import numpy as np

from mocd_plugin import _core


def _refuse(name: str, value: object, expected: str) -> ValueError:
    return ValueError(f"{name} must be {expected}, not {value!r}")


def integer(name: str, value: Any, low: int, high: int = _core.MAX_NODES) -> int:
    whole = isinstance(value, numbers.Integral) and not isinstance(value, bool)
    if not (whole and low <= value <= high):
        raise _refuse(name, value, f"an integer from {low} to {high}")
    return int(value)


def _as_float(value: Any) -> float:
    """The value as a float. What is no real number becomes NaN, which lies in no range."""
    if not isinstance(value, numbers.Real) or isinstance(value, bool):
        return math.nan
    try:
        return float(value)
    except OverflowError:
        return math.nan


def rate(name: str, value: Any) -> float:
    if not 0 <= _as_float(value) <= 1:
        raise _refuse(name, value, "a number from 0 to 1")
    return float(value)


def seconds(name: str, value: Any) -> float:
    if not _as_float(value) > 0:
        raise _refuse(name, value, "a number of seconds above 0")
    return float(value)


def magnitude(name: str, value: Any) -> float:
    if not 0 <= _as_float(value) < math.inf:
        raise _refuse(name, value, "a finite number from 0 up")
    return float(value)


def resolution(value: Any) -> float:
    return magnitude("resolution", value)


def flag(name: str, value: Any) -> bool:
    if not (isinstance(value, numbers.Integral | np.bool_) and value in (0, 1)):
        raise _refuse(name, value, "True or False")
    return bool(value)


def function(name: str, value: Any) -> Any:
    if not callable(value):
        raise _refuse(name, value, "a function or None")
    return value


def one_of(name: str, value: Any, choices: Sequence[str]) -> str:
    if not (isinstance(value, str) and value in choices):
        raise _refuse(name, value, "one of " + ", ".join(map(repr, choices)))
    return value


def count_range(value: Any, least: int) -> tuple[int, int] | None:
    if value is None:
        return None
    pair = tuple(value) if isinstance(value, tuple | list) else (value, value)
    whole = all(isinstance(one, numbers.Integral) and not isinstance(one, bool) for one in pair)
    if not (len(pair) == 2 and whole and least <= pair[0] <= pair[1] <= _core.MAX_NODES):
        expected = f"an integer from {least} to {_core.MAX_NODES}, or a pair (low, high) of them"
        raise _refuse("n_communities", value, expected)
    return int(pair[0]), int(pair[1])


def objectives(value: Any, most: int = 3, own: tuple[type, ...] = ()) -> tuple[Any, ...]:
    """`own` are the types of the objectives that may stand beside names."""
    chosen = tuple(value) if isinstance(value, tuple | list) else ()
    names = [one for one in chosen if not isinstance(one, own) or isinstance(one, type)]
    allowed = [*_core.MAXIMISED, *["cpm"] * bool(own)]
    known = all(isinstance(name, str) and name in allowed for name in names)
    if not (known and 2 <= len(chosen) <= most and len(set(names)) == len(names)):
        count = "two or three" if most == 3 else f"2 to {most}"
        others = ", instances of mocd.objectives, or functions of the labels" * bool(own)
        is_own = not own and not all(isinstance(name, str) for name in names)
        advice = " (evolve takes functions and mocd.objectives too)" * is_own
        raise _refuse("objectives", value, f"{count} of {', '.join(allowed)}{others}{advice}")
    return chosen


def seed(value: Any) -> int:
    """The core's seed. An integer stands as it is, so that it means the same in every host."""
    if value is None or value is random:
        return random.getrandbits(64)
    if isinstance(value, random.Random):
        return value.getrandbits(64)
    if isinstance(value, numbers.Integral):
        return integer("seed", value, 0, 2**64 - 1)
    if isinstance(value, np.random.SeedSequence):  # it has no state, so it always gives one seed
        low, high = value.generate_state(2).tolist()
        return int(low | high << 32)
    if isinstance(value, np.random.BitGenerator):
        value = np.random.Generator(value)
    # networkx wraps numpy's generators in a class of its own.
    generator = getattr(value, "_rng", value)
    if generator is np.random or isinstance(generator, np.random.RandomState | np.random.Generator):
        return int.from_bytes(generator.bytes(8), "little")
    raise _refuse(
        "seed", value, "an integer from 0 to 2**64 - 1, a random generator, a SeedSequence or None"
    )


def is_given(value: Any) -> bool:
    """Whether an option that is off by default, as None or False, has been turned on."""
    return not (value is None or value is False or value is np.False_)
