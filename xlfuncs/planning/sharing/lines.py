"""Items that share a line: how much of its time their lots take, and a wheel in which they fit.

A wheel is a repeating sequence of runs. It has a base period, and each item runs once in a whole number of those.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...arrays import Indexes
from ...cellvalues import quote
from ...lists.apply.item_list import ItemList
from ...lists.apply.places import Problem
from ...lists.phrasing import counted
from ...messages import Message, warning
from ...model.cycles import Group
from ...model.fields import Numbers
from ...model.wheel.search import Wheel, best_wheel, common_cycle
from ...remedies import Remedy
from ..alone import Lots

# A wheel of any whole multiples may take centuries to repeat, so only this many of its periods are listed.
_MOST_PERIODS_LISTED = 24


class Load(NamedTuple):
    """How much of a line's time its items' lots take."""

    line: str
    # Its items' indexes in the list.
    rows: Indexes
    # Shares of the line's time.
    running: float
    setting_up: float
    # Why the lots cannot be run on it, or "".
    obstacle: str


class Run(NamedTuple):
    """One run on a wheel, with its times in years. `item` is a position among the line's items."""

    item: int
    period: int
    start: float
    end: float
    idle_after: float


class LineWheel(NamedTuple):
    """A line's wheel and its costs. Arrays have an entry for each of its items, and times are in years."""

    line: str
    rows: Numbers
    wheel: Wheel
    lots: Numbers
    setups: Numbers
    # How long a run holds the line, with its set-up.
    lengths: Numbers
    # Money a year: the wheel's cost, a lower bound on any wheel's, and the material that is in both.
    cost: float
    bound: float
    material: float
    # The cycle and cost of making every item once a turn, if the limits allow that.
    common: tuple[float, float] | None
    # Whether it is proved to leave the least shortage from today's stock. None if no stock is given.
    is_least_short: bool | None = None

    @property
    def outputs(self) -> Numbers:
        """Years until each item's first set-up is done, and its output begins."""
        return self.wheel.starts + self.setups

    @property
    def idle_share(self) -> float:
        """The share of the line's time that is spent neither running nor setting up."""
        return max(1 - float((self.lengths / self.wheel.multiples).sum() / self.wheel.base), 0)

    @property
    def periods(self) -> int:
        """After how many periods it repeats."""
        return math.lcm(*self.wheel.multiples.tolist())

    @property
    def periods_listed(self) -> int:
        """How many periods to show: a whole repeat, or if that is too long, enough for every item to run."""
        is_staggered = self.periods == self.wheel.multiples.max() and self.wheel.starts.max() >= self.wheel.base
        with_every_item = int(self.wheel.starts.max() / self.wheel.base + 1e-9) + 1
        return self.periods if is_staggered else min(self.periods, max(_MOST_PERIODS_LISTED, with_every_item))

    def runs(self) -> list[Run]:
        """The runs of the listed periods, in the order in which they are made."""
        base, multiples, starts = self.wheel
        first_periods = np.floor(starts / base + 1e-9).astype(int)
        # This goes past the listed periods, so that the last listed run has a next one to be idle until.
        set_ups = sorted(
            (starts[item] + (period - first_periods[item]) * base, period, item)
            for item in range(len(starts))
            for period in range(first_periods[item], self.periods_listed + multiples.min(), multiples[item])
        )
        times = [start for start, _, _ in set_ups]
        next_starts = [*times[1:], times[-1] + base]
        return [
            Run(item, period, start, start + self.lengths[item], max(next_start - start - self.lengths[item], 0))
            for (start, period, item), next_start in zip(set_ups, next_starts, strict=True)
            if period < self.periods_listed
        ]


def loads_of(items: ItemList, lots: Lots) -> list[Load]:
    """Each line's load under these lots."""
    loads, x = [], lots.costing.x
    cycles, setups, shares = lots.lot / x.D, items.values["setup_time"][lots.rows], x.rho
    for line, members in items.groups("line", lots.rows).items():
        running, setting_up = float(shares[members].sum()), float((setups[members] / cycles[members]).sum())
        lengths = setups[members] + shares[members] * cycles[members]
        obstacle = "" if items.options.together else _obstacle(running, setting_up, cycles[members], lengths)
        loads.append(Load(line, lots.rows[members], running, setting_up, obstacle))
    return loads


def of_loads(items: ItemList, loads: list[Load]) -> Iterator[Message]:
    """A warning for each line on which the lots cannot be run, and for time that the loads do not count."""
    for load in (load for load in loads if load.obstacle):
        text = f"The lots cannot fit on line {quote(load.line)}: {load.obstacle}."
        if load.running >= 1:
            yield warning("line_overloaded", f"{text} Move work to another line.", load.rows, subject=load.line)
        else:
            remedy = Remedy("together", value="yes", when="For lots that fit")
            yield warning("line_overloaded", text, load.rows, remedy, subject=load.line)
    on_a_line = ~np.isnan(items.values["line"])
    is_loaded = items.mask_of([index for load in loads for index in load.rows.tolist()])
    for kind, chosen, text in (
        ("no_setup_time", is_loaded & ~items.given["setup_time"], "count no set-up time for {}, since none is given"),
        (
            "no_production_rate",
            is_loaded & np.isinf(items.values["production_rate"]),
            "and wheels count no running time for {} with no production_rate",
        ),
        ("load_leaves_out", on_a_line & ~items.without_problems, "leave out {} that could not be planned"),
    ):
        if count := int(chosen.sum()):
            yield warning(kind, f"The lines' loads {text.format(counted(count))}.", share=count / len(items))


def _obstacle(running: float, setting_up: float, cycles: Numbers, lengths: Numbers) -> str:
    if running >= 1 or running + setting_up > 1:
        return f"they need {running + setting_up:.0%} of its time, {setting_up:.0%} for set-ups"
    pauses = np.delete(cycles - lengths, lengths.argmax())
    if lengths.max() > pauses.min(initial=np.inf) * (1 + 1e-9):
        return "one item's run is longer than another can wait"
    return ""


def wheel_for(items: ItemList, lots: Lots, line: str) -> LineWheel | list[Problem]:
    """The cheapest wheel found for these items, or a problem for each of them if the line can have none."""
    group, setups = Group.of(lots.costing.x, lots.limits.low, lots.limits.high), items.values["setup_time"][lots.rows]
    running = float(group.x.rho.sum())
    wheel = best_wheel(group, setups) if running < 1 - 1e-12 else None
    if wheel is None:
        cause, fix = (
            f"Line {quote(line)} is overloaded: running alone takes {running:.1%} of its time.",
            "Move work to another line, or raise a production rate.",
        )
        if running < 1 - 1e-12:
            cause, fix = (
                f"No wheel was found for line {quote(line)} within its items' limits.",
                "Relax a min_lot, max_lot or max_cycle, or cut set-up times.",
            )
        return [items.problem(index, "line", cause, fix) for index in lots.rows.tolist()]
    cycles = wheel.multiples * wheel.base
    common, twice = common_cycle(group, setups), float(lots.material_of_components.sum())
    cost, bound = (float(group.costs(years).sum()) - twice for years in (cycles, group.alone))
    return LineWheel(
        line,
        lots.rows,
        wheel,
        group.x.D * cycles,
        setups,
        setups + group.x.rho * cycles,
        cost,
        bound,
        group.material - twice,
        (common[0], common[1] - twice) if common else None,
    )
