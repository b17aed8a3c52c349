"""Settings as people give them: flags, a sheet named Settings, or REUSE_PLAN's second argument."""

import difflib
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from ..cellvalues import Cell, is_blank, quote
from ..messages import Message, warning
from ..options import SETTINGS, Form, Given, Options
from .files.sheets import Book, ListError, Percent, Row, Sheet, column_letters, text_of
from .headers.bill_words import BILL_ROLES
from .headers.fields import DATE, IGNORED, ITEM, LIST_FIELDS, SHAPING_ROLES, STATUS, target_of
from .headers.meaning import any_meaning_of, meaning_of, period_of
from .propose import labels
from .propose.header_search import find_headers
from .values.parsing import Number, parse

SHEET_NAME = "Settings"
_SWITCHED = dict.fromkeys(["yes", "y", "true", "on", "1", "x"], True) | dict.fromkeys(
    ["no", "n", "false", "off", "0"], False
)
_COUNTS = {"ahead": "a whole number of periods", "header_row": "a row's number, or 0"}
# Each joined file may head its codes, dates and demand in its own way, and the rest may have several columns.
_MAY_REPEAT = (ITEM, DATE, "demand_rate", STATUS, IGNORED, "blocked_stock", "added_lead_time")


class UnknownSetting(ListError):
    """A label that names no setting and no field. On a Settings sheet it is only a warning."""


def give(options: Options, label: str, value: Cell, place: str = "") -> None:
    """Records one named value in `options`. Raises a ListError if the name or the value cannot be used.

    The name is a setting's, a field's, or two words such as "column unit_cost".
    """
    name = labels.count_named(label) or plain_name(label).rstrip("_")
    setting, _, field = name.partition("_")
    if name == "demand" and text_of(value).lower() not in SETTINGS[name].allows and not _is_a_word(value):
        # A figure under this label is every item's demand.
        give_pair(options, "set", label, value, place)
    elif name == "periods" and text_of(value).isdecimal():
        raise UnknownSetting(f"periods is {quote(value)}, but must name the first and the last column, as in C:N.")
    elif field and setting in ("only", "except"):
        give_pair(options, setting, label.strip("- ")[len(setting) + 1 :], value)
    elif name in SETTINGS and SETTINGS[name].form in (Form.PAIRS, Form.ROWS):
        field, equals, value = text_of(value).partition("=")
        if not equals:
            raise ListError(f"{name} is {quote(field)}, but must be {SETTINGS[name].example}.")
        give_pair(options, name, field, value, place)
    elif name in SETTINGS:
        _give_one(options, name, value)
    elif setting in ("column", "per") or (setting == "set" and field in LIST_FIELDS):
        give_pair(options, setting, field, value, place)
    else:
        give_pair(options, "set", label, value, place)


def _is_a_word(value: Cell) -> bool:
    return isinstance(value, str) and value.strip().isalpha()


def give_pair(options: Options, setting: str, label: str, value: Cell, place: str = "") -> None:
    """Records in `options` a setting of the form FIELD=VALUE or HEADER=VALUE."""
    if setting.rstrip("_") in ("only", "except"):
        options.said(setting.rstrip("_")).append(f"{label.strip()}={text_of(value)}")
        return
    name = _field_named(
        label, [*LIST_FIELDS, *SHAPING_ROLES, *BILL_ROLES] if setting == "column" else list(LIST_FIELDS)
    )
    if setting == "set":
        _refuse_two_values(name, options.set.setdefault(name, Given(label.strip(), value, place)).value, value)
    elif setting == "per":
        period = _period(name, value)
        _refuse_two_values(name, options.per.setdefault(name, period), period)
    else:
        _give_column(options, name, "" if text_of(value).lower() == "none" else text_of(value))


def _give_column(options: Options, name: str, header: str) -> None:
    """Records the header of a field's column. An empty header says that no column gives the field."""
    headers = options.column.setdefault(name, [])
    headers.append(header)
    rivals = [other for other in options.column if other != name and target_of(other) == target_of(name)]
    if header and any(options.column[other][0] for other in rivals):
        raise ListError(f"Two columns are chosen for {target_of(name)}. Keep one.")
    if name not in _MAY_REPEAT:
        _refuse_two_values(name, headers[0], header)


def _refuse_two_values(name: str, first: Cell, second: Cell) -> None:
    if first != second:
        raise ListError(f"{name} is given twice, as {quote(first)} and {quote(second)}. Keep one.")


def over(stronger: Options, weaker: Options) -> Options:
    """Both sets of settings. Where they speak of the same thing, `stronger` wins."""
    merged = replace(stronger)
    for name, setting in SETTINGS.items():
        strong, weak = stronger.said(name), weaker.said(name)
        if setting.form is Form.PAIRS:
            settled = set(map(target_of, strong))
            merged.say(name, {key: value for key, value in weak.items() if target_of(key) not in settled} | strong)
        elif strong is None or strong == []:
            merged.say(name, weak)
    return merged


class SheetOfSettings(NamedTuple):
    """What a Settings sheet or a saved reading says, with a warning for each row that is not used."""

    options: Options
    # Labelled values that are no row of settings, such as a label with its value under it.
    others: list[Given]
    warnings: list[Message]


def take_settings(book: Book) -> tuple[Book, SheetOfSettings]:
    """The book without its Settings sheet, and what that sheet says."""
    sheet = _settings_sheet(book)
    if sheet is None or _is_a_list(sheet, book):
        return book, SheetOfSettings(Options(), [], [])
    options, warnings = _read(sheet)
    others = [given._replace(place=f"{sheet.name}!{given.place}") for given in labels.on_their_own(sheet.head)]
    used = {given.place for given in options.set.values()}
    sheet_says = SheetOfSettings(options, [given for given in others if given.place not in used], warnings)
    return book._replace(sheets=[other for other in book.sheets if other is not sheet]), sheet_says


def saved_settings(book: Book) -> SheetOfSettings:
    """What a file that holds only settings says, such as one that inspect saved."""
    sheet = _settings_sheet(book) or next(iter(book.sheets), None)
    if sheet is None or not count_settings(sheet):
        raise ListError(
            f"{book.name} holds no settings. Give a file with a setting's name and its value in each row, such as "
            "a saved reading of the list."
        )
    options, warnings = _read(replace(sheet, name=book.name))
    return SheetOfSettings(options, [], warnings)


def count_settings(sheet: Sheet) -> int:
    """How many rows start with the name of a setting or a field, and have a cell after it."""
    names = (plain_name(text_of(row.cells[0])) for row in sheet.head if len(row.cells) > 1)
    return sum(name in SETTINGS or name in LIST_FIELDS or name.partition("_")[0] in SETTINGS for name in names)


def _settings_sheet(book: Book) -> Sheet | None:
    return next((sheet for sheet in book.sheets if sheet.name.strip().casefold() == SHEET_NAME.casefold()), None)


def _read(sheet: Sheet) -> tuple[Options, list[Message]]:
    """The options that a sheet's rows give, and a warning for each row whose label is not known."""
    options, warnings = Options(), []
    for label, value, place in _entries(sheet):
        if isinstance(value, str):
            # A CSV keeps a header such as "=x" from being a formula with an apostrophe.
            value = re.sub(r"^'(?=\s*[=+@-])", "", value)
        try:
            give(options, label, value, place)
        except UnknownSetting as unknown:
            warnings.append(warning("unknown_setting", f"{place} is not used: {unknown}"))
        except ListError as error:
            raise ListError(f"{place}: {error}") from None
    return options, warnings


def plain_name(name: str) -> str:
    """A label spelled as a setting's name: "Days per year:" and "days-per-year" give "days_per_year"."""
    return "_".join(name.lower().replace("-", " ").rstrip(":= ").split())


def _is_a_list(sheet: Sheet, book: Book) -> bool:
    """Whether a sheet that is named Settings holds the items after all."""
    headers = find_headers(sheet, Options())
    names_items_and_more = ITEM in headers.fields and len(headers.fields) > 1
    if len(book.sheets) == 1 or (names_items_and_more and not headers.across and headers.lines):
        return True
    others = (other for other in book.sheets if other is not sheet)
    return headers.has_demand and not any(find_headers(other, Options()).score for other in others)


def _entries(sheet: Sheet) -> Iterable[tuple[str, Cell, str]]:
    """Each row's label, value and the value's address. The value is after the label, or under the header "Value"."""
    values_at = None
    for row in sheet.head:
        label_at, *others = (column for column, cell in enumerate(row.cells) if not is_blank(cell))
        value_headers = [column for column in others if labels.is_value_header(row.cells[column])]
        if value_headers and values_at is None:
            values_at = value_headers[0]
            continue
        labelled = next(labels.labelled_in(row), None)
        column = max(label_at + 1, values_at or 0)
        if labelled and labelled.columns.start == label_at:
            yield labelled.given.label, labelled.given.value, f"{sheet.name}!{labelled.given.place}"
        elif not _is_line_of_labels(row) and not is_blank(row.at(column)):
            yield text_of(row.cells[label_at]), row.at(column), f"{sheet.name}!{column_letters(column)}{row.number}"


def _is_line_of_labels(row: Row) -> bool:
    """Whether the row is a line of labels side by side, or the line of values under one."""
    cells = [cell for cell in row.cells if not is_blank(cell)]
    is_setting = plain_name(text_of(cells[0])).partition("_")[0] in SETTINGS.keys() - {"demand"}
    return not isinstance(cells[0], str) or (not is_setting and all(meaning_of(text_of(cell)) for cell in cells[:2]))


def _give_one(options: Options, name: str, value: Cell) -> None:
    """Records a setting that takes a single value, read in the form that the setting declares."""
    form = SETTINGS[name].form
    if form is Form.TEXT:
        options.say(name, text_of(value))
    elif form is Form.TEXTS:
        options.say(name, [*options.said(name), text_of(value)])
    elif form is Form.NUMBER:
        options.say(name, _number(name, value))
    else:
        options.say(name, _choice(name, value))


def _number(name: str, value: Cell) -> float:
    number = value
    if isinstance(value, str) and (parsed := parse(value)):
        number = parsed.typed() if name == "days_per_year" else _larger_reading(parsed)
    low, high = SETTINGS[name].allows
    is_in_range = isinstance(number, float) and not isinstance(number, Percent) and low <= number <= high
    if name in _COUNTS:
        if is_in_range and number % 1 == 0:
            return number
        raise ListError(f"{name.replace('_', '-')} is {quote(value)}, but must be {_COUNTS[name]}, up to {high:,}.")
    if is_in_range and number != 0:
        return number
    rule = f"from {low:,} to {high:,}" if low else "above 0"
    raise ListError(f"{name.replace('_', '-')} is {quote(value)}, but must be a number {rule}.")


def _choice(name: str, value: Cell) -> object:
    """What one of a setting's words stands for. A switch takes "yes" or "no", and their like."""
    setting = SETTINGS[name]
    meant = (setting.allows or _SWITCHED).get(text_of(value).lower())
    if meant is None:
        words = " or ".join(f'"{word}"' for word in (setting.example or "yes|no").split("|"))
        raise ListError(f"{name} is {quote(value)}, but must be {words}.")
    return meant


def _larger_reading(number: Number) -> float | None:
    """The number with its mark read as thousands: no count of hours or budget has three decimals, so 2.000 is 2000."""
    return max((value for value in (number.with_point, number.with_comma) if value is not None), key=abs)


def _period(name: str, value: Cell) -> str:
    if not LIST_FIELDS[name].time:
        raise ListError(f"{name} has no unit of time, so no period can be given for it.")
    if period := period_of(text_of(value)):
        return period
    raise ListError(f"The period for {name} is {quote(value)}, but must be year, quarter, month, week, day or hour.")


def _field_named(label: str, names: list[str]) -> str:
    """Which of `names` the label stands for, by its spelling or as a header. Raises UnknownSetting if none."""
    if plain_name(label) in names:
        return plain_name(label)
    meaning = any_meaning_of(label)
    if meaning and meaning.field in names:
        return meaning.field
    close = difflib.get_close_matches(plain_name(label), [*names, *SETTINGS], 1)
    hint = f"Did you mean {close[0]}?" if close else "docs/reference.md lists the fields and settings."
    raise UnknownSetting(f"{quote(label)} is not a field. {hint}")
