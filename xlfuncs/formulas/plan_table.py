"""REUSE_PLAN: the report's reader and plan, on a range."""

import difflib
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from ..cellvalues import LONGEST_ARRAY_TEXT, VALUE_ERROR, Cell, Rows, error_in, is_blank, quote, shorten
from ..lists.files.sheets import Book, ListError, Row, Sheet, text_of
from ..lists.questions import Questions
from ..lists.reader import Opener, read_list
from ..lists.settings import give, plain_name
from ..options import TABLES_OF, Options
from ..planning.plan_columns import FIRST_COLUMNS
from ..planning.planner import plan_of
from ..planning.schedule.scheduler import schedule_of
from ..planning.schedule.tables import table_of
from ..planning.tables import Report
from ..planning.tables.table import Table, as_rows
from ..remedies import Voice
from .arguments import MOST_RESULT_CELLS, TOO_MANY_CELLS, Refusal, as_grid, number_in


def plan_table(_: Sequence[Any], given: Sequence[Any]) -> Any:
    """REUSE_PLAN's result: a table under its headers, or #VALUE! beside each reason why the list cannot be read."""
    rows: Sequence[Sequence[Cell]]
    try:
        table, settings = map(as_grid, given)
        if error := error_in(table) or error_in(settings):
            return error
        if table == TOO_MANY_CELLS:
            raise ListError(
                f"table has over {MOST_RESULT_CELLS:,} cells in use. Select fewer columns, or click Plan this list."
            )
        if not isinstance(table, list | tuple):
            raise ListError("table is a single cell. Select the whole list with its headers.")
        options = _options(settings)
        result = _result(range_as_book("table", (map(plain_cell, row) for row in table)), options)
        names = _chosen_columns(options, result)
        rows = [names, *as_rows(result, names)]
    except Refusal as refusal:
        rows = [[VALUE_ERROR, refusal.fault.reason]]
    except Questions as asked:
        rows = [[VALUE_ERROR, str(question)] for question in asked.questions]
    except ListError as fault:
        rows = [[VALUE_ERROR, str(fault)]]
    return [[_for_excel(cell) for cell in row] for row in rows]


def range_as_book(name: str, table: Iterable[Iterable[Cell]]) -> Opener:
    """A table of plain cells, as a book of one sheet."""
    rows = [Row(number, list(row)) for number, row in enumerate(table, 1)]
    return lambda _: Book(name, [Sheet(name, rows.__iter__)])


def _result(book: Opener, options: Options) -> Table:
    """The table that the settings ask for. It is the Plan unless they say otherwise."""
    name = options.table or "plan"
    if name not in TABLES_OF["report"]:
        return table_of(schedule_of(read_list([book], replace(options, for_schedule=True))), name)
    report = Report(plan_of(read_list([book], options)))
    if lack := report.what_it_lacks(name):
        raise ListError(lack)
    return report.table(name)


def _chosen_columns(options: Options, table: Table) -> list[str]:
    names = [name for listed in options.columns for name in re.findall(r"\w+", listed.lower())]
    is_the_plan = options.table in (None, "plan")
    if unknown := [name for name in names if name not in (*table, "all")]:
        close = difflib.get_close_matches(unknown[0], table, 1)
        hint = f"Did you mean {close[0]}?" if close else f'Give names such as "{", ".join(list(table)[:3])}", or "all".'
        title = "the Plan" if is_the_plan else f"the table {options.table}"
        raise ListError(f"columns names {quote(unknown[0])}, which is no column of {title}. {hint}")
    if names and "all" not in names:
        return names
    return FIRST_COLUMNS if is_the_plan and not names else list(table)


def plain_cell(cell: Cell) -> Cell:
    """A cell as the list reader takes it: a blank, a float, a bool or text. An error or a date becomes its text."""
    if cell is None or isinstance(cell, float | str | bool):
        return cell
    number = number_in(cell)
    return error_in(cell) or (str(cell) if number is None else number)


def _for_excel(cell: Cell) -> Cell:
    if cell is None:
        return ""
    return shorten(cell, LONGEST_ARRAY_TEXT) if isinstance(cell, str) else cell


def _options(settings: Rows | Cell) -> Options:
    options = Options(voice=Voice.SHEET)
    if is_blank(settings):
        return options
    if not isinstance(settings, list | tuple) or len(settings[0]) != 2:
        raise ListError("settings must be two columns: names and values.")
    for position, (label, value) in enumerate(map(plain_cell, row) for row in settings):
        is_heading = position == 0 and text_of(value).lower() in ("value", "values")
        # A blank beside "column FIELD" counts: it says that no column gives that field.
        if plain_name(text_of(label)).startswith("column_") or not (is_blank(value) or is_heading):
            give(options, text_of(label), value)
    # A range has no sheets, so that a Settings sheet can be given whole.
    return replace(options, sheet=[])
