"""Why a reorder point is above the most that its item ever sold in a lead time."""

from collections.abc import Iterator

import numpy as np

from ...arrays import Floats, Indexes
from ...messages import Message, note
from ...model.parts import by_parts
from ...model.service.windows import Flow
from ..outlook import Outlook
from .safety import Points, SafetyRules


def of_high_points(outlook: Outlook, rules: SafetyRules, points: Points) -> Iterator[Message]:
    """A note with the reason, for each such point. Growth is allowed for, and so is rounding up."""
    if outlook.past is None or not np.isfinite(points.reorder_point).any():
        return
    rows, past = rules.lots.rows, outlook.past
    window, periods = np.nan_to_num(rules.cover) * past.per_year, len(past.labels)

    def figures_of(part: Indexes) -> Floats:
        sold = np.maximum(past.table_of(rows[part]), 0)
        last_year = sold[:, -min(round(past.per_year), periods) :].mean(axis=1) * past.per_year
        return np.column_stack([last_year, _most_sold(sold, window[part]), sold.max(axis=1)])

    last_year, most, most_in_a_period = by_parts(len(rows), periods, figures_of).T
    growth = np.maximum(outlook.coming_year[rows] / np.where(last_year > 0, last_year, np.inf), 1)
    is_high = (points.reorder_point > most * growth + 0.5) & (most_in_a_period > 0)
    is_within_a_period = points.by_history & (window < 1) & (points.reorder_point <= most_in_a_period)
    for applies, reason in (
        (window > periods, "the lead time is longer than the history"),
        (outlook.has_users_forecast[rows] & (points.lead_demand > most), "your forecast is higher"),
        (points.by_own_stock, "the list's own safety stock is in it"),
        (rules.value("lead_time_sd") > 0, "it also covers a late delivery"),
        (points.by_formula, "the normal formula needs that for its target"),
        (is_within_a_period, f"totals by the {past.unit} hide the peaks of a shorter lead time"),
        (points.by_history, "its target must cover surprises as large as those that items like it have had"),
        (is_high, "its yearly demand is higher than its history shows"),
    ):
        text = f"Its reorder point is above the most that its history shows for a lead time, because {reason}."
        yield note("high_reorder_point", text, rows[is_high & applies])
        is_high = is_high & ~applies


def _most_sold(sold: Floats, window: Floats) -> Floats:
    """The largest window begins or ends with a period that has a sale."""
    flow, (items, periods) = Flow(sold), np.nonzero(sold)
    starts = np.column_stack([periods, periods + 1 - window[items]])
    most = np.zeros(len(sold))
    np.maximum.at(
        most, items, (flow.until(starts + window[items, None], items) - flow.until(starts, items)).max(axis=1)
    )
    return most
