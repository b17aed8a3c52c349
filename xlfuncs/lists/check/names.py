"""Doubts about what names the items."""

import re
from collections.abc import Iterator

import numpy as np

from ...cellvalues import quote
from ...messages import warning
from ...remedies import Remedy
from ..headers.fields import DATE, ITEM
from ..headers.meaning import is_quantity, meaning_of
from ..headers.periods import date_header
from ..headers.row_kinds import names_a_place, names_movements
from ..headers.words import Phrases
from ..phrasing import listed
from ..propose.by_period import share_of_further_dates
from ..propose.names import is_description, tells_apart, unheaded_names
from ..propose.proposal import JoinedTable, Proposal
from ..questions import Choice, Doubt, Question
from ..values.records import paired, varies_within

# A column with no more values than this is taken for a channel or a site, and gets a warning and not a question.
_MOST_CHANNELS = 5
# A column's values recur if at least this share of them come on further dates.
_LEAST_RECURRING_SHARE = 0.25
# Whole numbers that are all this large look like item codes, and not like counts.
_SMALLEST_CODE = 1000
_ENDS_LIKE_A_CODE = re.compile(r"(?i)(id|nr|no|code?|kod|koodi)\.?$")
_MOST_RIVALS = 3
_BARE_NAMES = Phrases("name, nom, nombre, nome, naam")
_NAMES_A_SALE = Phrases("memo, memo per description, description, particulars, details")
_WHICH_ITEM = Remedy("column", ITEM, "HEADER")


def headers_as_items(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a question if the items' names look like headers.

    If a table is read with an item in each column, and those are called "Quantity" and "Plant", it has been read the
    wrong way round.
    """
    if not source.table.across or not source.proposal.periods or source.names_at is None:
        return
    names = source.proposal.cells(source.names_at).labels.values
    headers = [name for name in names if _is_a_header(name)]
    if len(names) > 1 and 2 * len(headers) >= len(names):
        how = proposal.options.how_to_give("header_row", "N")
        yield Question(
            f"The table would be read with an item in each column, but {listed(headers)} look like headers. Give "
            f"their row with {how}, and name the demand with {proposal.options.how_to_choose('demand_rate')}.",
            Remedy("header_row", "", "NUMBER"),
            Remedy("column", "demand_rate", "HEADER"),
        )


def _is_a_header(name: str) -> bool:
    meaning = meaning_of(name)
    return (
        bool(meaning and not meaning.is_symbol) or is_quantity(name) or names_movements(name) or bool(date_header(name))
    )


def _is_guessed(source: JoinedTable, proposal: Proposal) -> bool:
    """Whether this is a lone history in which neither a header nor a setting says which column names the items."""
    if not source.proposal.is_history or ITEM in proposal.options.column or len(proposal.sources) > 1:
        return False
    meaning = None if source.names_at is None else meaning_of(source.table.plain_headers[source.names_at])
    return meaning is None


def unheaded_items(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a question or a message if the column of items was guessed, and another could be it.

    Under headers that are not known, the items of a history could as well be its customers.
    """
    if not _is_guessed(source, proposal) or source.names_at is None or not source.proposal.periods:
        return
    table, columns = source.table, source.table.records.columns
    items = columns[source.names_at].labels
    others = [
        i
        for i in unheaded_names(table, [source.names_at, *source.proposal.shaping_positions])
        if _comes_back(source, i)
    ]
    # A column that never varies within an item, such as its description, would give the same items.
    others = [i for i in others if varies_within(items.codes, columns[i].labels.codes).any()]
    if any(len(columns[i].labels.values) > _MOST_CHANNELS for i in others):
        yield _which_item(source, "No header names the item.", others)
    elif others:
        yield warning(
            "item_column_guessed",
            f"No header names the item, so it is taken from {table.header_label(source.names_at)}.",
            remedy=Remedy(
                "column", ITEM, table.way_to_name(others[0]), when=f"If it is in {table.header_label(others[0])}"
            ),
        )


def _which_item(source: JoinedTable, finding: str, others: list[int]) -> Choice:
    """The choice between the column that names the items now, and these others."""
    assert source.names_at is not None
    headers = map(source.table.way_to_name, [source.names_at, *others[:_MOST_RIVALS]])
    return Choice(finding, [Remedy("column", ITEM, header) for header in headers], _WHICH_ITEM)


def name_of_a_customer(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a choice if a bare "Name" gives a history's items, beside headings or another column of names.

    In an accounting system's reports, that is the customer.
    """
    table, names_at = source.table, source.names_at
    if (
        not source.proposal.is_history
        or names_at is None
        or ITEM in proposal.options.column
        or len(proposal.sources) > 1
    ):
        return
    if table.plain_headers[names_at] not in _BARE_NAMES:
        return
    headed = [position for position, header in enumerate(table.plain_headers) if header in _NAMES_A_SALE]
    others = [position for position in dict.fromkeys([*table.added, *headed]) if table.holds_text(position)]
    if others := [position for position in others if _comes_back(source, position)]:
        yield _which_item(source, f"{table.header_label(names_at)} may name the customers, and not the items.", others)


def _comes_back(source: JoinedTable, position: int) -> bool:
    """Whether a column's values recur on further dates, as item codes do and invoice numbers do not."""
    assert source.proposal.periods
    columns = source.table.records.columns
    return share_of_further_dates(columns[position], source.proposal.periods, columns) >= _LEAST_RECURRING_SHARE


def no_column_of_items(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a question if no column names the items, but one may hold their codes.

    A history with no names is taken as one item's, unless a column of whole numbers could be the codes of several.
    """
    if not _is_guessed(source, proposal) or source.names_at is not None or not source.proposal.periods:
        return
    table, dates = source.table, source.proposal.cells(source.proposal.periods.dates_at or 0)

    def may_be_codes(position: int) -> bool:
        cells, header = table.sample[position], table.plain_headers[position]
        figures = np.nan_to_num(cells.numbers)
        if len(cells.values) < 2 or (figures % 1).any() or names_a_place(header) or not _comes_back(source, position):
            return False
        # If no date repeats, this may be one item's series, so the column must also look like codes.
        has_repeated_dates = len(dates.values) < len(dates)
        return has_repeated_dates or figures.min() >= _SMALLEST_CODE or bool(_ENDS_LIKE_A_CODE.search(header))

    if candidates := list(filter(may_be_codes, source.proposal.unknown_positions)):
        yield Question(
            f"No header names the item, so all the rows would be added up as one. If the codes are in "
            f"{table.header_label(candidates[0])} or another column, name it with "
            f"{proposal.options.how_to_choose(ITEM)}; if it is all one item, give "
            f"{proposal.options.how_to_choose(ITEM, '')}.",
            _WHICH_ITEM,
        )


def descriptions_as_items(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a question if descriptions name the items, and one of them stands beside several codes.

    A history that is gathered by description adds up the items that share one.
    """
    table, periods, names_at = source.table, source.proposal.periods, source.names_at
    if not source.proposal.is_history or names_at is None or periods is None or ITEM in proposal.options.column:
        return
    if not is_description(table.plain_headers[names_at]):
        return
    columns = table.records.columns
    # A code stands near its description. Further off, a price or a customer may follow the item just as closely.
    near = [
        i for i in source.proposal.unknown_positions if abs(i - names_at) == 1 and not names_a_place(table.headers[i])
    ]
    for position in near:
        is_code = table.holds_text(position) or position < names_at
        if is_code and tells_apart(columns[position], columns[names_at], periods, columns):
            shared = columns[names_at].take(
                varies_within(columns[names_at].codes, columns[position].codes)[columns[names_at].codes]
            )
            finding = (
                f"{table.header_label(names_at)} would name the items, but {quote(shared.values[0])} stands beside "
                f"several values of {table.header_label(position)}."
            )
            yield _which_item(source, finding, [position])


def no_second_date(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a question if a table is read as a history, but no item in it has two dates.

    A list of items, each with the day it was created and a size or a stock, looks like a history.
    """
    table, periods, calendar = source.table, source.proposal.periods, proposal.calendar
    if not source.proposal.is_history or periods is None or calendar is None or DATE in proposal.options.column:
        return
    dates = source.proposal.rows.every_row.columns[periods.dates_at or 0]
    # One month's sales have no second date either, and nor has each of several monthly files.
    is_one_period = len(dates.values) == 1 and (calendar.unit != "day" or len(calendar.timeline.labels) > 1)
    if is_one_period or _some_item_has_two_dates(source):
        return
    names = "item" if source.names_at is None else f"value of {table.header_label(source.names_at)}"
    options, quantity = proposal.options, table.header_label(periods.positions[0])
    yield Question(
        f"No {names} has a second date under {table.header_label(periods.dates_at or 0)}, so this seems to be no "
        "history, "
        f"and {quantity} no demand. If another column names the items, give {options.how_to_choose(ITEM)}. If it is "
        f"a list of items, give {options.how_to_choose(DATE, '')} and name or join its demand. If it is a history "
        f"after all, confirm with {options.how_to_choose(DATE, table.way_to_name(periods.dates_at or 0))}.",
        Remedy("column", DATE, "HEADER"),
    )


def _some_item_has_two_dates(source: JoinedTable) -> bool:
    """Whether any item has rows with different dates, even among the rows that are not counted."""
    periods, columns = source.proposal.periods, source.proposal.rows.every_row.columns
    assert periods and periods.dates_at is not None
    dates = columns[periods.dates_at].codes
    if periods.years_at is not None:
        dates = paired(dates, columns[periods.years_at].codes)
    if source.names_at is None:
        return bool(dates.any())
    names = columns[source.names_at]
    return bool(varies_within(names.labels.codes[~names.blank], dates[~names.blank]).any())
