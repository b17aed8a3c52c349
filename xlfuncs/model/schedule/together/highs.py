"""Builds a mixed-integer programme, and has the HiGHS solver run it without printing.

The programme is to minimise cost · x, with low ≤ Ax ≤ high and bounds on x. Some of x may have to be whole numbers.

    column   one variable of x
    row      one constraint
    node     one step of HiGHS' branch and bound, by which its work is limited
    LP       a linear programme: one with no whole numbers

Source: HiGHS, through scipy's milp and linprog. scipy is imported on first use, since that is slow.
"""

import contextlib
import ctypes
import os
import sys
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...fields import Numbers

_STANDARD_OUTPUT = 1
_INFEASIBLE = 2
# How scipy's message shows that HiGHS did not start.
_NOT_STARTED = "HiGHS Status 0:"
# Looking for good solutions, and for the best branch, is most of the first node's work. An older HiGHS has no switches
# for the former, and scipy then skips them.
_BOUND_ONLY = {
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
}


class Answer(NamedTuple):
    """The values of the columns, and a cost that no solution can beat.

    `values` is None if nothing was found. `bound` is infinite if it is proved that there is no solution.
    """

    values: Numbers | None
    bound: float


class Model:
    """A mixed-integer programme, to be minimised. Columns and rows are added in blocks, and known by their numbers."""

    def __init__(self) -> None:
        self._columns: list[Numbers] = []
        self._rows: list[Numbers] = []
        self._entries: list[Numbers] = []

    def columns(self, cost: Numbers, low: Numbers = 0, high: Numbers = np.inf, is_whole: Numbers = False) -> Numbers:
        """Adds a variable for each cost, and returns their numbers."""
        return _append(self._columns, cost, low, high, is_whole)

    def rows(self, low: Numbers, high: Numbers) -> Numbers:
        """Adds a constraint for each pair of bounds, and returns their numbers."""
        return _append(self._rows, low, high)

    def add(self, rows: Numbers, columns: Numbers, values: Numbers) -> None:
        """Adds coefficients. Those whose row is -1 are left out."""
        rows, columns, values = np.broadcast_arrays(rows, columns, values)
        kept = (rows >= 0) & (values != 0)
        self._entries.append(np.array([rows[kept], columns[kept], values[kept]], float))

    def has_whole_numbers(self) -> bool:
        """Whether any column must be a whole number."""
        return any(is_whole.any() for *_, is_whole in self._columns)

    def solve(self, nodes: int, gap: float, confirm_infeasible: bool = False) -> Answer:
        """The best values found within so many nodes. The search also stops within the share `gap` of the best.

        HiGHS' presolve can call a feasible model infeasible (https://github.com/scipy/scipy/issues/18907). With
        `confirm_infeasible`, that verdict stands only if a second solve without presolve agrees.
        """
        solver = self._solver()
        result = run_highs(solver, node_limit=nodes, mip_rel_gap=gap)
        if confirm_infeasible and _is_infeasible(result):
            result = run_highs(solver, node_limit=nodes, mip_rel_gap=gap, presolve=False)
        if _is_infeasible(result):
            return Answer(None, np.inf)
        # At the node limit scipy's status is that of a failure, with or without a solution, so only x tells.
        if result.x is None:
            return Answer(None, -np.inf)
        return Answer(result.x, result.mip_dual_bound if self.has_whole_numbers() else result.fun)

    def quick_bound(self) -> float:
        """A cost that no solution can beat, from the first node and its cuts. It is -inf if HiGHS gives none."""
        result = run_highs(self._solver(), node_limit=1, mip_rel_gap=0, **_BOUND_ONLY)
        # scipy gives a bound only along with a solution.
        return -np.inf if result.x is None else result.mip_dual_bound

    def _solver(self) -> Callable[..., Any]:
        from scipy.optimize import milp
        from scipy.sparse import csc_matrix

        cost, low, high, is_whole = np.hstack(self._columns)
        row_low, row_high = np.hstack(self._rows)
        rows, columns, values = np.hstack(self._entries)
        # HiGHS counts in 32 bits, and milp hands it the indexes as they are.
        matrix = csc_matrix((values, (rows.astype(np.int32), columns.astype(np.int32))), (len(row_low), len(cost)))
        return partial(milp, cost, integrality=is_whole, bounds=(low, high), constraints=(matrix, row_low, row_high))


def run_highs(solver: Callable[..., Any], **options: object) -> Any:
    """The result of scipy's milp or linprog, given as `solver` with its model, run in silence and on one thread.

    With workers of its own, HiGHS can deadlock when the thread that called it ends, as a button's does
    (https://github.com/ERGO-Code/HiGHS/pull/1886).
    """
    with silence(), warnings.catch_warnings():
        # scipy does not list the option `threads`. It warns, and passes it on.
        warnings.filterwarnings("ignore", "Unrecognized options detected")
        result = solver(options={**options, "threads": 1})
        if _NOT_STARTED in result.message:
            # The calling program has already run HiGHS with more threads, and HiGHS refuses to change their number.
            result = solver(options=options)
    return result


def _is_infeasible(result: Any) -> bool:
    # scipy gives the same status to a model that HiGHS refuses, which proves nothing.
    return result.status == _INFEASIBLE and "infeasible" in result.message


def _append(blocks: list[Numbers], *parts: Numbers) -> Numbers:
    """Adds one block to `blocks`, with the parts as its rows. Returns the new entries' numbers, in the parts' shape."""
    parts = np.broadcast_arrays(*parts)
    first = sum(block.shape[1] for block in blocks)
    blocks.append(np.array([part.ravel() for part in parts], float))
    return first + np.arange(parts[0].size).reshape(parts[0].shape)


@contextlib.contextmanager
def silence() -> Iterator[None]:
    """Discards what C code prints to the standard output, for as long as the context lasts.

    Some builds of HiGHS print debugging lines whatever their options say, and a CSV may be going to that output.
    """
    try:
        saved = os.dup(_STANDARD_OUTPUT)
    except OSError:
        # The add-in's server has no standard output.
        yield
        return
    library = _c_library()
    try:
        library.fflush(None)
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), _STANDARD_OUTPUT)
        yield
    finally:
        library.fflush(None)
        os.dup2(saved, _STANDARD_OUTPUT)
        os.close(saved)


def _c_library() -> Any:
    return ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)
