"""A schedule in words, for the Summary and the terminal alike."""

from typing import NamedTuple

import numpy as np

from ...cellvalues import shorten
from ...lists.phrasing import counted
from ...model.fields import Numbers
from ..words.wording import amount
from .costs import LEVEL_BY_LEVEL, LOT_FOR_LOT
from .result import ListSchedule

_PERIODS_NAMED = 3
_HALF_A_CENT = 0.005
# A gap below these shares, of the cost and of the missing time, is the solver's own tolerance.
_NO_GAP, _NO_GAP_IN_TIME = 1e-6, 1e-4


class LineTime(NamedTuple):
    """The unit in which a line's time is told: hours, working days, or else per cent of a period."""

    name: str
    one: str
    in_a_period: float

    @classmethod
    def of(cls, schedule: ListSchedule) -> "LineTime":
        """The finest unit that the settings allow."""
        options, periods = schedule.items.options, schedule.periods
        if options.hours_per_year:
            return cls("hours", "hour", options.hours_per_year / periods.per_year)
        if options.days_per_year:
            return cls("days", "day", options.days_per_year / periods.per_year)
        return cls(f"% of a {periods.unit}", f"1% of a {periods.unit}", 100)

    def told(self, share: float) -> str:
        """A share of a period, as in "12.5 hours"."""
        count = share * self.in_a_period
        figure = f"{count:,.1f}" if count >= 0.1 else f"{count:.2g}"
        return f"{figure}{self.name}" if self.name.startswith("%") else f"{figure} {self.name}"


def of_schedule(schedule: ListSchedule) -> str:
    """The schedule in two sentences."""
    if not schedule.planned.any():
        return "No item could be scheduled."
    runs, purchases = schedule.count_of_runs, int((schedule.make > 0).sum()) - schedule.count_of_runs
    lots = counted(runs, "run") + (f" and {counted(purchases, 'purchase')}" if purchases else "")
    opening = (
        f"{lots} over {counted(len(schedule.periods.labels), schedule.periods.unit)}, "
        f"at an expected present cost of {_signed(float(np.nansum(schedule.cost)), schedule)}."
    )
    if schedule.fit:
        return f"{opening} {_whether_it_fits(schedule)}"
    if schedule.joint_bound is not None:
        return f"{opening} With all levels chosen jointly, it {_how_near(schedule)}."
    return f"{opening} {_against(schedule, {rule: schedule.saving(rule) for rule in _compared(schedule)})}".rstrip()


def _compared(schedule: ListSchedule) -> list[str]:
    return [rule for rule in schedule.rules if schedule.compared(rule).any()]


def _against(schedule: ListSchedule, savings: dict[str, float], subject: str = "That") -> str:
    """Such as "That saves 5 against one rule and 7 against another.", or "" with no rule."""
    items, clauses = schedule.items, []
    for verb, than, is_saving in (("saves", "against", True), ("costs", "more than", False)):
        parts = [
            f"{amount(saving, items)} {than} {rule}"
            for rule, saving in savings.items()
            if (saving > -_HALF_A_CENT) == is_saving
        ]
        if parts:
            clauses.append(f"{verb} {' and '.join(filter(None, [', '.join(parts[:-1]), parts[-1]]))}")
    return f"{subject} {', but '.join(clauses)}." if clauses else ""


def _signed(money: float, schedule: ListSchedule) -> str:
    return f"{'-' if money <= -_HALF_A_CENT else ''}{amount(money, schedule.items)}"


def of_planning_together(schedule: ListSchedule) -> list[str]:
    """What choosing all levels jointly saves, what fitting the lines costs, and where more time is wanted."""
    if schedule.joint_bound is None:
        return _of_the_fit(schedule)
    rules = [rule for rule in _compared(schedule) if rule in (LOT_FOR_LOT, LEVEL_BY_LEVEL)]
    if schedule.fit is None:
        return [_against(schedule, {rule: schedule.saving(rule) for rule in rules})]
    # The rules take no account of the lines, so they are compared with the lots before those were fitted.
    before = {rule: schedule.rules[rule][schedule.planned].sum() - schedule.fit.cost_alone for rule in rules}
    savings = {rule: float(saving) for rule, saving in before.items() if np.isfinite(saving)}
    of_the_levels = [_against(schedule, savings, "Lines aside, choosing all levels jointly")] if savings else []
    return [*of_the_levels, *_of_the_fit(schedule)]


def _of_the_fit(schedule: ListSchedule) -> list[str]:
    if not schedule.fit:
        return []
    extra = float(np.nansum(schedule.cost)) - schedule.fit.cost_alone
    alone = "the best lots without them" if schedule.bill else "each item alone"
    against = f"{amount(extra, schedule.items)} {'less' if extra < -_HALF_A_CENT else 'more'} than {alone}"
    if schedule.is_overloaded:
        return [
            _what_is_missing(schedule),
            f"It costs {against}. Of those with so little overload, it {_how_near(schedule)}.",
        ]
    timing = ", in time," if schedule.is_resized else ""
    of_the_cost = [f"Fitting the lines{timing} costs {against}."] if abs(extra) >= _HALF_A_CENT else []
    return [*of_the_cost, *_where_time_is_worth_most(schedule)]


def _whether_it_fits(schedule: ListSchedule) -> str:
    assert schedule.fit
    if not schedule.is_overloaded:
        if schedule.timing is None:
            return f"It fits every line, and {_how_near(schedule)}."
        if schedule.timing.shortages:
            by_period = "No two runs overlap" if schedule.is_resized else "By period it fits every line"
            return f"{by_period}, but {_who_goes_short(schedule)}. It {_how_near(schedule)}."
        return f"It fits every line day by day, and {_how_near(schedule)}."
    if not schedule.fit.is_proved_impossible:
        return "The search found no schedule that fits the lines, though one may exist. This is the nearest it found."
    missing = sum(line.missing.sum() for line in schedule.loads)
    least = schedule.fit.least_overload * schedule.periods.per_year
    if missing - least <= _NO_GAP_IN_TIME * missing:
        return "No schedule fits the lines: that is proved. This one has the least overload."
    return (
        "No schedule fits the lines: that is proved. This one has the least overload found, and none lacks less than "
        f"{LineTime.of(schedule).told(least)}."
    )


def _who_goes_short(schedule: ListSchedule) -> str:
    assert schedule.timing
    count = len(schedule.timing.shortages)
    return f"{counted(count)} {'goes' if count == 1 else 'go'} short for a time"


def _how_near(schedule: ListSchedule) -> str:
    cost, bound = float(np.nansum(schedule.cost)), schedule.joint_bound
    if schedule.fit:
        # The search's bound holds only for schedules that fit period by period, as one that was resized need not.
        bound = schedule.fit.bound_alone if schedule.is_resized else schedule.fit.bound
    assert bound is not None
    gap = cost - bound
    if not np.isfinite(gap):
        return "is not proved best, and no bound is known"
    if gap <= _NO_GAP * abs(cost):
        return "is proved best by period" if schedule.timing else "is proved best"
    share = f" ({max(gap / cost, 1e-5):.{3 if gap < 1e-3 * cost else 2}%})" if cost > 0 else ""
    return f"costs at most {amount(gap, schedule.items)}{share} more than the best"


def _what_is_missing(schedule: ListSchedule) -> str:
    time, missing = LineTime.of(schedule), np.array([line.missing for line in schedule.loads])
    named = [f"{time.told(missing[cell])} {_where(schedule, *cell)}" for cell in _largest(missing)]
    more = int((missing > 0).sum()) - len(named)
    rest = f"; and {more:,} more, which the workbook's Capacity sheet lists" if more else ""
    return f"Missing, {time.told(missing.sum())} in all: {'; '.join(named)}{rest}."


def _where_time_is_worth_most(schedule: ListSchedule) -> list[str]:
    time = LineTime.of(schedule)
    worth = np.array([line.worth for line in schedule.loads]) / time.in_a_period
    named = [
        f"{amount(worth[cell], schedule.items)} {_where(schedule, *cell)}"
        for cell in _largest(np.where(worth >= _HALF_A_CENT, worth, 0))
    ]
    return [f"One more {time.one} is worth about {'; '.join(named)}."] if named else []


def _largest(table: Numbers) -> list[tuple[int, int]]:
    """The lines and periods of the few largest figures above 0."""
    order = np.argsort(-table, axis=None, kind="stable")[:_PERIODS_NAMED]
    return [divmod(place, table.shape[1]) for place in order.tolist() if table.flat[place] > 0]


def _where(schedule: ListSchedule, line: int, period: int) -> str:
    return f"on {shorten(schedule.loads[line].line, 30)} in {schedule.periods.labels[period]}"
