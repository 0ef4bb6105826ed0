"""Saved results and pickles. docs/saved-format.md describes both.

`save.py` turns a result into named *members*: a header, and arrays. `load.py` turns those back. A
file holds the members in an archive, and a pickle holds them in a dict. All that concerns earlier
releases is in `migrations.py`.
"""

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar, overload

_Self = TypeVar("_Self")
_Item = TypeVar("_Item")


class Pickled:
    """A public class whose pickle holds a versioned state of plain values, and no private class.

    `pickles` is imported late, because it builds the classes that derive from this one.
    """

    def __getstate__(self) -> dict[str, Any]:
        from mocd_plugin.storage.pickles import state_of

        return state_of(self)

    def __setstate__(self, state: Any) -> None:
        from mocd_plugin.storage.pickles import restored

        vars(self).update(vars(restored(self, state)))


class Immutable(Pickled):
    """A class that is its own copy. A copy through its pickled state would lose the graph."""

    def __copy__(self: _Self) -> _Self:
        return self

    def __deepcopy__(self: _Self, memo: object) -> _Self:
        return self


class ImmutableSequence(Immutable, Sequence[_Item]):
    _items: tuple[_Item, ...]

    @overload
    def __getitem__(self, index: int) -> _Item: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[_Item, ...]: ...
    def __getitem__(self, index: int | slice) -> _Item | tuple[_Item, ...]:
        return self._items[index]

    def __iter__(self) -> Iterator[_Item]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)
