"""How long each line is open in each of a schedule's periods."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from ...arrays import indexes
from ...cellvalues import quote
from ...lists.apply.demand import DemandByPeriod
from ...lists.apply.item_list import ItemList, OpenTime
from ...lists.files.sheets import ListError
from ...lists.phrasing import counted, listed
from ...messages import Message, warning
from ...model.fields import Numbers
from .horizon import Horizon


def open_shares(items: ItemList, horizon: Horizon) -> tuple[Numbers, list[Message]]:
    """Lines by periods: the share of a whole period that is open. What no table gives is fully open, with a warning."""
    periods, lines = horizon.periods, items.labels.get("line", [])
    to_come = np.r_[horizon.first_share, np.ones(len(periods.labels) - 1)]
    shares, covered = np.zeros((2, len(lines), len(periods.labels)))
    for table in items.open_time:
        of_the_table, of_the_schedule = _overlaps(table, periods)
        shares += np.nan_to_num(table.years) @ of_the_table * periods.per_year
        shares += np.nan_to_num(table.shares) @ of_the_schedule * to_come
        covered += (np.isfinite(table.years) | np.isfinite(table.shares)) @ of_the_schedule
    covered_twice = np.argwhere(covered > 1 + 1e-9).tolist()
    if covered_twice:
        line, period = covered_twice[0]
        raise ListError(
            f"Line {quote(lines[line])} has two open times for {periods.labels[period]}, in "
            f"{listed([table.name for table in items.open_time])}. Keep one."
        )
    lacking = np.round(1 - covered, 9)
    return shares + lacking * to_come, list(_of_what_is_lacking(items, periods, lacking)) if items.open_time else []


def _overlaps(table: OpenTime, periods: DemandByPeriod) -> tuple[Numbers, Numbers]:
    """The table's periods by the schedule's: what they have in common, as a share of the first and of the second."""
    if table.timeline.edges and periods.edges:
        given, wanted = np.array(table.timeline.edges)[:, None], np.array(periods.edges)
        days = np.maximum(np.minimum(given[1:], wanted[1:]) - np.maximum(given[:-1], wanted[:-1]), 0)
        return days / np.diff(given, axis=0), days / np.diff(wanted)
    places: dict[str, list[int]] = {}
    for place, label in enumerate(table.timeline.labels):
        places.setdefault(_without_year(label), []).append(place)
    # With no year, the second January goes with the table's second, or else with its first again.
    same, seen = np.zeros((len(table.timeline.labels), len(periods.labels))), Counter[str]()
    for period, name in enumerate(map(_without_year, periods.labels)):
        if name in places:
            same[places[name][seen[name] % len(places[name])], period] = 1
            seen[name] += 1
    if not same.any() and table.timeline.unit != periods.unit:
        raise ListError(
            f"The periods of {table.name} ({table.timeline.describe()}) cannot be matched with the demand's, which "
            f"start with {periods.labels[0]}. Write both in one way, such as 2027-01."
        )
    return same, same


def _without_year(label: str) -> str:
    name, _, year = label.rpartition(" ")
    return name if len(year) == 4 and year.isdecimal() else label


def _of_what_is_lacking(items: ItemList, periods: DemandByPeriod, lacking: Numbers) -> Iterator[Message]:
    lines, is_absent = items.labels["line"], (lacking == 1).all(axis=1)
    if absent := [lines[line] for line in indexes(is_absent)]:
        text = f"Fully open, since no open time is given for these {periods.unit}s: {listed(absent)}."
        yield warning("no_open_time", text)
    if partly := indexes((lacking > 0).any(axis=1) & ~is_absent):
        gaps = indexes((lacking[partly] > 0).any(axis=0))
        yield warning(
            "no_open_time",
            f"Fully open where no open time is given: {listed([lines[line] for line in partly])}, in "
            f"{counted(len(gaps), periods.unit)}, first in {periods.labels[gaps[0]]}.",
        )
