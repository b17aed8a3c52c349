"""The table of changes: a row for each item whose lot or reorder point should change, the largest gain first."""

import numpy as np

from ..changes import Changes
from ..plan import Plan
from ..plan_columns import Kind
from ..policy import whole_reorder_points
from .table import Column, Table, some_rows


def changes_table(plan: Plan, changes: Changes) -> Table:
    """The planned reorder point is blank where today's higher one is kept, so that it is never a second figure."""
    figures, current, planned = plan.figures, changes.current, changes.planned
    is_kept = planned.reorder_point != whole_reorder_points(plan)
    cash_title = "Cash freed by the lot" if changes.compares_points else "Cash freed"
    table = {
        "item": Column("Item", Kind.TEXT, figures["item"]),
        "description": Column("Description", Kind.TEXT, figures["description"]),
        "abc": Column("ABC", Kind.TEXT, figures["abc"]),
        "demand_rate": Column("Yearly demand", Kind.UNITS, figures["demand_rate"]),
        "current_lot": Column("Lot now", Kind.UNITS, current.lot),
        "lot": Column("Lot planned", Kind.UNITS, planned.lot),
        "current_reorder_point": Column("Reorder point now", Kind.UNITS, current.reorder_point),
        "reorder_point": Column("Reorder point planned", Kind.UNITS, np.where(is_kept, np.nan, planned.reorder_point)),
        "annual_saving": Column("Saving a year", Kind.MONEY, changes.saving),
        "cash_freed": Column(cash_title, Kind.MONEY, changes.cash_freed),
        "cash_freed_by_reorder_point": Column(
            "Cash freed by the reorder point", Kind.MONEY, changes.cash_freed_by_point
        ),
        "reason": Column("Reason", Kind.TEXT, changes.reasons),
        "annual_saving_by_reorder_point": Column(
            "Saving a year by the reorder point", Kind.MONEY, changes.saving_by_point
        ),
    }
    return some_rows(table, changes.rows)
