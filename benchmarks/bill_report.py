"""The whole report command over 50,000 items and a bill of 200,000 rows, four levels deep."""

import tempfile
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np
import polars as pl
from report import timed_report

# Where each level's items begin. The first 10,000 are finished products, and the last 25,000 are bought.
_LEVELS, _ITEMS, _ROWS_A_PARENT = (0, 10_000, 16_000, 21_000, 25_000), 50_000, 8
_SETTINGS = ("--set", "setup_cost=90", "--set", "holding_rate=20%", "--today", "2027-01-01")


def write_files(folder: Path) -> None:
    random, codes = np.random.default_rng(1), np.char.add("P", np.arange(_ITEMS).astype(str))
    parents = np.repeat(np.arange(_LEVELS[-1]), _ROWS_A_PARENT)
    lowest = np.concatenate([np.full((end - start) * _ROWS_A_PARENT, end) for start, end in pairwise(_LEVELS)])
    # Each of a parent's rows draws from its own part of the lower items, so that no pair comes twice.
    width = (_ITEMS - lowest) // _ROWS_A_PARENT
    components = lowest + np.arange(len(parents)) % _ROWS_A_PARENT * width + random.integers(0, width)
    bill = {"Parent": codes[parents], "Component": codes[components], "Quantity": random.integers(1, 5, len(parents))}
    pl.DataFrame(bill).write_csv(folder / "bill.csv")
    master = pl.DataFrame(
        {
            "Item": codes,
            "Unit cost": random.integers(1, 200, _ITEMS),
            "On hand": random.integers(0, 2000, _ITEMS),
            "Lead time (days)": random.integers(5, 60, _ITEMS),
            "Service level": 0.95,
        }
    )
    master.write_csv(folder / "master.csv")
    # The few lower items that no parent drew are sold as they are.
    is_sold = ~np.isin(np.arange(_ITEMS), components)
    monthly = random.integers(10, 500, _ITEMS)
    yearly = pl.Series("Annual demand", np.where(is_sold, 12 * monthly, np.nan), nan_to_null=True)
    master.with_columns(yearly).write_csv(folder / "demand.csv")
    months = [f"{year}-{month:02}" for year in (2024, 2025, 2026) for month in range(1, 13)]
    sales = {month: random.poisson(monthly[is_sold]) for month in months}
    pl.DataFrame({"Item": codes[is_sold], **sales}).write_csv(folder / "sales.csv")


def measure() -> Iterator[str]:
    yield "| the products' demand | to CSV | to xlsx |"
    yield "|---|---|---|"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_files(folder)
        for title, files in (("a column", ["demand.csv"]), ("36 months", ["master.csv", "sales.csv"])):
            runs = [
                timed_report(folder, *files, "bill.csv", *_SETTINGS, "-o", f"plan.{ending}", runs=1)
                for ending in ("csv", "xlsx")
            ]
            yield f"| {title} | " + " | ".join("{:.1f} s, {:,.0f} MB".format(*run) for run in runs) + " |"
