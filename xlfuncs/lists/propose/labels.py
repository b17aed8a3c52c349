"""Settings that people keep outside a table: a field's name with one value."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...cellvalues import Cell, is_blank
from ...options import Given
from ..files.sheets import Row, column_letters, text_of
from ..headers.fields import LIST_FIELDS
from ..headers.meaning import LAST, WEAK, Meaning, is_unit, meaning_of
from ..headers.words import words_of
from ..values.parsing import holds_number
from ..values.records import Records

# Settings that are no field, by the words of their label.
_COUNTS = {
    frozenset(words_of(label)): name
    for name, labels in {
        "days_per_year": "days per year, days in year, working days, working days per year, operating days per year",
        "hours_per_year": "hours per year, working hours per year, operating hours per year",
    }.items()
    for label in labels.split(",")
}
_IN_ONE_CELL = re.compile(r"([^:=]+?)\s*[:=]\s*(\S.*)")
_VALUE_HEADERS = ("", "value", "values", "valeur", "wert", "valor", "valore")
# A symbol and a unit may stand between a label and its value.
_FARTHEST_VALUE = 3
# Settings under a table are looked for in this many of its last rows. Each has a label, a value and perhaps a unit.
_ROWS_BELOW, _MOST_CELLS_IN_A_SETTING = 30, 3
_LONGEST_SYMBOL = 2


class Labelled(NamedTuple):
    """A label with its value, and the cells of the sheet that they take up."""

    given: Given
    row: int
    # From the label's column to the last one that belongs to it.
    columns: range


def count_named(label: str) -> str | None:
    """The setting, days_per_year or hours_per_year, that a label such as "Working days" names; or None."""
    return _COUNTS.get(frozenset(words_of(label)))


def is_value_header(cell: Cell) -> bool:
    """Whether the cell could head the values of a block of settings: it is blank, or says "Value"."""
    return text_of(cell).lower() in _VALUE_HEADERS


def labelled_in(row: Row) -> Iterator[Labelled]:
    """Each setting in the row, be it in one cell ("Set-up cost: 50") or a label with its value to the right."""
    for column, cell in enumerate(row.cells):
        if not isinstance(cell, str) or not cell.strip():
            continue
        if (label_and_value := _IN_ONE_CELL.fullmatch(cell.strip())) and _is_setting(*label_and_value.groups()):
            yield _labelled(label_and_value[1], label_and_value[2], row, column, range(column, column + 1))
        elif (count_named(cell) or _field_of(cell)) and (setting := _with_value(row, column)):
            yield setting


def on_their_own(rows: Sequence[Row]) -> list[Given]:
    """The settings in rows that hold no table. Each value stands beside its label, or under it."""
    givens = [setting.given for row in rows for setting in labelled_in(row)]
    for upper, lower in pairwise(rows):
        if lower.number == upper.number + 1 and not any(map(holds_number, upper.cells)):
            givens += [
                _labelled(cell, lower.at(column), lower, column, range(0)).given
                for column, cell in enumerate(upper.cells)
                if isinstance(cell, str) and _is_setting(cell, lower.at(column)) and not any(labelled_in(lower))
            ]
    return givens


def take_from_beside(header: Row, records: list[Row]) -> tuple[Row, list[Row], list[Given]]:
    """The header row and the records without a block of settings to their left or right, and those settings.

    `records` need only be the table's first rows.
    """
    head = [header, *records]
    if not _may_have_settings_beside(head):
        return header, records, []
    settings = [setting for row in head for setting in labelled_in(row) if _stands_apart(setting, head)]
    taken = {column for setting in settings for column in setting.columns}
    if not taken:
        return header, records, []
    taken |= {column for column in range(min(taken), max(taken)) if is_blank(header.at(column))}
    header, *records = (_blanked(row, taken, len(header.cells)) for row in head)
    kept = [row for row in records if not all(map(is_blank, row.cells))]
    return header, kept, [setting.given for setting in settings]


def _may_have_settings_beside(head: list[Row]) -> bool:
    """Whether some column has no header, or is headed by a number or by "Value". Most tables have none such."""
    headers = head[0].cells
    if any(len(row.cells) > len(headers) for row in head):
        return True
    return any(is_blank(cell) or holds_number(cell) or is_value_header(cell) for cell in headers)


def _blanked(row: Row, columns: set[int], width: int) -> Row:
    """The row with these columns emptied, and with no blank cells at its end beyond the table's width."""
    cells = ["" if column in columns else cell for column, cell in enumerate(row.cells)]
    while len(cells) > width and is_blank(cells[-1]):
        cells.pop()
    return Row(row.number, cells)


def take_from_below(records: Records) -> tuple[Records, list[Given]]:
    """The table without the settings under it, and those settings.

    An item may be called Capacity, so a label of one word counts only after a blank row.
    """
    start = len(records)
    while start > max(1, len(records) - _ROWS_BELOW) and _is_short(records[start - 1]):
        start -= 1
    is_kept, givens, after_gap = np.ones(len(records), bool), [], False
    for index in range(start, len(records)):
        row = records[index]
        after_gap = after_gap or row.number > records.numbers[index - 1] + 1
        first = next(labelled_in(row), None)
        label = first.given.label if first and all(map(is_blank, row.cells[: first.columns.start])) else ""
        # The label may have taken on a unit from its row, as that of the item "C" in pieces would.
        is_in_words = len(words_of(label)) > 1 and len(text_of(next(filter(None, row.cells), ""))) > _LONGEST_SYMBOL
        if first and len(label) > _LONGEST_SYMBOL and (after_gap or is_in_words):
            givens.append(first.given)
            is_kept[index] = False
    return records.take(is_kept), givens


def _is_short(row: Row) -> bool:
    return sum(not is_blank(cell) for cell in row.cells) <= _MOST_CELLS_IN_A_SETTING


def _stands_apart(setting: Labelled, head: list[Row]) -> bool:
    """Whether a label and its value are beside the table, and not two of its own cells. `head[0]` is its headers."""
    below = [row.at(setting.columns.start) for row in head[1:]]
    # A column of labels has no figures, and no label twice.
    if any(map(holds_number, below)) or list(map(text_of, below)).count(setting.given.label) > 1:
        return False
    if setting.row == head[0].number:
        return not _heads_a_column(setting, head)
    return _is_in_a_block(setting, head[0])


def _is_in_a_block(setting: Labelled, header: Row) -> bool:
    """Whether the header row shows a block of settings here: it has a setting itself, or "Value" or a blank."""
    column = setting.columns.start
    is_after_gap = column > 0 and is_blank(header.at(column - 1))
    meaning = meaning_of(setting.given.label)
    # Next to the table, a symbol such as C is more likely an item's class.
    if not is_after_gap and meaning and meaning.is_symbol:
        return False
    if any(other.columns.start == column for other in labelled_in(header)):
        return True
    value_columns = setting.columns[1:] or setting.columns
    has_value_header = any(is_value_header(header.at(position)) for position in value_columns)
    return has_value_header and (is_after_gap or not meaning_of(text_of(header.at(column))))


def _heads_a_column(setting: Labelled, head: list[Row]) -> bool:
    """Whether the value is itself a header, as in "Supplier, 2024, 2025": figures run down under it, unlabelled."""
    header, columns = head[0], setting.columns
    beside = [header.at(column) for column in (columns.start - 1, columns.stop) if 0 <= column < len(header.cells)]
    filled = [row for row in head[1:] if any(holds_number(row.at(column)) for column in columns[1:])]
    is_labelled = any(other.columns.start == columns.start for row in filled for other in labelled_in(row))
    return not any(map(is_blank, beside)) and 2 * len(filled) > len(head) - 1 and not is_labelled


def _field_of(label: str) -> Meaning | None:
    """The field that a label sets for the whole list, or None.

    A vague label sets none: a bare "Cost" could be anything. Nor does a quantity that is each item's own, as demand is.
    """
    meaning = meaning_of(label)
    if not meaning or meaning.field not in LIST_FIELDS or LIST_FIELDS[meaning.field].adds_up:
        return None
    is_vague = meaning.rank in (WEAK, LAST) and "unit" not in words_of(label) and meaning.field != "holding_rate"
    return None if is_vague and meaning.field != "holding_cost" else meaning


def _is_setting(label: str, value: Cell) -> bool:
    """Whether the label names a setting, and the value is one that it could have."""
    if count_named(label):
        return holds_number(value)
    meaning = _field_of(label)
    words = LIST_FIELDS[meaning.field].spec.words if meaning else ()
    return bool(meaning) and (holds_number(value) or text_of(value).lower() in words or _has_own_unit(value))


def _has_own_unit(value: Cell) -> bool:
    return isinstance(value, str) and _split_unit(value) is not None


def _split_unit(text: str) -> tuple[str, str] | None:
    """The number and the unit of a text such as "20% a year", or None."""
    parts = re.fullmatch(r"\s*(\S*\d\S*?)\s*((?:/| [^\W\d]).*)", text)
    return (parts[1], parts[2].strip()) if parts and holds_number(parts[1]) and is_unit(parts[2]) else None


def _with_value(row: Row, column: int) -> Labelled | None:
    """The label in this column with the value to its right, or None. Units on either side join the label."""
    bare_label = text_of(row.cells[column]).rstrip(":= ")
    units: list[str] = []
    for value_at in range(column + 1, column + 1 + _FARTHEST_VALUE):
        if _is_setting(bare_label, row.at(value_at)):
            break
        text = text_of(row.at(value_at))
        # One or two letters are the field's symbol, even where they could be a unit.
        if is_unit(text) and (len(text) > _LONGEST_SYMBOL or not text.isalnum()):
            units.append(text)
        elif len(text) > _LONGEST_SYMBOL:
            return None
    else:
        return None
    stop = value_at + 1
    after = row.at(stop)
    if isinstance(after, str) and not holds_number(after) and is_unit(after):
        units.append(after)
        stop += 1
    label = " ".join([bare_label, *(f"({unit})" for unit in units)])
    setting = _labelled(label, row.at(value_at), row, value_at, range(column, stop))
    return setting if count_named(text_of(row.cells[column])) or meaning_of(setting.given.label) else None


def _labelled(label: str, value: Cell, row: Row, column: int, columns: range) -> Labelled:
    """The setting whose value is in this row and column. A unit in the value moves into the label."""
    if isinstance(value, str) and not holds_number(value) and (parts := _split_unit(value)):
        label, value = f"{label} ({parts[1]})", parts[0]
    bare = label.partition(" (")[0]
    place = f"{column_letters(column)}{row.number}"
    return Labelled(Given(count_named(bare) or label.strip(), value, place, is_near_table=True), row.number, columns)
