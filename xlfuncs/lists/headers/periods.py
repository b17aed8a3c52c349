"""The names of periods and dates, as headers and as cells: "Jan-25", "2025-W03", "Q1", "03/04/2025"."""

import functools
import re
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from . import month_names, vocabulary
from .meaning import PERIODS, is_quantity, is_unit, meaning_of
from .words import folded, word_set, words_of

# The ways to read the numbers of a date.
ORDERS = ("dmy", "mdy", "ymd")
EXCEL_EPOCH = date(1899, 12, 30).toordinal()
# Excel's numbers for the days of 2000 to 2099. REUSE_PLAN sees a date as one of these.
_SERIALS = range(36_526, 73_051)
_MOST_IN_A_YEAR = {"quarter": 4, "month": 12, "week": 53}
_MOST_DAYS_IN_A_YEAR = 366
_LONGEST_NAME = 60
# A year of two digits is in the 1900s from this one on, and in the 2000s below it.
_FIRST_SHORT_YEAR_OF_1900S = 70
_FIRST_YEAR, _LAST_YEAR = 1900, 2099
# A date with no year is checked in a leap year, so that 29 February passes.
_LEAP_YEAR = 2000
# The ranks of columns that could date the rows; the lowest wins. "Date" comes before "Posting date", and that before
# "Week". A bare "Period" ranks as "Day" does.
_BARE_DATE, _QUALIFIED_DATE = 0, 1
_RANK_OF_UNIT = {"week": 2, "month": 3, "quarter": 4, "day": 5, "": 5, "year": 6}

# The words of "2 months ago" and "vor 2 Monaten" that count back from now.
_AGO = re.compile(r"(?<=[hkyrs] )(ago|back)$|^(vor|hace|il y a)(?= \d)")


class Stamp(NamedTuple):
    """One period or date, such as Stamp("month", 2025, 3) for March 2025.

    For the unit "date", `number` is 100 × month + day. The unit is "" where nothing tells it.
    """

    unit: str
    year: int | None
    number: int


# What a text says under each of the ORDERS in which it can be read: "03/04/2025" is 3 April under "dmy", and 4 March
# under "mdy". It is empty for a text that names no period.
Readings = dict[str, Stamp]


class DateHeader(NamedTuple):
    """What the header of a column that dates its rows says."""

    # Among several such columns, the one with the lowest rank is used.
    rank: int
    # Such as "day" or "month", or "" for periods of no stated length.
    unit: str


def _month_names() -> dict[str, int]:
    """The number of each month, by every name and abbreviation that fits no other month."""
    months_by_name: dict[str, set[int]] = {}
    tables = zip(month_names.MAIN, month_names.OTHERS, month_names.ABBREVIATED, strict=True)
    for number, (main, others, abbreviated) in enumerate(tables, 1):
        cut = [name[:length] for name in folded(main).split() for length in (3, 4)]
        for name in [*cut, *folded(f"{main} {others} {abbreviated}").split()]:
            months_by_name.setdefault(name, set()).add(number)
    return {
        name: numbers.pop() for name, numbers in months_by_name.items() if len(numbers) == 1
    } | vocabulary.MORE_MONTHS


_MONTHS = _month_names()
_ALSO_WORDS, _IN_A_DATE = (set(folded(words).split()) for words in (vocabulary.ALSO_WORDS, vocabulary.IN_A_DATE))
# Chinese, Japanese and Korean number their months.
_NUMBERED_MONTH = re.compile(r"(?<!\d)(0?[1-9]|1[0-2]) ?[月월]")
# The unit that a word before a number stands for, as "w" does in "W12".
_MARKS = {
    mark: unit
    for unit, marks in vocabulary.PERIOD_MARKS.items()
    for mark in folded(f"{marks} {vocabulary.PERIODS.get(unit, '')}").split()
}
_DATES, _OTHER_DATES = word_set(vocabulary.DATES), word_set(vocabulary.OTHER_DATES)
_AROUND = word_set(vocabulary.AROUND_PERIODS) | {"(", ")", "per"}
_WORDS_FOR_PERIOD = {mark for mark in vocabulary.PERIOD_MARKS[""].split() if len(mark) > 1}
# Words that change nothing beside a period, as in "Actual Jan-25" and "w/c 6 Jan".
_BESIDE_A_PERIOD = word_set("actual act fcst fc history historical w c e ending starting commencing")
_TIME_OF_DAY = re.compile(r"(?<=\d)(?:t|\s+)\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?\s*(?:[ap]m|z|utc|[+-]\d\d:?\d\d)?")
_TOKEN = re.compile(r"[^\W\d_]+|\d+|[$€£¥₹%]")


def date_header(header: str) -> DateHeader | None:
    """What a header such as "Posting date" or "Fiscal month" says, or None if its column does not date the rows."""
    words = set(words_of(header[:_LONGEST_NAME]))
    named = {PERIODS[word] for word in words if word in PERIODS and len(word) > 1}
    shortest_unit = next((unit for unit in ("day", "week", "month", "quarter", "year") if unit in named), "")
    if words & _DATES:
        if words & _OTHER_DATES:
            return None
        return DateHeader(_BARE_DATE if words <= _DATES else _QUALIFIED_DATE, shortest_unit or "day")
    rest = words - _AROUND - PERIODS.keys()
    if shortest_unit and rest <= {"period"}:
        return DateHeader(_RANK_OF_UNIT[shortest_unit], shortest_unit)
    if rest and rest <= _WORDS_FOR_PERIOD:
        return DateHeader(_RANK_OF_UNIT[""], "")
    return None


def says_other_date(header: str) -> bool:
    """Whether a header has a word that marks its date as something other than the date of the demand."""
    return not _OTHER_DATES.isdisjoint(words_of(header[:_LONGEST_NAME]))


@functools.lru_cache(maxsize=4096)
def period_header(header: str) -> tuple[Readings, str] | None:
    """The period in a header of demand, and its other words: January 2025 and "demand" for "Demand Jan-25".

    It is None for any other header, and for one that names a whole year.
    """
    if _AGO.search(header.lower()):
        return None  # here "ago" is not August
    readings, words = period_and_words(header)
    rest = " ".join(word for word in words if word not in _BESIDE_A_PERIOD)
    if not readings or not _may_head_demand(rest) or any(stamp.unit == "year" for stamp in readings.values()):
        return None
    return readings, " ".join(words)


def _may_head_demand(text: str) -> bool:
    """Whether the words beside a period leave its column as demand: none at all, "Qty", "Sales" or "(kg)"."""
    if not text or is_quantity(text):
        return True
    if meaning := meaning_of(text):
        return meaning.field == "demand_rate"
    as_unit_of_demand = meaning_of(f"demand {text}")
    return is_unit(text) and as_unit_of_demand is not None and not as_unit_of_demand.refused


@functools.lru_cache(maxsize=4096)
def period_cell(text: str, unit: str) -> Readings:
    """The period that a cell names. `unit` is the one in its column's header, or "": under "Week", 12 is week 12."""
    readings, words = period_and_words(text)
    if readings and all(word in _BESIDE_A_PERIOD or len(word) == 3 for word in words):  # such as a weekday
        stamp = next(iter(readings.values()))
        # 2025-03 and 202503 under "Week" are week 3.
        is_only_numbers = not stamp.unit or (stamp.unit == "month" and not re.search(r"[^\W\d]", text))
        if not (is_only_numbers and unit in ("week", "quarter", "month")):
            return readings
    numbers = re.fullmatch(r"(?:(\d{4})\W?)?[pt]?(\d{1,3})(?:\W(\d{4}))?", text.strip().lower())
    if not numbers or unit == "year":
        return {}
    year = numbers[1] or numbers[3]
    return _numbered(unit, int(year) if year else None, int(numbers[2]))


def period_and_words(text: str) -> tuple[Readings, list[str]]:
    """The period in a text, and the words around it."""
    if len(text) > _LONGEST_NAME:
        return {}, []
    text = _NUMBERED_MONTH.sub(lambda month: f" {month_names.MAIN[int(month[1]) - 1].split()[0]} ", text)
    text = _TIME_OF_DAY.sub(" ", folded(text))
    tokens = _TOKEN.findall(text)
    has_one_word = sum(not token.isdecimal() and token not in _IN_A_DATE for token in tokens) == 1
    parts: list[str] = []
    shape, words = "", []  # _readings explains the letters of a shape
    for index, token in enumerate(tokens):
        if token.isdecimal():
            shape += "Y" if re.fullmatch(r"(19|20)\d\d", token) else "n"
            parts.append(token)
        elif token in _MONTHS and (has_one_word or token not in _ALSO_WORDS):
            shape += "M"
            parts.append(token)
        elif token in _MARKS and "".join(tokens[index + 1 : index + 2]).isdecimal() and "U" not in shape:
            shape += "U"
            parts.append(token)
        elif token not in _IN_A_DATE:
            words.append(token)
    longest_numbered = 2 if "M" in shape else 3
    if "U" in shape and len(shape) > longest_numbered:  # "Week 2025-01-06": the word only introduces a date
        del parts[shape.index("U")]
        shape = shape.replace("U", "")
    return _readings(shape, parts, dotted=text.count(".") >= 2), words


def _readings(shape: str, parts: list[str], dotted: bool) -> Readings:
    """The period that these parts name, under each order of day, month and year that fits them.

    `shape` has a letter for each part: Y for a four-digit year, n for another number, M for a month's name, and U for
    a unit such as "week". So "Jan 2027" is "MY", and "2027-W01" is "YUn".
    """
    numbers = [int(part) if part.isdecimal() else _MONTHS.get(part, 0) for part in parts]
    if "U" in shape:
        return _marked_period(shape, _MARKS[parts[shape.index("U")]], numbers)
    if shape == "n":
        return _run_together(parts[0])
    if shape == "Y":
        return _numbered("year", None, numbers[0])
    if shape == "M":
        return _numbered("month", None, numbers[0])
    if shape in ("YM", "Yn"):
        return _numbered("month", numbers[0], numbers[1])
    if shape in ("MY", "nY"):
        return _numbered("month", numbers[1], numbers[0])
    if shape in ("Mn", "nM"):
        return _month_and_number(numbers[shape.index("M")], parts[shape.index("n")])
    return _whole_date(shape, numbers, dotted)


def _marked_period(shape: str, unit: str, numbers: list[int]) -> Readings:
    """A period such as "W03", "2025-W03" or "Q1 25". Its number follows the unit's mark, and any other is its year."""
    if shape == "Un":
        return _numbered(unit, None, numbers[1])
    if shape in ("YUn", "nUn"):
        return _numbered(unit, _full_year(numbers[0]), numbers[2])
    if shape in ("UnY", "Unn"):
        return _numbered(unit, _full_year(numbers[2]), numbers[1])
    return {}


def _month_and_number(month: int, digits: str) -> Readings:
    """Both readings of "Jan-25": January 2025, which is kept under "ymd", and 25 January."""
    as_day = _dated(["mdy", "dmy"], None, month, int(digits))
    if len(digits) != 2:
        return as_day
    return {"ymd": Stamp("month", _full_year(int(digits)), month)} | as_day


def _whole_date(shape: str, numbers: list[int], dotted: bool) -> Readings:
    """A date in three parts. One with dots, as in 03.04.2025, never has the month first."""
    if shape in ("Ynn", "YMn"):
        return _dated(ORDERS, *numbers)
    if shape in ("nMY", "nMn"):
        return _dated(ORDERS, _full_year(numbers[2]), numbers[1], numbers[0])
    if shape in ("MnY", "Mnn"):
        return _dated(ORDERS, _full_year(numbers[2]), numbers[0], numbers[1])
    if shape not in ("nnY", "nnn"):
        return {}
    readings = _dated(["dmy"], _full_year(numbers[2]), numbers[1], numbers[0])
    if not dotted:
        readings |= _dated(["mdy"], _full_year(numbers[2]), numbers[0], numbers[1])
    if shape == "nnn":
        readings |= _dated(["ymd"], _full_year(numbers[0]), numbers[1], numbers[2])
    return readings


def _run_together(digits: str) -> Readings:
    """A period that is written as one number: Excel's number for a day, 202503, or 20250304."""
    number = int(digits)
    if len(digits) == 5 and number in _SERIALS:
        day = date.fromordinal(EXCEL_EPOCH + number)
        return _dated(ORDERS, day.year, day.month, day.day)
    if digits.startswith("20") and len(digits) == 6:
        return _numbered("month", *divmod(number, 100))
    if digits.startswith("20") and len(digits) == 8:
        return _dated(ORDERS, number // 10_000, *divmod(number % 10_000, 100))
    return {}


def _full_year(year: int) -> int:
    if year >= 100:
        return year
    return year + (2000 if year < _FIRST_SHORT_YEAR_OF_1900S else 1900)


def _numbered(unit: str, year: int | None, number: int) -> Readings:
    """The period with this number, the same under every order. Empty if its year has no such period."""
    if year:
        exists = year <= _LAST_YEAR and 1 <= number <= _MOST_IN_A_YEAR.get(unit, _MOST_DAYS_IN_A_YEAR)
    else:
        exists = 0 <= number <= date.max.year  # the number may itself be a year
    return dict.fromkeys(ORDERS, Stamp(unit, year, number)) if exists else {}


def _dated(orders: Sequence[str], year: int | None, month: int, day: int) -> Readings:
    """This date under each of these orders. Empty if there is no such date."""
    try:
        checked = date(year or _LEAP_YEAR, month, day)
    except (ValueError, OverflowError):
        return {}
    if not _FIRST_YEAR <= checked.year <= _LAST_YEAR:
        return {}
    return dict.fromkeys(orders, Stamp("date", year, 100 * month + day))


def counts_back(headers: list[str]) -> bool:
    """Whether numbered periods count back from now: "2 months ago", or "M-3, M-2, M-1"."""
    if all(_AGO.search(folded(header)) for header in headers):
        return True
    matches = [re.fullmatch(r"\D*-\s?(\d{1,2})", header) for header in headers]
    numbers = [int(match[1]) for match in matches if match]
    return len(numbers) == len(headers) > 1 and numbers == list(range(numbers[0], numbers[0] - len(numbers), -1))


def numbered_header(header: str) -> tuple[str, int] | None:
    """The words and the number of a header such as "Consumption 03", "GSV03" or "3 months ago"."""
    match = re.fullmatch(r"(\D*?)[-_ .]*(\d{1,3})(\D*)", header[:_LONGEST_NAME])
    if not match:
        return None
    words = " ".join(re.sub(r"\d+", " ", _AGO.sub("", folded(header))).strip("-_ .").split())
    meaning = meaning_of(words)
    is_demand = is_quantity(words) or words in vocabulary.NUMBERED_USAGE.split()
    if is_demand or (meaning and meaning.field == "demand_rate") or (_AGO.search(folded(header)) and is_unit(words)):
        return words, int(match[2])
    return None


def names_a_time(text: str) -> bool:
    """Whether this is a period, a date or a day of the week."""
    return bool(period_and_words(text)[0]) or folded(text)[:3] in vocabulary.WEEKDAYS.split()
