"""Lines of a text file whose cells have shifted out of their columns."""

import numpy as np

from ...cellvalues import Cell, quote
from ..files.sheets import Unusable
from ..values.parsing import holds_number
from .table import Table


def shifted_rows(table: Table, inputs: list[int]) -> dict[int, Unusable]:
    """The fault of each shifted line, by the record's index. `inputs` are the columns that should hold figures."""
    separator, width, records = table.sheet.separator, len(table.header_record.cells), table.records
    if not separator or table.across:
        return {}

    def holds_whole_rows(cell: Cell) -> bool:
        return isinstance(cell, str) and "\n" in cell and cell.count(separator) >= width - 1 > 1

    faults = {}
    for column in (cells for cells in records.columns if "\n" in "".join(map(str, cells.values))):
        for index in np.flatnonzero(column.each(holds_whole_rows)).tolist():
            faults[index] = Unusable("", "has a quote that takes in the next rows", "Remove the stray quote.")
    is_too_long = records.widths > max(width, np.bincount(records.widths).argmax())
    for index in np.flatnonzero(is_too_long | np.isin(records.numbers, list(records.overflow))).tolist():
        extra = records.overflow.get(int(records.numbers[index]), [])
        # Words after a last column of figures are a remark, and have moved nothing.
        is_note = width - 1 in inputs and extra and not any(map(holds_number, extra))
        if not is_note:
            cause = f"has {records.widths[index]} cells under {width} headers"
            faults[index] = Unusable("", cause, f"Put quotes around any value that holds {quote(separator)}.")
    return faults
