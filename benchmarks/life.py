"""The rule for a stopped item and the estimate of a product's life: how often they are right, and their speed.

XLFUNCS_HISTORIES names a folder of real histories to try instead, in the form that benchmarks/service.py describes.
"""

import csv
import itertools
import math
import os
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from support.lives import KINDS, bursts, history

from xlfuncs.lists.apply.demand import DemandByPeriod
from xlfuncs.model.life.estimate import Verdict, life_of
from xlfuncs.model.life.silence import MonthlySales

_UNITS = {12: "month", 52: "week", 365: "day"}
# By periods a year.
_ITEMS = {12: 2000, 52: 2000, 365: 1000}
_YEARS = (2, 3, 6)


def _by_month(demand, per_year: int) -> MonthlySales:
    items, periods = np.nonzero(demand)
    labels, listed, starts = [""] * demand.shape[1], np.ones(len(demand), bool), np.zeros(len(demand), int)
    ends = np.full(len(demand), demand.shape[1])
    return DemandByPeriod(
        labels, _UNITS[per_year], per_year, items, periods, demand[items, periods], listed, starts, ends
    ).by_month


def _cases(random, kind: str, life: float, fades: bool) -> Iterator[MonthlySales]:
    """Histories of each length, with and without launches. Mixed items come by the week and the day too."""
    for years, launches, per_year in itertools.product(_YEARS, (False, True), _UNITS if kind == "mixed" else (12,)):
        demand, _ = history(random, _ITEMS[per_year], years, per_year, life, kind, launches, fades)
        yield _by_month(demand, per_year)


def _simulated() -> Iterator[str]:
    yield "| items | ending | life | histories | with an estimate | within 25% | lowest | highest | in its range |"
    yield "|---|---|---|---|---|---|---|---|---|"
    random = np.random.default_rng(1)
    for fades, kind, life in itertools.product((False, True), KINDS, (4, 12)):
        tried = [life_of(sales) for sales in _cases(random, kind, life, fades)]
        found = [each for each in tried if each.verdict is Verdict.ESTIMATED]
        years = np.array([each.years for each in found])
        covered = sum(each.range[0] <= life <= each.range[1] for each in found)
        yield (
            f"| {kind} | {'fading' if fades else 'abrupt'} | {life} | {len(tried)} | {len(found)} | "
            f"{(abs(years / life - 1) <= 0.25).sum()} | "
            f"{years.min():.1f} | {years.max():.1f} | {covered} |"
        )
    yield "\n| items that never end | histories | with an estimate | items taken to have stopped |\n|---|---|---|---|"
    immortal = {kind: list(_cases(random, kind, math.inf, False)) for kind in KINDS}
    immortal["in spells of 6 months"] = [_by_month(bursts(random, 2000, 12 * years), 12) for years in _YEARS]
    for kind, tried in immortal.items():
        estimates = sum(life_of(each).verdict is Verdict.ESTIMATED for each in tried)
        yield f"| {kind} | {len(tried)} | {estimates} | {np.mean([each.has_stopped.mean() for each in tried]):.2%} |"
    demand, _ = history(random, 50_000, 3, 12, 6)
    start = time.perf_counter()
    life_of(_by_month(demand, 12))
    yield f"\nThe rule and the estimate take {time.perf_counter() - start:.2f} s for 50,000 items by 36 months."


def _real(folder: Path) -> Iterator[str]:
    yield "| history | size | stopped | quiet | stopped a year earlier | sold again | share of the units | life |"
    yield "|---|---|---|---|---|---|---|---|"
    for path in sorted(folder.glob("*.csv")):
        (_, *headers), *rows = csv.reader(path.read_text().splitlines())
        demand = np.maximum(np.array([row[1:] for row in rows], float), 0)
        days = (np.datetime64(headers[1], "D") - np.datetime64(headers[0], "D")).astype(int)
        per_year = {1: 365, 7: 52}.get(int(days), 12)
        sales, last_year = _by_month(demand, per_year), demand[:, -per_year:].sum(axis=1)
        earlier, life = _by_month(demand[:, :-per_year], per_year).has_stopped, life_of(sales)
        said = f"{life.verdict.name.lower().replace('_', ' ')}: {life.endings} endings, {life.comebacks} came back"
        if life.verdict is Verdict.ESTIMATED:
            said += f"; {life.years:.1f} years ({life.range[0]:.1f} to {life.range[1]:.1f})"
        yield (
            f"| {path.stem} | {len(rows):,} × {len(headers)} {_UNITS[per_year]}s | {sales.has_stopped.sum()} | "
            f"{sales.is_quiet.sum()} | {earlier.sum()} | {(last_year[earlier] > 0).sum()} | "
            f"{last_year[earlier].sum() / last_year.sum():.2%} | {said} |"
        )


def measure() -> Iterator[str]:
    if folder := os.environ.get("XLFUNCS_HISTORIES"):
        yield from _real(Path(folder))
    else:
        yield from _simulated()
