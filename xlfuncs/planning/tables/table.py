"""A result table, and its cells as a CSV, a formula or Python takes them."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...arrays import Floats, Indexes, Texts
from ...cellvalues import Cell
from ..plan_columns import Kind

_BLOCK_ROWS = 4096
_NUMPYS_DAY_0 = date(1970, 1, 1).toordinal()


class Column(NamedTuple):
    """One column of a table. `title` heads it in a workbook, and its kind chooses its number format."""

    title: str
    kind: Kind
    # Texts, with "" for a blank. Otherwise Floats, and one that is not finite is a blank.
    values: NDArray[Any]


# The columns by the names that head them in a CSV and in Python.
Table = dict[str, Column]


def some_rows(table: Table, rows: Indexes) -> Table:
    """The table with only these rows, in this order."""
    return {name: column._replace(values=column.values[rows]) for name, column in table.items()}


def count_of_rows(table: Table) -> int:
    """How many rows the table has."""
    return len(table["item"].values)


def as_arrays(table: Table) -> dict[str, NDArray[Any]]:
    """The columns for Python. A blank is NaN, or "" in a column of text, and a date is text such as 2027-01-31."""
    return {name: np.array(_plain(column.kind, column.values)) for name, column in table.items()}


def as_rows(table: Table, names: Sequence[str] = ()) -> Iterator[tuple[Cell, ...]]:
    """The named columns, or all of them, as rows of cells with None for a blank."""
    columns = [table[name] for name in names or table]
    for start in range(0, count_of_rows(table), _BLOCK_ROWS):
        cells = (_cells(column.kind, column.values[start : start + _BLOCK_ROWS]) for column in columns)
        yield from zip(*cells, strict=True)


def _plain(kind: Kind, values: NDArray[Any]) -> NDArray[Any]:
    if kind is Kind.MOMENT:
        seconds = np.round((np.nan_to_num(values, nan=_NUMPYS_DAY_0) - _NUMPYS_DAY_0) * 86_400).astype("datetime64[s]")
        return np.where(np.isfinite(values), np.datetime_as_string(seconds), "").astype(object)
    if kind is Kind.DATE:
        return _as_dates(values)
    return values if kind is Kind.TEXT else np.where(np.isfinite(values), values, np.nan)


def _as_dates(ordinals: Floats) -> Texts:
    is_a_date = (ordinals >= 1) & (ordinals <= date.max.toordinal())
    texts = np.full(len(ordinals), "", dtype=object)
    texts[is_a_date] = np.datetime_as_string((ordinals[is_a_date] - _NUMPYS_DAY_0).astype(int).astype("datetime64[D]"))
    return texts


def _cells(kind: Kind, values: NDArray[Any]) -> list[Cell]:
    values = _plain(kind, values)
    is_blank = values == "" if values.dtype == object else np.isnan(values)
    cells = values.astype(object)
    if kind is Kind.WHOLE:
        cells[~is_blank] = [int(value) for value in values[~is_blank].tolist()]
    cells[is_blank] = None
    return cells.tolist()
