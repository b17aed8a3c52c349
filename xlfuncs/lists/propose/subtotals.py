"""Rows that are the sums of the rows under or over them, whatever they are called, and to any depth."""

from dataclasses import replace

import numpy as np

from ...arrays import Bools, Floats
from ..files.sheets import text_of
from ..phrasing import listed
from .proposal import Skipped
from .table import Table

_NOISE = 1e-6
_DEEPEST = 5
# Where only the figures show it, so many rows must add up, and they must not be round numbers.
_FEWEST_PARTS, _ROUND = 6, 5
_FEWEST_PARTS_BY_A_BLANK = 3
# A row's sum is looked for among this many rows, so that a long list with no totals is soon given up.
_MOST_PARTS = 20_000


def without_subtotals(table: Table, names_at: int, amounts_at: list[int]) -> tuple[Table, list[Skipped], list[str]]:
    """The table without such rows; those rows; and a sentence that names them."""
    if not amounts_at or len(table.records) < 3:
        return table, [], []
    amounts = np.nansum([table.records.columns[position].numbers for position in amounts_at], axis=0)
    is_total = _totals(table, amounts, names_at)
    if not is_total.any():
        return table, [], []
    records = [table.records[row] for row in np.flatnonzero(is_total).tolist()]
    names = listed([text_of(record.at(names_at)) for record in records], most=3)
    said = f"Left out as totals, being the sums of other rows: {names}."
    return replace(table, records=table.records.take(~is_total)), [Skipped(row, "a total") for row in records], [said]


def _totals(table: Table, amounts: Floats, names_at: int) -> Bools:
    """The totals. Every other row must be part of one, which chance seldom gives."""
    none = np.zeros(len(amounts), bool)
    if not np.isfinite(amounts).all() or (amounts < 0).any():
        return none
    for order in (slice(None), slice(None, None, -1)):  # totals over their rows, and then under them
        if not _may_start_with_a_total(amounts[order]):
            continue
        blanks = [cells.blank[order] for position, cells in enumerate(table.records.columns) if position != names_at]
        for heads in (_told_by_a_blank(amounts[order], blanks), _told_by_the_figures(amounts[order])):
            if heads is not None:
                return heads[order]
    return none


def _told_by_a_blank(amounts: Floats, blanks: list[Bools]) -> Bools | None:
    """The totals, if they are just the rows that lack a label or a figure, such as a unit or a warehouse."""
    for heads in (blank for blank in blanks if blank[0] and (~blank).sum() > blank.sum()):
        # One of 1,000, 2,000 and 3,000 is the sum of the others by chance, and may well lack a remark.
        is_no_chance = heads.sum() > 1 or _are_uneven(amounts[~heads], _FEWEST_PARTS_BY_A_BLANK)
        if is_no_chance and np.array_equal(_heads(amounts, heads, fewest=1), heads):
            return heads
    return None


def _told_by_the_figures(amounts: Floats) -> Bools | None:
    """The totals, if nothing but their figures sets them apart."""
    for fewest in (2, 1):
        heads = _heads(amounts, np.ones(len(amounts), bool), fewest)
        # A group may have one row. But so would each left-hand part beside its right-hand one, so most must be sums.
        sums = int((heads[:-1] & (amounts[:-1] != amounts[1:])).sum())
        are_sums = heads.any() if fewest > 1 else sums >= max(2, heads.sum() / 2)
        if are_sums and _are_uneven(amounts[~heads], _FEWEST_PARTS):
            return heads
    return None


def _are_uneven(parts: Floats, fewest: int) -> bool:
    """Whether there are enough of these figures, and most are not round, so that they seldom add up by chance."""
    return len(parts) >= fewest and bool(2 * (parts % _ROUND != 0).sum() > len(parts))


def _may_start_with_a_total(amounts: Floats) -> bool:
    """Whether the first row is the sum of some that follow. With totals among those, it is a part of that sum."""
    sums = np.cumsum(amounts[1:_MOST_PARTS])
    return amounts[0] > 0 and any(np.isclose(sums, depth * amounts[0], rtol=1e-9).any() for depth in range(1, _DEEPEST))


def _heads(amounts: Floats, may_be_total: Bools, fewest: int) -> Bools:
    """The rows that are each the sum of at least `fewest` rows or totals after them; none unless those cover all."""
    heads = np.zeros(len(amounts), bool)
    # The rows that no total has taken yet, the nearest last.
    open_rows: list[int] = []
    figures = amounts.tolist()
    for row in reversed(range(len(figures))):
        left, count = figures[row], 0
        while may_be_total[row] and count < min(len(open_rows), _MOST_PARTS):
            part = open_rows[-1 - count]
            # Rows of 0 at the end of a group belong to it.
            if left <= _NOISE and (figures[part] or heads[part]):
                break
            left, count = left - figures[part], count + 1
        if (
            count >= fewest
            and abs(left) <= _NOISE
            and (fewest == 1 or sum(figures[part] > 0 for part in open_rows[-count:]) > 1)
        ):
            heads[row] = True
            del open_rows[-count:]
        open_rows.append(row)
    return heads if heads[open_rows].all() else np.zeros(len(amounts), bool)
