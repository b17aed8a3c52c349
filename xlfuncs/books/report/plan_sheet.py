"""The Plan sheet: one row for every item."""

from openpyxl import Workbook

from ...planning.plan import Plan
from ...planning.plan_columns import COLUMNS, Figures, Kind
from ...planning.policy import whole_reorder_points
from ...planning.tables.table import Column
from ...xlsx import style
from ...xlsx.long_tables import Heading, LongTable, Watch, long_table
from ...xlsx.page import Page
from ..sheet_columns import Formats, formats_for, has_fractions, heading_for

_REORDER_POINTS = ("reorder_point", "reorder_point_now")


def add_plan(book: Workbook, plan: Plan, watch: Watch) -> LongTable:
    """Adds the sheet's headings, and returns its rows, which must be handed to `save`."""
    formats, figures = formats_of(plan), shown_figures(plan)
    # Hidden, not left out, so that a column is in the same place in every report.
    visible = [name for name in plan.visible_columns if name != "note" or (figures["note"] != "").any()]
    headings = [heading(name, figures, formats)._replace(hidden=name not in visible) for name in COLUMNS]
    page = Page(book, "Plan", [shown.width for shown in headings])
    page.highlight(f"A2:B{len(plan.items) + 1}", '$B2<>"ok"', style.RED, style.PALE_RED)
    return long_table(page, headings, [figures[name] for name in COLUMNS], watch)


def shown_figures(plan: Plan) -> Figures:
    """The figures as a workbook shows them: whole reorder points, and no note that the Summary has for every item."""
    points = {name: whole_reorder_points(plan, name) for name in _REORDER_POINTS}
    return plan.figures | points | {"note": plan.briefing.own_note_texts}


def heading(name: str, figures: Figures, formats: Formats) -> Heading:
    """The title, width and format of one of the Plan's columns. The lot is set off from the rest."""
    if name in _REORDER_POINTS:
        formats = {**formats, Kind.UNITS: style.TWO_DECIMALS if has_fractions(figures[name]) else style.WHOLE}
    shown = heading_for(Column(COLUMNS[name].title, COLUMNS[name].kind, figures[name]), formats)
    return shown._replace(look=style.KEY_RESULT) if name == "lot" else shown


def formats_of(plan: Plan) -> Formats:
    """The number formats that suit this plan's lots and costs, for all of its sheets."""
    figures, packs = plan.figures, plan.items.values["pack_size"]
    rows = plan.lots.rows
    return formats_for(figures["lot"][rows], figures["annual_cost"][rows], packs[rows])
