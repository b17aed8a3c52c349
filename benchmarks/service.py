"""Safety stock from a history: its speed with the replay, and the service that it achieves on public histories.

XLFUNCS_HISTORIES names a folder of CSV files. Each has a row for each item: its name, then its demand under headers
such as 2024-01 for months, or 2024-01-31 for weeks and days.
"""

import csv
import os
import resource
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import numpy as np

import xlfuncs
from xlfuncs.commands.sources import Sources
from xlfuncs.lists.reader import read_list
from xlfuncs.model.service.replay import Replayer
from xlfuncs.model.service.spreads import periods_to_stand
from xlfuncs.options import Options
from xlfuncs.planning.planner import plan_of

# By periods a year: the lead time and the lot, in periods.
_LEAD, _LOT = {12: 2, 52: 3, 365: 14}, {12: 3, 52: 4, 365: 30}
_SIZES = ((12_500, 36), (50_000, 36), (100_000, 36), (1_000, 730), (4_000, 730), (8_000, 730))
_MOST_CUTS = 4
_TARGET = 0.95


def _plan(demand, headers, columns, **settings):
    table = {"Item": [f"I{i}" for i in range(len(demand))], **columns, **dict(zip(headers, demand.T, strict=True))}
    return xlfuncs.plan(table, setup_cost=50, holding_cost=2, **settings)


def _write_history(path: Path, count: int, periods: int) -> None:
    """Lumpy demand with lead times that differ by item, and by the day with a season."""
    random = np.random.default_rng(1)
    sizes = np.ceil(random.lognormal(random.normal(1, 1, (count, 1)), 0.7, (count, periods)))
    demand = sizes * (random.random((count, periods)) < random.uniform(0.1, 1, (count, 1)))
    if periods < 100:
        headers = [f"{2020 + month // 12}-{month % 12 + 1:02}" for month in range(periods)]
    else:
        headers = [str(date(2020, 1, 1) + timedelta(day)) for day in range(periods)]
        demand = np.round(demand * (1 + 0.4 * np.sin(np.arange(periods) * 2 * np.pi / 365)))
    lot = np.ceil(demand.mean(axis=1) * periods / 12) + 1
    columns = {"Item": np.arange(count), "Setup cost": 50, "Holding cost": 2, "Unit cost": 10, "Fill rate (%)": 95}
    columns |= {"Lead time (days)": random.integers(5, 60, count), "Current lot": lot, "Reorder point": lot // 2}
    table = np.column_stack([*np.broadcast_arrays(*columns.values()), demand])
    np.savetxt(path, table, "%d", ",", header=",".join([*columns, *headers]), comments="")


def _timed(path: Path) -> tuple[float, float, float]:
    """Seconds to read the list, seconds to plan it, and the process's peak megabytes."""
    start, sources = time.perf_counter(), Sources([path])
    items = read_list([partial(sources.open, path)], Options(), sources)
    middle = time.perf_counter()
    plan = plan_of(items)
    end = time.perf_counter()
    assert np.isfinite(plan.figures["replayed_fill_rate"]).mean() > 0.9
    return middle - start, end - middle, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e3


def _speed() -> Iterator[str]:
    yield "| history | reading its CSV | lots, forecast, safety stock and the replay | peak memory of both |"
    yield "|---|---|---|---|"
    for count, periods in _SIZES:
        # Each step has a process of its own, so that the peak memory is the plan's and it waits for scipy to load.
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "history.csv"
            _in_a_process(_write_history, path, count, periods)
            reading, planning, memory = _in_a_process(_timed, path)
        unit = "months" if periods < 100 else "days"
        yield f"| {count:,} items × {periods} {unit} | {reading:.1f} s | {planning:.1f} s | {memory:,.0f} MB |"


def _in_a_process(work, *arguments):
    with ProcessPoolExecutor(1, get_context("fork")) as pool:
        return pool.submit(work, *arguments).result()


def _achieved(demand, headers, per_year, target: str, method: str) -> float:
    """Plans at up to four cuts in the later half of the history, and replays the horizon after each."""
    horizon, missed, chances = periods_to_stand(per_year), 0.0, 0.0
    for cut in range(len(headers) - horizon, len(headers) // 2 - 1, -horizon)[:_MOST_CUTS]:
        sold = demand[demand[:, :cut].any(axis=1), : cut + horizon]
        lead = np.full(len(sold), float(_LEAD[per_year]))
        lot = np.maximum(np.round(sold[:, :cut].mean(axis=1) * _LOT[per_year]), 1)
        columns = {"Lead time (years)": lead / per_year, "min_lot": lot, "max_lot": lot}
        plan = _plan(sold[:, :cut], headers[:cut], columns, safety=method, **{target: _TARGET})
        outcome = Replayer(sold, cut, lead, 0 * lead).outcome(np.nan_to_num(plan["reorder_point"]), lot)
        missed += (outcome.units_short if target == "fill_rate" else outcome.late_lots).sum()
        chances += (outcome.units_wanted if target == "fill_rate" else outcome.lots).sum()
    return 1 - missed / chances if chances else np.nan


def _service(folder: Path) -> Iterator[str]:
    yield "| history | size | fill rate | by the normal formula | service level | by the normal formula |"
    yield "|---|---|---|---|---|---|"
    for path in sorted(folder.glob("*.csv")):
        (_, *headers), *rows = csv.reader(path.read_text().splitlines())
        demand = np.maximum(np.array([row[1:] for row in rows], float), 0)
        days = (np.datetime64(headers[1], "D") - np.datetime64(headers[0], "D")).astype(int)
        per_year, unit = {1: (365, "days"), 7: (52, "weeks")}.get(int(days), (12, "months"))
        found = (
            f"{_achieved(demand, headers, per_year, target, method):.1%}"
            for target in ("fill_rate", "service_level")
            for method in ("history", "normal")
        )
        yield f"| {path.stem} | {len(rows):,} × {len(headers)} {unit} | {' | '.join(found)} |"


def measure() -> Iterator[str]:
    if folder := os.environ.get("XLFUNCS_HISTORIES"):
        yield from _service(Path(folder))
    else:
        yield from _speed()
