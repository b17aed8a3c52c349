"""The best of two schedules, piece by piece.

A cell is one item in one period, and its level is all that has been made by then. Where two schedules' levels differ,
cells are tied to their neighbours in time, by the lot between them, and to the cells of the stock that they draw on.
Cells that are tied form a piece. A piece can be taken from either schedule whatever is done with the others, and the
costs add up. So one trial schedule tests as many changes as it has pieces.

Source: partition crossover (Whitley, Hains and Howe, 2009); its form for lots is derived here.
"""

from typing import NamedTuple

import numpy as np

from ....arrays import Floats
from ..problem import ROUNDING
from .group import Group, joined
from .quick import before


class Plan(NamedTuple):
    """Lots that keep every limit, and each item's cost under them."""

    make: Floats
    costs: Floats


def mixed(group: Group, plan: Plan, trial: Floats, allowance: float = 0) -> Plan:
    """The plan with each piece of the trial that is cheaper, or dearer by less than `allowance` of a usual set-up.

    The trial need not keep the limits: pieces that break one are left out.
    """
    make, bill = plan.make, group.bill
    trial = np.where(np.isnan(trial), make, trial)
    rise, setups = np.cumsum(trial - make, axis=1), (trial > 0).astype(float) - (make > 0)
    differs = np.abs(rise) > ROUNDING / 100 * make.sum(axis=1, keepdims=True)
    # A lot too small to move a level still has a set-up.
    differs |= (setups != 0) & (before(differs) == 0)
    if not differs.any():
        return plan
    cell = np.arange(make.size).reshape(make.shape)
    in_time = cell[:, 1:][differs[:, 1:] & differs[:, :-1]]
    # A stock is a thing of its own, numbered after the cells, so that it ties nothing unless a level moves it.
    drawing = (cell[:, :1] + group.ends)[bill.parents]
    draws, own = differs.ravel()[drawing], cell[differs]
    ones = np.concatenate([in_time, own, drawing[draws]])
    others = np.concatenate([in_time - 1, own + make.size, cell[bill.components][draws] + make.size])
    piece, stock_piece = joined(2 * make.size, ones, others).reshape(2, *make.shape)

    # A lot belongs to the piece of its own cell, or else of the cell before it.
    lot_piece = piece.copy()
    lot_piece[:, 1:] = np.where(differs[:, :-1], piece[:, :-1], piece[:, 1:])
    of_setups, setup_costs = lot_piece[setups != 0], (group.setup * setups)[setups != 0]
    change = np.bincount(piece[differs], (group.echelon_carry * rise)[differs], 2 * make.size)
    change += np.bincount(of_setups, setup_costs, len(change))
    if allowance:
        moved = np.bincount(of_setups, np.abs(setup_costs), len(change))
        change -= allowance * moved / np.sqrt(np.bincount(of_setups, minlength=len(change)) + 1)
    is_taken = change < -1e-13 * np.abs(plan.costs).sum()
    for _ in range(2):
        if not is_taken.any():
            return plan
        lots = np.where(is_taken[lot_piece], trial, make)
        costs = group.chain.costs(lots)
        if np.isfinite(costs).all():
            return Plan(lots, costs)
        is_taken[stock_piece[np.isinf(costs)]] = False
    is_sound = np.isfinite(group.by_family(costs))[group.family]
    return Plan(np.where(is_sound[:, None], lots, make), np.where(is_sound, costs, plan.costs))


def cheaper(group: Group, plan: Plan, trial: Floats) -> Plan:
    """For each family, the cheaper of the plan and the whole of the trial, which need not keep the limits."""
    trial = np.where(np.isnan(trial), plan.make, trial)
    costs = group.chain.costs(trial)
    wins = (group.by_family(costs) < group.by_family(plan.costs))[group.family]
    return Plan(np.where(wins[:, None], trial, plan.make), np.where(wins, costs, plan.costs))


def best_of(group: Group, plan: Plan, trial: Floats) -> Plan:
    """The plan with the trial's cheaper pieces, or the whole trial where that is cheaper still."""
    # A shelf life ties periods that the pieces do not, so the whole may keep it where some of its pieces do not.
    return cheaper(group, mixed(group, plan, trial), trial)
