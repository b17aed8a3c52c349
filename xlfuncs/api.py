"""A whole list's plan or schedule, for Python programs."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from .commands import output, report, schedule, write_back_file
from .commands.python_tables import opener_of, options_of
from .commands.sources import Sources
from .errors import InputError, XlfuncsError
from .lists.apply.item_list import ItemList
from .lists.briefing import Briefing
from .lists.reader import read_list
from .messages import Rank
from .options import Options
from .planning.schedule.tables import table_of
from .planning.tables.table import as_arrays

# A table's columns by name, ready for a DataFrame.
Columns = dict[str, NDArray[Any]]


class _Result(dict[str, NDArray[Any]]):
    """A result's own table, with what is said of it."""

    # What to check, with the most money at stake first.
    warnings: list[str]
    # Which columns gave the item, the demand and the costs, and which rows counted.
    reading: list[str]
    # All of that and the rest, as a table.
    messages: Columns

    def _take_sentences(self, briefing: Briefing) -> None:
        self.warnings, self.reading = briefing.warning_texts, briefing.sentences(Rank.READING, Rank.ROUTINE)


class PlanColumns(_Result):
    """The Plan's columns by name, ready for a DataFrame. A blank is NaN, or "" in a column of text or dates."""

    changes: Columns
    orders: Columns
    replay: Columns
    forecast: Columns


class ScheduleColumns(_Result):
    """A schedule's columns by name, with a row for each item and period. Blanks are as in PlanColumns."""

    runs: Columns
    purchases: Columns
    forecast: Columns


def plan(table: Any, *more: Any, **settings: Any) -> PlanColumns:
    """The plan of a list, joined to any `more` by item code. Settings are those of the report, or fields to fill.

    A list is a file's path, a DataFrame, a mapping of columns, a list of mappings, or rows with their headers.
    A row with a problem has it in `status`; a list that cannot be read raises InputError. A file is written only if
    the keyword `output` or `write_back` names it.

    >>> plan([{"item": "Pallet", "demand": 1200, "holding cost": 2}], setup_cost=75)["lot"].tolist()
    [300.0]
    """
    with _errors_as_input_errors():
        keywords = options_of(settings)
        items, sources = _read([table, *more], keywords)
        path = output.result_path(sources, keywords, keywords, "report") if keywords.output else None
        if keywords.write_back is not None and not sources.paths:
            raise InputError("write_back makes a copy of a file, and no table is one. Give the export by its path.")
        destination = write_back_file.destination_of(sources, keywords, keywords, path)
        found = report.plan_and_write(items, sources, path, destination)
    columns = PlanColumns(as_arrays(found.table("plan")))
    columns.changes, columns.orders, columns.replay, columns.forecast, columns.messages = (
        as_arrays(found.table(name)) for name in ("changes", "orders", "replay", "forecast", "messages")
    )
    columns._take_sentences(found.plan.briefing)
    return columns


def schedule_list(table: Any, *more: Any, **settings: Any) -> ScheduleColumns:
    """What to make of each item in each period. It takes its lists and settings as `plan` does.

    >>> demand = [{"item": "Pallet", "Jan": 100, "Feb": 20, "Mar": 400}]
    >>> schedule_list(demand, setup_cost=75, holding_cost=12)["make"].tolist()
    [120.0, 0.0, 400.0]
    """
    with _errors_as_input_errors():
        keywords = replace(options_of(settings), for_schedule=True)
        if keywords.write_back is not None:
            raise InputError("A schedule has no lots to write back. Give write_back to xlfuncs.plan.")
        items, sources = _read([table, *more], keywords)
        path = output.result_path(sources, keywords, keywords, "schedule") if keywords.output else None
        found = schedule.schedule_and_write(items, sources, keywords, path)
    columns = ScheduleColumns(as_arrays(table_of(found, "schedule")))
    columns.runs, columns.purchases, columns.forecast, columns.messages = (
        as_arrays(table_of(found, name)) for name in ("runs", "purchases", "forecast", "messages")
    )
    columns._take_sentences(found.briefing)
    return columns


def _read(tables: list[Any], keywords: Options) -> tuple[ItemList, Sources]:
    sources = Sources([Path(given) for given in tables if isinstance(given, str | os.PathLike)])
    openers = [opener_of(given, number, sources) for number, given in enumerate(tables, 1)]
    return read_list(openers, keywords, sources), sources


@contextmanager
def _errors_as_input_errors() -> Iterator[None]:
    try:
        yield
    except XlfuncsError as error:
        raise InputError(str(error)) from None
