"""Periods whose headers take several rows, as in a pivot table: years over months, or months over "Qty" and "Value"."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import zip_longest
from typing import NamedTuple

from ...cellvalues import Cell, is_blank
from ..files.sheets import Row, Sheet, text_of
from ..headers.periods import period_header
from ..headers.row_kinds import names_a_quantity
from .by_period import period_columns

_ROWS_LOOKED_AT = 20
_MOST_ROWS_OF_HEADERS = 4
_MONTHS, _WEEKS = range(1, 13), range(1, 54)
_YEAR = re.compile(r"(?i)(?:fy ?)?((?:19|20)\d\d)|fy ?(\d\d)")


def with_one_row_of_headers(sheet: Sheet) -> Sheet:
    """The same sheet, with such rows made into one that says "Jan 2025" or "Jan Qty". Any other sheet is unchanged."""
    head = sheet.head[:_ROWS_LOOKED_AT]
    for index in range(len(head) - 2):
        stack, merged = [head[index]], head[index].cells
        for lower in head[index + 1 : index + _MOST_ROWS_OF_HEADERS]:
            if lower.number != stack[-1].number + 1 or not (both := _merged(merged, lower.cells)):
                break
            stack, merged = [*stack, lower], both
        if len(stack) > 1 and period_columns(list(map(text_of, merged))):
            return replace(sheet, read=partial(_rows, sheet, stack[0].number, Row(stack[-1].number, merged)))
    return sheet


def _rows(sheet: Sheet, first: int, headers: Row) -> Iterator[Row]:
    """The sheet's rows, with `headers` in place of the stack of rows that starts at the row numbered `first`."""
    for row in sheet.read():
        if row.number == headers.number:
            yield headers
        elif not first <= row.number < headers.number:
            yield row


def _merged(upper: list[Cell], lower: list[Cell]) -> list[Cell] | None:
    """The two rows as one, or None unless the upper has years or periods that stand over the lower's headers."""
    pairs = [(text_of(top), text_of(bottom)) for top, bottom in zip_longest(upper, lower, fillvalue="")]
    if not any(_can_span(top) for top, _ in pairs if top):
        return None
    numbered_as = _numbered_as({bottom for _, bottom in pairs})
    return _spread_over(_with_the_first_year(pairs, numbered_as), numbered_as)


def _numbered_as(headers: set[str]) -> str:
    """What bare numbers count: "month" for 1 to 12, "week" if they go further, and otherwise ""."""
    if headers.issuperset(map(str, _MONTHS)) and "13" not in headers:
        return "month"
    numbers = [int(header) for header in headers if header.isdecimal() and len(header) <= 2]
    return "week" if len(numbers) > len(_MONTHS) and max(numbers) in _WEEKS else ""


def _with_the_first_year(pairs: list[tuple[str, str]], numbered_as: str) -> list[tuple[str, str]]:
    """The pairs with a year over the first period. Its label may be missing, or stand further right."""
    labelled = next((index for index, (top, _) in enumerate(pairs) if _YEAR.fullmatch(top)), None)
    if labelled is None:
        return pairs
    year, first, later = _year_in(pairs[labelled][0]), labelled, _in_year(pairs[labelled][1], 2000, numbered_as)
    while later and first and not pairs[first - 1][0] and (earlier := _in_year(pairs[first - 1][1], 2000, numbered_as)):
        year -= earlier.number > later.number
        first, later = first - 1, earlier
    return [*pairs[:first], (str(year), pairs[first][1]), *pairs[first + 1 :]] if first < labelled else pairs


def _spread_over(pairs: list[tuple[str, str]], numbered_as: str) -> list[Cell] | None:
    """One header for each pair of an upper and a lower text, or None if fewer than two of them become periods."""
    merged: list[Cell] = []
    # A year or a period spans the columns to its right, up to the next text in the upper row.
    span, last_top = "", ""
    joined_count, last_number = 0, 0
    for top, bottom in pairs:
        if top and top != last_top:
            last_top, last_number = top, 0
            span = top if _can_span(top) else ""
        header, number = _under(span, bottom, numbered_as)
        if 0 < number < last_number:  # a fiscal year has run on into the next one
            span = str(_year_in(span) + 1)
            header, number = _under(span, bottom, numbered_as)
        last_number = number or last_number
        if header:
            joined_count += 1
        elif top:
            span = ""
        merged.append(header or _label(top, bottom, span))
    return merged if joined_count >= 2 else None


def _can_span(text: str) -> bool:
    return bool(_year_in(text) or period_header(text))


def _year_in(text: str) -> int:
    """The year that a header such as 2025, "FY25" or "Q1 2025" is in, or 0."""
    if year := _YEAR.fullmatch(text):
        return int(year[1] or f"20{year[2]}")
    quarter = re.fullmatch(r"Q\d (\d{4})", text)
    return int(quarter[1]) if quarter else 0


class _Joined(NamedTuple):
    # "" if the two headers make no period together.
    header: str = ""
    # The period's number within its year, or 0.
    number: int = 0


def _under(span: str, bottom: str, numbered_as: str) -> _Joined:
    """The lower header joined to the one that spans it: "Jan" under 2025, or "Qty" under "Jan"."""
    if not span or not bottom:
        return _Joined()
    year = _year_in(span)
    if year and (joined := _in_year(bottom, year, numbered_as)):
        return joined
    if not period_header(bottom) and period_header(span) and names_a_quantity(bottom):
        return _Joined(f"{span} {bottom}")
    return _Joined()


def _in_year(header: str, year: int, numbered_as: str) -> _Joined | None:
    """A month, a week or a quarter with this year added. None for any other header, or one that has a year."""
    if numbered_as and header.isdecimal() and int(header) in (_MONTHS if numbered_as == "month" else _WEEKS):
        return _Joined(f"{year}-{'W' if numbered_as == 'week' else ''}{int(header):02}", int(header))
    period = period_header(header)
    if not period:
        return None
    readings, _ = period
    stamp = next(iter(readings.values()))
    if stamp.year is not None or stamp.unit == "date":
        return None
    return _Joined(f"Q{stamp.number} {year}" if stamp.unit == "quarter" else f"{header} {year}", stamp.number)


def _label(top: str, bottom: str, span: str) -> Cell:
    """The header of a column that is no period. "Value" under "Jan" keeps both, or it would be read as either."""
    if span or (bottom and period_header(top)):
        return f"{span or top} {bottom}".strip() if bottom else ""
    return top if is_blank(bottom) else bottom
