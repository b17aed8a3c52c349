"""The schedule that fits its lines, beside plain HiGHS on the plant-location form. Times are CPU seconds.

XLFUNCS_TRIGEIRO names a folder of lists by month, with their optimal costs in optima.json.
"""

import csv
import json
import multiprocessing
import os
import resource
import time
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.optimize import milp
from support.capacity import model_of, packed_list, random_list
from support.plans import cases

from xlfuncs.model.schedule.together import Fitted, fit_lines
from xlfuncs.model.schedule.together.highs import silence

_CLOSE = 0.004
_PLAIN_SECONDS = 120
# Items, periods, lines, the share of the time that running takes, and whether lots have limits.
_SIZES = {
    "300 × 26, three lines, with limits": (300, 26, 3, 0.9, True),
    "300 × 26, three lines that cannot fit": (300, 26, 3, 1.0, False),
    "1,150 × 26, one line": (1150, 26, 1, 0.92, False),
    "283 × 106, one line": (283, 106, 1, 0.92, False),
    "283 × 106, one line, with limits": (283, 106, 1, 0.92, True),
    "100 × 26, five lines": (100, 26, 5, 0.85, False),
}
# Items, periods, the share of the time that running and set-ups take, and the pack size.
_PACKED = {
    "7 × 12 with packs, 96% full": (7, 12, 0.96, 100),
    "7 × 12 with packs, 105% full": (7, 12, 1.05, 100),
}


def _read(path: Path) -> tuple[list[dict], np.ndarray]:
    header, *rows = csv.reader(path.read_text().splitlines())
    names = [name.split()[0] for name in header[2:6]]
    items = [{"line": row[1], **dict(zip(names, map(float, row[2:6]), strict=True))} for row in rows]
    return items, np.array([row[6:] for row in rows], float)


def _plain(items: list[dict], demand: np.ndarray, target: float) -> tuple[bool, float]:
    """Whether HiGHS reaches the target, and when. It is told the target, and proves nothing."""
    count, periods = demand.shape
    setup, holding, rate, setup_time = (
        np.array([item[name] for item in items])
        for name in ("setup_cost", "holding_cost", "production_rate", "setup_time")
    )
    item, made, needed = np.nonzero(np.triu(np.ones((count, periods, periods))) * demand[:, None, :])
    units, shares = demand[item, needed], np.arange(len(item))

    def by_share(values: np.ndarray, rows: np.ndarray, height: int) -> sparse.coo_matrix:
        return sparse.coo_matrix((values, (rows, shares)), (height, len(shares)))

    ones, due = np.ones(len(shares)), (demand > 0).ravel()
    matrix = sparse.bmat(
        [
            [by_share(ones, item * periods + needed, demand.size), None],
            [sparse.identity(len(shares)), -by_share(ones, item * periods + made, demand.size).T],
            [by_share(12 * units / rate[item], made, periods), sparse.kron(12 * setup_time, sparse.identity(periods))],
        ]
    )
    low = np.concatenate([due, np.full(len(shares) + periods, -np.inf)])
    high = np.concatenate([due, np.zeros(len(shares)), np.ones(periods)])
    start = time.process_time()
    with warnings.catch_warnings(), silence():
        # scipy warns that it hands objective_target to HiGHS unchecked.
        warnings.simplefilter("ignore")
        found = milp(
            np.concatenate([units * holding[item] / 12 * (needed - made), np.repeat(setup, periods)]),
            integrality=np.arange(matrix.shape[1]) >= len(shares),
            bounds=(0, 1),
            constraints=(matrix, low, high),
            options={"objective_target": target, "time_limit": _PLAIN_SECONDS},
        )
    return found.status == 0 or "target" in found.message.lower(), time.process_time() - start


def _ours(items: list[dict], demand: np.ndarray) -> tuple[float, Fitted, float]:
    """The cost, the schedule, and the time, which includes planning each item alone."""
    start = time.process_time()
    problem, alone, lines = model_of(items, demand)
    fitted = fit_lines(problem, alone, lines)
    return problem.cost(fitted.make).sum(), fitted, time.process_time() - start


def _trigeiro(folder: Path) -> Iterator[str]:
    yield "| list | above the optimum | stated gap | time | plain HiGHS to 0.4% |\n|---|---|---|---|---|"
    ours = theirs = 0.0
    for name, optimum in json.loads((folder / "optima.json").read_text())["optimal_cost"].items():
        items, demand = _read(folder / name)
        cost, fitted, seconds = _ours(items, demand)
        assert not fitted.overload.any()
        is_reached, plain = _plain(items, demand, optimum * (1 + _CLOSE))
        ours, theirs = ours + seconds, theirs + plain
        yield (
            f"| {Path(name).stem} | {max(cost / optimum - 1, 0):.2%} | {1 - fitted.bound / cost:.2%} | "
            f"{seconds:.1f} s | {'' if is_reached else 'over '}{plain:.1f} s |"
        )
    yield f"| all | | | {ours:.1f} s | {theirs:.1f} s |\n"


def _at_size(name: str) -> str:
    if name in _SIZES:
        items, demand = random_list(np.random.default_rng(1), *_SIZES[name])
    elif name in _PACKED:
        items, demand = packed_list(np.random.default_rng(0), *_PACKED[name])
    else:
        case = cases("capacity")[-1]
        items, demand = case["rows"], case["monthly_demand"]
    cost, fitted, seconds = _ours(items, demand)
    overload = "none"
    if fitted.overload.any():
        overload = f"{12 * fitted.overload.sum():.3f}; at least {12 * fitted.least_overload.sum():.3f}"
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return f"| {name} | {1 - fitted.bound / cost:.2%} | {overload} | {seconds:.1f} s | {megabytes:.0f} MB |"


def measure() -> Iterator[str]:
    yield "| items × periods | stated gap | overload, in periods | time | peak memory |\n|---|---|---|---|---|"
    # A new process for each, since HiGHS' memory shows only in the peak of the whole process.
    with multiprocessing.get_context("fork").Pool(1, maxtasksperchild=1) as pool:
        yield from pool.imap(_at_size, ["300 × 26, three lines", *_SIZES, *_PACKED])
    if folder := os.environ.get("XLFUNCS_TRIGEIRO"):
        yield ""
        yield from _trigeiro(Path(folder))
