"""The report command: an item list in, and its plan out as a workbook or CSV."""

from pathlib import Path

import numpy as np

from ..books import live
from ..books.report import write_report
from ..errors import XlfuncsError
from ..lists.apply.item_list import ItemList
from ..lists.phrasing import counted
from ..messages import warning
from ..options import Options
from ..planning.ordering.replay import Replay
from ..planning.plan import Plan
from ..planning.planner import plan_of
from ..planning.policy import whole_reorder_points
from ..planning.tables import Report
from ..planning.words import changes_wording, replay_wording, stock_wording, wording
from ..progress import watch_of
from ..xlsx.long_tables import require_rows_fit
from . import output, terminal, write_back_file
from .sources import Sources
from .write_back_file import Destination


def run(sources: Sources, flags: Options) -> terminal.Outcome:
    """Reads the list, plans it, and writes the report and any copy for the ERP. Returns what to tell the user."""
    output.refuse_a_bad_result(sources, flags, "report")
    items = sources.read(flags)
    path = output.result_path(sources, flags, items.options, "report")
    destination = write_back_file.destination_of(sources, flags, items.options, path)
    report = plan_and_write(items, sources, path, destination)
    written = [path, destination.path] if destination else [path]
    return terminal.outcome(_answer(report), report.plan.briefing, written)


def plan_and_write(items: ItemList, sources: Sources, path: Path | None, destination: Destination | None) -> Report:
    """Plans a list, and writes the result to `path` and the copy for the ERP to `destination`, where each is given."""
    if path and items.options.live:
        _require_live_is_possible(items, path)
    if path and output.is_workbook(path):
        require_rows_fit("Plan", len(items))
    report = Report(plan_of(items))
    if path and not output.is_workbook(path) and (lack := report.what_it_lacks(items.options.table_of("report"))):
        report = report.with_messages([warning("empty_table", lack)])
    if destination is None:
        _write(report, sources, path)
        return report
    from ..write_back import prepare  # most reports have no use for it

    # The copy is prepared first, so that the report can tell of it. A button's user sees nothing but the report.
    copy = prepare(report.plan, report.changes.rows, sources.sheets_opened, destination.path)
    report = report.with_messages(copy.messages)
    with write_back_file.written_afterwards(destination, copy.content):
        _write(report, sources, path)
    return report


def _write(report: Report, sources: Sources, path: Path | None) -> None:
    options = report.plan.items.options
    if path is None:
        return
    if options.live:
        live.write_live_report(report.plan, output.provenance(sources), path)
    elif output.is_workbook(path):
        write_report(report, output.provenance(sources), path, watch_of("Writing", "blocks of rows"))
    else:
        output.write_table(path, report.table(options.table_of("report")))


def _require_live_is_possible(items: ItemList, path: Path) -> None:
    if not output.is_workbook(path):
        how, without = items.options.how_to_give("live"), items.options.how_to_give("live", "no")
        raise XlfuncsError(
            f"A CSV holds no formulas, so {how} needs a name that ends in .xlsx. Give one, or give {without}."
        )
    live.require_possible(items)


def _answer(report: Report) -> list[str]:
    """The totals, the saving, the replay and the first few lots, where the list has each."""
    plan = report.plan
    count, cost = int(plan.planned.sum()), wording.amount(plan.annual_cost, plan.items)
    stopped = f" That leaves out {plan.stopped.sum():,} that {plan.how_stopped}." if plan.stopped.any() else ""
    lines = [
        f"Planned {count:,} of {counted(len(plan.items))}; level annual cost {cost}, {wording.material(plan)}.{stopped}"
    ]
    if plan.has("annual_saving"):
        lines += [wording.verdict(plan), changes_wording.headline(plan, report.changes)]
    lines += _first_lots(plan)
    if plan.replay:
        lines += _replay_table(plan.replay)
    statements = [
        *wording.shared_plans(plan),
        *stock_wording.of_planning_monthly(plan),
        *stock_wording.of_idle_stock(plan),
        *stock_wording.of_product_life(plan),
    ]
    return lines + terminal.in_lines(statements)


def _first_lots(plan: Plan) -> list[str]:
    figures = plan.figures
    columns = {
        "Lot": figures["lot"],
        "Every (days)": figures["cycle_days"],
        "Reorder at": whole_reorder_points(plan),
        "Annual cost": figures["annual_cost"],
    }
    shown = {title: column for title, column in columns.items() if np.isfinite(column).any()}
    rows = (
        (figures["item"][index], *(terminal.units(column[index]) for column in shown.values()))
        for index in np.flatnonzero(plan.selling)
    )
    return terminal.table(["Item", *shown], rows, int(plan.selling.sum()))


def _replay_table(replay: Replay) -> list[str]:
    stock = "Money in stock" if replay.is_priced else "Units in stock"
    titles = [f"Replayed on {replay_wording.spans(replay)[1]}", "Fill rate", "Service level", stock]
    rows = [
        [label, _percent(service.fill_rate), _percent(service.service_level), terminal.units(service.stock)]
        for label, service in replay_wording.comparison(replay)
    ]
    lines = terminal.aligned([titles, *([f"  {label}", *figures] for label, *figures in rows)])
    return [line.removeprefix("  ") for line in lines]


def _percent(share: float) -> str:
    return "" if np.isnan(share) else f"{share:.1%}"
