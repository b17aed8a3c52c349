"""The replay: plan on the earlier part of the history, and see what that plan would have done on the rest.

Neither a replayed lot nor a replayed reorder point may rest on demand that it is then replayed on.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...lists.apply.demand import DemandByPeriod
from ...lists.apply.item_list import ItemList
from ...model.fields import Mask, Numbers
from ...model.parts import parts_of
from ...model.service.replay import WAITS, Outcome, Replayer, relative_error
from ..alone import Lots, lots_alone
from ..outlook import Outlook
from .past_points import Following, PastPoints
from .safety import Targets

# The targets at which the curve of service against stock is drawn.
_CURVE_TARGETS = (0.7, 0.85, 0.9, 0.95, 0.98, 0.995)
# Each item's reorder point and its lot.
_Policy = tuple[Numbers | Following, Numbers]


class Service(NamedTuple):
    """What a policy gave some items together."""

    fill_rate: float
    service_level: float
    # On average, in money; or in units if no item has a price.
    stock: float


class Promise(NamedTuple):
    """The target of the items that have one, and how the replay bears it out."""

    # "fill_rate" or "service_level".
    measure: str
    promised: float
    achieved: float
    # The standard error that the result would have if the promise held.
    error: float

    @property
    def is_missed(self) -> bool:
        """Whether the result is below the target by more than a point, and by more than the replay's own noise."""
        return self.promised - self.achieved > max(0.01, 2 * self.error)


@dataclass(frozen=True)
class Replay:
    """What the plan, and today's policy, would have done on the later history. Arrays are by replayed item."""

    # The items' indexes in the list.
    rows: Numbers
    history: DemandByPeriod
    # The first period that is replayed.
    cut: int
    # How many of the replayed periods are exceptional. They count in full, though no stock is held for them.
    freaks: int
    lot: Numbers
    # The reorder point that would have been loaded at the start, and what it would have done if it had never moved.
    point: Numbers
    fixed: Outcome
    # What following Orders would have done, whose reorder points move with the forecast.
    plan: Outcome
    # Today's policy, which means something only for the items of `has_today`.
    today: Outcome
    has_today: Mask
    # Not finite where the item has no such target.
    targets: dict[str, Numbers]
    # What a unit in stock counts for: its material, or 1 if no item has a price.
    unit_value: Numbers
    is_priced: bool
    # Whether today's plan has a budget, a wheel or joint orders, which the replay does not.
    leaves_out_sharing: bool
    # Replays the same lots for other targets, as in `at_targets("fill_rate", [0.9, 0.95])`.
    at_targets: Callable[[str, Sequence[float]], list[Outcome]]

    @property
    def every_item(self) -> Mask:
        """The mask that chooses all the replayed items."""
        return np.ones(len(self.rows), bool)

    @cached_property
    def is_fast(self) -> Mask:
        """The items that sold in most weeks, or most months, of the part that was planned on."""
        past = self.history.part(0, self.cut)
        if past.unit == "day" and len(past.labels) >= 7:
            past = past.in_blocks(7)
        return 2 * past.sales.periods[self.rows] > len(past.labels) - past.starts[self.rows]

    def service(self, outcome: Outcome, chosen: Mask) -> Service:
        """The service and the stock that an outcome gave the chosen items. A rate is NaN if they had no demand."""
        of_chosen = outcome.rows(chosen)
        stock = float(of_chosen.stock.sum(axis=1) @ self.unit_value[chosen])
        return Service(
            _share_met(of_chosen.units_short, of_chosen.units_wanted),
            _share_met(of_chosen.late_lots, of_chosen.lots),
            stock,
        )

    def promise(self, measure: str, chosen: Mask) -> Promise | None:
        """The chosen items' target of this kind, beside what they achieved. None if nothing tested it.

        Targets that differ are averaged with the same weights as the result: units for a fill rate, and lots for a
        service level.
        """
        chosen = chosen & np.isfinite(self.targets[measure])
        of_chosen = self.plan.rows(chosen)
        missed, chances = (
            (of_chosen.units_short, of_chosen.units_wanted)
            if measure == "fill_rate"
            else (of_chosen.late_lots, of_chosen.lots)
        )
        if not chances.any():
            return None
        promised = float(np.average(self.targets[measure][chosen], weights=chances.sum(axis=1)))
        achieved = _share_met(missed, chances)
        return Promise(measure, promised, achieved, (1 - promised) * relative_error(missed, chances))

    @cached_property
    def promises(self) -> list[Promise]:
        """One for each kind of target that the replay could test, over all the items."""
        promises = (self.promise(measure, self.every_item) for measure in self.targets)
        return [promise for promise in promises if promise]

    def curve(self, chosen: Mask) -> list[tuple[float, Service]]:
        """What these items would have got from each of several targets."""
        measure = self.promises[0].measure if self.promises else "fill_rate"
        outcomes = self.at_targets(measure, _CURVE_TARGETS)
        return [(target, self.service(each, chosen)) for target, each in zip(_CURVE_TARGETS, outcomes, strict=True)]

    def fill_rates(self, outcome: Outcome) -> Numbers:
        """Each item's share of demand that was met from stock. NaN for one that had no demand."""
        wanted = outcome.units_wanted.sum(axis=1)
        return 1 - outcome.units_short.sum(axis=1) / np.where(wanted > 0, wanted, np.nan)


def _share_met(missed: Numbers, chances: Numbers) -> float:
    return float(1 - missed.sum() / chances.sum()) if chances.any() else math.nan


def replay_of(items: ItemList, outlook: Outlook, lots: Lots, is_misread: Mask) -> Replay | None:
    """The replay of the planned items that have a lead time, and sales in a history long enough to cut in two.

    None if there is no such item. `is_misread` marks the items whose current lot cannot be believed, and so is no
    policy to compare with.
    """
    history, earlier = outlook.past, None if np.isnan(items.values["lead_time"]).all() else outlook.earlier
    if history is None or earlier is None:
        return None
    past = earlier.past
    cut = len(past.labels)
    past_lots = _lots_from(items, lots, past)
    lead, review = (items.values[name][past_lots.rows] * history.per_year for name in ("lead_time", "review_period"))
    fits = (lead + review <= cut) & earlier.is_forecast[past_lots.rows]
    past_lots, lead, review = past_lots.some(fits), lead[fits], review[fits]
    if not (history.sales.last[past_lots.rows] >= cut).any():
        return None
    points = PastPoints.of(items, outlook, earlier, past_lots)
    run = _replayer(history, cut, lead, review, points)
    targets = Targets.of(items, past_lots.rows)
    loaded = points.rules.points(targets)
    point = np.maximum(loaded.reorder_point, 0)

    def at_targets(measure: str, values: Sequence[float]) -> list[Outcome]:
        none = Targets(*np.full((3, len(point)), np.inf))
        others = [none._replace(**{measure: np.full(len(point), value)}) for value in values]
        moving = [points.following(other, points.rules.points(other, with_seasons=False)) for other in others]
        return run([(each, past_lots.lot) for each in moving])

    today_point, today_lot = _todays_policy(items, past_lots, past)
    has_today = np.isfinite(today_point) & np.isfinite(today_lot) & ~is_misread[past_lots.rows]
    policies: list[_Policy] = [(points.following(targets, loaded), past_lots.lot), (point, past_lots.lot)]
    if has_today.any():
        policies.append((np.where(has_today, today_point, 0), np.where(has_today, today_lot, 1)))
    plan, fixed, *today = run(policies)
    ours = outlook.ours
    is_priced, paid = bool(items.given["unit_cost"][past_lots.rows].any()), past_lots.as_paid
    return Replay(
        rows=past_lots.rows,
        history=history,
        cut=cut,
        freaks=int((ours.model.freaks.some(ours.places(past_lots.rows)).periods >= cut).sum()) if ours else 0,
        lot=past_lots.lot,
        point=point,
        fixed=fixed,
        plan=plan,
        today=today[0] if today else plan,
        has_today=has_today,
        targets={name: items.values[name][past_lots.rows] for name in ("fill_rate", "service_level")},
        unit_value=paid.c / paid.alpha if is_priced else np.ones(len(past_lots.rows)),
        is_priced=is_priced,
        leaves_out_sharing=bool(items.options.shared),
        at_targets=at_targets,
    )


def _lots_from(items: ItemList, lots: Lots, past: DemandByPeriod) -> Lots:
    """The lots that the earlier part alone would have given, each item on its own, for the planned items that sold."""
    has_sold = items.mask_of(lots.rows) & (past.yearly > 0) & np.isfinite(items.values["lead_time"])
    earlier = lots_alone(items, np.where(has_sold, past.yearly, items.values["demand_rate"]))
    return earlier.some(has_sold[earlier.rows])


def _todays_policy(items: ItemList, lots: Lots, past: DemandByPeriod) -> tuple[Numbers, Numbers]:
    """The list's own reorder point, or its own safety stock over the lead time's demand; and its lot."""
    names = ("current_reorder_point", "safety_stock", "lead_time", "review_period", "current_lot")
    point, safety_stock, lead_time, review, lot = (items.values[name][lots.rows] for name in names)
    return np.where(np.isfinite(point), point, safety_stock + past.yearly[lots.rows] * (lead_time + review)), lot


def _replayer(
    history: DemandByPeriod, cut: int, lead: Numbers, review: Numbers, points: PastPoints
) -> Callable[[list[_Policy]], list[Outcome]]:
    """A function from some policies to their outcomes.

    It builds each part's Replayer afresh at every call, on purpose. A Replayer holds several arrays with an entry or
    more for each item and period, so keeping them all would make the memory grow with the list.
    """
    rows, width = points.rules.lots.rows, 2 * (len(history.labels) - cut) * (WAITS if review.any() else 1)

    def of_part(part: Numbers, policies: list[_Policy]) -> list[Outcome]:
        replayer = Replayer(np.maximum(history.table_of(rows[part]), 0), cut, lead[part], review[part])
        places, times = replayer.orders
        rates = points.rates_at(part[places], times)
        return [
            replayer.at_points(
                point.at(rates, part[places]) if isinstance(point, Following) else point[part[places], None], lot[part]
            )
            for point, lot in policies
        ]

    def run(policies: list[_Policy]) -> list[Outcome]:
        found = [of_part(part, policies) for part in parts_of(len(rows), width)]
        return [Outcome._make(map(np.concatenate, zip(*parts, strict=True))) for parts in zip(*found, strict=True)]

    return run


def replay_figures(items: ItemList, replay: Replay | None) -> dict[str, Numbers]:
    """The Plan's replayed_fill_rate and current_fill_rate, for every item of the list."""
    replayed, current = np.full((2, len(items)), np.nan)
    if replay:
        replayed[replay.rows] = replay.fill_rates(replay.plan)
        current[replay.rows] = np.where(replay.has_today, replay.fill_rates(replay.today), np.nan)
    return {"replayed_fill_rate": replayed, "current_fill_rate": current}
