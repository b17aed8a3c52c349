"""Doubts about the columns that gave each field, and about those that might have."""

from collections.abc import Iterator

import numpy as np

from ...arrays import indexes
from ...cellvalues import shorten
from ...messages import reading, warning
from ...remedies import Remedy
from ..apply.conversion import Converted
from ..apply.field_values import FieldValues
from ..apply.item_list import ItemList
from ..apply.places import Origin
from ..headers.bill_words import Role
from ..headers.bills import role_of
from ..headers.fields import LIST_FIELDS, Time, is_core, is_rate, target_of
from ..headers.meaning import LAST, fields_resembled, meaning_of
from ..headers.periods import date_header
from ..phrasing import counted
from ..propose.left_over import is_dated_by_due_date
from ..propose.price_lists import unread_breaks
from ..propose.proposal import CHOSEN, Proposal, TableProposal
from ..propose.purchases import has_deliveries
from ..propose.roles import is_after_results
from ..propose.states import is_selected_by_state
from ..questions import Doubt

_CODES_SHOWN = 5


def sheets_that_add_nothing(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a message for each sheet whose fields go unused because the first sheet is a complete list.

    Such a sheet's costs and limits are used only if the user names both sheets.
    """
    first = proposal.tables[0]
    for other in [*proposal.spare_tables, *(other for other in proposal.tables if not other.decides_lots)]:
        if not other.prices:
            yield from _unread_breaks(other)
        meanings = (meaning_of(header) for header in other.table.plain_headers)
        shaping = {other.table.plain_headers[position] for position in other.shaping_positions}
        fields = {
            target_of(meaning.field)
            for meaning, header in zip(meanings, other.table.plain_headers, strict=True)
            if meaning and header not in shaping
        }
        if passed_over := sorted(name for name in fields if is_core(name) and not first.column(name)):
            how = proposal.options.how_to_join(first.table.sheet.name, other.table.sheet.name)
            yield warning(
                "sheet_not_used",
                f"{other.table.name} gives {' and '.join(passed_over)}, which is not used, since {first.table.name} is "
                f"a whole list. To use it, name both sheets: {how}.",
            )


def _unread_breaks(proposal: TableProposal) -> Iterator[Doubt]:
    for text in list(unread_breaks(proposal.table, proposal.unknown_positions))[:1]:
        yield warning("breaks_not_read", text)


def near_misses(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a message for each unused header that resembles a field which nothing else gives."""
    options, given = proposal.options, converted.items.given
    chosen_by_user = set(map(target_of, options.column))
    for table_proposal in proposal.tables:
        table = table_proposal.table
        yield from _unread_breaks(table_proposal)
        for position in table_proposal.unknown_positions:
            if proposal.bill_tables and role_of(table.headers[position]) is Role.NUMBER:
                continue
            resembled = sorted(filter(is_core, fields_resembled(table.headers[position])))
            missed = [
                name for name in resembled if target_of(name) not in chosen_by_user and not given[target_of(name)].any()
            ]
            if missed:
                text = f"{table.header_label(position)} is not taken as {missed[0]}."
                remedy = Remedy("column", missed[0], table.way_to_name(position), when="If it is that")
                yield warning("column_not_used", text, remedy=remedy, subject=missed[0])


def unread_safety_stock(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a message for a column that looks like a safety stock but is not read, such as one in days."""
    given, options = converted.items.given, proposal.options
    if given["safety_stock"].any() or not given["lead_time"].any() or "safety_stock" in options.column:
        return
    for table_proposal in proposal.tables:
        for position in table_proposal.unknown_positions:
            if "safety_stock" in fields_resembled(table_proposal.table.headers[position]):
                table = table_proposal.table
                text = f"{table.header_label(position)} is not taken as safety_stock."
                remedy = Remedy("column", "safety_stock", table.way_to_name(position), when="If it is in units")
                yield warning("column_not_used", text, remedy=remedy, subject="safety_stock")


def unstated_periods(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a message for each column that is taken as yearly for want of a period, where that may be wrong."""
    columns = [column for column in converted.used if column.origin and is_core(column.meaning.field)]
    has_other_periods = _has_rates_by_other_periods(converted.items, columns)
    for column in filter(_is_assumed_yearly, columns):
        origin, name = column.origin, column.meaning.field
        assert origin
        text = f"{origin.header_label} names no period that is known, so it is taken as yearly."
        remedy = Remedy("per", name, "PERIOD", when="If it is not")
        is_demand = name == "demand_rate"
        may_follow_the_others = has_other_periods and is_rate(name) and not LIST_FIELDS[name].share
        if column.meaning.has_unread_words or (is_demand and _stands_beside_periods(origin)):
            yield warning("no_period", text, ~column.blank, remedy, subject=name)
        elif (is_demand and not column.meaning.is_symbol) or may_follow_the_others:
            yield warning("no_period", text, remedy=remedy, subject=name)


def _has_rates_by_other_periods(items: ItemList, columns: list[FieldValues]) -> bool:
    """Whether the demand comes from a series of periods, or any of these columns is a rate that is not yearly."""
    if items.averages is not None and "demand_rate" not in items.origins:
        return True
    return any(column.conversion.factor != 1 and is_rate(column.meaning.field) for column in columns)


def _is_assumed_yearly(column: FieldValues) -> bool:
    """Whether a column needs a period and names none. A field's own name, as a header, is yearly by definition."""
    assert column.origin
    name = column.meaning.field
    needs_period = LIST_FIELDS[name].time in (Time.RATE, Time.AGE)
    return needs_period and not column.conversion.period and column.origin.header.lower() != name


def _stands_beside_periods(origin: Origin) -> bool:
    """Whether the column's table has an unused column of weeks, months or quarters."""
    named = (
        date_header(origin.source.table.headers[position]) for position in origin.source.proposal.unknown_positions
    )
    return any(header and header.unit in ("week", "month", "quarter") for header in named)


def doubtful_costs(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a message for each cost column that may hold something else.

    A price may be what the item sells for, and a cost among results may be a year's total.
    """
    options, values = proposal.options, converted.items.values
    price_decides = ((values["holding_rate"] > 0) | (values["discount_rate"] > 0)).any()
    for column in converted.used:
        origin, name = column.origin, column.meaning.field
        if origin is None or column.meaning.rank == CHOSEN:
            continue
        if column.meaning.rank == LAST and price_decides:
            yield warning(
                "may_be_selling_price",
                f"{origin.header_label} is taken as the cost of a unit. A selling price makes lots too small.",
                remedy=Remedy("column", name, "HEADER", when="To name the cost"),
            )
        if name in ("setup_cost", "holding_cost") and is_after_results(origin.source.table, origin.position):
            yield warning(
                "cost_among_results",
                f"{origin.header_label} stands among results, but is taken as {name}. If it is a yearly total, give "
                f"{options.how_to_choose(name, '')} and {options.how_to_fill(name)}.",
            )


def one_sided_items(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields messages on the items that are in one table and not in another.

    An item that lacks a required value for that reason already has a problem, and gets no warning.
    """
    items, histories = converted.items, sum(each.periods is not None for each in proposal.tables)
    is_apart = np.zeros(len(items), bool)
    for source in proposal.sources:
        is_apart |= source.proposal.is_apart & (source.group_of_item >= 0)
    for source in proposal.sources:
        name, codes = source.table.name, source.unmatched_codes
        may_lack_items = (source.proposal.periods and histories > 1) or (
            source.proposal.prices and source is not proposal.sources[0]
        )
        # An item that is not among the open orders has none.
        may_lack_items = may_lack_items or source.proposal.is_purchases or is_selected_by_state(source.proposal)
        is_expected = items.without_problems & ~items.is_kit & ~items.mask_of(list(items.unlisted))
        # A master of further items, such as the materials, and the other tables do not share their items.
        is_expected &= ~is_apart & (not source.proposal.is_apart)
        if source.proposal.periods or source.proposal.column("demand_rate"):
            is_expected &= ~items.bill.is_component  # its demand is its parents' need
        if not may_lack_items and (lacking := indexes((source.group_of_item < 0) & is_expected)):
            yield warning("not_in_table", f"Not in {name}, so planned without what that gives.", lacking, subject=name)
        if codes and not has_deliveries(source.proposal):
            shown = [shorten(code, 30) for code in codes[:_CODES_SHOWN]] + (["…"] if len(codes) > _CODES_SHOWN else [])
            text = f"{name} has {counted(len(codes))} that the list has not: {', '.join(shown)}."
            yield warning("not_in_list", text, share=min(len(codes) / len(proposal.names), 1))


def orders_as_demand(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a message if a joined table of due dates may hold open purchase orders, but is not read so."""
    if converted.items.given["on_order"].any() or len(proposal.tables) == 1:
        return
    others_give_demand = sum(bool(each.periods or each.column("demand_rate")) for each in proposal.tables) > 1
    for each in proposal.tables:
        table = each.table
        if is_dated_by_due_date(each) and others_give_demand:
            place = table.qualified(table.line_name(each.quantities_at[0]))
            text = f"{table.header_label(each.quantities_at[0])} is taken as demand."
            remedy = Remedy("column", "on_order", place, when="If it is stock on order")
            yield warning("orders_as_demand", text, remedy=remedy)
        elif (column := each.column("due_date")) and not each.column("on_order"):
            text = f"{table.header_label(column.position)} is not used, since no column gives the stock on order."
            remedy = Remedy("column", "on_order", "HEADER", when="To name one")
            yield warning("column_not_used", text, remedy=remedy, subject="due_date")


def values_from_outside(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a message that lists the values taken from cells outside the table."""
    if taken := converted.taken_from_outside:
        yield reading("values_from_outside", f"Taken from outside the table, for every item: {'; '.join(taken)}.")
