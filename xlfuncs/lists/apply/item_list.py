"""A list of items as the model takes it. It is frozen: planning reads it, and returns what it has to say."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats, Indexes, Texts, read_only
from ...messages import Message
from ...model.bill import Bill
from ...options import Options
from ..propose.proposal import JoinedTable, TableProposal
from ..values.timeline import Timeline
from .demand import DemandByPeriod, Recorded
from .places import Origin, Places, Problem, by_item


class OpenOrders(NamedTuple):
    """One entry for each order, by item and then by date: the item's index, its units, and an ordinal or NaN."""

    items: Indexes
    quantities: Floats
    due: Floats

    @classmethod
    def none(cls) -> "OpenOrders":
        """The open orders of a list that has none."""
        return cls(np.empty(0, int), np.empty(0), np.empty(0))

    def in_order(self) -> "OpenOrders":
        """The same orders, by item and then by date."""
        order = np.lexsort((self.due, self.items))
        return OpenOrders._make(column[order] for column in self)


class Batches(NamedTuple):
    """The parts of on_hand that are held or dated: the item's index, the units, and the last good day or NaN."""

    items: Indexes
    units: Floats
    expiry: Floats
    # Blocked, in quarantine or the like.
    is_held: Bools

    @classmethod
    def none(cls) -> "Batches":
        """The batches of a list that tells none apart."""
        return cls(np.empty(0, int), np.empty(0), np.empty(0), np.empty(0, bool))


class OpenTime(NamedTuple):
    """One table of open time. Lines by its own periods, with NaN where it does not give them in that unit."""

    name: str
    # Its span and unit, in words.
    described: str
    timeline: Timeline
    years: Floats
    shares: Floats


class Averages(NamedTuple):
    """Each item's demand a year, and its deviation, over the history and the forecast together. NaN with neither."""

    yearly: Floats
    deviation: Floats
    # Such as "36 months".
    span: str
    # The first period and the last, as in "Jan 2024 to Dec 2026", and the units in all.
    dates: str
    units: float


@dataclass(frozen=True, eq=False)
class ItemList(Places):
    """The items of a list, with an array for each field. Every plan is made from one of these.

    An item is known by its index in `names`. The arrays cannot be written to.
    """

    names: list[str]
    sources: list[JoinedTable]
    options: Options
    # By field. `given` is where the list or a setting gives the value, as opposed to a default.
    values: Mapping[str, Floats]
    given: Mapping[str, Bools]
    origins: Mapping[str, Origin]
    # Items by breaks, in rising order with NaN after an item's last: raw quantities, and prices.
    breaks: tuple[Floats, Floats]
    # For each field of names, the name that each number stands for.
    labels: Mapping[str, list[str]]
    # The day of the plan, as a date's ordinal.
    today: int
    history: DemandByPeriod | None
    # For a schedule, the periods that are to be scheduled.
    forecast: DemandByPeriod | None
    averages: Averages | None
    open_orders: OpenOrders
    batches: Batches
    # Why the list says that an item is not to be ordered, as in "it is replaced by B-2"; or "".
    retired: Texts
    # For a replaced item, the index of the one that is in use today; otherwise -1.
    successors: Indexes
    # What goes into what. The demand, history and forecast here are each item's own, without its parents' need.
    bill: Bill
    # A phantom or a kit is never made or stocked. In `bill` it is only a parent, so that its own sales flow down.
    is_kit: Bools
    # The components that only a bill has, each with its sheet and cell there. They are in none of `sources`.
    unlisted: Mapping[int, tuple[str, str]]
    open_time: list[OpenTime]
    descriptions: Texts
    units: Texts
    currency: str | None
    # Sheets with item codes that add nothing to the plan, and so are not among `sources`.
    spare_tables: list[TableProposal]
    # Why some items cannot be planned, in the list's order.
    problems: tuple[Problem, ...]
    # What the reading has to say.
    messages: tuple[Message, ...]
    recorded: Recorded | None = None
    # The list as it was read, once planning has added the parents' need to this one.
    own: "ItemList | None" = None

    def with_problems(self, problems: Iterable[Problem]) -> "ItemList":
        """The same list, in which these further items cannot be planned. An item that had a problem gets no more."""
        further = tuple(problem for problem in problems if self.without_problems[problem.item])
        return replace(self, problems=by_item(self.problems + further)) if further else self

    @cached_property
    def without_problems(self) -> Bools:
        """The items that have no problem."""
        return read_only(~self.mask_of([problem.item for problem in self.problems]))

    @property
    def count_with_problems(self) -> int:
        """How many items have a problem."""
        return int((~self.without_problems).sum())

    @property
    def has_breaks(self) -> Bools:
        """The items that have price breaks."""
        return np.isfinite(self.breaks[0]).sum(axis=1) > 0

    def groups(self, name: str, rows: Indexes) -> dict[str, Indexes]:
        """For each line or supplier, the positions in `rows` of its items."""
        numbers = self.values[name][rows]
        order = np.argsort(numbers, kind="stable")[: (~np.isnan(numbers)).sum()]
        groups = np.split(order, np.flatnonzero(np.diff(numbers[order])) + 1) if order.size else []
        return {self.labels[name][int(numbers[members[0]])]: members for members in groups}

    def names_under(self, field: str) -> Texts:
        """Each item's line or supplier as text, or "" where it has none."""
        labels = np.array([*self.labels.get(field, []), ""], dtype=object)
        return labels[np.nan_to_num(self.values[field], nan=-1).astype(int)]

    def statuses(self) -> Texts:
        """For each item "ok", or its problems."""
        sentences: dict[int, list[str]] = {}
        for problem in self.problems:
            sentences.setdefault(problem.item, []).append(f"{problem.cause} {problem.fix}")
        texts = np.full(len(self), "ok", dtype=object)
        texts[list(sentences)] = [" ".join(of_one_item) for of_one_item in sentences.values()]
        return texts
