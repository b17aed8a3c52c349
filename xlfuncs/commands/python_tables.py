"""A Python program's tables and keyword arguments, as the list reader takes them."""

import math
import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..cellvalues import Cell
from ..errors import InputError
from ..formulas.plan_table import plain_cell, range_as_book
from ..lists.reader import Opener
from ..lists.settings import give, give_pair
from ..options import Options
from ..remedies import Voice
from .sources import Sources


def opener_of(table: Any, number: int, sources: Sources) -> Opener:
    """What opens one of a program's tables: a file by its path, or figures in memory."""
    if isinstance(table, str | os.PathLike):
        return lambda options: sources.open(Path(table), options)
    return range_as_book(f"table {number}", _rows(table))


def _rows(table: Any) -> Iterable[Sequence[Cell]]:
    """A DataFrame, a mapping of columns or a list of mappings as rows of cells, with the headers first."""
    if hasattr(table, "columns"):
        # pandas may keep the item codes as its index.
        table = table.reset_index() if any(getattr(getattr(table, "index", None), "names", ())) else table
        table = {name: _series(table[name]) for name in table.columns}
    if isinstance(table, Mapping):
        if len({len(column) for column in table.values()}) > 1:
            raise InputError("The columns differ in length. Give each a value for every item.")
        return [_cells(table), *zip(*map(_cells, table.values()), strict=True)]
    rows = list(table)
    if rows and isinstance(rows[0], Mapping):
        headers = list(dict.fromkeys(name for row in rows for name in row))
        rows = [headers, *([row.get(name) for name in headers] for row in rows)]
    return map(_cells, rows)


def _series(column: Any) -> Any:
    """A DataFrame's column, as an array if it holds plain numbers."""
    numbers = column.to_numpy() if hasattr(column, "to_numpy") else None
    return numbers if numbers is not None and numbers.dtype.kind in "fiu" else column.to_list()


def _cells(values: Iterable[Any]) -> list[Cell]:
    # A long history is millions of plain numbers, which need no look one by one.
    if isinstance(values, np.ndarray) and values.ndim == 1 and values.dtype.kind in "fiu" and np.isfinite(values).all():
        return values.astype(float).tolist()
    return [value if type(value) is str else plain_cell(_cell(value)) for value in values]


def _cell(value: Any) -> Cell:
    """A Python value as a cell. NaN and pandas' missing values are blanks."""
    value = value.item() if isinstance(value, np.number | np.bool_) else value
    if isinstance(value, float):
        if math.isnan(value):
            return None
        return "inf" if value == math.inf else value
    return None if type(value).__name__ in ("NAType", "NaTType") else value


def options_of(settings: Mapping[str, Any]) -> Options:
    """Keyword arguments as settings. A list repeats a setting, and a mapping gives it for each of its keys."""
    options = Options(voice=Voice.KEYWORDS)
    for name, setting in settings.items():
        if isinstance(setting, Mapping):
            for key, values in setting.items():
                for cell in _setting_cells(values):
                    give_pair(options, name, key, cell)
        elif setting is not None:
            for cell in _setting_cells(setting):
                give(options, name, cell)
    return options


def _setting_cells(given: Any) -> list[Cell]:
    values = given if isinstance(given, list | tuple) else [given]
    return [plain_cell(_cell(value)) for value in values]
