"""The way into `apply/`: `convert` turns the cells that a Proposal describes into an ItemList."""

from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from ...arrays import Texts, indexes, read_only
from ..files.sheets import text_of
from ..headers.fields import LIST_FIELDS, PRICE_UNIT, SHAPING_ROLES
from ..phrasing import counted
from ..propose.proposal import Column, JoinedTable, Proposal
from ..questions import Question
from . import assumptions
from .batches import read_batches
from .bills import read_bill, settle_problems
from .currency import currencies
from .demand import DemandByPeriod
from .draft import Draft
from .field_values import FieldReader, FieldValues
from .inputs import Inputs
from .item_list import Averages, ItemList
from .open_time import read_open_time
from .own_demand import keep_own_demand
from .past_and_future import forecast_of, history_of
from .places import Trouble, by_item, problem_in_row
from .record_groups import items_of
from .retired import find_retired, hand_over_stock


class Converted(NamedTuple):
    """The items, with what the checks need to know about how they were read."""

    items: ItemList
    # The columns and settings that gave a value.
    used: list[FieldValues]
    reader: FieldReader
    # For a field that nothing gives, or whose unit is not known.
    questions: list[Question]
    # Demand in every period that the list gives.
    periods: DemandByPeriod | None
    # In words, each value that was taken from a cell outside the table.
    taken_from_outside: list[str]


def convert(proposal: Proposal) -> Converted:
    """The items of a proposal whose tables are joined."""
    draft = Draft(proposal.names, proposal.sources, proposal.options)
    for source in draft.sources:
        draft.messages += assumptions.of_source(source)
    inputs = Inputs(draft, FieldReader(proposal.options, proposal.tables[0].decimal_mark), proposal)
    find_retired(draft, proposal.today)
    read_bill(draft, proposal)
    inputs.read_all()
    keep_own_demand(draft, proposal)
    settle_problems(draft)
    read_batches(draft, inputs.reader)
    hand_over_stock(draft, proposal.today)
    for source in draft.sources:
        _refuse_nameless_rows(draft, source)
        _refuse_shifted_rows(draft, source)
        used = {each.origin.position for each in inputs.used if each.origin and each.origin.source is source}
        used |= {each.position for each in draft.origins.values() if each.source is source}
        used |= {column.position for column in source.proposal.columns if _is_read_with_others(column)}
        draft.messages += assumptions.of_what_is_left_out(source, used)
    for name in proposal.unread_sheets:
        draft.assume("Sheet not read", name, "")
    questions = [*inputs.questions, *read_open_time(draft, proposal.open_time)]
    items = _frozen(draft, proposal, currency=next(iter(currencies(inputs.used, inputs.reader)), None))
    return Converted(items, inputs.used, inputs.reader, questions, draft.periods, draft.taken_from_outside)


def _is_read_with_others(column: Column) -> bool:
    """Whether a column is used though it is no field's origin: it has a role, or it is one part of a sum."""
    if column.target in SHAPING_ROLES:
        return column.target != PRICE_UNIT
    return LIST_FIELDS[column.target].sums_columns


def _frozen(draft: Draft, proposal: Proposal, currency: str | None) -> ItemList:
    periods, bill = draft.periods, proposal.bill
    described, units = (bill.descriptions, bill.units) if bill else (None, None)
    return ItemList(
        names=draft.names,
        sources=draft.sources,
        options=draft.options,
        values=MappingProxyType({name: read_only(values) for name, values in draft.values.items()}),
        given=MappingProxyType({name: read_only(given) for name, given in draft.given.items()}),
        origins=MappingProxyType(draft.origins),
        breaks=(read_only(draft.breaks[0]), read_only(draft.breaks[1])),
        labels=MappingProxyType(draft.labels),
        today=proposal.today,
        history=history_of(periods, proposal) if periods else None,
        forecast=forecast_of(periods, proposal) if periods else None,
        averages=_averages(periods, draft) if periods else None,
        open_orders=draft.open_orders,
        batches=draft.batches,
        retired=read_only(draft.retired),
        successors=read_only(draft.successors),
        bill=draft.bill,
        unlisted=MappingProxyType(draft.unlisted),
        is_kit=read_only(draft.is_kit),
        open_time=draft.open_time,
        descriptions=_texts(draft, [(each, each.proposal.description_at) for each in draft.sources], described),
        units=_texts(draft, [(each, each.proposal.unit_at) for each in draft.sources], units),
        currency=currency,
        spare_tables=proposal.spare_tables,
        problems=by_item(problem for of_one_item in draft.problems.values() for problem in of_one_item),
        messages=tuple(draft.messages),
        recorded=draft.recorded,
    )


def _averages(periods: DemandByPeriod, draft: Draft) -> Averages:
    yearly, deviation = (np.where(periods.listed, figure, np.nan) for figure in (periods.yearly, periods.deviation))
    # A replaced item's units are its successor's too.
    units = float(periods.amounts[draft.successors[periods.items] < 0].sum())
    dates = f"{periods.labels[0]} to {periods.labels[-1]}"
    return Averages(yearly, deviation, counted(len(periods.labels), periods.unit), dates, units)


def _texts(draft: Draft, columns: list[tuple[JoinedTable, int | None]], on_the_bill: Texts | None) -> Texts:
    """For each item, the text in its first row of the first of these columns that has one, or else on the bill."""
    texts = np.full(len(draft), "", dtype=object) if on_the_bill is None else on_the_bill
    for source, position in reversed(columns):
        if position is not None:
            from_column = source.for_items(
                source.proposal.cells(position).take(source.first_record_of_group).each(text_of, object), ""
            )
            texts = np.where(from_column == "", texts, from_column)
    return read_only(texts)


def _refuse_nameless_rows(draft: Draft, source: JoinedTable) -> None:
    if source.proposal.is_history and source.names_at is not None:
        nameless = source.proposal.cells(source.names_at).blank
        for index in indexes(source.for_items(nameless[source.first_record_of_group], False)):
            draft.problems[index] = [
                draft.problem(index, "", "The row has no item code.", "Fill the code in on every row.")
            ]


def _refuse_shifted_rows(draft: Draft, source: JoinedTable) -> None:
    """Gives each row whose cells are out of line that one problem, since its others follow from the shift."""
    shifted = source.proposal.shifted if source.proposal.decides_lots else {}
    for record, item_indexes in items_of(source, list(shifted)).items():
        fault, row = shifted[record], source.table.records[record]
        for index in item_indexes:
            draft.problems[index] = [
                problem_in_row(index, Trouble.UNUSABLE, source, row, f"The row {fault.cause}.", fault.fix)
            ]
