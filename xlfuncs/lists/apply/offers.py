"""Where the demand may be in a table that heads none: its likeliest quantities, a run of periods, or its rows."""

import re
from collections import Counter
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ...cellvalues import shorten
from ...options import Options
from ...remedies import Remedy
from ..files.sheets import text_of
from ..headers import row_kinds
from ..headers.fields import DATE
from ..headers.meaning import is_result, looks_like_a_price
from ..headers.periods import date_header
from ..headers.words import word_set, words_of
from ..propose.by_period import holds_days
from ..propose.money import has_cents, is_product
from ..propose.proposal import JoinedTable
from ..propose.roles import is_after_results
from ..propose.table import Table

_MOST_OFFERED, _SAMPLES, _FEWEST_PERIODS = 4, 3, 4
_OF_A_QUANTITY = word_set("quantity unit pc piece sold shipped issued usage used demand volume count cnt cant anzahl")
_OF_MONEY = word_set(
    """revenue turnover subtotal tax taxe vat discount margin percent profit shipping freight fee rate umsatz betrag
    ca receita ingreso ricavo omzet выручка сумма"""
)
_OF_A_CODE = word_set("id no nr number code ref ean upc barcode zip phone year line")
# Whole numbers that are all longer than this are codes.
_LARGEST_QUANTITY = 1e6
_YEAR = re.compile(r"(?i)(fy ?)?(19|20)\d\d")
_COUNTS_BACK = re.compile(r"(?i)latest|current|ago|-\s?\d")
_WHICH = Remedy("column", "demand_rate", "HEADER")


class Offer(NamedTuple):
    """How the user may point at one table's demand. The lowest rank is the likeliest."""

    rank: int
    text: str
    answers: list[Remedy]


def ways_to_point(source: JoinedTable, options: Options) -> Offer | None:
    """The likeliest way, or None if the table has nothing that could be demand."""
    table, free = source.table, source.proposal.unknown_positions
    figures = [position for position in free if _holds_figures(table, position)]
    quantities = sorted(
        (position for position in figures if not _is_money(table, position, figures)), key=lambda at: _doubt(table, at)
    )
    is_dated = any(holds_days(table, position) for position in free) or DATE in options.column
    if (run := _longest_run(table, sorted(quantities))) and not is_dated:
        return _of_periods(table, run, options)
    count_rows = options.how_to_give("count_rows", "yes")
    if not quantities:
        text = (
            f"No column of {table.name or 'the list'} looks like a quantity. If each row is one unit, give "
            f"{count_rows}."
        )
        # A row with an amount of money is seldom for one unit, so no ready command may count those.
        has_money = bool(figures) or source.proposal.column("unit_cost") or source.proposal.set_aside
        return Offer(3, text, [_WHICH if has_money else Remedy("count_rows", value="yes")]) if is_dated else None
    offered = "; ".join(f"{table.header_label(at)}, with {_samples(table, at)}" for at in quantities[:_MOST_OFFERED])
    example = options.how_to_choose("demand_rate", table.way_to_name(quantities[0]))
    otherwise = (
        f"If each row is one unit, give {count_rows}."
        if is_dated
        else f"If it is not yearly, add {options.how_to_time('demand_rate')}."
    )
    return Offer(1 if is_dated else 2, f"It may be {offered}. Name it, as in {example}. {otherwise}", [_WHICH])


def _holds_figures(table: Table, position: int) -> bool:
    """Whether a column has numbers that are no dates, no codes, and nothing that the sheet has worked out."""
    header, cells = table.headers[position], table.sample[position]
    if not np.nan_to_num(cells.numbers).any() or table.holds_text(position) or holds_days(table, position):
        return False
    is_a_code = not _OF_A_CODE.isdisjoint(words_of(header)) and _OF_A_QUANTITY.isdisjoint(words_of(header))
    is_other = is_a_code or date_header(header) or is_result(header) or is_after_results(table, position)
    return not is_other and np.nanmin(np.abs(cells.numbers)) < _LARGEST_QUANTITY


def _is_money(table: Table, position: int, figures: list[int]) -> bool:
    header = table.plain_headers[position]
    if row_kinds.names_money(header) or looks_like_a_price(header) or not _OF_MONEY.isdisjoint(words_of(header)):
        return True
    others = [table.sample[other].numbers for other in figures[:12] if other != position]
    own = table.sample[position].numbers
    return any(is_product(own, one, other) for index, one in enumerate(others) for other in others[:index])


def _doubt(table: Table, position: int) -> tuple[bool, bool, bool, int, bool]:
    """What speaks against a column, the weightiest first. Of several years, the latest is the best."""
    header, cells = table.plain_headers[position], table.sample[position]
    year = -int(header[-4:]) if _YEAR.fullmatch(header) else 0
    numbers_its_rows = len(cells.values) == len(cells) and bool((np.diff(cells.numbers) > 0).all())
    never_varies = len(cells.values) == 1
    return _OF_A_QUANTITY.isdisjoint(words_of(header)), never_varies, has_cents(table, position), year, numbers_its_rows


def _samples(table: Table, position: int) -> str:
    texts = filter(None, map(text_of, table.sample[position].values))
    return ", ".join(shorten(text, 12) for text in list(dict.fromkeys(texts))[:_SAMPLES])


def _longest_run(table: Table, positions: list[int]) -> list[int]:
    """The most of these columns that stand side by side with figures of like size, if they are enough for periods."""
    positions = [position for position in positions if not _YEAR.fullmatch(table.headers[position])]
    runs = [[at for _, at in run] for _, run in groupby(enumerate(positions), lambda pair: pair[1] - pair[0])]
    run = max(runs, key=len, default=[])
    sizes = np.array([np.nansum(np.abs(table.sample[position].numbers)) for position in run])
    while run and np.isclose(sizes[-1], sizes[:-1].sum()):  # their total
        run, sizes = run[:-1], sizes[:-1]
    is_alike = len(run) >= _FEWEST_PERIODS and sizes.max() <= _FEWEST_PERIODS * np.median(sizes)
    return run if is_alike else []


def _of_periods(table: Table, run: list[int], options: Options) -> Offer:
    headers = [table.headers[position] for position in run]
    if sum(bool(_COUNTS_BACK.search(header)) for header in headers) > len(run) / 2 and _numbers_rise(headers):
        run = run[::-1]
    columns = f"{table.qualified(table.line_name(run[0]))}:{table.line_name(run[-1])}"
    # Headers that differ only in their numbers are surely one series. Otherwise its ends are for the user to say.
    stems = Counter(re.sub(r"\d+", "", header) for header in headers)
    is_sure = bool(table.header_record.number) and max(stems.values()) >= len(run) - 1
    answers = [Remedy("periods", value=columns if is_sure else "FIRST:LAST")]
    if "demand_rate" not in options.per:
        answers.append(Remedy("per", "demand_rate", "PERIOD"))
    text = (
        f"{table.header_label(run[0])} to {table.header_label(run[-1])} may be periods. If so, name them from "
        "the oldest "
        f"to the newest, as in {options.how_to_give('periods', columns)}, and give their length with "
        f"{options.how_to_time('demand_rate')} or their start with "
        f"{options.how_to_give('first_period', 'DATE')}. If one "
        f"column is the demand, name it with {options.how_to_choose('demand_rate')}."
    )
    return Offer(0, text, answers)


def _numbers_rise(headers: list[str]) -> bool:
    numbers = [int(found[-1][:6]) for header in headers if (found := re.findall(r"\d+", header))]
    return len(numbers) > 1 and numbers[0] < numbers[-1]
