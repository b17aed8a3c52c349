"""A planner's loop through the command line: plan, load the copy as the master, add months, and plan again."""

import csv
import io
from contextlib import redirect_stderr
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from xlfuncs.cli import main

TARGET = ("--set", "service_level=95%")
POLICY = ("Current lot", "Reorder point", "Safety stock")


class Kind(NamedTuple):
    """A kind of made-up list."""

    # The least and most units a month.
    rates: tuple[float, float] = (20, 2000)
    # How much a month's rate varies, as a share of it, on top of Poisson's counts.
    spread: float = 0.25
    # The mean units in an order.
    lump: float = 1
    # How far the season swings either way.
    season: float = 0
    months: int = 24
    per_year: int = 12
    lead_days: tuple[int, ...] = (7, 14, 30, 60)
    flags: tuple[str, ...] = TARGET

    def periods(self, months):
        return round(months * self.per_year / 12)


KINDS = {
    "fast, 24 months": Kind(),
    "fast, 12 months": Kind(months=12),
    "fast, 36 months": Kind(months=36),
    "fast, varying by 40%": Kind(spread=0.4),
    "Poisson, 5 to 500 a month": Kind(rates=(5, 500), spread=0),
    "slow, 0.5 to 5 a month": Kind(rates=(0.5, 5), spread=0),
    "lumpy, 1 to 10 orders a month": Kind(rates=(10, 100), lump=10, spread=0),
    "seasonal, 24 months": Kind(season=0.5, spread=0.15),
    "seasonal, 12 months": Kind(season=0.5, spread=0.15, months=12),
    "by the week": Kind(per_year=52, spread=0.15),
    "a daily ledger, 18 months": Kind(per_year=365, rates=(10, 300), spread=0.15, months=18),
    "a fill rate": Kind(flags=("--set", "fill_rate=98%")),
    "no target": Kind(flags=()),
    "no lead times": Kind(lead_days=(), flags=()),
}


def steady_shares(folder, kind, seed, count, months):
    """After a whole plan is loaded, the share of rows that are listed or rewritten in each of the next months."""
    rng = np.random.default_rng(seed)
    planner = Planner(folder, kind, demand_of(kind, rng, count, months), rng)
    planner.load(0)
    return [np.logical_or(*planner.load(month + 1, "--changes-only")).mean() for month in range(months)]


def doubled_share(folder, kind, seed, count):
    """A fifth of the items double for four months. The share of them that are rewritten, and that of the others."""
    rng, doubled = np.random.default_rng(seed), np.arange(count) % 5 == 0
    planner = Planner(folder, kind, demand_of(kind, rng, count, 4, doubled), rng)
    planner.load(0)
    rewritten, _ = planner.load(4, "--changes-only")
    return rewritten[doubled].mean(), rewritten[~doubled].mean()


def demand_of(kind, rng, count, later, doubled=False):
    """Items by periods, for `later` months past the history. In those, the `doubled` items sell twice as much."""
    periods, in_a_month = kind.periods(kind.months + later), kind.per_year / 12
    rate = np.exp(rng.uniform(*np.log(kind.rates), (count, 1))) / in_a_month
    rate = rate * (1 + kind.season * np.sin(2 * np.pi * (np.arange(periods) / kind.per_year + rng.random((count, 1)))))
    rate[:, kind.periods(kind.months) :] *= 1 + np.reshape(doubled, (-1, 1))
    if kind.spread:
        shape = 1 / (kind.spread**2 * in_a_month)
        rate = rate * rng.gamma(shape, 1 / shape, rate.shape)
    orders = rng.poisson(rate / kind.lump)
    return orders + rng.negative_binomial(np.maximum(orders, 1), 1 / kind.lump) * (orders > 0)


class Planner:
    """Keeps a master in a folder, and loads each copy over it."""

    def __init__(self, folder, kind, demand, rng, policy=POLICY):
        self.folder, self.kind, self.demand = folder, kind, demand
        self.names = [f"P{index:04}" for index in range(len(demand))]
        columns = {
            "Item": self.names,
            "Setup cost": rng.integers(20, 200, len(demand)),
            "Holding cost per year": np.exp(rng.uniform(-1, 3, len(demand))).round(2),
        }
        if kind.lead_days:
            columns["Lead time (days)"] = rng.choice(kind.lead_days, len(demand))
        columns |= {header: [0] * len(demand) for header in policy}
        self._save("master.csv", [list(columns), *zip(*columns.values(), strict=True)])

    def load(self, later, *flags):
        """Plans with `later` more months of history. Returns which rows the copy changed, and which are on Changes."""
        today = self._save_history(self.kind.periods(self.kind.months + later))
        master, sales, copy, changes = (self.folder / f"{name}.csv" for name in ("master", "sales", "copy", "changes"))
        command = ["report", master, sales, "--today", today, "--write-back", copy, "--table", "changes", "-o", changes]
        with redirect_stderr(io.StringIO()) as said:
            code = main([*map(str, command), *self.kind.flags, *flags])
        self.said = said.getvalue()
        assert code < 2, self.said
        rewritten = np.array(master.read_text().splitlines()[1:]) != np.array(copy.read_text().splitlines()[1:])
        copy.replace(master)
        with changes.open(encoding="utf-8-sig") as file:
            self.changes = {row["item"]: row for row in csv.DictReader(file)}
        return rewritten, np.isin(self.names, list(self.changes))

    def _save_history(self, periods):
        """Days are saved as a ledger, and longer periods across. Returns the day after the last."""
        if self.kind.per_year == 12:
            days = [date(2018 + month // 12, month % 12 + 1, 1) for month in range(periods + 1)]
        else:
            step = timedelta(round(365 / self.kind.per_year))
            days = [date(2018, 1, 1) + step * period for period in range(periods + 1)]
        demand = self.demand[:, :periods]
        if self.kind.per_year == 365:
            sales = zip(*np.nonzero(demand), strict=True)
            rows = [["Date", "Item", "Quantity"], *([days[day], self.names[i], demand[i, day]] for i, day in sales)]
        else:
            rows = [["Item", *days[:-1]], *([name, *row] for name, row in zip(self.names, demand, strict=True))]
        self._save("sales.csv", rows)
        return days[-1]

    def _save(self, name, rows):
        with (self.folder / name).open("w", newline="") as file:
            csv.writer(file).writerows(rows)
