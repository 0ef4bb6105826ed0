"""The progress bar of a search."""

from __future__ import annotations

_PERCENT_FORMAT = "{desc}: {percentage:3.0f}%|{bar}| [{elapsed}{postfix}]"


class ProgressBar:
    """Counts generations if their number is known, and else shows an estimated percentage.

    Beside the bar stand the phase that the search is in, and the highest Q so far.
    """

    def __init__(self, algorithm: str, generations: int | None) -> None:
        from tqdm.auto import tqdm

        self._counts_generations = generations is not None
        self._phase = "building the graph"
        self._quality = ""
        # With `miniters=0`, an update by 0 redraws the bar too, at most ten times a second.
        self._bar = tqdm(
            desc=algorithm,
            total=generations or 100,
            unit="gen",
            bar_format=None if self._counts_generations else _PERCENT_FORMAT,
            postfix=self._phase,
            miniters=0,
            smoothing=0,
        )

    def __enter__(self) -> ProgressBar:
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        if error_type is None:
            self._phase = "done"
            self._advance(0 if self._counts_generations else 100 - self._bar.n)
        self._bar.close()

    def show_status(self, phase: str, share: float) -> None:
        """`share` is the core's estimate. It may fall, and leaves out the making of the front."""
        self._phase = phase
        self._advance(0 if self._counts_generations else max(int(95 * share) - self._bar.n, 0))

    def show_generation(self, best_modularity: float) -> None:
        self._quality = f"Q={best_modularity:.4f}"
        self._advance(1 if self._counts_generations else 0)

    def _advance(self, amount: float) -> None:
        notes = ", ".join(note for note in (self._phase, self._quality) if note)
        self._bar.set_postfix_str(notes, refresh=False)
        self._bar.update(amount)
