"""A bill of materials: how much of each component goes into each parent, and what follows from that.

    need of a component = Σ over its parents of  made × units / α

    α   the parent's usable share of all that goes into it (`reuse_rate`)

Source: the explosion of material requirements planning, with the paper's reuse rate.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..arrays import Bools, Floats, Indexes


@dataclass(frozen=True, eq=False)
class Bill:
    """One entry for each parent and component, which are indexes among `count` items. No item may contain itself."""

    count: int
    parents: Indexes
    components: Indexes
    # Of the component for one of the parent, with the scrap.
    units: Floats

    @classmethod
    def none(cls, count: int) -> "Bill":
        """The bill of items that have no components."""
        return cls(count, np.empty(0, int), np.empty(0, int), np.empty(0))

    def __bool__(self) -> bool:
        return bool(len(self.parents))

    @cached_property
    def is_parent(self) -> Bools:
        """The items that are made of others."""
        return np.bincount(self.parents, minlength=self.count) > 0

    @cached_property
    def is_component(self) -> Bools:
        """The items that go into others."""
        return np.bincount(self.components, minlength=self.count) > 0

    @cached_property
    def is_linked(self) -> Bools:
        """The items that are a parent, a component or both."""
        return self.is_parent | self.is_component

    @cached_property
    def level(self) -> Indexes:
        """For each item, the most steps from a finished product down to it. Its parents all have a lower one."""
        level, entries = np.zeros(self.count, int), np.arange(len(self.parents))
        while len(entries):
            step = level[self.parents[entries]].max() + 1
            level[self.components[entries]] = step
            entries = np.flatnonzero(level[self.parents] == step)
        return level

    @cached_property
    def by_level(self) -> list[Indexes]:
        """The items of each level, from the finished products down."""
        return [np.flatnonzero(self.level == level) for level in range(self.level.max(initial=0) + 1)]

    @cached_property
    def steps(self) -> list["Bill"]:
        """The bill in parts, one for the parents of each level, from the finished products down."""
        level = self.level[self.parents]
        return [self.some(level == each) for each in range(len(self.by_level) - 1)]

    def some(self, entries: Bools) -> "Bill":
        """The bill of these entries alone."""
        return Bill(self.count, self.parents[entries], self.components[entries], self.units[entries])

    def among(self, rows: Indexes) -> "Bill":
        """The entries between these items, which must rise. An item is then known by its place among them."""
        kept = self.some(np.isin(self.parents, rows) & np.isin(self.components, rows))
        return Bill(len(rows), np.searchsorted(rows, kept.parents), np.searchsorted(rows, kept.components), kept.units)

    def through(self, reuse_rate: Floats) -> "Bill":
        """The bill for one good unit of each parent, of whose material only this share can be used."""
        return replace(self, units=self.units / reuse_rate[self.parents])

    def taken_by(self, made: Floats) -> Floats:
        """What making this much of each item takes of each, one step down. `made` is by item, or items by periods."""
        if not self:
            return np.zeros(made.shape)
        if made.ndim == 1:
            return np.bincount(self.components, self.units * made[self.parents], self.count).astype(float)
        from scipy.sparse import csr_array

        return csr_array((self.units, (self.components, self.parents)), (self.count, self.count)) @ made

    def dependent(self, own: Floats) -> Floats:
        """What this demand for each item needs of each, through every level. It is by item, or items by periods."""
        need = np.zeros(own.shape)
        for step in self.steps:
            need += step.taken_by(own + need)
        return need

    def rolled_up(self, values: Floats, is_kept: Bools | None = None) -> Floats:
        """These values of one unit, with each parent's replaced by the sum of its components', unless it `is_kept`."""
        rolled = values.astype(float)
        for step in reversed(self.steps):
            sums = np.bincount(step.parents, step.units * rolled[step.components], self.count)
            rolled = np.where(step.is_parent if is_kept is None else step.is_parent & ~is_kept, sums, rolled)
        return rolled

    def above(self, items: Bools) -> Bools:
        """The items that any of these go into, at any level."""
        found = np.zeros(self.count, bool)
        for step in reversed(self.steps):
            found[step.parents[(items | found)[step.components]]] = True
        return found

    def below(self, items: Bools) -> Bools:
        """The items that go into any of these, at any level."""
        found = np.zeros(self.count, bool)
        for step in self.steps:
            found[step.components[(items | found)[step.parents]]] = True
        return found
