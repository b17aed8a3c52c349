"""From each item's own schedule to one that fits the lines."""

import numpy as np

from ...arrays import Bools, Floats
from ...lists.apply.item_list import ItemList
from ...lists.files.sheets import ListError
from ...lists.phrasing import counted
from ...messages import Message, warning
from ...model.schedule import Solution, Watch
from ...model.schedule.levels.chain import each_at_its_best
from ...model.schedule.levels.mending import mended
from ...model.schedule.together import MOST_ITEM_PERIODS, MOST_PERIODS, Lines, fit_lines
from .costs import Costs
from .netting import Netting
from .result import Fit


def require_a_line(items: ItemList) -> list[Message]:
    """Refuses a list that has nothing to fit. Returns warnings on the items that take no part."""
    has_line = items.given["line"]
    setting = items.options.how_to_give("together")
    if items.bill and not has_line.any():
        return []
    if not has_line.any():
        raise ListError(
            f"With {setting} a schedule fits the lines, but no item names one. Add the columns Line and Production "
            f"rate, or give {items.options.how_to_fill('line', 'NAME')} if all share one."
        )
    takes_time = np.isfinite(items.values["production_rate"]) | (items.values["setup_time"] > 0)
    if items.without_problems.any() and not (takes_time | ~items.without_problems)[has_line].any():
        raise ListError(f"With {setting} a schedule fits the lines, but no item takes time. Add a production rate.")
    return [
        warning(
            "no_line",
            "It names no line, so it is scheduled alone.",
            items.without_problems & ~has_line & ~items.bill.is_linked,
        ),
        warning(
            "no_production_rate",
            "It has no production rate, so it takes none of its line's time.",
            items.without_problems & has_line & ~takes_time,
        ),
    ]


def fitted(costs: Costs, alone: Solution, open_years: Floats, watch: Watch) -> tuple[Solution, Fit]:
    """The schedule that fits the lines, or comes nearest, and what fitting came to."""
    lines, problem = _lines_of(costs, open_years), costs.problem(alone.make)
    must_move = _on_overloaded_lines(alone.make, lines)
    _require_size(costs.netting, int(must_move.sum()))
    fitting = fit_lines(problem, alone.make, lines, watch)
    # The bound takes the schedules that stay as exact.
    gap = np.where(must_move, 0, alone.gap)
    cost_alone = float(costs.of(alone.make).sum())
    # The problem has a parent's material in its cost too, which is not paid twice.
    paid_once = cost_alone - float(problem.cost(alone.make).sum())
    fit = Fit(
        cost_alone=cost_alone,
        bound_alone=cost_alone - float(alone.gap.sum()),
        bound=fitting.bound + paid_once - float(gap.sum()),
        least_overload=float(fitting.least_overload.sum()),
        is_proved_impossible=bool(fitting.cannot_fit.any()),
        worth=fitting.worth,
    )
    return Solution(fitting.make, gap, alone.unmet), fit


def fitted_by_level(costs: Costs, joint: Floats, bound: float, open_years: Floats, watch: Watch) -> tuple[Floats, Fit]:
    """The same for items that go into each other, from their `joint` lots and the bound on those.

    A level's items are fitted together with the lower ones on their lines, so that time is left for those.
    """
    chain, lines, make = costs.chain, _lines_of(costs, open_years), joint
    worth, least_overload = np.zeros(open_years.shape), 0.0
    for level, own in enumerate(chain.bill.by_level):
        is_overloaded = _on_overloaded_lines(make, lines)
        on_those_lines = np.isin(lines.line, lines.line[own[is_overloaded[own]]])
        chosen = np.flatnonzero(on_those_lines & (chain.bill.level >= level))
        if not len(chosen):
            continue
        _require_size(costs.netting, len(chosen))
        time_left = np.maximum(open_years - _busy(make * (chain.bill.level < level)[:, None], lines), 0)
        their_lines = Lines(lines.line[chosen], lines.unit_years[chosen], lines.setup_years[chosen], time_left)
        problem = chain.problem(make).rows(chosen)
        fitting = fit_lines(problem, each_at_its_best(problem), their_lines, watch)
        changed, is_own = make.copy(), chain.bill.level[chosen] == level
        changed[chosen[is_own]] = fitting.make[is_own]
        make, worth = mended(chain, make, changed), np.maximum(worth, fitting.worth)
        # A component's demand depends on its parents' lots, so only an overload of finished products is proved.
        if level == 0 and is_own.all():
            least_overload = float(fitting.least_overload.sum())
    return make, Fit(float(costs.of(joint).sum()), bound, bound, least_overload, least_overload > 0, worth)


def _lines_of(costs: Costs, open_years: Floats) -> Lines:
    values, rows = costs.netting.items.values, costs.rows
    line = np.nan_to_num(values["line"][rows], nan=-1).astype(int)
    return Lines(line, 1 / values["production_rate"][rows], values["setup_time"][rows], open_years)


def _busy(make: Floats, lines: Lines) -> Floats:
    """Lines by periods: the years that these lots take."""
    years = make * lines.unit_years[:, None] + np.where(make > 0, lines.setup_years[:, None], 0)
    busy, has_line = np.zeros(lines.open_years.shape), lines.line >= 0
    np.add.at(busy, lines.line[has_line], years[has_line])
    return busy


def _on_overloaded_lines(make: Floats, lines: Lines) -> Bools:
    return (lines.line >= 0) & (_busy(make, lines) > lines.open_years * (1 + 1e-9)).any(axis=1)[lines.line]


def _require_size(netting: Netting, count: int) -> None:
    options, periods, unit = netting.items.options, len(netting.periods.labels), netting.periods.unit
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
