"""Small parts of a schedule for HiGHS to decide again, while the rest stays as it is.

    window   a few periods in a row
    share    the part of one period's need that is made in a given period; see form.py
    regret   what a decision costs an item above its best schedule; see regrets.py

Source: derived here.
"""

import math

import numpy as np

from ...fields import Mask, Numbers
from .form import Choices, Goal, best_lots, shares_of
from .line import Line
from .regrets import Regrets

# The periods in a window, and those that it shares with the next.
_WIDTH = 8
_OVERLAP = 3
# The most set-ups that one solve decides, since HiGHS' time grows steeply with them, and the most items that it has.
_FREE_SETUPS = 28
_MOST_ITEMS = 30
# One solve stops after so many nodes, or within this share of the best.
_NODES = 30
_GAP = 2e-4
# A share is left out if its regret is more than this many of the line's typical costs.
_SHARE_REGRET = 0.7
# This many typical costs are added to each set-up's regret, so that chance decides among the small ones.
_SMALL_REGRET = 0.02


def windows(periods: int) -> list[slice]:
    """Overlapping stretches that cover the periods, the latest first, since overload moves towards the start."""
    last = max(periods - _WIDTH, 0)
    starts = np.linspace(last, 0, math.ceil(last / (_WIDTH - _OVERLAP)) + 1).round().astype(int)
    return [slice(start, start + _WIDTH) for start in starts.tolist()]


def with_best_sizes(line: Line, lots: Numbers, regrets: Regrets) -> Numbers | None:
    """The lots at their best sizes, keeping the same set-ups and numbers of packs. None if HiGHS finds none."""
    choices = Choices(lots > 0, lots > 0, _likely_shares(line, lots, regrets.share), lots)
    return best_lots(line, choices, Goal(np.inf, line.overload_price()), _NODES, _GAP).lots


def with_best_packs(line: Line, lots: Numbers) -> Numbers | None:
    """The lots at their best sizes and numbers of packs, keeping the same set-ups. None if HiGHS finds none."""
    choices = Choices.every(line)._replace(forced=lots > 0, allowed=lots > 0)
    return best_lots(line, choices, Goal(np.inf, line.overload_price()), _NODES, _GAP).lots


def replanned(
    line: Line, lots: Numbers, regrets: Regrets, window: slice, seed: int, lessen_overload: bool
) -> Numbers | None:
    """The lots after the window's most doubtful set-ups are decided again, or None if nothing better is found."""
    random, is_set_up = np.random.default_rng(seed), lots > 0
    regret: Numbers = np.where(is_set_up, regrets.without_setup, regrets.with_setup)
    regret += _SMALL_REGRET * line.typical_cost()
    # On a line with overload, the prices have been a poor guide to the periods that have it.
    regret = np.where(is_set_up & (line.overload(lots) > 0), regret / 4, regret)
    doubts = np.full(lots.shape, np.inf)
    doubts[:, window] = (regret * random.uniform(0.3, 1, lots.shape))[:, window]
    is_free = np.isfinite(doubts) & (doubts <= np.sort(doubts, axis=None)[:_FREE_SETUPS][-1])
    items = np.sort(np.argsort(doubts.min(axis=1), kind="stable")[:_MOST_ITEMS])
    part, part_lots, is_free = line.part(items, lots), lots[items], is_free[items]
    packs = part_lots.copy()
    packs[is_free.any(axis=1), max(window.start - _OVERLAP, 0) : window.stop + _OVERLAP] = np.nan
    shares = _likely_shares(part, part_lots, regrets.share[items])
    overload = float(line.overload(lots).sum())
    price = line.overload_price() if lessen_overload and overload else 0
    if price:
        # Any cost is worth paying to lessen an overload, so regret rules out no share that is made in the window.
        shares[:, window, : window.stop + _OVERLAP] = True
    choices = Choices((part_lots > 0) & ~is_free, (part_lots > 0) | is_free, shares, packs)
    cutoff = part.costs(part_lots).sum() + price * overload - 1e-4 * line.typical_cost()
    better = best_lots(part, choices, Goal(overload, price, cutoff), _NODES, _GAP).lots
    if better is None:
        return None
    lots = lots.copy()
    lots[items] = better
    return lots


def _likely_shares(line: Line, lots: Numbers, regret: Numbers) -> Mask:
    """The shares that a solve may use: those of low regret, those in use, and those that stretch a lot a period."""
    used = shares_of(line, lots)
    shares = used | (regret < _SHARE_REGRET * line.typical_cost())
    shares[:, :, 1:] |= used[:, :, :-1]
    return shares
