"""Demand by period, from the tables that hold it."""

from typing import NamedTuple

import numpy as np

from ...arrays import indexes
from ...cellvalues import quote
from ...messages import BAD_DATE, note, warning
from ...model.fields import Mask, Numbers
from ..files.sheets import text_of
from ..headers.meaning import Meaning
from ..headers.uses import Use
from ..propose.proposal import UNREADABLE, JoinedTable, Proposal, TableProposal
from ..propose.today import handover_in
from .bill_in_use import needs_no_demand
from .demand import DemandByPeriod, Issues, summed_entries
from .draft import Draft
from .field_values import FieldReader
from .places import Origin
from .record_groups import in_one_unit, items_of, pairs_of
from .row_uses import uses_of
from .stock_outs import with_stock_outs

# An item's demand is not trusted if bad dates cost it more than this share of its rows, and more than one row.
_MOST_BAD_DATES = 0.1
_MOST_PROBLEMS_AN_ITEM = 3


class _Fault(NamedTuple):
    """A cell that spoils its item's demand."""

    position: int
    cause: str
    fix: str


def read_periods(draft: Draft, reader: FieldReader, proposal: Proposal) -> DemandByPeriod | None:
    """The demand by period, or None if the list has no calendar. Faulty cells are recorded on the draft.

    A fault is a problem if the periods give the demand. If another column does, it is a note, and only that item's
    periods go unused.
    """
    calendar = proposal.calendar
    if calendar is None:
        return None
    count, entries, listed = len(calendar.timeline.labels), [], np.zeros(len(draft), bool)
    handover = handover_in(proposal.tables)
    for source in draft.sources:
        if source.proposal.period_of is None:
            continue
        amounts, faults = _amounts(source, reader)
        faults |= _bad_dates(draft, source, amounts)
        is_spoiled = _report(draft, source, faults, as_problems=proposal.periods_give_demand)
        listed |= (source.group_of_item >= 0) & (proposal.periods_give_demand | ~is_spoiled)
        item, record = pairs_of(source)
        periods = np.broadcast_to(source.proposal.period_of, amounts.shape)[record]
        is_dated = periods >= 0
        owners = np.broadcast_to(item[:, None], periods.shape)
        if handover and source.proposal is handover.history:
            is_dated &= (periods != handover.period) | ~_has_a_row_in(handover.forecast, draft)[owners]
        # With no bill, nothing goes into another item.
        uses = uses_of(source.proposal)[record, None] if draft.bill else Use.SOLD
        uses = np.broadcast_to(np.asarray(uses, np.int8), periods.shape)
        entries.append((owners[is_dated], periods[is_dated], amounts[record][is_dated], uses[is_dated]))
    of_ledgers = [periods for _, periods, _, uses in entries if uses.any()]
    owners, periods, amounts, uses = (np.concatenate(each) for each in zip(*entries, strict=True))
    # A replaced item keeps its own history, and its successor has it too.
    is_handed_over = draft.successors[owners] >= 0
    heirs = draft.successors[owners[is_handed_over]]
    if len(heirs):
        listed[heirs] = True
        owners, periods = np.r_[owners, heirs], np.r_[periods, periods[is_handed_over]]
        amounts, uses = np.r_[amounts, amounts[is_handed_over]], np.r_[uses, uses[is_handed_over]]
    if of_ledgers:
        consumed, either = (
            summed_entries(owners, periods, amounts * (uses == use), count)[2] for use in (Use.CONSUMED, Use.EITHER)
        )
        span = range(min(each.min() for each in of_ledgers), max(each.max() for each in of_ledgers) + 1)
        draft.issues = Issues(consumed, either, span)
    if draft.bill:
        listed |= needs_no_demand(draft.bill, draft.successors, draft.is_kit)
    owners, periods, amounts = summed_entries(owners, periods, amounts, count)
    draft.assume(
        "Demand by period",
        calendar.header_label,
        f"{calendar.timeline.describe(calendar.unit)}; {calendar.per_year:g} make a year; a missing or blank one is 0",
    )
    demand = DemandByPeriod(
        labels=calendar.timeline.labels,
        unit=calendar.unit,
        per_year=calendar.per_year,
        items=owners,
        periods=periods,
        amounts=amounts,
        listed=listed,
        starts=np.zeros(len(draft), int),
        ends=np.full(len(draft), count),
        edges=calendar.timeline.edges,
    )
    return with_stock_outs(demand, draft)


def _has_a_row_in(table: TableProposal, draft: Draft) -> Mask:
    return next(source.group_of_item >= 0 for source in draft.sources if source.proposal is table)


def _amounts(source: JoinedTable, reader: FieldReader) -> tuple[Numbers, dict[int, _Fault]]:
    """The quantities, with a row for each record, and the faults by record. Demand is positive, returns negative."""
    proposal, columns, faults = source.proposal, [], {}
    pieces, mixed_units = in_one_unit(source)
    for position in reversed(proposal.quantities_at):
        origin = Origin(source, position)
        figures = reader.figures(origin, Meaning("demand_rate"), any_number=True)
        columns.append(np.nan_to_num(figures.values) * pieces)
        for record, fault in figures.faults.items():
            fix = "Give a number, or leave it blank." if fault.is_words else fault.fix
            faults[record] = _Fault(position, f"{origin.header} {fault.cause}.", fix)
    for record, fault in mixed_units.items():
        faults[record] = _Fault(proposal.unit_at or 0, f"Its quantity {fault.cause}.", fault.fix)
    amounts = np.column_stack(columns[::-1]) * proposal.rows.sign
    return np.where(proposal.rows.returns[:, None], -np.abs(amounts), amounts), faults


def _bad_dates(draft: Draft, source: JoinedTable, amounts: Numbers) -> dict[int, _Fault]:
    """The faults, by record, of the items that lose too many rows to dates that cannot be read.

    Any other item only loses those rows. These get a warning.
    """
    proposal, table = source.proposal, source.table
    assert proposal.periods and proposal.period_of is not None
    position = proposal.periods.years_at if proposal.periods.dates_at is None else proposal.periods.dates_at
    is_bad = (proposal.period_of == UNREADABLE).any(axis=1)
    if position is None or not is_bad.any():
        return {}
    lost, rows = np.bincount(source.group_of_record, is_bad), np.bincount(source.group_of_record)
    is_spoiled = (lost == rows) | (lost > np.maximum(1, _MOST_BAD_DATES * rows))
    faults = {}
    for record, owners in items_of(source, indexes(is_bad)).items():
        cell = quote(text_of(proposal.cells(position)[record]))
        cause = f"is {cell}, which is not a date or period like the others"
        if is_spoiled[source.group_of_record[record]]:
            faults[record] = _Fault(
                position, f"{table.headers[position]} {cause}.", "Write it as the others are written."
            )
        else:
            place = table.qualified(table.address(table.records[record], position))
            text = (
                f"{table.headers[position]} ({place}) {cause}, so that row's {amounts[record].sum():,.6g} is not "
                "counted. Correct the date to count it."
            )
            draft.say(warning(BAD_DATE, text, owners))
    return faults


def _report(draft: Draft, source: JoinedTable, faults: dict[int, _Fault], as_problems: bool) -> Mask:
    """Records the faults on the draft, as problems or as notes. Returns a mask of the items that have one."""
    is_spoiled = np.zeros(len(draft), bool)
    for record, owners in items_of(source, list(faults)).items():
        for item in owners:
            if as_problems and len(draft.problems.get(item, ())) < _MOST_PROBLEMS_AN_ITEM:
                position, cause, fix = faults[record]
                draft.refuse(Origin(source, position).problem(item, source.table.records[record], "", cause, fix))
            elif not as_problems and not is_spoiled[item]:
                text = f"{faults[record].cause} Its demand by period is not used."
                draft.say(note("periods_not_used", text, [item]))
            is_spoiled[item] = True
    return is_spoiled
