"""The items that have no reorder row, in a system that keeps the lot and the reorder point in one.

Such an item is exported with that row's cells blank. Figures alone would be half a row, with no warehouse.
"""

from collections.abc import Iterable

from ..cellvalues import Cell, is_blank
from ..lists.files.sheets import text_of
from .policy_columns import PolicyTable, Role
from .systems import SYSTEMS, position_of

# The safety stock is the item's own, and can be written without the row.
IN_THE_ROW = (Role.LOT, Role.REORDER_POINT)


def without_a_reorder_row(policy: PolicyTable, records: Iterable[int]) -> dict[int, str]:
    """Those of these records that have none, each with the reason to give."""
    table = policy.table
    system = next((each for each in SYSTEMS if each.reorder_row_needs and each.exported(table)), None)
    if system is None:
        return {}
    columns = table.records.columns
    figures = [columns[policy.columns[role].position] for role in IN_THE_ROW if role in policy.columns]
    needed = [columns[at] for each in system.reorder_row_needs if (at := position_of(table, each)) is not None]

    def has_none(record: int) -> bool:
        if not needed:
            return all(is_blank(cells[record]) for cells in figures)
        return any(is_blank(cells[record]) for cells in needed) and all(_is_unset(cells[record]) for cells in figures)

    return dict.fromkeys(filter(has_none, records), f"it has no reorder row in {system.name}")


def _is_unset(cell: Cell) -> bool:
    """A blank, or 0 in any notation."""
    return not text_of(cell).strip("0.,")
