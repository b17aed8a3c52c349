"""The search for one line's schedule.

A small line goes to HiGHS whole. A larger one gets prices and a bound, then schedules from the items taking turns,
and then HiGHS improves the best of those a few periods at a time. Whole packs make HiGHS slow on all but the
smallest lines, so a small line with packs gets its set-ups from splits.py, and HiGHS only sizes lots and gives a bound.

    price    a charge for a unit of the line's time in one period
    bound    a cost that no schedule can beat
    regret   what a decision costs an item above its best schedule; see regrets.py

Source: derived here.
"""

from collections.abc import Iterator

import numpy as np

from ...fields import Numbers
from .form import Choices, Goal, best_lots, quick_bound
from .line import NO_OVERLOAD, Line
from .prices import Priced, find_prices, priced_problem
from .regrets import Regrets, regrets_of
from .splits import split_schedules
from .turns import sweeps
from .windows import replanned, windows, with_best_packs, with_best_sizes

# A line of up to so many items times periods goes to HiGHS whole, with so many nodes.
_SMALL, _SMALL_NODES = 84, 3000
# One with packs, of such a size and so many periods, is searched in rounds of splits.py. HiGHS can often prove a
# smaller or shorter one, and the rounds grow slow on a longer one.
_SPLIT_SIZES, _SPLIT_PERIODS = range(43, 101), range(7, 25)
# The rounds: the usual number, and the most while it is not known whether a schedule fits.
_ROUNDS, _MOST_ROUNDS = 3, 5
# One of up to this size goes to HiGHS whole only to find its least overload.
_MEDIUM, _MEDIUM_NODES = 400, 100
# The gap, as a share, at which HiGHS' answer counts as the best.
_EXACT = 1e-7
# The search ends this near to the bound, as a share of the cost of set-ups and of making early.
_CLOSE_ENOUGH = 2e-3
# Windows are gone through again if that last saved this share.
_WORTH_REPEATING = 1e-3
# The sweeps of turns.py: as many as cover _SWEPT_ITEM_PERIODS, within these limits.
_FEWEST_SWEEPS, _MOST_SWEEPS = 6, 40
_SWEPT_ITEM_PERIODS = 60_000
_SWEEPS_A_STEP = 4
# So many of the sweeps' schedules have their lots resized by HiGHS.
_RESIZED = 6
# Of a round of splits.py, so many are resized as if there were no packs, and so many of those in whole packs.
_SCREENED, _REPACKED = 8, 2
_MOST_WINDOWS = 30
# A bound on overload that is below this share of a period may be the solver's tolerance, and proves nothing.
_PROVED_OVERLOAD = 1e-5

# What a progress bar counts for each line. A search may need fewer, and its last step takes whatever is left.
STEPS = 30


class LineSearch:
    """The search for one line's schedule, a step at a time. It holds the best lots so far, and what is proved."""

    def __init__(self, line: Line, alone: Numbers) -> None:
        self.line, self.lots, self._alone = line, alone, alone
        # No schedule with as little overload as these lots costs less than `bound`, and none at all has less overload
        # than `least_overload`.
        self.bound, self.least_overload = float(line.costs(alone).sum()), 0.0
        self.prices = np.zeros(len(line.open_time))
        self._steps, self._steps_left = self._search(), STEPS

    def advance(self) -> None:
        """Does the next of the STEPS. The last one finishes the search, however much is left."""
        self._steps_left -= 1
        for _ in self._steps:
            if self._steps_left:
                break

    def _search(self) -> Iterator[None]:
        """The whole search. It pauses at each yield, so that a progress bar can move."""
        line, size = self.line, self.lots.size
        if size in _SPLIT_SIZES and len(self.prices) in _SPLIT_PERIODS and line.problem.is_packed.any():
            yield from self._search_with_packs()
            return
        if size <= _SMALL and self._solve_whole():
            self._price()
            return
        priced = find_prices(line, self._alone, line.overload_price())
        regrets = regrets_of(priced_problem(line, priced.prices))
        self._offer(with_best_sizes(line, priced.lots, regrets))
        yield
        if not self._is_close(priced.bound):
            yield from self._take_turns(priced, regrets)
        yield from self._replan(regrets, priced.bound, lessen_overload=True)
        if self._overload():
            self._bound_overload()
            yield
            if _SMALL < size <= _MEDIUM and self._overload() > self.least_overload * (1 + _CLOSE_ENOUGH):
                self._lessen_overload_whole(_MEDIUM_NODES)
                yield
            priced = self._price()
            regrets = regrets_of(priced_problem(line, priced.prices))
            yield from self._replan(regrets, priced.bound, lessen_overload=False)
        else:
            self.prices, self.bound = priced.prices, max(self.bound, priced.bound)

    def _search_with_packs(self) -> Iterator[None]:
        """Rounds of splits.py, whose best set-ups HiGHS fills with whole packs. Then the bounds."""
        line, tried = self.line, set[bytes]()
        priced = find_prices(line, self._alone, line.overload_price())
        for done in range(_MOST_ROUNDS):
            if done >= _ROUNDS and (self.least_overload or not self._overload()):
                break
            untried = [lots for lots in split_schedules(line, priced, done) if (lots > 0).tobytes() not in tried]
            tried.update((lots > 0).tobytes() for lots in untried[:_SCREENED])
            self._repack(untried[:_SCREENED])
            if self._overload() and not done:
                self._bound_overload()
                self._prove_overload(quick_bound(line.without_costs(), 1))
            yield
        if self._overload():
            price = self._price().prices.max()
        else:
            price, self.prices, self.bound = line.overload_price(), priced.prices, max(self.bound, priced.bound)
        self.bound = max(self.bound, quick_bound(line, price) - price * self._overload())

    def _repack(self, schedules: list[Numbers]) -> None:
        """Offers these schedules, and the best whole packs for the set-ups that promise most."""
        line = self.line
        for lots in schedules:
            self._offer(lots if line.problem.is_obeyed_by(lots).all() else None)
        # Parts of packs take only an LP, and whole packs on the same set-ups can do no better.
        resized = [with_best_packs(line.without_packs(), lots) for lots in schedules]
        hopes = [lots for lots in resized if lots is not None]
        hopes.sort(key=lambda lots: line.costs(lots).sum() + line.overload_price() * line.overload(lots).sum())
        for lots in hopes[:_REPACKED]:
            if line.is_better(lots, self.lots):
                self._offer(with_best_packs(line, lots))

    def _overload(self) -> float:
        return float(self.line.overload(self.lots).sum())

    def _value(self, lessen_overload: bool = True) -> float:
        """The cost of the best lots, with the price of their overload if that is being lessened."""
        cost = float(self.line.costs(self.lots).sum())
        return cost + self.line.overload_price() * self._overload() if lessen_overload else cost

    def _is_close(self, bound: float, lessen_overload: bool = True) -> bool:
        """Whether the best lots are near enough to the bound to stop."""
        if lessen_overload and self._overload():
            # The price of overload drowns the costs, and a little overload must never pass for close to none.
            price = self.line.overload_price()
            return self._value() - bound <= _CLOSE_ENOUGH * price * self._overload()
        return self._value(lessen_overload) - bound <= _CLOSE_ENOUGH * abs(bound)

    def _offer(self, lots: Numbers | None) -> None:
        """Keeps these lots if they are better than the best so far."""
        if lots is not None and self.line.is_better(lots, self.lots):
            self.lots = lots

    def _solve_whole(self) -> bool:
        """Gives the whole line to HiGHS. Returns whether the lots are then proved to be the best."""
        line, every = self.line, Choices.every(self.line)
        lots, bound = best_lots(line, every, Goal(), _SMALL_NODES, _EXACT)
        if lots is None:
            self._lessen_overload_whole(_SMALL_NODES)
            if bound == np.inf:
                self.least_overload = max(self.least_overload, NO_OVERLOAD)
            lots, bound = best_lots(line, every, Goal(self._overload()), _SMALL_NODES, _EXACT)
        self._offer(lots)
        if lots is None or line.overload(lots).sum() < self._overload() - NO_OVERLOAD:
            return False
        if self._overload() and not self.least_overload:
            return False
        self.bound = max(self.bound, bound)
        cost = line.costs(self.lots).sum()
        is_least = self._overload() <= self.least_overload + _PROVED_OVERLOAD
        return is_least and bool(cost - bound <= 10 * _EXACT * (abs(cost) + line.typical_cost()))

    def _lessen_overload_whole(self, nodes: int) -> None:
        lots, least = best_lots(self.line.without_costs(), Choices.every(self.line), Goal(np.inf, 1), nodes, _EXACT)
        self._offer(lots)
        self._prove_overload(least)

    def _bound_overload(self) -> None:
        self._prove_overload(find_prices(self.line.without_costs(), self.lots, 1).bound)

    def _prove_overload(self, least: float) -> None:
        if _PROVED_OVERLOAD < least < np.inf:
            self.least_overload = max(self.least_overload, least)

    def _price(self) -> Priced:
        """Prices for the line with the overload that it has. Without it, they would be the price of overload."""
        overload = self._overload()
        # At exactly the least overload, any price above the right one would do as well.
        allowed = overload + 1e-4 if overload else 0
        priced = find_prices(self.line, self.lots, self.line.overload_price(), allowed)
        self.prices, self.bound = priced.prices, max(self.bound, priced.bound)
        return priced

    def _take_turns(self, priced: Priced, regrets: Regrets) -> Iterator[None]:
        """Offers the best few schedules from the sweeps of turns.py, each with its lots resized."""
        line, candidates = self.line, {}
        count = min(max(_SWEPT_ITEM_PERIODS // self.lots.size, _FEWEST_SWEEPS), _MOST_SWEEPS)
        for sweep, swept in enumerate(sweeps(line, priced, count), 1):
            for lots in swept:
                if line.problem.is_obeyed_by(lots).all():
                    candidates[(lots > 0).tobytes()] = lots
            if sweep % _SWEEPS_A_STEP == 0:
                yield
        # Better sizes may remove an overload, so half of those tried are the cheapest whatever their overload.
        by_cost = sorted(candidates.values(), key=lambda lots: line.costs(lots).sum())
        by_overload = sorted(by_cost, key=lambda lots: line.overload(lots).sum())
        overloaded = [lots for lots in by_cost if line.overload(lots).any()]
        for lots in by_overload[: _RESIZED // 2] + overloaded[: _RESIZED // 2]:
            self._offer(with_best_sizes(line, lots, regrets))
        yield

    def _replan(self, regrets: Regrets, bound: float, lessen_overload: bool) -> Iterator[None]:
        """Has HiGHS decide each window of periods again, until the lots are close to the bound or little is saved."""
        stretches, done = windows(len(self.prices)), 0
        while done < _MOST_WINDOWS:
            before = self._value(lessen_overload)
            for window in stretches:
                if self._is_close(bound, lessen_overload):
                    return
                self._offer(replanned(self.line, self.lots, regrets, window, done, lessen_overload))
                done += 1
                yield
            # A schedule that fits is worth a second try.
            tries_again = lessen_overload and self._overload() > 0 and done == len(stretches)
            if before - self._value(lessen_overload) <= _WORTH_REPEATING * abs(before) and not tries_again:
                return
