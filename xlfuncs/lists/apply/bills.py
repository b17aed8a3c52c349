"""The rows of a bill of materials, as one `Bill` between the list's items."""

import numpy as np

from ...model.bill import Bill
from ..files.sheets import Sheet, text_of
from .draft import Draft


def read_bill(draft: Draft, sheets: list[Sheet]) -> None:
    """Sets `draft.bill`."""
    draft.is_kit = np.zeros(len(draft), bool)
    rows = [list(map(text_of, row.cells)) for sheet in sheets for row in list(sheet.rows())[1:]]
    index = {name: number for number, name in enumerate(draft.names)} if rows else {}
    parents, components = (np.array([index[row[at]] for row in rows], int) for at in (0, 1))
    draft.bill = Bill(len(draft), parents, components, np.array([float(row[2]) for row in rows]))
