"""A front in words and in rows: for `repr`, for pandas, for notebooks and for the command."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import Any, Protocol

from mocd_plugin.front import plateau
from mocd_plugin.front.partition import Partition

#: The columns that `row` gives beside the objectives.
SCORE_COLUMNS = (
    "n_communities",
    "modularity",
    "description_length",
    "resolution_low",
    "resolution_high",
    "stability",
    "scale",
    "best",
)


class _Judged(Protocol):
    """What the summaries read of a `Front`."""

    @property
    def has_structure(self) -> bool | None: ...
    @property
    def best(self) -> Partition: ...
    def __iter__(self) -> Iterator[Partition]: ...
    def scales(self) -> tuple[Partition, ...]: ...


def doubt(front: _Judged, form: str = ". {}") -> str:
    """The sentence for a front without structure, put into `form`; else nothing."""
    sentence = "No community structure stands out: chance could explain every partition found"
    return form.format(sentence) if front.has_structure is False else ""


def remarks(front: _Judged) -> str:
    """What a reader should know before trusting `best`, as a further sentence; else nothing."""
    return doubt(front) or wide_plateau(front)


def wide_plateau(front: _Judged, form: str = ". {}") -> str:
    """The sentence for a front whose plateau is wide, put into `form`; else nothing."""
    members = plateau.around(list(front), front.best)
    if not plateau.is_wide(members):
        return ""
    counts, (low, high) = [one.n_communities for one in members], plateau.bounds(members)
    return form.format(
        f"The plateau is wide, so there is no single scale: {min(counts)} to {max(counts)} "
        f"communities score alike, for γ from {low:.3g} to {high:.3g}"
    )


def scales_summary(front: _Judged) -> str:
    scales = front.scales()
    counts = ", ".join(str(one.n_communities) for one in scales)
    stabilities = ", ".join(f"{one.stability:.2f}" for one in scales)
    return f"scales of {counts} communities (stability {stabilities})"


def hierarchy_summary(levels: Sequence[Partition]) -> str:
    counts = ", ".join(str(level.n_communities) for level in levels)
    return f"{len(levels[0]._nodes)} nodes in levels of {counts} communities"


def row(
    partition: Partition, objective_names: Sequence[str], is_scale: bool, is_best: bool
) -> dict[str, Any]:
    scores = (
        partition.n_communities,
        partition.modularity,
        partition.description_length,
        *(partition.resolution_range or (math.nan, math.nan)),
        partition.stability,
        is_scale,
        is_best,
    )
    objectives = dict(zip(objective_names, partition.objectives, strict=True))
    # The count comes first, and then the objectives.
    return {SCORE_COLUMNS[0]: 0} | objectives | dict(zip(SCORE_COLUMNS, scores, strict=True))
