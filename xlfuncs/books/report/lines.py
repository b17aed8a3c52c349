"""The Lines sheet: each line's load, and whether its lots fit."""

from openpyxl import Workbook

from ...planning.plan import Plan
from ...planning.plan_columns import Kind
from ...xlsx import style
from ...xlsx.long_tables import LongTable
from ..sheet_columns import add_table, columns_from_rows
from .plan_sheet import formats_of


def add_loads(book: Workbook, plan: Plan) -> LongTable:
    """Adds the sheet, with the lines whose lots do not fit in red, and returns its rows for `save`."""
    titles = [
        ("Line", Kind.TEXT),
        ("Items", Kind.COUNT),
        ("Running", Kind.SHARE),
        ("Setting up", Kind.SHARE),
        ("Load", Kind.SHARE),
        ("Do the lots fit?", Kind.TEXT),
    ]
    if_it_fits = "Yes, on its wheel." if plan.together.wheels else "In total, yes. Runs may still clash."
    rows = [
        (
            load.line,
            len(load.rows),
            load.running,
            load.setting_up,
            load.running + load.setting_up,
            f"No: {load.obstacle}." if load.obstacle else if_it_fits,
        )
        for load in plan.loads
    ]
    table = add_table(book, "Lines", columns_from_rows(titles, rows), formats_of(plan))
    table.page.highlight(f"A2:F{len(rows) + 1}", 'LEFT($F2,2)="No"', style.RED, style.PALE_RED)
    return table
