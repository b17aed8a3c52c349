"""The lots of all levels of a bill together, beside the usual rules and plain HiGHS. Times are CPU seconds.

XLFUNCS_BILLS names a folder with bills.json, whose cases have their `optimum` or `best_known` cost.
"""

import json
import multiprocessing
import os
import resource
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy import sparse
from scipy.optimize import milp
from support.levels import chain_of, chain_of_case, made_up_plant, with_limits, with_stock

from xlfuncs.model.schedule.levels import jointly
from xlfuncs.model.schedule.levels.chain import Chain, each_at_its_best, lot_for_lot
from xlfuncs.model.schedule.levels.group import Group
from xlfuncs.model.schedule.levels.prices import lots_at, rolled_up
from xlfuncs.model.schedule.together.highs import silence

_PLAIN_SECONDS = 60
# Items, periods, levels, and what is added to the plain plant.
_SIZES = {
    "500 × 52": (500, 52, 8, ()),
    "500 × 52, with stock and limits": (500, 52, 8, (with_stock, with_limits)),
    "20 × 12": (20, 12, 4, ()),
}


def _plain(chain: Chain) -> tuple[float, float]:
    """HiGHS' cost and bound from lots, stocks and set-ups, with the echelon demand left as the largest lot."""
    group, bill = Group(chain, chain.every_item), chain.bill
    each, size = sparse.identity(group.periods), chain.own_demand.size
    left = np.cumsum((chain.own_demand + bill.dependent(chain.own_demand))[:, ::-1], axis=1)[:, ::-1]
    takes = sparse.coo_matrix((bill.units, (bill.components, bill.parents)), (bill.count, bill.count))
    carried = sparse.kron(sparse.identity(bill.count), sparse.eye(group.periods, k=-1) - each)
    lots = sparse.identity(size)
    matrix = sparse.bmat([[lots - sparse.kron(takes, each), carried, None], [lots, None, -sparse.diags(left.ravel())]])
    demand = chain.own_demand.ravel()
    with silence():
        found = milp(
            np.concatenate([np.zeros(size), group.carry.ravel(), group.setup.ravel()]),
            integrality=np.repeat([0, 0, 1], size),
            bounds=(0, np.repeat([np.inf, np.inf, 1], size)),
            constraints=(matrix, np.append(demand, np.full(size, -np.inf)), np.append(demand, np.zeros(size))),
            options={"time_limit": _PLAIN_SECONDS},
        )
    return (np.inf, -np.inf) if found.x is None else (found.fun, found.mip_dual_bound)


def _ours(chain: Chain) -> tuple[float, float, float]:
    """The cost, the bound, and the time, which includes planning level by level."""
    start = time.process_time()
    make, bound = jointly(chain, chain.follow(each_at_its_best))
    return chain.costs(make).sum(), bound, time.process_time() - start


def _at_size(name: str) -> str:
    *size, features = _SIZES[name]
    random = np.random.default_rng(1)
    plant = made_up_plant(random, *size)
    for feature in features:
        plant = feature(random, plant)
    chain = chain_of(**plant)
    cost, bound, seconds = _ours(chain)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    group = Group(chain, chain.every_item)
    rules = chain.follow(lot_for_lot), chain.follow(each_at_its_best), lots_at(group, rolled_up(group))
    others = [chain.costs(make).sum() for make in rules] + [np.inf if features else _plain(chain)[0]]
    above = " | ".join(f"{other / cost - 1:+.1%}" if other < np.inf else "none" for other in others)
    return f"| {name} | {1 - bound / cost:.1%} | {seconds:.1f} s | {megabytes:.0f} MB | {above} |"


def _published(folder: Path) -> Iterator[str]:
    yield "| cases | against | cost, at worst | stated gap, at worst | longest time |\n|---|---|---|---|---|"
    rows = {}
    for case in json.loads((folder / "bills.json").read_text()):
        chain, against = chain_of_case(case), "optimum" if "optimum" in case else "best_known"
        cost, bound, seconds = _ours(chain)
        key = "{} × {}".format(*chain.own_demand.shape), against
        rows.setdefault(key, []).append((cost / case[against] - 1, 1 - bound / cost, seconds))
    for (size, against), figures in rows.items():
        above, gap, seconds = np.max(figures, axis=0)
        yield f"| {len(figures)} of {size} | {against} | {above:+.4%} | {gap:.2%} | {seconds:.1f} s |"


def measure() -> Iterator[str]:
    yield (
        "| items × periods | stated gap | time | peak memory | lot for lot | level by level | Blackburn–Millen | "
        f"plain HiGHS, {_PLAIN_SECONDS} s |\n|---|---|---|---|---|---|---|---|"
    )
    # A new process for each, since HiGHS' memory shows only in the peak of the whole process.
    with multiprocessing.get_context("fork").Pool(1, maxtasksperchild=1) as pool:
        yield from pool.imap(_at_size, _SIZES)
    if folder := os.environ.get("XLFUNCS_BILLS"):
        yield ""
        yield from _published(Path(folder))
