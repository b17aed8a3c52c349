"""What timing the runs adds to a schedule of 300 items on three lines. Times are CPU seconds."""

import time
from collections.abc import Iterator

import numpy as np
from support.by_day import month_names
from support.plans import cases

import xlfuncs
from xlfuncs.planning.schedule import choosing

_SHAPES = (
    ("no lead times, and the case's own stock", False, (0, 0)),
    ("lead times of up to 3 weeks, and stock for 5 to 30 days more", True, (5, 30)),
    ("the same, with no stock to spare", True, (0, 0)),
)


def _listed(with_lead_times: bool, spare_days: tuple[int, int]) -> list[dict]:
    """The 300-item case of tests/data/plans/capacity.json, with dates. Its stock covers the lead time and more."""
    case, random = cases("capacity")[-1], np.random.default_rng(1)
    rows = []
    for row, demand in zip(case["rows"], case["monthly_demand"], strict=True):
        days = int(random.integers(0, 22)) * with_lead_times
        stock = row.get("on_hand", 0) + round(demand[0] * (days + random.uniform(*spare_days)) / 31)
        fields = {name.replace("setup_time", "setup_time (years)"): value for name, value in row.items()}
        rows.append(
            fields
            | {"lead_time (days)": days, "on_hand": stock}
            | dict(zip(month_names(len(demand)), demand, strict=True))
        )
    return rows


def measure() -> Iterator[str]:
    yield "| 300 × 26 | by period | timing | added | items resized | items short |\n|---|---|---|---|---|---|"
    timing_of, spent = choosing.timing_of, []

    def timed(*arguments: object) -> object:
        start = time.process_time()
        timing = timing_of(*arguments)
        timing.shortages  # noqa: B018
        spent.append(time.process_time() - start)
        return timing

    choosing.timing_of = timed
    for name, *shape in _SHAPES:
        rows, start = _listed(*shape), time.process_time()
        kinds = xlfuncs.schedule_list(rows, today="2027-01-01", together=True).messages["kind"].tolist()
        rest = time.process_time() - start - spent[-1]
        yield (
            f"| {name} | {rest:.1f} s | {spent[-1]:.2f} s | {spent[-1] / rest:.0%} | "
            f"{kinds.count('resized_for_timing')} | {kinds.count('runs_out')} |"
        )
    choosing.timing_of = timing_of
