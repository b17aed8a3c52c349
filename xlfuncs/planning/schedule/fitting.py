"""From each item's own schedule to one that fits the lines."""

import numpy as np

from ...lists.apply.item_list import ItemList
from ...lists.files.sheets import ListError
from ...lists.phrasing import counted
from ...messages import Message, warning
from ...model.fields import Mask, Numbers
from ...model.schedule import Solution, Watch
from ...model.schedule.problem import Problem
from ...model.schedule.together import MOST_ITEM_PERIODS, MOST_PERIODS, Lines, fit_lines
from .result import Fit


def require_a_line(items: ItemList) -> list[Message]:
    """Refuses a list that has nothing to fit. Returns warnings on the items that take no part."""
    has_line = items.given["line"]
    setting = items.options.how_to_give("together")
    if not has_line.any():
        raise ListError(
            f"With {setting} a schedule fits the lines, but no item names one. Add the columns Line and Production "
            f"rate, or give {items.options.how_to_fill('line', 'NAME')} if all share one."
        )
    takes_time = np.isfinite(items.values["production_rate"]) | (items.values["setup_time"] > 0)
    if items.without_problems.any() and not (takes_time | ~items.without_problems)[has_line].any():
        raise ListError(f"With {setting} a schedule fits the lines, but no item takes time. Add a production rate.")
    return [
        warning("no_line", "It names no line, so it is scheduled alone.", items.without_problems & ~has_line),
        warning(
            "no_production_rate",
            "It has no production rate, so it takes none of its line's time.",
            items.without_problems & has_line & ~takes_time,
        ),
    ]


def fitted(
    items: ItemList, rows: Numbers, problem: Problem, alone: Solution, open_years: Numbers, unit: str, watch: Watch
) -> tuple[Solution, Fit]:
    """The schedule that fits the lines, or comes nearest, and what fitting came to.

    `rows` has the indexes of the items of `problem`, and `unit` names a period, such as "week".
    """
    values = items.values
    lines = Lines(
        np.nan_to_num(values["line"][rows], nan=-1).astype(int),
        1 / values["production_rate"][rows],
        values["setup_time"][rows],
        open_years,
    )
    must_move = _on_overloaded_lines(alone.make, lines)
    _require_size(items, int(must_move.sum()), open_years.shape[1], unit)
    fitting = fit_lines(problem, alone.make, lines, watch)
    # The bound takes the schedules that stay as exact.
    gap = np.where(must_move, 0, alone.gap)
    fit = Fit(
        cost_alone=float(problem.cost(alone.make).sum()),
        bound_alone=float((problem.cost(alone.make) - alone.gap).sum()),
        bound=fitting.bound - float(gap.sum()),
        least_overload=float(fitting.least_overload.sum()),
        is_proved_impossible=bool(fitting.cannot_fit.any()),
        worth=fitting.worth,
    )
    return Solution(fitting.make, gap, alone.unmet), fit


def _on_overloaded_lines(make: Numbers, lines: Lines) -> Mask:
    years = make * lines.unit_years[:, None] + np.where(make > 0, lines.setup_years[:, None], 0)
    busy, has_line = np.zeros(lines.open_years.shape), lines.line >= 0
    np.add.at(busy, lines.line[has_line], years[has_line])
    return has_line & (busy > lines.open_years * (1 + 1e-9)).any(axis=1)[lines.line]


def _require_size(items: ItemList, count: int, periods: int, unit: str) -> None:
    options = items.options
    fix = f"Shorten the span with {options.how_to_give('until', 'DATE')}"
    if bucket := {"day": "week", "week": "month"}.get(unit):
        fix += f", or sum the {unit}s with {options.how_to_give('bucket', bucket)}"
    opening = f"With {options.how_to_give('together')} a schedule takes at most"
    if count and periods > MOST_PERIODS:
        raise ListError(f"{opening} {MOST_PERIODS:,} periods, and the list has {counted(periods, unit)}. {fix}.")
    if count * periods > MOST_ITEM_PERIODS:
        raise ListError(
            f"{opening} {MOST_ITEM_PERIODS:,} items times periods on overloaded lines, and the list has "
            f"{count * periods:,}. {fix}; or schedule one line at a time."
        )
