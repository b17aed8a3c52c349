"""The plan's totals beside those of today's policy, over the items for which the list gives one."""

from typing import NamedTuple

import numpy as np

from ..lists.phrasing import counted
from .ordering.replay import Replay
from .plan import Plan
from .plan_columns import Kind
from .words import replay_wording


class Comparison(NamedTuple):
    """One total, as it is today and under the plan."""

    label: str
    kind: Kind
    today: float
    plan: float


def against_today(plan: Plan) -> list[Comparison]:
    """The totals that can be compared. There are none for a list that gives no current lots."""
    rows = [*_of_the_lots(plan), *(_of_the_replay(plan.replay) if plan.replay else [])]
    return [row for row in rows if np.isfinite([row.today, row.plan]).all()]


def _of_the_lots(plan: Plan) -> list[Comparison]:
    compared, total = plan.compared, plan.compared_total
    if not compared.any():
        return []
    whose = "" if (compared == plan.selling).all() else f", for the {counted(int(compared.sum()))} with a current lot"
    with np.errstate(over="ignore"):
        runs_today = float((plan.figures["demand_rate"] / plan.figures["current_lot"])[compared].sum())
    cost, stock = total("annual_cost"), total("stock_value")
    rows = [
        Comparison(f"Level annual cost{whose}", Kind.MONEY, cost + total("annual_saving"), cost),
        Comparison("Runs or orders a year", Kind.TENTHS, runs_today, total("runs_per_year")),
    ]
    if (plan.priced & compared).any():
        label = "Cash in the lots, on average"
        rows.append(Comparison(label, Kind.MONEY, stock - total("stock_value_change"), stock))
    return rows


def _of_the_replay(replay: Replay) -> list[Comparison]:
    today, planned = (replay.service(outcome, replay.has_today) for outcome in (replay.today, replay.plan))
    if np.isnan(today.fill_rate):
        return []
    when = f"replayed on {replay_wording.spans(replay)[1]}"
    if replay.leaves_out_sharing:
        when += ", each item alone"
    stock, kind = ("Cash", Kind.MONEY) if replay.is_priced else ("Units", Kind.TENTHS)
    return [
        Comparison(f"Demand met from stock, {when}", Kind.SHARE, today.fill_rate, planned.fill_rate),
        Comparison(f"{stock} in stock in that replay, with safety stock", kind, today.stock, planned.stock),
    ]
