"""Columns of dates as ordinals: when an order is due, was placed or was received, and when a batch expires."""

import re
from typing import NamedTuple

import numpy as np

from ...arrays import Bools, Floats
from ...cellvalues import Cell
from ...options import Options
from ..files.sheets import text_of
from ..headers.periods import ORDERS
from ..propose.dates import spans_in_a_cell
from ..values.records import Cells

_NO_YEAR = re.compile(r"9999|\b(0001|1753|1899|1900|1970)\b")


class Days(NamedTuple):
    """By record: the earliest and the latest day that its cell may mean, or NaN. A week or a month is its last day."""

    earliest: Floats
    latest: Floats
    # It holds something that is no date.
    is_unread: Bools

    @property
    def is_ambiguous(self) -> Bools:
        """Whether its day and month could be the other way round."""
        return self.latest > self.earliest


def days_in(cells: Cells, options: Options) -> Days:
    """The days of one column."""
    candidates = np.array([days for (days,) in days_by_order([cells], options)])
    latest = np.fmax.reduce(candidates)
    return Days(np.fmin.reduce(candidates), latest, np.isnan(latest) & cells.each(_says_something))


def days_by_order(columns: list[Cells], options: Options) -> list[list[Floats]]:
    """For each order of day and month that reads the most cells of all these columns: each column's days."""
    spans = [[spans_in_a_cell(cell) for cell in cells.values] for cells in columns]
    days = {
        order: [np.array([span[order][1] if order in span else np.nan for span in column]) for column in spans]
        for order in ORDERS
    }
    cells_read = {order: int(np.isfinite(np.concatenate(by_column)).sum()) for order, by_column in days.items()}
    best = [order for order in ORDERS if cells_read[order] == max(cells_read.values())]
    # 25/03/27 is far more often a day first than a year first.
    orders = [options.dates] if options.dates else [order for order in best if order != "ymd"] or best
    return [[column[cells.codes] for column, cells in zip(days[order], columns, strict=True)] for order in orders]


def _says_something(cell: Cell) -> bool:
    """Whether a cell is meant as a date. Exports write 0, 00.00.0000 or a far year where there is none."""
    text = text_of(cell)
    return bool(text.strip("0./-–— ")) and not _NO_YEAR.search(text) and text.casefold() not in ("n/a", "none", "never")
