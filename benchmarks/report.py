"""The whole report command, against polars only reading that list and writing that Plan table."""

import logging
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import polars as pl
from lists import item_list

# Each runs in a process of its own, so that its peak memory is its own.
_PEAK = "; print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
_OURS = "import sys, xlfuncs.cli; sys.argv.insert(1, 'report'); assert xlfuncs.cli.as_a_program() == 0" + _PEAK
# polars is timed inside its process, so its start and its loading of the Plan are not held against it.
_POLARS = (
    "import time, polars, fastexcel, xlsxwriter; plan = "
    "polars.read_parquet('plan.parquet'); start = time.perf_counter();"
    "polars.read_excel('list.xlsx'); plan.write_excel('polars.xlsx'); print(time.perf_counter() - start)"
)
_RUNS = 3
# It remarks on every empty column.
logging.getLogger("fastexcel").setLevel(logging.ERROR)


def _printed(folder: Path, program: str, *arguments: str) -> float:
    return float(
        subprocess.run([sys.executable, "-c", program, *arguments], cwd=folder, capture_output=True, check=True).stdout
    )


def timed_report(folder: Path, *arguments: str, runs: int = _RUNS) -> tuple[float, float]:
    """Seconds from the process's start to its end, and its peak megabytes."""

    def once() -> tuple[float, float]:
        start, kilobytes = time.perf_counter(), _printed(folder, _OURS, *arguments)
        return time.perf_counter() - start, kilobytes / 1e3

    return min(once() for _ in range(runs))


def _history(rows: int, items: int) -> pl.DataFrame:
    random = np.random.default_rng(1)
    days = np.datetime64("2026-01-01") + random.integers(0, 365, rows)
    codes = np.char.add("P", random.integers(0, items, rows).astype(str))
    return pl.DataFrame(
        {
            "Date": days,
            "Item": codes,
            "Branch": random.choice(["North", "South"], rows),
            "Quantity": random.integers(1, 99, rows),
        }
    )


def ledger(rows: int, items: int, days: int = 365) -> pl.DataFrame:
    """As SAP lists movements: type 261 is an issue to an order, with a minus sign, and 101 a receipt."""
    random = np.random.default_rng(1)
    item, is_receipt = random.integers(0, items, rows), random.random(rows) < 0.1
    # One document in twenty has a second line.
    documents = 4_900_000_000 + np.cumsum(random.random(rows) < 0.95)
    return pl.DataFrame(
        {
            "Posting Date": np.datetime64("2027-01-01") - days + np.sort(random.integers(0, days, rows)),
            "Movement Type": np.where(is_receipt, "101", "261"),
            "Material Document": documents.astype(str),
            "Material": np.char.add("P", item.astype(str)),
            "Material Description": np.char.add("Hex bolt, zinc plated, pattern ", item.astype(str)),
            "Plant": random.choice(["1000", "2000"], rows),
            "Quantity": random.integers(1, 99, rows) * np.where(is_receipt, 9, -1),
            "Base Unit of Measure": np.where(item % 10, "EA", "KG"),
        }
    )


def measure() -> Iterator[str]:
    yield "| list | xlfuncs | peak memory | polars | ratio |\n|---|---|---|---|---|"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        item_list(200).write_excel(folder / "list.xlsx")
        yield "| 200 items, xlsx | {:.2f} s | {:,.0f} MB | | |".format(*timed_report(folder, "list.xlsx", runs=5))
        for count in (5_000, 50_000, 500_000):
            runs = _RUNS if count < 100_000 else 1
            item_list(count).write_excel(folder / "list.xlsx")
            ours, memory = timed_report(folder, "list.xlsx", runs=runs)
            plan = pl.read_excel(folder / "list_plan.xlsx", sheet_name="Plan", infer_schema_length=None)
            # Empty columns are not held against polars, since the report writes no cells for them.
            plan.select(each.name for each in plan if each.count()).write_parquet(folder / "plan.parquet")
            theirs = min(_printed(folder, _POLARS) for _ in range(runs))
            yield f"| {count:,} items, xlsx | {ours:.2f} s | {memory:,.0f} MB | {theirs:.2f} s | {ours / theirs:.2f} |"
        item_list(500_000).write_csv(folder / "list.csv")
        yield "| 500,000 items, CSV | {:.2f} s | {:,.0f} MB | | |".format(*timed_report(folder, "list.csv", runs=1))
        costs = ("--set", "setup_cost=90", "--set", "holding_cost=4")
        for kind, make, rows in (("history", _history, 1_048_575), ("ledger", ledger, 1_000_000)):
            table = make(rows, 20_000)
            table.write_excel(folder / f"{kind}.xlsx")
            table.write_csv(folder / f"{kind}.csv")
            for ending in ("xlsx", "csv"):
                seconds, memory = timed_report(folder, f"{kind}.{ending}", *costs, runs=1)
                yield f"| a {kind} of {rows:,} rows, {ending} | {seconds:.2f} s | {memory:,.0f} MB | | |"
