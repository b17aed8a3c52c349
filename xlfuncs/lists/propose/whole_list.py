"""The steps that build a `Proposal`: the sheets, their tables one by one, and then what they settle together.

reader.py calls the public functions in the order in which they stand. Below, a sheet is "self-sufficient" if it gives
all that a lot needs, with no other sheet.
"""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from ...options import Given, Options
from ..files.sheets import Book, ListError, faults_in
from ..headers.fields import DATE, ITEM, LIST_FIELDS, RECEIPT_DATE, RECEIVED, is_core, is_left_over
from ..headers.meaning import forced_meaning
from ..headers.purchases import is_purchases
from ..questions import Question
from .dates import with_calendar
from .decimal_mark import decimal_mark
from .grouping import GROUP_HEADER, with_headings_as_a_column
from .join import can_join, join, lists_other_items
from .layout import table_in
from .left_over import with_left_over_columns
from .one_table import propose_table
from .order_dates import with_order_dates
from .pointing import Pointed, pointed_at, with_rows_counted
from .proposal import Calendar, Column, Kind, PastAndFuture, Proposal, TableProposal, periods_give_demand
from .purchases import has_deliveries, has_open_orders, with_only_what_is_to_come
from .ranking import with_best_columns
from .selection import Selection, selections
from .sheets import HeadedSheet, SheetChoice, choose
from .sites import with_sites_added_up
from .stacked_headers import with_one_row_of_headers
from .states import with_state_columns
from .table import Table
from .today import past_and_future, today_of
from .units import with_scales


def sheets_to_read(books: list[Book], options: Options, flags: Options) -> SheetChoice:
    """Which sheets hold the list. Raises if they hold no table, or several that could be meant.

    `flags` are the settings from outside the workbooks.
    """
    books = [book._replace(sheets=list(map(with_one_row_of_headers, book.sheets))) for book in books]
    return choose(with_order_dates(books, options), options, flags)


def propose_tables(choice: SheetChoice, options: Options) -> tuple[list[TableProposal], list[Question]]:
    """Each table on its own; and a question for each header or value that a setting names in vain."""
    laid_out = _laid_out(choice)
    tables = with_rows_counted([with_headings_as_a_column(table) for table, _ in laid_out], options)
    pointed, unknown_headers = pointed_at(tables, options)
    chosen = [said.columns for said in pointed]
    selected, unknown_rows = selections(tables, options)
    purchases = _which_are_purchases(choice, tables, chosen, options)
    proposals: list[TableProposal] = []
    for index, (table, (_, is_unasked)) in enumerate(zip(tables, laid_out, strict=True)):
        propose = partial(propose_table, table, pointed[index], selected[index], options, not index, purchases[index])
        if not is_unasked or proposals[0].is_history or chosen[index]:
            with faults_in(table.name if index else ""):
                proposals.append(propose())
            continue
        # Beside a self-sufficient list, a sheet that nobody named must not stop the plan or change a lot.
        with suppress(ListError):
            unasked = propose()
            if has_deliveries(unasked) or can_join(proposals[0], unasked):
                proposals.append(replace(unasked, decides_lots=False, open_questions=[]))
    proposals += _policy_tables(choice, proposals[0], options)
    # A compact pivot's column of groups is added only now, so a setting that names it as the item was not in vain.
    if any(GROUP_HEADER in proposal.table.headers and proposal.table.added for proposal in proposals):
        unknown_headers = [question for question in unknown_headers if question.answers[0].field != ITEM]
    return proposals, [*unknown_headers, *unknown_rows]


def _which_are_purchases(
    choice: SheetChoice, tables: list[Table], chosen: list[list[Column]], options: Options
) -> list[bool]:
    """For each table, whether it holds purchase orders. None does unless something else gives the demand."""
    named = [{column.target for column in columns} for columns in chosen]
    are_purchases = [
        targets.isdisjoint(("demand_rate", DATE))
        and (is_purchases(table.plain_headers) or not targets.isdisjoint((RECEIVED, RECEIPT_DATE)))
        for table, targets in zip(tables, named, strict=True)
    ]
    sheets_of_demand = [headed.sheet for headed in choice.tables if headed.headers.has_demand]
    others = [table for table, is_one in zip(tables, are_purchases, strict=True) if not is_one]
    is_set = "demand_rate" in options.set or options.names_the_demand
    has_demand = any(is_set or any(table.sheet is sheet for sheet in sheets_of_demand) for table in others)
    return [is_one and has_demand for is_one in are_purchases]


def _policy_tables(choice: SheetChoice, first: TableProposal, options: Options) -> list[TableProposal]:
    """The sheets that nobody named and that add only such fields as a safety stock. They give nothing else."""
    proposals = []
    for headed in choice.policy_sheets:
        with suppress(ListError):
            table = table_in(headed.sheet, headed.headers, headed.sheet.name)
            proposal = propose_table(table, Pointed([]), Selection(), options, is_first=False)
            if proposal.kind is Kind.MASTER and not proposal.periods and can_join(first, proposal):
                proposals.append(replace(proposal, columns=[], decides_lots=False, open_questions=[]))
    return proposals


def settings_near(tables: list[TableProposal], choice: SheetChoice) -> list[Given]:
    """The labelled values around the tables that decide lots, and on sheets of their own."""
    around = [
        given._replace(place=table.table.qualified(given.place))
        for table in tables
        if table.decides_lots
        for given in table.table.nearby
    ]
    return [*around, *choice.nearby_values]


def propose_together(
    tables: list[TableProposal],
    questions: list[Question],
    nearby_values: list[Given],
    unread: list[str],
    options: Options,
    has_a_bill: bool,
) -> Proposal:
    """The whole proposal, with what needs all the tables: the best column for each field, the calendar, the items."""
    today = today_of(options)
    tables = [with_state_columns(with_left_over_columns(table, options), options) for table in tables]
    tables = [with_only_what_is_to_come(table, today) for table in tables]
    deliveries = list(filter(has_deliveries, tables))
    tables = [table for table in tables if not _has_only_past_orders(table)]
    spare = [table for table in tables if not table.decides_lots and not _adds_extras(table)]
    tables = [table for table in tables if table not in spare]
    if has_a_bill:
        tables = [replace(each, is_beside_a_bill=True, is_apart=lists_other_items(tables[0], each)) for each in tables]
    tables = _with_settled_columns(tables, options)
    tables[0] = with_sites_added_up(tables[0])
    table_questions = [question for table in tables for question in table.open_questions]
    tables, calendar, date_questions = _dated(tables, options)
    questions = [*questions, *table_questions, *date_questions]
    try:
        names, sources = join(tables, options)
    except Question as question:
        names, sources, questions = [], [], [*questions, question]
    sheets_read = {table.table.sheet.name for table in [*tables, *deliveries]}
    unread = [name for name in unread if name not in sheets_read]
    split = past_and_future(tables, calendar, today, options) if calendar else PastAndFuture()
    return Proposal(
        options,
        tables,
        names,
        sources,
        calendar,
        nearby_values,
        spare,
        unread,
        questions,
        today,
        split,
        deliveries=deliveries,
    )


def _has_only_past_orders(table: TableProposal) -> bool:
    return table.is_purchases and has_deliveries(table) and not (has_open_orders(table) and table.names_at)


def _with_settled_columns(tables: list[TableProposal], options: Options) -> list[TableProposal]:
    """The tables with only the best column for each field, its scale and its decimal mark. Sites' stock is gathered."""
    in_packs = _demand_is_in_packs(tables)
    tables = [with_scales(table, in_packs, options) for table in tables]
    # Columns compete only if they speak of the same items.
    joined = iter(with_best_columns([table for table in tables if not table.is_apart], options))
    tables = [with_best_columns([table], options)[0] if table.is_apart else next(joined) for table in tables]
    first, *others = (_with_decimal_mark(table, options) for table in tables)
    return [replace(first, gathers=first.gathers or _is_stock_by_site(tables)), *others]


def _dated(
    tables: list[TableProposal], options: Options
) -> tuple[list[TableProposal], Calendar | None, list[Question]]:
    """The tables in one calendar. If the dates cannot be read, there is no calendar, and perhaps a question."""
    try:
        return *with_calendar(tables, options), []
    except Question as question:
        # Beside a column of demand, the periods only add a deviation, and can be done without.
        are_needed = periods_give_demand(tables, options) or options.since or options.until
        return tables, None, [question] if are_needed else []


def _laid_out(choice: SheetChoice) -> list[tuple[Table, bool]]:
    """Each table, and whether it is a sheet that nobody named, beside a self-sufficient list."""
    first, *others = choice.tables
    tables = [(table_in(first.sheet, first.headers, _name(first, choice) if others else ""), False)]
    for other in others:
        is_unasked = choice.is_self_sufficient and not other.asked_for and other.book is first.book
        try:
            with faults_in(_name(other, choice)):
                tables.append((table_in(other.sheet, other.headers, _name(other, choice)), is_unasked))
        except ListError:
            if not is_unasked:
                raise
    return tables


def _name(headed: HeadedSheet, choice: SheetChoice) -> str:
    """What messages call a table: its file's name, or its sheet's if that file gives several tables."""
    return headed.sheet.name if sum(other.book is headed.book for other in choice.tables) > 1 else headed.book.name


def _adds_extras(proposal: TableProposal) -> bool:
    """Whether a table gives anything that may be used without changing a lot."""
    has_extra_field = any(column.target in LIST_FIELDS and not is_core(column.target) for column in proposal.columns)
    return has_extra_field or proposal.periods is not None or proposal.prices is not None


def _demand_is_in_packs(tables: list[TableProposal]) -> bool:
    meanings = [column.meaning for table in tables for column in table.columns if column.target == "demand_rate"]
    meanings += [
        forced_meaning("demand_rate", table.table.headers[position])
        for table in tables
        for position in table.quantities_at[:1]
    ]
    return any(meaning.is_by_the_pack for meaning in meanings)


def _with_decimal_mark(proposal: TableProposal, options: Options) -> TableProposal:
    mark, reason = decimal_mark(proposal, options)
    return replace(proposal, decimal_mark=mark, decimal_reason=reason)


def _has_more_than_policy(proposal: TableProposal) -> bool:
    return proposal.kind is not Kind.MASTER or not all(is_left_over(column.target) for column in proposal.columns)


def _is_stock_by_site(tables: list[TableProposal]) -> bool:
    """Whether the first table gives stock but no demand. An item's rows are then its sites, which share one demand."""
    first = tables[0]
    has_stock = any(first.column(name) for name in ("on_hand", "on_order"))
    is_joined = any(other.decides_lots or _has_more_than_policy(other) for other in tables[1:])
    return is_joined and first.kind is Kind.MASTER and has_stock and not first.column("demand_rate")
