"""Whether a table is a history, with a date and a quantity in each row, and which columns hold them."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from ...cellvalues import quote
from ...options import Options
from ...remedies import Remedy
from ..headers.fields import DATE, ITEM
from ..headers.meaning import is_quantity, may_be_money
from ..headers.vocabulary import FORECASTS
from ..headers.words import word_set, words_of
from ..questions import Question
from ..values.records import Cells, paired, varies_within
from ..values.timeline import likeliest, timelines
from . import by_period
from .by_period import ByPeriod, share_of_further_dates
from .money import money_reason
from .names import name_columns, unheaded_names
from .proposal import Column
from .table import Table
from .units import is_in_stock_unit, unit_column

# Dates under an unknown header make a history only if this share of the rows repeat an item.
_LEAST_SHARE_OF_REPEATS = Fraction(1, 3)
# A table with its own demand and costs is a history only if this share of its rows give an item at a further date.
_LEAST_SHARE_OF_FURTHER_DATES = 0.25
# From this share of the rows on, a blank name stands for the name above it.
_LEAST_SHARE_OF_BLANKS = 0.25
# A column is another one in other units if its factor varies within an item for at most this share of the rows.
_MOST_VARYING_FACTORS = Fraction(1, 10)


@dataclass(frozen=True)
class _Evidence:
    """What a table shows of being a history. Each fact is worked out only if it is asked for."""

    table: Table
    columns: list[Column]
    options: Options

    @cached_property
    def chosen_dates(self) -> int | None:
        """The position of the column that the user named as the date, or None."""
        return next((column.position for column in self.columns if column.target == DATE), None)

    @cached_property
    def bare_quantities(self) -> list[int]:
        """Columns such as "Qty", which are demand only beside a date."""
        table = self.table
        chosen = [column.position for column in self.columns if column.is_chosen]
        headed = [i for i, header in enumerate(table.plain_headers) if is_quantity(header) and i not in chosen]
        headed = headed or self._lone_forecasts()
        # The user has named the demand elsewhere, and here no item comes back: this is a master with a size or a stock.
        if self.options.names_the_demand and not self.names_may_repeat:
            return []
        return [position for position in headed if table.holds_numbers(position) and not money_reason(table, position)]

    def _lone_forecasts(self) -> list[int]:
        """A column headed just "Forecast", in a table that has no other demand and several rows for each item."""
        names = [column.position for column in self.columns if column.target == ITEM]
        if not names or any(column.target == "demand_rate" for column in self.columns):
            return []
        headed = [position for position, header in enumerate(self.table.plain_headers) if _says_forecast(header)]
        records = self.table.records
        if headed and _repeats(records.columns[names[0]]) >= _LEAST_SHARE_OF_REPEATS * len(records):
            return headed[:1]
        return []

    @cached_property
    def demands(self) -> list[Column]:
        """The best columns that are headed as demand. Beside a quantity, a bare "Sales" is money."""
        headed = [column for column in self.columns if column.target == "demand_rate"]
        best = [column for column in headed if column.meaning.rank == headed[0].meaning.rank]
        headers = self.table.plain_headers
        clear = [column for column in best if column.is_chosen or not may_be_money(headers[column.position])]
        return clear if clear or self.bare_quantities else best

    @cached_property
    def dated(self) -> ByPeriod | None:
        """The columns that would date the rows, or None."""
        known = {column.position for column in self.columns}
        free = [position for position in range(len(self.table.headers)) if position not in known]
        if headed := by_period.date_columns(self.table, free, self.chosen_dates):
            return headed
        # Under an unknown header a date may be the day an item was created, so the names must come back often.
        if self.demands and not self.demands[0].is_chosen:
            free = [position for position in free if "creat" not in self.table.headers[position].lower()]
        unheaded = by_period.unheaded_dates(self.table, free) if self.names_may_repeat else None
        if unheaded and _repeats(self.names_under(unheaded)) >= _LEAST_SHARE_OF_REPEATS * len(self.table.records):
            return unheaded
        return None

    @property
    def names_may_repeat(self) -> bool:
        """False if the one column of names has no name twice. This spares most lists the search for dates."""
        named = [column.position for column in self.columns if column.target == ITEM]
        return len(named) != 1 or _repeats(self.table.records.columns[named[0]]) > 0

    def names_under(self, dated: ByPeriod) -> Cells:
        """The cells that would name the items, if these were the dates. With no such column, all rows are one item.

        Beside a column that is headed as demand, they are the names that the table would have as a plain list.
        """
        is_list = bool(self.demands) and not self.demands[0].is_chosen
        names_at = name_columns(self.table, self.columns, None if is_list else dated, self.options)
        if names_at[:1] == [dated.dates_at]:
            names_at = unheaded_names(self.table, [dated.dates_at, *(column.position for column in self.columns)])
        return (
            self.table.records.columns[names_at[0]]
            if names_at
            else Cells(["all"], np.zeros(len(self.table.records), int))
        )


def _says_forecast(header: str) -> bool:
    words = words_of(header)
    return len(words) == 1 and words[0] in word_set(FORECASTS)


def _repeats(names: Cells) -> int:
    """How many rows are not an item's first. A few blank names are totals or notes; many stand for the name above."""
    blanks = int(names.blank.sum())
    different = int(np.count_nonzero(np.bincount(names.codes[~names.blank])))
    return len(names) - different - (0 if blanks >= _LEAST_SHARE_OF_BLANKS * len(names) else blanks)


def _has_no_quantity(evidence: _Evidence) -> bool:
    return not evidence.demands and not evidence.bare_quantities


def _has_no_dates(evidence: _Evidence) -> bool:
    return evidence.dated is None


def _is_a_list_with_dates(evidence: _Evidence) -> bool:
    """Whether the table has its own demand and costs, and few rows that give an item at a further date."""
    targets = {column.target for column in evidence.columns}
    if (
        "demand_rate" not in targets
        or targets.isdisjoint(("setup_cost", "holding_cost"))
        or evidence.chosen_dates is not None
    ):
        return False
    assert evidence.dated
    names = evidence.names_under(evidence.dated)
    return share_of_further_dates(names, evidence.dated, evidence.table.records.columns) < _LEAST_SHARE_OF_FURTHER_DATES


def _has_one_demand_an_item(evidence: _Evidence) -> bool:
    assert evidence.dated
    return (
        bool(evidence.demands) and evidence.chosen_dates is None and not _repeats(evidence.names_under(evidence.dated))
    )


def _has_something_else_for_dates(evidence: _Evidence) -> bool:
    """Whether the column headed as the date holds no dates, as when "Period" stands over the word "month".

    Raises a Question if its cells have digits, and so may be dates in a form that is not known.
    """
    table, dated = evidence.table, evidence.dated
    assert dated and dated.dates_at is not None
    if by_period.holds_dates(dated, table):
        return False
    example = next(filter(None, table.sample[dated.dates_at].labels.values), "")
    if any(demand.meaning.period for demand in evidence.demands) or not any(map(str.isdigit, example)):
        return True
    raise Question(
        f"{table.header_label(dated.dates_at)} holds {quote(example)}, which is not a date or a period. Write them as "
        f"2027-01-31, 2027-01 or 2027-W05; or plan each row alone, with {evidence.options.how_to_choose('date', '')}."
    )


def _has_a_rate_for_demand(evidence: _Evidence) -> bool:
    """Whether the demand is headed with a period other than the rows' own, as "Annual demand" beside months is."""
    demand, dated = _one_demand(evidence), evidence.dated
    assert dated
    if demand is None or not (period := demand.meaning.period):
        return False
    stamps, _ = dated.stamps(evidence.table.headers, evidence.table.records.columns)
    timeline = likeliest(timelines(list(filter(None, stamps)), dated.unit, in_order=False))
    if timeline is None:
        return period == "year"
    return timeline.unit not in ("", period, {"day": "date"}.get(period))


# Each of these shows that a table is no history. They are asked in this order.
_SIGNS_OF_A_LIST: tuple[Callable[[_Evidence], bool], ...] = (
    _has_no_quantity,
    _has_no_dates,
    _is_a_list_with_dates,
    _has_one_demand_an_item,
    _has_something_else_for_dates,
    _has_a_rate_for_demand,
)


def history_in(table: Table, columns: list[Column], options: Options) -> ByPeriod | None:
    """The columns of dates and quantities, if the table is a history. Raises a Question if that cannot be told."""
    evidence = _Evidence(table, columns, options)
    if options.column.get(DATE) == [""] or not len(table.records) or any(sign(evidence) for sign in _SIGNS_OF_A_LIST):
        return None
    assert evidence.dated
    if demand := _one_demand(evidence):
        return replace(evidence.dated, positions=[demand.position], reason=demand.reason)
    position, reason = _best_quantity(evidence)
    return replace(evidence.dated, positions=[position], reason=reason)


def _one_demand(evidence: _Evidence) -> Column | None:
    """The column that is headed as demand, or None. A yearly one comes last. Raises a Question if several tie."""
    table, options = evidence.table, evidence.options
    demands = [column for column in evidence.demands if column.meaning.period != "year"] or evidence.demands
    if len(demands) > 1:
        raise Question(
            f"{' and '.join(table.header_label(column.position) for column in demands)} could each give demand_rate. "
            f"Choose one, as in {options.how_to_choose('demand_rate', table.way_to_name(demands[0].position))}.",
            Remedy("column", "demand_rate", "HEADER"),
        )
    return demands[0] if demands else None


def _best_quantity(evidence: _Evidence) -> tuple[int, str]:
    """The position of the column of quantities to read, and the reason.

    It is the one with the shortest header, unless that is all zeros or another gives it in the stock's own unit.
    """
    table = evidence.table

    def doubt(position: int) -> tuple[bool, int]:
        is_empty = not np.nan_to_num(table.records.columns[position].numbers).any()
        return is_empty, len(words_of(table.plain_headers[position]))

    plainest = min(evidence.bare_quantities, key=doubt)
    for position in evidence.bare_quantities:
        is_headed_so = is_in_stock_unit(table.plain_headers[position])
        if is_headed_so and position != plainest and _is_converted(evidence, plainest, position):
            return position, f"it is {table.header_label(plainest)} in the stock's own unit"
    return plainest, "it is a quantity beside a date"


def _is_converted(evidence: _Evidence, entered_at: int, converted_at: int) -> bool:
    """Whether one column is the other times a factor for each item and unit, as a running balance is not."""
    table, columns = evidence.table, evidence.table.records.columns
    assert evidence.dated
    factors = np.round(columns[converted_at].numbers / columns[entered_at].numbers, 3)
    groups = evidence.names_under(evidence.dated).codes
    if (unit_at := unit_column(table, [], entered_at, evidence.options)) is not None:
        groups = paired(groups, columns[unit_at].codes)
    known = np.isfinite(factors) & (factors > 0)
    varies = varies_within(groups[known], factors[known])[groups[known]]
    return 2 * known.sum() > len(known) and int(varies.sum()) <= _MOST_VARYING_FACTORS * len(varies)
