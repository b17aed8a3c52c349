"""The schedule command: a list with demand by period in, and what to make in each period out."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from ..books.schedule import write_schedule
from ..lists.apply.item_list import ItemList
from ..lists.phrasing import counted
from ..messages import routine
from ..options import Options
from ..planning.schedule import wording
from ..planning.schedule.result import ListSchedule
from ..planning.schedule.scheduler import schedule_of
from ..planning.schedule.tables import table_of
from ..planning.tables.table import as_rows, count_of_rows, some_rows
from ..progress import watch_of
from ..xlsx.long_tables import require_rows_fit
from . import output, terminal
from .sources import Sources

_PERIODS_SHOWN, _RUNS_READ = 6, 20


def run(sources: Sources, flags: Options) -> terminal.Outcome:
    """Reads the list, schedules it, and writes the workbook or CSV. Returns what to tell the user."""
    output.refuse_a_bad_result(sources, flags, "schedule")
    items = sources.read(replace(flags, for_schedule=True))
    path = output.result_path(sources, flags, items.options, "schedule")
    found = schedule_and_write(items, sources, flags, path)
    return terminal.outcome(_answer(found), found.briefing, [path])


def schedule_and_write(items: ItemList, sources: Sources, flags: Options, path: Path | None) -> ListSchedule:
    """Schedules a list, and writes the result to `path` if that is given."""
    if path and output.is_workbook(path):
        require_rows_fit("Make", len(items))
    if items.options.together and not flags.together and _has_only_suppliers(items):
        text = "The setting together is not used: a schedule fits lines, and has no joint orders."
        said = (*items.messages, routine("setting_not_used", text))
        items = replace(items, options=replace(items.options, together=False), messages=said)
    found = schedule_of(items, watch_of("Scheduling", "items"), watch_of("Planning together", "steps"))
    if path and output.is_workbook(path):
        write_schedule(found, output.provenance(sources), path, watch_of("Writing", "blocks of rows"))
    elif path:
        output.write_table(path, table_of(found, items.options.table_of("schedule")))
    return found


def _has_only_suppliers(items: ItemList) -> bool:
    """A Settings sheet may then say together for the report's sake."""
    return bool(items.given["supplier"].any() and not items.given["line"].any() and not items.bill)


def _answer(found: ListSchedule) -> list[str]:
    """The totals, and the first runs; or, with no timing, the first periods of the first few items."""
    count, labels = int(found.planned.sum()), found.periods.labels
    lines = [
        f"Scheduled {count:,} of {counted(len(found.items))}. {wording.of_schedule(found)}",
        *wording.of_planning_together(found),
    ]
    if found.timing and found.is_run[found.timing.rows[found.timing.runs.item]].any():
        return terminal.in_lines(lines) + _first_runs(found)
    later = ["…"] if len(labels) > _PERIODS_SHOWN else []
    rows = (
        (
            found.items.names[index],
            *(terminal.units(lot) if lot else "-" for lot in found.make[index, :_PERIODS_SHOWN]),
            *later,
        )
        for index in np.flatnonzero(found.planned)
    )
    return terminal.in_lines(lines) + terminal.table(["Make", *labels[:_PERIODS_SHOWN], *later], rows, count)


def _first_runs(found: ListSchedule) -> list[str]:
    runs = table_of(found, "runs")
    first = as_rows(some_rows(runs, np.arange(count_of_rows(runs))[:_RUNS_READ]), ("item", "start", "finish", "make"))
    rows = (
        (
            str(item),
            *(str(time)[:16].replace("T", " ") for time in times),
            terminal.units(make) if make else "open order",
        )
        for item, *times, make in first
    )
    return terminal.table(["Run", "Start", "Finish", "Make"], rows, count_of_rows(runs))
