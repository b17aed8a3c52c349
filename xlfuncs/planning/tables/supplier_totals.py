"""What today's order to each supplier comes to, as the last columns of the table of orders."""

import numpy as np

from ..plan_columns import Kind
from .table import Column, Table, count_of_rows


def with_supplier_totals(orders: Table) -> Table:
    """The table, with the count and the value of each supplier's items that are due.

    They stand once, in the first of those rows, so that a filter or a sort keeps them and their column can be summed.
    If one of the items has no price the value is blank, since the sum of the rest would pass for the whole.
    """
    suppliers = orders["supplier"].values
    due = np.flatnonzero((orders["order_now"].values > 0) & (suppliers != ""))
    _, first, supplier_of_row = np.unique(suppliers[due], return_index=True, return_inverse=True)
    counts, totals = np.full((2, count_of_rows(orders)), np.nan)
    counts[due[first]] = np.bincount(supplier_of_row)
    totals[due[first]] = np.bincount(supplier_of_row, orders["value_now"].values[due])
    return orders | {
        "supplier_items": Column("Supplier's items now", Kind.WHOLE, counts),
        "supplier_total": Column("Supplier's total now", Kind.MONEY, totals),
    }
