"""Which products each component's demand comes from, and how much it varies with theirs.

Both need the units of each component in each product, through every level. That table could fill the memory, so it is
worked out for a few products at a time, the largest first, and only up to a fixed size.
"""

from collections.abc import Iterator

import numpy as np

from ...arrays import Floats, Indexes, Texts
from ...cellvalues import shorten
from ...model.bill import Bill
from .periods import Sparse, need_of, steps_of

_NAMED, _LONGEST_NAME = 3, 24
# In entries of that table.
_AT_ONCE, MOST_ENTRIES = 2_000_000, 30_000_000


def _needs_by_product(bill: Bill, figure: Floats) -> Iterator[tuple[Indexes, Sparse]]:
    """Some parents, and a table of items by those: the units that each one's figure takes of the item."""
    from scipy.sparse import csr_array

    products = np.flatnonzero((figure > 0) & bill.is_parent)
    products, steps = products[np.argsort(-figure[products], kind="stable")], steps_of(bill)
    size, done, entries = max(_AT_ONCE // bill.count, 1), 0, 0
    while done < len(products) and entries < MOST_ENTRIES:
        part = products[done : done + size]
        need = need_of(steps, csr_array((figure[part], (part, np.arange(len(part)))), (bill.count, len(part))))
        yield part, need
        done, entries = done + len(part), entries + need.nnz
        size = max(min(4 * size, _AT_ONCE * done // max(entries, 1)), 1)


def driven_by(bill: Bill, rate: Floats, names: list[str]) -> Texts:
    """For each component, the products with the largest shares of its parents' need, as in "CHAIR 80%, STOOL 20%"."""
    units, products = np.zeros((bill.count, _NAMED)), np.zeros((bill.count, _NAMED), int)
    counts, is_left = np.zeros(bill.count, int), rate > 0
    for part, need in _needs_by_product(bill, rate):
        is_left[part] = False
        counts += np.diff(need.indptr)
        most, columns = _largest(need)
        units, products = np.hstack([units, most]), np.hstack([products, part[columns]])
        order = np.argsort(-units, axis=1, kind="stable")[:, :_NAMED]
        units, products = np.take_along_axis(units, order, 1), np.take_along_axis(products, order, 1)
    whole, is_cut, texts = bill.dependent(rate), bill.below(is_left), np.full(bill.count, "", dtype=object)
    rows, short = np.flatnonzero(whole > 0), [shorten(name, _LONGEST_NAME) for name in names]
    by_row = (units[rows] / whole[rows, None], products[rows], counts[rows] - _NAMED, is_cut[rows])
    for row, shares, which, more, has_others in zip(rows, *(each.tolist() for each in by_row), strict=True):
        named = ", ".join(
            f"{short[each]} {_percent(share)}" for each, share in zip(which, shares, strict=True) if share
        )
        if has_others:
            texts[row] = f"{named} and others" if named else "Many products"
        else:
            texts[row] = f"{named} and {more:,} more" if more > 0 else named
    return texts


def _percent(share: float) -> str:
    return "<1%" if share <= 0.005 else f"{share:.0%}"


def _largest(table: Sparse) -> tuple[Floats, Indexes]:
    """Each row's few largest entries, or 0, and their columns. They are taken out of the table."""
    most, columns = np.zeros((table.shape[0], _NAMED)), np.zeros((table.shape[0], _NAMED), int)
    rows = np.flatnonzero(np.diff(table.indptr))
    starts, lengths = table.indptr[rows], np.diff(table.indptr)[rows]
    for rank in range(_NAMED if len(rows) else 0):
        most[rows, rank] = np.maximum.reduceat(table.data, starts)
        hits = np.flatnonzero(~(table.data < np.repeat(most[rows, rank], lengths)))
        first = hits[np.searchsorted(hits, starts)]
        columns[rows, rank], table.data[first] = table.indices[first], 0
    return most, columns


def variance_of_need(bill: Bill, deviation: Floats) -> Floats:
    """The variance of each component's need, if the products' demands have these deviations and are independent."""
    variance, left = np.zeros(bill.count), deviation.copy()
    for part, need in _needs_by_product(bill, deviation):
        variance += np.asarray(need.power(2).sum(axis=1)).ravel()
        left[part] = 0
    # For the smallest products of a huge bill, two routes to one component are taken as independent too.
    return variance + Bill(bill.count, bill.parents, bill.components, bill.units**2).dependent(left**2)
