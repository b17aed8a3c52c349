"""Working on a list a part at a time, since a table of all its items by days could take gigabytes."""

from collections.abc import Callable, Iterator

import numpy as np

from ..arrays import Array, Indexes

# Tables of this many cells stay in the processor's cache, and are still large enough to hide numpy's overhead.
CELLS_AT_ONCE = 100_000


def parts_of(count: int, width: int) -> Iterator[Indexes]:
    """The positions of `count` items, in parts whose tables of `width` columns are small. There is always a part."""
    size = max(CELLS_AT_ONCE // max(width, 1), 1)
    return (np.arange(first, min(first + size, count)) for first in range(0, max(count, 1), size))


def by_parts(count: int, width: int, of_part: Callable[[Indexes], Array]) -> Array:
    """One array with a row for each item, from a function that gives the rows of a part."""
    whole = None
    for part in parts_of(count, width):
        rows = of_part(part)
        if whole is None:
            whole = np.empty_like(rows, shape=(count, *rows.shape[1:]), order="C")
        whole[part] = rows
    assert whole is not None
    return whole


def entries_of(items: Indexes, rows: Indexes) -> tuple[Indexes, Indexes]:
    """For each entry of these rows of a sparse table: its row's place in `rows`, and its own in the rising `items`."""
    first = np.searchsorted(items, rows)
    counts = np.searchsorted(items, rows, side="right") - first
    places = np.repeat(np.arange(len(rows)), counts)
    return places, np.arange(len(places)) + (first - np.cumsum(counts) + counts)[places]
