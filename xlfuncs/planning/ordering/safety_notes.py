"""What a reader must know of the safety stock: the method, how little it rests on, and what is missing."""

from collections.abc import Iterator

import numpy as np

from ...arrays import Bools, Indexes
from ...lists.phrasing import counted
from ...messages import Message, assumption, note, routine, warning
from ...model.service import normal
from ...model.service.forecast_errors import PRIOR_ERRORS
from ...remedies import Remedy
from .safety import Points, SafetyRules, Targets

# Past this spread, as a share of the demand over the lead time, the normal curve puts much weight below 0.
_WIDEST_SPREAD = 0.5
# A history is thin if no more periods than this have a sale,
_FEW_SALES = 2
# or if it is shorter than this many periods, or this many lead times.
_FEW_PERIODS, _FEW_LEAD_TIMES = 6, 4


def of_reorder_points(rules: SafetyRules, targets: Targets, points: Points) -> Iterator[Message]:
    """The notes, warnings and assumptions of these reorder points."""
    yield from _of_what_is_missing(rules, targets, points)
    yield from _of_the_formula(rules, points)
    if points.by_history.any():
        yield from _of_the_method(rules, points)
        yield from of_thin_histories(rules, points)
    if count := int(points.by_own_stock.sum()):
        yield assumption("Method", "safety_stock", f"the list's own ({counted(count)})")


def _of_what_is_missing(rules: SafetyRules, targets: Targets, points: Points) -> Iterator[Message]:
    items, rows = rules.items, rules.lots.rows
    is_timed, is_counted = ~np.isnan(rules.cover), items.given["on_hand"][rows]
    yield warning(
        "no_service_target",
        "The reorder point has no safety stock.",
        rows[is_timed & ~targets.any & ~points.by_own_stock],
        Remedy("set", "service_level", "95%", when="For some"),
    )
    lacks_sd = is_timed & targets.any & np.isnan(rules.deviation) & ~points.by_history
    has_forecast = items.forecast.listed[rows] if items.forecast else np.zeros(len(rows), bool)
    for case, chosen, finding in (
        ("own", points.by_own_stock, "Its own safety stock is kept, since nothing says what the target needs."),
        (
            "forecast",
            ~points.by_own_stock & has_forecast,
            "No safety stock covers errors in the forecast, since its ups and downs do not say how wrong it may be.",
        ),
        (
            "steady",
            ~points.by_own_stock & ~has_forecast,
            "No safety stock covers changes in demand, since nothing gives its deviation.",
        ),
    ):
        text = f"{finding} Add a demand_sd column, or past demand by period."
        yield warning("no_deviation", text, rows[lacks_sd & chosen], subject=case)
    has_been_told = any(message.subject == "lead_time" and message.kind != "Column" for message in items.messages)
    if not is_timed.any() and (targets.any | is_counted).any() and not has_been_told:
        text = 'No reorder points are given, since there is no lead time. Add a column "Lead time (days)".'
        yield warning("no_lead_time", text)
    if is_counted.any():
        text = "Its stock on hand is not given, so nothing says when to order."
        yield note("no_stock_figure", text, rows[is_timed & ~is_counted])


def _of_the_formula(rules: SafetyRules, points: Points) -> Iterator[Message]:
    spread = normal.spread(rules.rate, np.nan_to_num(rules.deviation), rules.cover, rules.value("lead_time_sd"))
    yield note(
        "normal_curve_fits_badly",
        "Demand over the lead time varies by more than half its mean, so the normal curve is a poor fit, and the "
        "safety stock is rough.",
        rules.lots.rows[points.by_formula & (spread > _WIDEST_SPREAD * rules.rate * rules.cover)],
    )
    count = int((points.by_formula & ~np.isnan(rules.deviation) & np.isnan(rules.value("demand_sd"))).sum())
    if count and (averages := rules.items.averages):
        detail = f"the sample standard deviation of each item's {averages.span} ({counted(count)})"
        yield assumption("Default", "demand_sd", detail)


def _of_the_method(rules: SafetyRules, points: Points) -> Iterator[Message]:
    assert rules.ours is not None
    past, fitted = rules.ours.past, rules.fitted
    stands_for = rules.items.options.replan or counted(round(fitted.horizon), past.unit)
    yield routine(
        "safety_method",
        f"Reorder points come from the list's own forecast errors over {counted(len(past.labels), past.unit)}. Those "
        f"to load are set for {stands_for} {'from today' if fitted.start else f'after {past.labels[-1]}'}.",
        Remedy("safety", value="normal", when="For the normal formula"),
    )
    yield assumption(
        "Method",
        "reorder_point",
        "Those from the history start from the forecast, which may differ from the yearly demand. Where the lot alone "
        "meets a fill rate, the reorder point is below the demand over the lead time, and the safety stock is 0 "
        f"({counted(int(points.by_history.sum()))} from the history).",
    )
    text = f"Its demand changes, so the reorder point to load holds only for {stands_for}. Orders looks ahead."
    yield note("follows_the_forecast", text, rules.lots.rows[rules.follows_the_forecast(points)])


def of_thin_histories(rules: SafetyRules, points: Points) -> Iterator[Message]:
    """The safety stocks that come from too little history. Only a short one is a warning: the user can export more."""
    assert rules.ours is not None
    fitted, past = rules.fitted.far, rules.ours.past
    cover = rules.cover[rules.has_history] * past.per_year
    is_short = (fitted.periods < _FEW_PERIODS) | (fitted.periods < _FEW_LEAD_TIMES * cover)
    is_rare = ~is_short & (fitted.sales <= _FEW_SALES)
    is_alone = ~is_short & ~is_rare & (fitted.evidence < PRIOR_ERRORS) & (fitted.spread > 1e-6 * fitted.level * cover)
    effect = "so little is known, and the safety stock is rough."
    yield warning(
        "short_history",
        f"Its history is shorter than {counted(_FEW_PERIODS, past.unit)} or {_FEW_LEAD_TIMES} lead times, {effect} "
        "Give more if there is any.",
        _of_the_fitted(rules, points, is_short),
    )
    for chosen, cause in (
        (is_rare, f"It sold in only one {past.unit} or two"),
        (is_alone, f"The list has fewer than {PRIOR_ERRORS} past forecast errors of items like it"),
    ):
        yield note("thin_history", f"{cause}, {effect}", _of_the_fitted(rules, points, chosen))


def _of_the_fitted(rules: SafetyRules, points: Points, chosen: Bools) -> Indexes:
    """The indexes in the list of the chosen among the items with a history, if they took their point from it."""
    return rules.lots.rows[rules.has_history][chosen & points.by_history[rules.has_history]]
