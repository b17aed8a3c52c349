"""The replay in words."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...lists.apply.item_list import ItemList
from ...lists.phrasing import counted
from ...messages import Message, routine, warning
from ..ordering.replay import Promise, Replay, Service
from ..outlook import Outlook
from ..own_forecast import FEWEST_PERIODS


class Compared(NamedTuple):
    """One row of the small table that sets the plan beside today's policy."""

    label: str
    service: Service


def name_of(promise: Promise) -> str:
    """What the promise is about, in words: "fill rate" or "service level"."""
    return promise.measure.replace("_", " ")


def spans(replay: Replay) -> tuple[str, str]:
    """The periods that were planned on, and those that were replayed."""
    labels = replay.history.labels
    return f"{labels[0]} to {labels[replay.cut - 1]}", f"{labels[replay.cut]} to {labels[-1]}"


def headline(replay: Replay) -> str:
    """One sentence on what the plan would have done."""
    filled = replay.service(replay.plan, replay.every_item).fill_rate
    subject = "a plan for each item alone" if replay.leaves_out_sharing else "the plan"
    return f"Replayed on {spans(replay)[1]}, which it had not seen, {subject} met {filled:.1%} of demand from stock."


def what_the_forecast_gained(replay: Replay) -> str:
    """Following the forecast, beside one reorder point that is set at the start and never moves."""
    following, fixed = (replay.service(outcome, replay.every_item) for outcome in (replay.plan, replay.fixed))
    change = following.stock / fixed.stock - 1 if fixed.stock > 0 else 0
    stock = (
        f"{abs(change):.0%} {'more' if change > 0 else 'less'} stock than"
        if abs(change) >= 0.005
        else "as much stock as"
    )
    return (
        f"Following the forecast held {stock} one reorder point throughout, which met {fixed.fill_rate:.1%} of demand."
    )


def promised(replay: Replay) -> str:
    """The targets in words, such as "a service level of 95%", or "" if the replay tested none."""
    return " and ".join(f"a {name_of(promise)} of {_percent(promise.promised)}" for promise in replay.promises)


def comparison(replay: Replay) -> list[Compared]:
    """The plan's service and stock, and then today's on the same items, if the list has a policy."""
    name = "Each item alone" if replay.leaves_out_sharing else "The plan"
    aim = f", for {promised(replay)}" if replay.promises else ""
    rows = [Compared(f"{name}{aim}", replay.service(replay.plan, replay.every_item))]
    today = replay.service(replay.today, replay.has_today)
    if np.isnan(today.fill_rate):
        return rows
    if not replay.has_today.all():
        label = f"{name}, on the {counted(int(replay.has_today.sum()))} with a policy today"
        rows.append(Compared(label, replay.service(replay.plan, replay.has_today)))
    return [*rows, Compared("Today's policy", today)]


def _percent(share: float) -> str:
    return f"{100 * share:.1f}".removesuffix(".0") + "%"


def of_the_replay(items: ItemList, outlook: Outlook, replay: Replay | None) -> Iterator[Message]:
    """Where the replay misses a target; or why a target that rests on a history has not been tested."""
    if replay:
        advice = "Raise the target, or plan again more often."
        if replay.freaks:
            freaks = counted(replay.freaks, f"exceptional {replay.history.unit}")
            advice = f"That includes {freaks}, for which no stock is held. If such orders recur, raise the target."
        if items.options.safety == "normal" or items.given["demand_sd"][replay.rows].any():
            advice = (
                "The normal formula fits this demand badly. Let the history set the safety stock, with no demand_sd."
            )
        for promise in (promise for promise in replay.promises if promise.is_missed):
            yield warning(
                "target_missed",
                f"The replay misses the target: a {name_of(promise)} of {promise.achieved:.1%} on {spans(replay)[1]}, "
                f"against {_percent(promise.promised)}. {advice}",
            )
        return
    has_target = np.isfinite(items.values["fill_rate"]) | np.isfinite(items.values["service_level"])
    if outlook.past and (has_target & np.isfinite(items.values["lead_time"]) & items.without_problems).any():
        yield routine(
            "not_replayed",
            "The reorder points are not tested by a replay. That needs at least "
            f"{counted(FEWEST_PERIODS, outlook.past.unit)} of history, with sales in its earlier and its later part, "
            "and a lead time shorter than two thirds of it.",
        )
