"""The whole report command on a ledger of a million rows, from dense to sparse, alone and with an item master."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import polars as pl
from report import ledger, timed_report

_ROWS = 1_000_000
# Items, and years by the day.
_SHAPES = ((2_000, 3), (20_000, 1), (20_000, 3), (80_000, 1), (80_000, 3))
_SETTINGS = ("--set", "setup_cost=90", "--set", "holding_cost=4", "--today", "2027-01-01")


def _master(codes: pl.Series) -> pl.DataFrame:
    """It gives what safety stock, orders and the replay need."""
    random, count = np.random.default_rng(1), len(codes)
    stock, lead_time = random.integers(0, 2000, count), random.integers(5, 60, count)
    return pl.DataFrame({"Material": codes, "On hand": stock, "Lead time (days)": lead_time, "Service level": 0.95})


def _row(items: int, years: int) -> str:
    with tempfile.TemporaryDirectory() as name:
        folder, table = Path(name), ledger(_ROWS, items, 365 * years)
        issued = table.filter(pl.col("Quantity") < 0)["Material"].unique().sort()
        _master(issued).write_csv(folder / "master.csv")
        # An item with receipts alone has no demand, and would end the command with an error code.
        table.filter(pl.col("Material").is_in(issued.to_list())).write_csv(folder / "ledger.csv")
        runs = [
            timed_report(folder, *files, *_SETTINGS, "-o", f"plan.{ending}", runs=1)
            for files in (["ledger.csv"], ["ledger.csv", "master.csv"])
            for ending in ("csv", "xlsx")
        ]
    return f"| {items:,} × {years} | " + " | ".join("{:.1f} s, {:,.0f} MB".format(*run) for run in runs) + " |"


def measure() -> Iterator[str]:
    yield "| items × years | alone, to CSV | alone, to xlsx | with a master, to CSV | with a master, to xlsx |"
    yield "|---|---|---|---|---|"
    for items, years in _SHAPES:
        yield _row(items, years)
