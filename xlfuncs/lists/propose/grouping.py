"""Rows in groups: a pivot table's subtotals, an item named once for its group, an order's date on its first line."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...cellvalues import Cell, is_blank
from ...model.fields import Mask, Numbers
from ..files.sheets import text_of
from ..headers.fields import ITEM
from ..headers.meaning import meaning_of
from ..headers.periods import date_header
from ..headers.row_kinds import names_a_place
from ..values.records import Cells, paired
from .by_period import ByPeriod
from .item_rows import has_total_word, rows_with_data
from .names import is_description
from .proposal import Skipped
from .table import Table

# The header of the column that is added to a pivot table in compact form, or to a report with headings.
GROUP_HEADER = "Group"
_MOST_LABEL_COLUMNS = 8
_FEWEST_COLUMNS_UNDER_HEADINGS = 3
# Of the rows that lack a label, this share must add up others for all of them to be taken as a kind of total.
_LEAST_SHARE_OF_TOTALS = 0.7
# Fewer blanks than this share of the rows are mistakes, not a way of writing.
_LEAST_SHARE_OF_BLANKS = 0.25
# Labels are shared among items, as sites are, if there are at most this many different ones for each row.
_MOST_LABELS_A_ROW = 0.75
# Two groups, with more rows within them than totals.
_FEWEST_ROWS_OF_A_PIVOT = 5
# Sums that differ by less than this are equal.
_NOISE = 1e-6


class Ungrouped(NamedTuple):
    """A table in which every row stands on its own, and the totals and headings that were taken out of it."""

    table: Table
    skipped: list[Skipped]
    # What was done, in sentences.
    repairs: list[str]


def ungrouped(table: Table, periods: ByPeriod, names_at: int | None, label_positions: list[int]) -> Ungrouped:
    """The table without its subtotals, and with every row given the name and the date of its group.

    `label_positions` are the columns that give no field and no quantity.
    """
    has_figures = rows_with_data(table, periods.positions)
    is_total = _subtotals(table, periods, label_positions, has_figures)
    is_data = has_figures & ~is_total
    repairs = []
    if names_at is not None and _is_named_once(_BlankNames(table, periods, names_at, label_positions, is_data)):
        table = _filled(table, [names_at], table.records.columns[names_at].blank)
        repairs.append(f"A row with nothing under {table.header_label(names_at)} belongs to the item named above it.")
    is_heading = np.zeros(len(is_total), bool)
    if periods.dates_at is not None:
        dates_without_figures = table.records.columns[periods.dates_at].take(~has_figures)
        is_heading[~has_figures] = ~dates_without_figures.each(_has_digits_or_letters)
        if parents := _on_first_lines(table, periods, names_at, is_data):
            table = _filled(table, parents, table.records.columns[periods.dates_at].blank)
            repairs.append(f"A row with nothing under {table.header_label(periods.dates_at)} has the date above it.")
    if periods.years_at is not None and table.records.columns[periods.years_at].blank.any():
        table = _filled(table, [periods.years_at], table.records.columns[periods.years_at].blank)
    return _without(table, is_total, is_heading, repairs)


def _without(table: Table, is_total: Mask, is_heading: Mask, repairs: list[str]) -> Ungrouped:
    rows = np.flatnonzero(is_total | is_heading).tolist()
    skipped = [Skipped(table.records[row], "a total" if is_total[row] else "a note") for row in rows]
    if rows:
        table = replace(table, records=table.records.take(~is_total & ~is_heading))
    return Ungrouped(table, skipped, repairs)


def _filled(table: Table, positions: list[int], rows: Mask) -> Table:
    """The table in which these rows of these columns have the value above them."""
    records = table.records
    for position in positions:
        records = records.with_column(position, records.columns[position].filled_down(rows))
    return replace(table, records=records)


def _amounts(table: Table, periods: ByPeriod) -> Numbers:
    """The quantities, with a row for each record and 0 for a cell that is no number."""
    return np.nan_to_num(np.column_stack([table.records.columns[position].numbers for position in periods.positions]))


def _are_equal(one: Numbers, other: Numbers) -> Mask:
    return np.isclose(one, other, rtol=_NOISE, atol=_NOISE).all(axis=-1)


def _has_digits_or_letters(cell: Cell) -> bool:
    return any(map(str.isalnum, text_of(cell))) and not has_total_word(cell)


def _lacks_label(cells: Cells) -> Mask:
    return cells.blank | cells.each(has_total_word)


def _subtotals(table: Table, periods: ByPeriod, label_positions: list[int], has_figures: Mask) -> Mask:
    """Rows that lack a label which the others have, and are the sum of the labelled rows next to them."""
    is_subtotal = np.zeros(len(has_figures), bool)
    # A history's rows all have a date, so no other label is needed to tell them.
    for position in label_positions[:_MOST_LABEL_COLUMNS] if periods.dates_at is None else [periods.dates_at]:
        lacking = _lacks_label(table.records.columns[position])
        rows = np.flatnonzero(lacking)
        if not has_figures[rows].any() or lacking.all():
            continue
        amounts = _amounts(table, periods)
        # The labelled rows are summed from the top, so that the sum of any stretch of them is one subtraction.
        running = np.vstack([np.zeros(amounts.shape[1]), np.cumsum(amounts * ~lacking[:, None], axis=0)])
        is_grand_total = _are_equal(amounts[rows], running[-1])
        # A subtotal sums the rows back to the last unlabelled row, or else those on to the next.
        above, below = (np.r_[0, rows[:-1] + 1], rows), (rows + 1, np.r_[rows[1:], len(lacking)])
        for start, stop in (above, below):
            adds_up = _are_equal(amounts[rows], running[stop] - running[start]) & amounts[rows].any(axis=1)
            is_total = (adds_up | is_grand_total) & has_figures[rows]
            is_usual = is_total.sum() >= _LEAST_SHARE_OF_TOTALS * amounts[rows].any(axis=1).sum()
            if is_usual and (adds_up & (stop - start > 1)).any():
                is_subtotal[rows[is_total]] = True
    return is_subtotal


class _BlankNames(NamedTuple):
    """A table's rows that have figures but no name, with what is needed to judge why."""

    table: Table
    periods: ByPeriod
    names_at: int
    label_positions: list[int]
    # The rows that have figures and are no total.
    is_data: Mask

    @property
    def names(self) -> Cells:
        return self.table.records.columns[self.names_at]

    @property
    def rows(self) -> Mask:
        return self.names.blank & self.is_data

    @property
    def are_common(self) -> bool:
        return bool(self.rows.sum() >= _LEAST_SHARE_OF_BLANKS * self.is_data.sum())


def _is_named_once(blanks: _BlankNames) -> bool:
    """Whether a blank name stands for the name above it. Every condition for the table's shape must hold."""
    is_history = blanks.periods.dates_at is not None
    return all(holds(blanks) for holds in (_IN_A_HISTORY if is_history else _IN_PERIODS_ACROSS))


def _follow_a_name(blanks: _BlankNames) -> bool:
    """Whether there are blank names, and the first row of figures has a name in it or above it."""
    return bool(blanks.rows.any()) and not blanks.names.blank[: np.argmax(blanks.is_data) + 1].all()


def _have_no_code_either(blanks: _BlankNames) -> bool:
    """Whether the nameless rows have no item code. A row that lacks only its description is an item of its own."""
    are_descriptions = is_description(blanks.table.plain_headers[blanks.names_at])
    return not (are_descriptions and _has_codes(blanks.table, blanks.label_positions, blanks.rows))


def _are_a_way_of_writing(blanks: _BlankNames) -> bool:
    """Whether the blanks are too many to be slips, or there is a row for each year, or the table is a pivot."""
    if (blanks.rows.sum() > 1 and blanks.are_common) or blanks.periods.years_at is not None:
        return True
    return _has_labels_in_turn(blanks.table, blanks.label_positions, blanks.rows)


def _differ_by_a_label(blanks: _BlankNames) -> bool:
    """Whether, with the names filled down, a site or a year tells each item's rows apart."""
    groups = blanks.names.filled_down(blanks.names.blank).codes
    labels_at = [position for position in blanks.label_positions if position != blanks.names_at]
    return tells_rows_apart(blanks.table, blanks.periods, groups, labels_at, blanks.is_data)


def _are_common_and_no_name_returns(blanks: _BlankNames) -> bool:
    """Whether blanks are common and each name is written only once.

    Lines for freight and fees have no code either, but then the items around them come back.
    """
    named = blanks.names.codes[~blanks.names.blank]
    return blanks.are_common and len(np.unique(named)) == len(named)


# What must hold before blank names are filled down, in the order in which it is asked.
_IN_A_HISTORY = (_follow_a_name, _have_no_code_either, _are_common_and_no_name_returns)
_IN_PERIODS_ACROSS = (_follow_a_name, _have_no_code_either, _are_a_way_of_writing, _differ_by_a_label)


def _has_codes(table: Table, label_positions: list[int], rows: Mask) -> bool:
    """Whether these rows have item codes of their own, and so lack only their descriptions."""
    meanings = {position: meaning_of(table.plain_headers[position]) for position in label_positions}
    codes = [position for position, meaning in meanings.items() if meaning and meaning.field == ITEM]
    return any(not table.records.columns[position].blank[rows].any() for position in codes)


def _has_labels_in_turn(table: Table, label_positions: list[int], nameless: Mask) -> bool:
    """Whether the table is laid out as a pivot: it has subtotals, or a place that only comes after another one."""
    for position in label_positions[:_MOST_LABEL_COLUMNS]:
        cells = table.records.columns[position]
        if cells.each(has_total_word).sum() > 1:
            return True
        if names_a_place(table.headers[position]) and cells[0] not in cells.take(nameless).values:
            return True
    return False


def tells_rows_apart(table: Table, periods: ByPeriod, groups: Numbers, label_positions: list[int], rows: Mask) -> bool:
    """Whether labels such as a site or a year, which many items share, tell each group's rows apart."""
    keys = groups[rows]
    for position in label_positions[:_MOST_LABEL_COLUMNS]:
        labels = table.records.columns[position].labels.codes[rows]
        is_shared = table.holds_text(position) and len(np.unique(labels)) <= _MOST_LABELS_A_ROW * len(labels)
        is_headed_so = position == periods.years_at or names_a_place(table.headers[position])
        if is_headed_so or (is_shared and not is_description(table.headers[position])):
            keys = paired(keys, labels)
    return len(np.unique(keys)) == len(keys)


def _on_first_lines(table: Table, periods: ByPeriod, names_at: int | None, is_data: Mask) -> list[int]:
    """The columns that an order fills only on its first line, if the date is one of them."""
    assert periods.dates_at is not None
    columns = table.records.columns
    undated, dated = columns[periods.dates_at].blank & is_data, ~columns[periods.dates_at].blank
    if not undated.any() or not dated[: np.argmax(is_data) + 1].any():
        return []
    dated &= is_data
    others = [other for other in range(len(columns)) if other not in (names_at, periods.dates_at, *periods.positions)]
    parents = [position for position in others if columns[position].blank[undated].all()]
    is_habit = undated.sum() >= max(2, _LEAST_SHARE_OF_BLANKS * is_data.sum())
    has_parent = any(not columns[position].blank[dated].any() for position in parents)
    if is_habit or has_parent or any(_numbers_orders(columns[position], undated, dated) for position in others):
        return [periods.dates_at, *parents]
    return []


def _numbers_orders(cells: Cells, undated: Mask, dated: Mask) -> bool:
    """Whether this column starts a new value on each dated line, and repeats it on the others."""
    is_new = np.diff(cells.codes, prepend=-1) != 0
    return bool(is_new[dated].all() and not is_new[undated].any())


def with_headings_as_a_column(table: Table) -> Table:
    """A dated report whose rows stand under headings, with each row's heading in a column of its own.

    Headings that have a column to themselves need none: they are filled down as names are.
    """
    columns = table.records.columns
    if table.across or not len(table.records) or not any(map(date_header, table.plain_headers)):
        return table
    filled = [position for position, cells in enumerate(columns) if not is_blank(cells[0])]
    if len(filled) != 1 or len(columns) < _FEWEST_COLUMNS_UNDER_HEADINGS or date_header(table.headers[filled[0]]):
        return table
    labels = columns[filled[0]]
    counts = np.sum([~cells.blank for cells in columns], axis=0)
    is_heading = (counts == 1) & ~labels.blank & ~labels.each(has_total_word)
    dates = next(cells for cells, header in zip(columns, table.plain_headers, strict=True) if date_header(header))
    if labels.blank[~dates.blank].all() or is_heading.sum() < 2:
        return table
    source = f"the headings in {table.qualified(table.line_name(filled[0]))}"
    return table.with_column(GROUP_HEADER, labels.filled_down(~is_heading), source)


def with_group_column(table: Table, periods: ByPeriod, names_at: int) -> Ungrouped | None:
    """A compact pivot table with its groups' names in a column of their own, or None for any other table.

    That form has two levels in one column: each group's total, and under it the rows that add up to it.
    """
    names = table.records.columns[names_at]
    if len(periods.positions) < 2 or len(names) < _FEWEST_ROWS_OF_A_PIVOT or names.blank.any():
        return None
    is_total = np.zeros(len(names), bool)
    is_total[-1] = has_total_word(names[len(names) - 1])
    rows_in_groups = len(names) - 1 if is_total[-1] else len(names)
    heads = _heads_of_groups(table, periods, rows_in_groups)
    if len(heads) < 2 or 2 * len(heads) >= rows_in_groups:
        return None
    is_total[heads] = True
    source = f"the rows of totals in {table.qualified(table.line_name(names_at))}"
    table = table.with_column(GROUP_HEADER, names.filled_down(~is_total), source)
    repair = f"Each row of {table.header_label(names_at)} that is the sum of the rows under it is a group's total."
    return _without(table, is_total, np.zeros(len(names), bool), [repair])


def _heads_of_groups(table: Table, periods: ByPeriod, count: int) -> list[int]:
    """The rows that are each the sum of the rows up to the next, if all `count` rows fall into such groups."""
    first = np.nan_to_num(table.records.columns[periods.positions[0]].numbers[:count])
    if abs(first[0]) > _NOISE and not np.isclose(np.cumsum(first[1:]), first[0]).any():
        return []  # most lists end here, without their other columns being read
    amounts, heads, row = _amounts(table, periods), [], 0
    while row < count:
        heads.append(row)
        left, row = amounts[row].copy(), row + 1
        while row < count and (np.abs(left).max() > _NOISE or not amounts[row].any()) and left.sum() > -_NOISE:
            left, row = left - amounts[row], row + 1
        if np.abs(left).max() > _NOISE:
            return []
    return heads
