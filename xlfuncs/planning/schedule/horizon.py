"""The periods of a schedule: the demand ahead from today on, summed into weeks or months if --bucket says so."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from ...lists.apply.demand import DemandByPeriod, summed_entries
from ...lists.apply.item_list import ItemList
from ...lists.files.sheets import ListError
from ...lists.headers.periods import Stamp
from ...lists.phrasing import counted
from ...lists.values.timeline import timelines
from ...lists.values.units import times_a_year
from ...messages import Message, reading, warning
from ...remedies import Remedy
from ..outlook import Outlook
from .demand_ahead import demand_ahead

_SUMMED_INTO = {"week": ("day",), "month": ("day", "week")}


class Horizon(NamedTuple):
    """The periods to schedule, and what a reader must know of them."""

    periods: DemandByPeriod
    # The share of the first period that is still to come. If it is below 1, the period's first edge is today.
    first_share: float
    messages: list[Message]


def periods_to_schedule(items: ItemList, outlook: Outlook) -> Horizon:
    """The periods that the schedule covers. Only --today cuts one short, so the clock never changes a lot."""
    periods, messages = demand_ahead(items, outlook)
    if _is_running(items, periods):
        messages.append(_of_the_days_gone(items, periods))
        # The stock on hand is today's, so the demand of the days gone has been met.
        share = np.where(periods.periods == 0, _share_to_come(items, periods), 1)
        periods = replace(periods, amounts=periods.amounts * share)
    if items.options.bucket and items.options.bucket != periods.unit:
        fine, periods = periods, _in_buckets(items, periods, items.options.bucket)
        messages += _of_the_buckets(fine, periods)
    if not _is_running(items, periods):
        return Horizon(periods, 1.0, messages)
    return Horizon(replace(periods, edges=[items.today, *periods.edges[1:]]), _share_to_come(items, periods), messages)


def day(ordinal: float) -> str:
    """A date's ordinal as text, such as 2027-01-31."""
    return date.fromordinal(int(ordinal)).isoformat()


def _is_running(items: ItemList, periods: DemandByPeriod) -> bool:
    """Whether a date was given for today, and falls inside the first period."""
    return bool(items.options.starts_today and periods.edges and periods.edges[0] < items.today < periods.edges[1])


def _share_to_come(items: ItemList, periods: DemandByPeriod) -> float:
    return (periods.edges[1] - items.today) / (periods.edges[1] - periods.edges[0])


def _of_the_days_gone(items: ItemList, periods: DemandByPeriod) -> Message:
    left, length = periods.edges[1] - items.today, periods.edges[1] - periods.edges[0]
    return reading(
        "period_has_begun",
        f"{periods.labels[0]} has {left} of its {length} days left, so only that share of its demand and of the lines' "
        "time counts.",
        Remedy("today", value=day(periods.edges[0]), when="For all of it"),
    )


def _in_buckets(items: ItemList, periods: DemandByPeriod, bucket: str) -> DemandByPeriod:
    """The demand summed into weeks or months.

    Weeks run from Monday, and belong to the month with most of their days.
    """
    setting = items.options.how_to_give("bucket", bucket)
    if periods.unit not in _SUMMED_INTO[bucket]:
        raise ListError(f"The demand is by the {periods.unit}, which cannot be summed into {bucket}s. Drop {setting}.")
    if not periods.edges:
        raise ListError(
            f"The {periods.unit}s have no dates, so {setting} cannot be used. Write them as 2027-01-31, or give the "
            f"first one's date with {items.options.how_to_give('today', 'DATE')}."
        )
    to_the_middle = timedelta(_days_to_the_middle(periods))
    days = [date.fromordinal(edge) + to_the_middle for edge in periods.edges[:-1]]
    if bucket == "week":
        stamps = [Stamp(bucket, middle.isocalendar().year, middle.isocalendar().week) for middle in days]
    else:
        stamps = [Stamp(bucket, middle.year, middle.month) for middle in days]
    timeline = timelines([{"ymd": stamp} for stamp in stamps], bucket, in_order=False)["ymd"]
    bucket_of = np.array(timeline.positions)[periods.periods]
    owners, buckets, amounts = summed_entries(periods.items, bucket_of, periods.amounts, len(timeline.labels))
    return DemandByPeriod(
        labels=timeline.labels,
        unit=bucket,
        per_year=times_a_year(bucket, setting, items.options),
        items=owners,
        periods=buckets,
        amounts=amounts,
        listed=periods.listed,
        starts=np.zeros_like(periods.starts),
        ends=np.full_like(periods.ends, len(timeline.labels)),
        edges=timeline.edges,
    )


def _days_to_the_middle(periods: DemandByPeriod) -> int:
    return 3 if periods.unit == "week" else 0


def _of_the_buckets(fine: DemandByPeriod, summed: DemandByPeriod) -> Iterator[Message]:
    whole_weeks = f", each in the {summed.unit} that has most of its days" if fine.unit == "week" else ""
    span = f"{counted(len(summed.labels), summed.unit)}, {summed.labels[0]} to {summed.labels[-1]}"
    yield reading("buckets", f"The {fine.unit}s are summed into {span}{whole_weeks}.")
    parts, spare_days = [], _days_to_the_middle(fine)
    if fine.edges[0] - summed.edges[0] > spare_days:
        parts.append(f"{summed.labels[0]} has demand only from {day(fine.edges[0])}")
    if summed.edges[-1] - fine.edges[-1] > spare_days:
        parts.append(f"{summed.labels[-1]} has demand only up to {day(fine.edges[-1] - 1)}")
    if parts:
        text = f"Part of a {summed.unit}: {', and '.join(parts)}."
        yield warning("partial_period", text, share=len(parts) / len(summed.labels))
