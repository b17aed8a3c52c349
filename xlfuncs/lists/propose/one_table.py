"""One table's proposal: its kind, the role of each column, and the rows that count."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...model.fields import Mask, Numbers
from ...options import Options
from ...remedies import Remedy
from ..headers.fields import DATE, DESCRIPTION, ITEM, LIST_FIELDS, ORDER_DATE, RECEIPT_DATE, STATUS, UNIT, is_core
from ..phrasing import listed
from ..questions import Question
from ..values.records import Cells
from . import grouping
from .by_period import ByPeriod, across_the_columns, period_columns
from .grouping import GROUP_HEADER, Ungrouped
from .history import history_in
from .item_rows import rows_with_data, split_records
from .mixed_dates import half_converted
from .names import description_column, name_columns, unheaded_names
from .pointing import Pointed, with_period_names
from .price_lists import price_list
from .proposal import Column, Kind, PriceList, RowChoice, Skipped, TableProposal
from .purchases import purchase_columns
from .roles import roles_in
from .row_choice import choose_rows
from .selection import Selection
from .shifted_rows import shifted_rows
from .subtotals import without_subtotals
from .table import Table
from .title_span import with_span_in_title
from .units import unit_column


class _Shape(NamedTuple):
    """What a table's columns are for. TableProposal explains the fields."""

    columns: list[Column]
    names_at: list[int]
    periods: ByPeriod | None
    prices: PriceList | None
    description_at: int | None
    unit_at: int | None
    set_aside: dict[int, str]
    questions: list[Question]


def propose_table(
    table: Table,
    pointed: Pointed,
    selection: Selection,
    options: Options,
    is_first: bool,
    is_purchases: bool = False,
) -> TableProposal:
    """How to read one table. `pointed` and `selection` are what the user has said of it."""
    # First, what each column is for.
    shape = (
        _shape_of_purchases(table, pointed.columns, options)
        if is_purchases
        else _shape_of(table, pointed, options, is_first)
    )
    columns, periods, prices = shape.columns, shape.periods, shape.prices

    # Then the items' rows: each with its own name and date, and with no totals or notes among them.
    filled, names_at, level_questions = _with_rows_filled_in(table, columns, shape.names_at, periods, prices, options)
    inputs = _inputs(columns, periods, prices)
    name_at = names_at[0] if names_at else None
    is_item, skipped = _rows_of_items(filled.table, shape, name_at, options)
    item_rows = replace(filled.table, records=filled.table.records.take(is_item))
    if name_at is not None and _kind(periods, prices) in (Kind.MASTER, Kind.PERIODS_ACROSS):
        item_rows, sums, of_sums = without_subtotals(item_rows, name_at, _amounts_at(columns, periods))
        skipped, filled = [*skipped, *sums], filled._replace(repairs=[*filled.repairs, *of_sums])
    labels_at = _labels(item_rows, columns, periods, [name_at, shape.description_at, shape.unit_at])
    gathers = bool(prices or selection.sites_at) or _has_rows_to_gather(item_rows, periods, names_at, labels_at)

    # Last, which of them count. Only rows that add up to an item's demand can be of a kind that is no demand.
    quantities_at = periods.positions if periods else []
    may_be_kinds = labels_at if quantities_at and (gathers or not is_first) else []
    rows = choose_rows(item_rows, selection, quantities_at, may_be_kinds, _item_codes(item_rows, name_at), options)
    counted, rows, row_questions = _with_counted_rows(item_rows, rows, options)

    words_at = {column.position for column in columns if column.target == "ending"}
    return TableProposal(
        table=counted,
        kind=_kind(periods, prices),
        columns=columns,
        names_at=names_at,
        periods=_with_true_dates(periods, rows.every_row.columns, options),
        prices=prices,
        rows=rows,
        skipped=sorted([*filled.skipped, *skipped], key=lambda row: row.record.number),
        shifted=shifted_rows(counted, [position for position in inputs if position not in words_at]),
        gathers=gathers,
        description_at=shape.description_at,
        unit_at=shape.unit_at,
        sites_at=selection.sites_at,
        set_aside=shape.set_aside,
        repairs=filled.repairs,
        is_purchases=is_purchases,
        open_questions=[*shape.questions, *level_questions, *row_questions],
    )


def _shape_of(table: Table, pointed: Pointed, options: Options, is_first: bool) -> _Shape:
    series = [pointed.periods_at] if pointed.periods_at else period_columns(table.plain_headers)
    roles = roles_in(table, pointed.columns, [position for positions in series for position in positions], options)
    periods, questions = _demand_by_period(table, series, roles.columns, pointed, options)
    columns, not_demand = _beside_periods(
        table, with_span_in_title(table, roles.columns, options), periods, len(series)
    )
    names_at = name_columns(table, columns, periods, options)
    prices = _price_list(table, columns, names_at, periods, is_first)
    description_at = description_column(table, columns, names_at, options)
    unit_at = unit_column(table, columns, periods.positions[0] if periods and periods.positions else None, options)
    taken = names_at[:1]
    if prices:
        taken += [prices.quantities_at, prices.prices_at]
    fields = [
        column
        for column in columns
        if column.target not in (ITEM, DATE, DESCRIPTION, UNIT) and column.position not in taken
    ]
    return _Shape(fields, names_at, periods, prices, description_at, unit_at, roles.set_aside | not_demand, questions)


def _shape_of_purchases(table: Table, chosen: list[Column], options: Options) -> _Shape:
    roles = roles_in(table, chosen, [], options)
    columns = purchase_columns(table, roles.columns, options)
    # An order's own number may be headed like an item's, so the join is left to choose among them.
    names_at = [column.position for column in columns if column.target == ITEM]
    if not names_at and not any(column.target == "supplier" for column in columns):
        names_at = unheaded_names(table, [column.position for column in columns])
    fields = [column for column in columns if column.target not in (ITEM, DATE, DESCRIPTION, UNIT)]
    description_at, unit_at = (
        description_column(table, columns, names_at, options),
        unit_column(table, columns, None, options),
    )
    return _Shape(fields, names_at, None, None, description_at, unit_at, roles.set_aside, [])


def _rows_of_items(table: Table, shape: _Shape, name_at: int | None, options: Options) -> tuple[Mask, list[Skipped]]:
    """Which rows are of items, and what the others are. A past order has a date, and perhaps no figure at all."""
    targets = {column.target for column in shape.columns}
    if {ORDER_DATE, RECEIPT_DATE} <= targets and "on_order" not in targets:
        return np.ones(len(table.records), bool), []
    inputs, amounts_at = _inputs(shape.columns, shape.periods, shape.prices), _amounts_at(shape.columns, shape.periods)
    if not amounts_at and not rows_with_data(table, inputs).any():
        inputs = []  # the demand is still to be named, and the other fields are empty
    return split_records(table, inputs, name_at, next(iter(amounts_at), None), options)


def _item_codes(table: Table, name_at: int | None) -> Numbers:
    """A number for each row's item. Without a column of names, all rows are one item."""
    return np.zeros(len(table.records), int) if name_at is None else table.records.columns[name_at].codes


def _with_counted_rows(table: Table, rows: RowChoice, options: Options) -> tuple[Table, RowChoice, list[Question]]:
    """The table with only the rows that count, the choice that then holds, and any question.

    If no row counts, all are kept, so that the later steps can still run and ask their own questions.
    """
    if rows.counted.any():
        return replace(table, records=table.records.take(rows.counted)), rows, []
    no_row = np.zeros(len(rows.counted), bool)
    every_row = replace(rows, counted=~no_row, returns=no_row, asked_out=no_row, movements=None)
    return table, every_row, [_nothing_counts(table, rows, options)]


def _kind(periods: ByPeriod | None, prices: PriceList | None) -> Kind:
    if prices:
        return Kind.PRICE_LIST
    if periods is None or not periods.positions:
        return Kind.MASTER
    return Kind.PERIODS_ACROSS if periods.dates_at is None else Kind.HISTORY


def _demand_by_period(
    table: Table, series: list[list[int]], columns: list[Column], pointed: Pointed, options: Options
) -> tuple[ByPeriod | None, list[Question]]:
    """The columns of periods or of a history. If they cannot be told, there are none, and a question."""
    try:
        if not series:
            return history_in(table, columns, options), []
        periods = _one_series(table, series, columns, options)
        return periods and with_period_names(table, periods, bool(pointed.periods_at), options), []
    except Question as question:
        return ByPeriod([]), [question]


def _one_series(table: Table, series: list[list[int]], columns: list[Column], options: Options) -> ByPeriod | None:
    """The series of periods to read. Of "Actual Jan..." and "Forecast Jan...", it is the one named as demand."""
    demand = [column.position for column in columns if column.target == "demand_rate"]
    named = series if len(series) == 1 else [positions for positions in series if demand and demand[0] in positions]
    if named:
        return across_the_columns(table, named[0])
    if demand:
        return None
    first_headers = " and ".join(table.header_label(positions[0]) for positions in series)
    raise Question(
        f"{first_headers} each start a series of periods. Choose one by "
        f"its first column, as in {options.how_to_choose('demand_rate', table.way_to_name(series[0][0]))}.",
        Remedy("column", "demand_rate", "HEADER"),
    )


def _beside_periods(
    table: Table, columns: list[Column], periods: ByPeriod | None, series_count: int
) -> tuple[list[Column], dict[int, str]]:
    """The columns that still give a field, and why each other demand of a history does not."""
    if periods is None:
        return columns, {}
    if not periods.positions:  # there is a question about the demand already
        return [column for column in columns if column.target != "demand_rate"], {}
    is_history = periods.dates_at is not None
    # Of a single series, a column that the user names is a yearly demand. Of several, it stands for its series.
    is_taken = is_history or series_count > 1
    columns = [
        column for column in columns if not (is_taken and column.position in (periods.dates_at, *periods.positions))
    ]
    others = [column.position for column in columns if is_history and column.target == "demand_rate"]
    reasons = {position: f"{table.header_label(periods.positions[0])} is the quantity" for position in others}
    return [column for column in columns if column.position not in others], reasons


def _price_list(
    table: Table, columns: list[Column], names_at: list[int], periods: ByPeriod | None, is_first: bool
) -> PriceList | None:
    if not names_at or (periods and periods.dates_at is not None):
        return None
    meanings = {
        column.position: column.meaning
        for column in columns
        if column.target != ITEM and column.position != names_at[0]
    }
    return price_list(table, meanings, names_at[0], is_first)


def _labels(table: Table, columns: list[Column], periods: ByPeriod | None, others: list[int | None]) -> list[int]:
    """The columns that give no field and no quantity, and are not among the others."""
    taken = {*others, *(column.position for column in columns if column.target != STATUS)}
    if periods:
        taken |= {periods.dates_at, *periods.positions}
    return [position for position in range(len(table.headers)) if position not in taken]


def _with_rows_filled_in(
    table: Table,
    columns: list[Column],
    names_at: list[int],
    periods: ByPeriod | None,
    prices: PriceList | None,
    options: Options,
) -> tuple[Ungrouped, list[int], list[Question]]:
    """The table with blank names and dates filled down and no subtotals; its columns of names; and any question."""
    if prices:
        names = table.records.columns[names_at[0]]
        records = table.records.with_column(names_at[0], names.filled_down(names.blank))
        return Ungrouped(replace(table, records=records), [], []), names_at, []
    if periods is None or not periods.positions or not len(table.records):
        return Ungrouped(table, [], []), names_at, []
    if names_at and (compact := grouping.with_group_column(table, periods, names_at[0])):
        return compact, *_level_of_items(compact.table, names_at[0], options)
    return (
        grouping.ungrouped(table, periods, next(iter(names_at), None), _labels(table, columns, periods, [])),
        names_at,
        [],
    )


def _level_of_items(table: Table, names_at: int, options: Options) -> tuple[list[int], list[Question]]:
    """Which of a compact pivot's two levels names the items, and a question if that cannot be told.

    Names that are in several groups may be an item's sites, or a site's items.
    """
    groups_at, names = len(table.headers) - 1, table.records.columns[names_at].labels
    if GROUP_HEADER.casefold() in (header.casefold() for header in options.column.get(ITEM, [])):
        return [groups_at], []
    if ITEM in options.column or len(names.values) == len(names):
        return [names_at], []
    groups = table.records.columns[groups_at].labels.values
    return [names_at], [
        Question(
            f"{table.header_label(names_at)} holds groups ({listed(groups, most=3)}) and the rows within them "
            f"({listed(names.values, most=3)}). Say which are the items: the groups, with "
            f"{options.how_to_choose(ITEM, GROUP_HEADER)}, or the rows, with "
            f"{options.how_to_choose(ITEM, table.way_to_name(names_at))}.",
            Remedy("column", ITEM, "HEADER"),
        )
    ]


def _inputs(columns: list[Column], periods: ByPeriod | None, prices: PriceList | None) -> list[int]:
    """The columns in which an item's row has figures."""
    best = {column.target: column.position for column in reversed(columns)}
    core = [position for name, position in best.items() if is_core(name)]
    if periods:
        core += periods.positions
    if prices:
        core += [prices.quantities_at, prices.prices_at]
    return core or [position for name, position in best.items() if name in LIST_FIELDS]


def _amounts_at(columns: list[Column], periods: ByPeriod | None) -> list[int]:
    """The columns of demand: one that gives it outright, or else the periods."""
    demands_at = [column.position for column in columns if column.target == "demand_rate"]
    return demands_at[:1] or (periods.positions if periods else [])


def _has_rows_to_gather(table: Table, periods: ByPeriod | None, names_at: list[int], labels_at: list[int]) -> bool:
    """Whether the rows that share a name are one item.

    They are in a history, and in a table of periods in which most items have a row for each site or each year.
    """
    if periods is None or not periods.positions:
        return False
    if periods.dates_at is not None or not names_at:
        return periods.dates_at is not None or periods.years_at is not None
    names = table.records.columns[names_at[0]].labels
    is_named = ~table.records.columns[names_at[0]].blank
    repeated = (np.bincount(names.codes)[names.codes] > 1) & is_named
    is_usual = 2 * repeated.sum() >= len(names) or bool(periods.years_at is not None and repeated.any())
    return is_usual and (
        bool(table.added) or grouping.tells_rows_apart(table, periods, names.codes, labels_at, is_named)
    )


def _nothing_counts(table: Table, rows: RowChoice, options: Options) -> Question:
    text = (
        f"No row of {table.name or 'the list'} counts as demand: {'; '.join(group.cause for group in rows.left_out)}."
    )
    by_rule = [group.position for group in rows.left_out if not group.is_asked_for and group.position is not None]
    if not by_rule:
        return Question(f"{text} Keep more of them.")
    header = table.way_to_select(by_rule[-1])
    return Question(
        f"{text} Those are receipts, transfers or orders that were not confirmed. Export the sales or the usage; or, "
        f"if some of these do stand for it, name them with {options.how_to_select('only', header)}.",
        Remedy("only", header, "VALUE"),
    )


def _with_true_dates(periods: ByPeriod | None, columns: list[Cells], options: Options) -> ByPeriod | None:
    """The periods, marked to swap day and month back where Excel is known to have swapped them."""
    if periods is None or periods.dates_at is None:
        return periods
    evidence = half_converted(columns[periods.dates_at])
    return replace(
        periods, swaps_day_and_month=evidence is not None and (evidence.is_certain or options.dates == evidence.order)
    )
