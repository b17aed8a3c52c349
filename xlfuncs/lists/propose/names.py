"""Which column names the items, and which describe them."""

from fractions import Fraction

import numpy as np

from ...options import Options
from ..headers.fields import DESCRIPTION, DESCRIPTION_PHRASES, ITEM, is_core
from ..headers.meaning import any_meaning_of, is_unit
from ..headers.periods import names_a_time
from ..headers.row_kinds import names_a_place, names_a_type, names_movements
from ..headers.words import Phrases, words_of
from ..values.records import Cells, varies_within
from .by_period import ByPeriod, share_of_further_dates
from .proposal import Column
from .table import Table

# A line number is the item's name only where nothing better is.
_LINE_NUMBERS = (("no",), ("internal", "id"))
_DESCRIPTIONS = Phrases(DESCRIPTION_PHRASES)
# In a history, each of these may number the documents, of which only a few come back.
_ANY_NUMBER = Phrases("reference, ref, referencia, id, no, code, codigo, codice, internal id")
_FEW_RECURRING = 0.25
# Codes are those of items if at least this share of a history's rows give one at a further date.
_LEAST_SHARE_OF_FURTHER_DATES = 0.25
# A column of codes may be blank in a few rows, such as those of totals.
_LEAST_SHARE_FILLED = Fraction(9, 10)
_ROWS_SAMPLED = 50


def is_description(header: str) -> bool:
    """Whether the header stands over an item's description, and not over its code."""
    return header in _DESCRIPTIONS


def name_columns(table: Table, columns: list[Column], periods: ByPeriod | None, options: Options) -> list[int]:
    """The columns that may name an item, the likeliest first."""
    named = [column for column in columns if column.target == ITEM]
    headed = [column.position for column in named]
    if options.column.get(ITEM) == [""] or (named and named[0].is_chosen):
        return headed[:1]
    periods_at = [] if periods is None else [periods.dates_at, periods.years_at, *periods.positions]
    taken = [*periods_at, *(column.position for column in columns)]
    is_history = periods is not None and periods.dates_at is not None
    headed = _without_the_mostly_blank(table, headed, taken, is_history)
    if periods and is_history:
        return _names_in_a_history(table, headed, taken, periods)
    if _is_clearly_headed(table, headed):
        return _with_code_before_description(table, headed, taken)
    return [*_text_before(table, _first_input(columns, periods), [*periods_at, *headed]), *headed]


def _without_the_mostly_blank(table: Table, headed: list[int], taken: list[int | None], is_history: bool) -> list[int]:
    """The columns that are headed as the item, less those that name under half of the rows while another names all."""
    if not len(table.records):
        return headed
    blank_shares = {position: table.sample[position].blank.mean() for position in headed}
    sparse = [position for position in headed if blank_shares[position] > 1 / 2]
    if not sparse:
        return headed
    full = [position for position in headed if blank_shares[position] <= 1 - _LEAST_SHARE_FILLED]
    unheaded = (table.sample[position] for position in unheaded_names(table, taken))
    if not full and not any(cells.blank.mean() <= 1 - _LEAST_SHARE_FILLED for cells in unheaded):
        return headed
    columns = table.records.columns

    def heads_groups(names: Cells) -> bool:
        """Whether each name is written once, for the rows from there to the next."""
        groups = names.filled_down(names.blank).codes
        has_finer_names = is_history and any(varies_within(groups, columns[other].codes).any() for other in codes)
        return not names.blank[0] and _is_unique(names) and not has_finer_names

    # In a grouped report, a bare "Name" is the customer's.
    codes = [position for position in full if words_of(table.headers[position]) != ("name",)]
    return [position for position in headed if position not in sparse or heads_groups(columns[position])]


def _is_clearly_headed(table: Table, headed: list[int]) -> bool:
    """Whether the best of the columns that are headed as the item is more than a line number."""
    return bool(headed) and words_of(table.headers[headed[0]]) not in _LINE_NUMBERS


def _first_input(columns: list[Column], periods: ByPeriod | None) -> int:
    """The position before which the names must stand: the first input's, or else the last period's."""
    inputs = [column.position for column in columns if is_core(column.meaning.field)]
    if inputs:
        return min(inputs)
    return periods.positions[-1] if periods and periods.positions else 0


def _names_in_a_history(table: Table, headed: list[int], taken: list[int | None], periods: ByPeriod) -> list[int]:
    """The columns that may name a history's items. A grouped report's headings lead, unless a code is headed."""
    assert periods.dates_at is not None
    unheaded = [] if _is_clearly_headed(table, headed) else unheaded_names(table, taken)
    headers = [table.plain_headers[position] for position in headed]
    has_code = any(not is_description(header) and header not in _ANY_NUMBER for header in headers)
    headings = [] if has_code else _group_headings(table, periods.dates_at)
    ranked = _recurring_first(table, [*unheaded, *headed], periods)
    return [*headings, *(position for position in ranked if position not in headings)]


def unheaded_names(table: Table, taken: list[int | None]) -> list[int]:
    """The columns of words that could be a history's items, those with the most different values first."""
    value_counts = {}
    for position, header in enumerate(table.plain_headers):
        is_other = names_a_place(header) or names_a_type(header) or names_movements(header)
        if position not in taken and not is_other and table.holds_text(position):
            texts = list(filter(None, table.sample[position].labels.values))
            # M1 and P2 read as periods, but may well be codes.
            if not all(is_unit(text) or (len(text) > 2 and names_a_time(text)) for text in texts):
                value_counts[position] = len(texts)
    return sorted(value_counts, key=lambda position: -value_counts[position])


def _group_headings(table: Table, dates_at: int) -> list[int]:
    """The first column that is filled only in rows with no date, as a grouped report names each item above its rows."""
    columns = table.records.columns
    is_dated = ~columns[dates_at].blank
    if is_dated[0]:
        return []
    for position in range(dates_at):
        if not columns[position].blank[0] and columns[position].blank[is_dated].all():
            return [position]
    return []


def _recurring_first(table: Table, candidates: list[int], periods: ByPeriod) -> list[int]:
    """The candidates, led by one whose values come back on other dates, as items do and order numbers do not."""
    columns = table.records.columns
    if len(candidates) < 2:
        return candidates
    recurring = {position: _share_that_recur(columns[position], periods, columns) for position in candidates}

    def is_likely(position: int) -> bool:
        if table.plain_headers[position] not in _ANY_NUMBER or recurring[position] >= _FEW_RECURRING:
            return recurring[position] > 0
        return 0 < max(recurring.values()) <= 2 * recurring[position]

    best = next(filter(is_likely, candidates), None)
    if best is None:
        return candidates
    codes = [other for other in candidates if not is_description(table.plain_headers[other])]
    if is_description(table.plain_headers[best]):
        best = next((other for other in codes if tells_apart(columns[other], columns[best], periods, columns)), best)
    return [best, *(other for other in candidates if other != best)]


def _share_that_recur(names: Cells, periods: ByPeriod, columns: list[Cells]) -> float:
    """Of the different names, how many have more than one date. A blank name or date is the one above it."""
    dates = columns[periods.dates_at or 0]
    codes = names.filled_down(names.blank).codes
    return float(varies_within(codes, dates.filled_down(dates.blank).codes).mean())


def tells_apart(codes: Cells, descriptions: Cells, periods: ByPeriod, columns: list[Cells]) -> bool:
    """Whether, in a history, these are codes of items of which several share one description."""
    if len(codes.values) <= len(descriptions.values) or varies_within(codes.codes, descriptions.codes).any():
        return False
    return share_of_further_dates(codes, periods, columns) >= _LEAST_SHARE_OF_FURTHER_DATES


def _with_code_before_description(table: Table, headed: list[int], taken: list[int | None]) -> list[int]:
    """The headed columns. If the best holds descriptions that repeat, a column with no repeats leads as the code."""
    columns = table.records.columns
    if not is_description(table.plain_headers[headed[0]]) or _is_unique(columns[headed[0]]):
        return headed
    # A column to the left may be a code in any language, unless it is a place: that would be one item's sites.
    unheaded = [left for left in range(headed[0]) if left not in taken and not names_a_place(table.headers[left])]
    codes = [position for position in headed if not is_description(table.plain_headers[position])]
    unheaded = [position for position in unheaded if table.holds_text(position) or position == 0]
    best = next(
        (candidate for candidate in [*codes, *unheaded] if _is_unique(columns[candidate], allows_blanks=False)),
        headed[0],
    )
    return [best, *(candidate for candidate in headed if candidate != best)]


def _is_unique(cells: Cells, allows_blanks: bool = True) -> bool:
    filled = cells.labels.codes[~cells.blank]
    return len(np.unique(filled)) == len(filled) and (allows_blanks or len(filled) >= _LEAST_SHARE_FILLED * len(cells))


def _text_before(table: Table, first_input: int, taken: list[int | None]) -> list[int]:
    """The column of words before the inputs that differs most from row to row, if there is one."""
    sample = np.arange(min(_ROWS_SAMPLED, len(table.records)))

    def name_count(position: int) -> int:
        cells = table.records.columns[position].take(sample).values
        return sum(isinstance(cell, str) and bool(cell.strip()) and not is_unit(cell) for cell in cells)

    # Across the sheet a title may stand above the names, so the nearest of equals wins.
    before = [
        position
        for position in range(first_input)
        if position not in taken and not (table.holds_numbers(position) and any_meaning_of(table.headers[position]))
    ]
    best = max(before[:: -1 if table.across else 1], key=name_count, default=None)
    if best is None:
        return []
    # A pivot table names an item once for its group of rows.
    filled = int((~table.records.columns[best].blank[sample]).sum())
    return [best] if name_count(best) and 2 * name_count(best) >= filled else []


def description_column(table: Table, columns: list[Column], names_at: list[int], options: Options) -> int | None:
    """The position of the column that describes the items and does not name them, or None."""
    if DESCRIPTION in options.column:
        return next((column.position for column in columns if column.target == DESCRIPTION), None)
    headed = [
        column_at
        for column_at, header in enumerate(table.plain_headers)
        if is_description(header) and column_at not in names_at[:1]
    ]
    return next((position for position in headed if table.holds_text(position)), None)
