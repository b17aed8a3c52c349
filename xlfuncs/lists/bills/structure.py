"""The shape of a bill as a whole: what the list reaches, loops, depth, and phantoms."""

from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Indexes
from ...cellvalues import shorten
from ..questions import Question
from ..values.records import paired

MOST_LEVELS = 50
# Phantoms inside phantoms can multiply a bill's lines.
MOST_ENTRIES = 5_000_000
_MOST_NAMED = 12


class Entries(NamedTuple):
    """Lines between nodes."""

    parents: Indexes
    components: Indexes
    units: Floats
    # Whether the parent takes the component's own components in its place.
    passes_through: Bools

    @classmethod
    def joined(cls, parts: list["Entries"]) -> "Entries":
        """All of these as one."""
        return cls._make(np.concatenate(arrays) for arrays in zip(*parts, strict=True))

    def some(self, rows: Bools | Indexes) -> "Entries":
        """Only these."""
        return Entries._make(array[rows] for array in self)

    def summed(self) -> "Entries":
        """The same, with one entry for each parent and component."""
        pairs = paired(self.parents, 2 * self.components + self.passes_through)
        firsts = np.unique(pairs, return_index=True)[1]
        return self.some(firsts)._replace(units=np.bincount(pairs, self.units).astype(float))


def reached(parents: Indexes, components: Indexes, start: Bools) -> Bools:
    """These nodes, and all that goes into them. A bill that is too deep is followed far enough to refuse it."""
    found = start.copy()
    for _ in range(2 * MOST_LEVELS + 2):
        further = components[found[parents] & ~found[components]]
        if not len(further):
            break
        found[further] = True
    return found


def refuse_loops_and_depth(entries: Entries, names: list[str], is_a_number: Bools) -> None:
    """Raises a Question that names a loop, or a chain that is too long. A step to a bill's own number is no level."""
    parents, components, level = entries.parents, entries.components, np.zeros(len(names), int)
    for _ in range(2 * MOST_LEVELS + 2):
        is_ready = (np.bincount(components, minlength=len(names)) == 0)[parents]
        if not is_ready.any():
            break
        below = components[is_ready]
        np.maximum.at(level, below, level[parents[is_ready]] + ~is_a_number[below])
        parents, components = parents[~is_ready], components[~is_ready]
    if loop := _loop_among(parents, components):
        shown = [shorten(names[node], 40) for node in loop if not is_a_number[node] or is_a_number[loop].all()]
        shown = shown if len(shown) <= _MOST_NAMED else [*shown[:_MOST_NAMED], "…"]
        raise Question(
            f"The bill of materials has a loop, in which an item goes into itself: {' → '.join([*shown, shown[0]])}. "
            "Take out the line that is wrong. For rework that goes back in, give a reuse_rate instead."
        )
    if len(parents) or level.max() > MOST_LEVELS:
        raise Question(
            f"The bill of materials is past the limit of {MOST_LEVELS} levels, down to "
            f"{shorten(names[level.argmax()], 40)}. Check its parents, or leave out the steps that are never stocked."
        )


def _loop_among(parents: Indexes, components: Indexes) -> list[int]:
    """The nodes of a loop, from its first item down, or none. It walks up from one of these entries."""
    parent_of = dict(zip(components.tolist(), parents.tolist(), strict=True))
    path: dict[int, int] = {}
    node = next(iter(parent_of), None)
    while node is not None and node not in path:
        path[node] = len(path)
        node = parent_of.get(node)
    if node is None:
        return []
    loop = list(path)[path[node] :][::-1]
    first = loop.index(min(loop))
    return loop[first:] + loop[:first]


def flattened(entries: Entries, count: int) -> Entries:
    """The entries, with each that passes through replaced by its component's own. There must be no loop."""
    entries = entries.summed()
    while entries.passes_through.any():
        passing = entries.some(entries.passes_through)
        # `summed` leaves them in the order of their parents.
        sizes = np.bincount(entries.parents, minlength=count)
        counts = sizes[passing.components]
        if counts.sum() + len(entries.parents) > MOST_ENTRIES:
            raise Question(
                f"Without its phantoms, the bill is past the limit of {MOST_ENTRIES:,} lines. Split the list."
            )
        starts = (np.cumsum(sizes) - sizes)[passing.components] - (np.cumsum(counts) - counts)
        inner = entries.some(np.repeat(starts, counts) + np.arange(counts.sum()))
        lifted = inner._replace(
            parents=np.repeat(passing.parents, counts), units=inner.units * np.repeat(passing.units, counts)
        )
        entries = Entries.joined([entries.some(~entries.passes_through), lifted]).summed()
    return entries
