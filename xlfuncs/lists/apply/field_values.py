"""One column's cells, or one setting, as a value for every item."""

from dataclasses import dataclass, field, replace

import numpy as np

from ...cellvalues import Cell, error_in, quote
from ...model.fields import Mask, Numbers
from ...options import Given, Options
from ..files.sheets import Percent, Row, Unusable, text_of
from ..headers.fields import LIST_FIELDS, PRICE_UNIT, Time
from ..headers.meaning import Meaning, any_meaning_of
from ..headers.row_kinds import names_a_place
from ..propose.proposal import Column, JoinedTable, Kind, Scale
from ..questions import Question
from ..values.cells import ColumnCells, Figures, shown
from ..values.parsing import parse
from ..values.records import Cells, varies_within
from ..values.units import Conversion, conversion, split_period, stated_period, working_times_a_year
from . import record_groups
from .places import Origin
from .record_groups import items_of


@dataclass
class FieldValues:
    """One column or setting as a value for each item, in yearly terms. It is NaN where blank or at fault."""

    meaning: Meaning
    values: Numbers
    blank: Mask
    conversion: Conversion
    # The steps from the cell to the value, for Assumptions.
    steps: list[str]
    origin: Origin | None = None
    faults: dict[int, list[tuple[Row, Unusable]]] = field(default_factory=dict)
    notes: dict[int, str] = field(default_factory=dict)


class FieldReader:
    """Turns columns and settings into FieldValues, under each table's decimal mark. A column is parsed only once."""

    def __init__(self, options: Options, near_table_mark: str | None) -> None:
        self.options = options
        # The decimal mark of a setting that stands near the list.
        self.near_table_mark = near_table_mark
        # The period that each field was read in.
        self.periods: dict[str, str | None] = {}
        # For each field of names: the number of each, and how it was first written.
        self.names: dict[str, dict[str, tuple[int, str]]] = {}
        self._cells: dict[Origin, ColumnCells] = {}

    def cells(self, origin: Origin) -> ColumnCells:
        """The cells of a column, which are parsed at the first call and then kept."""
        if origin not in self._cells:
            self._cells[origin] = ColumnCells(origin.source.proposal.cells(origin.position))
        return self._cells[origin]

    def figures(
        self, origin: Origin, meaning: Meaning, any_number: bool = False, cells: ColumnCells | None = None
    ) -> Figures:
        """A column's number for each record. If `cells` are given, they are read in place of the column's."""
        mark = origin.source.proposal.decimal_mark
        return (cells or self.cells(origin)).read(meaning, mark, self._how_to_give_mark, any_number)

    @property
    def _how_to_give_mark(self) -> str:
        return f"{self.options.how_to_give('decimal', 'point')} (or comma)"

    def column(self, source: JoinedTable, column: Column) -> FieldValues:
        """A column's value for each item, with the faults and notes of its cells.

        Where an item has several rows, quantities are summed, a cost is averaged by quantity, and any other field must
        be the same in all of them. Raises a Question if the unit is not known.
        """
        origin, meaning = Origin(source, column.position), column.meaning
        has_several_rows = not source.has_one_record_a_group
        is_summed = has_several_rows and _adds_up(source, column)
        converted, figures = self._by_record(origin, meaning, is_summed)
        if column.span:
            converted = Conversion(
                column.span.per_year, f"× {column.span.per_year:.6g} to a year, by the title", "year"
            )
        self.periods.setdefault(meaning.field, converted.period)
        notes = {i: f"{origin.header} is read as {shown(Percent(figures.values[i]))}." for i in figures.doubtful}
        steps = [figures.conversion, converted.wording, *self._to_single_units(origin, column, figures)]
        if is_summed:
            values, blank = record_groups.summed(source, figures)
            steps.append("summed over each item's rows")
        elif meaning.field == "unit_cost" and has_several_rows and (weights := self._quantities(source)) is not None:
            values, blank = record_groups.mean_price(source, figures, weights)
            steps.append("each item's mean, by quantity")
        else:
            values, blank = record_groups.the_same(origin, figures)
        by_item = source.for_items(values * converted.factor, np.nan)
        field_values = FieldValues(meaning, by_item, source.for_items(blank, True), converted, steps, origin)
        for record, items in items_of(source, [*figures.faults, *notes]).items():
            for item in items:
                if record in figures.faults:
                    field_values.faults.setdefault(item, []).append(
                        (source.table.records[record], figures.faults[record])
                    )
                    field_values.values[item] = np.nan
                else:
                    field_values.notes[item] = notes[record]
        return field_values

    def parts_of(self, source: JoinedTable, column: Column, item: Numbers, record: Numbers, totals: Numbers) -> Numbers:
        """The units in a column of stock or orders for each pair of `item` and `record`, within each item's total.

        The total may be smaller than its rows' sum: another table may give it, or each row may repeat it.
        """
        origin = Origin(source, column.position)
        figures = self.figures(origin, Meaning("on_order"), any_number=True)
        self._to_single_units(origin, column, figures)
        parts = np.maximum(np.nan_to_num(figures.values * record_groups.in_one_unit(source)[0]), 0)[record]
        sums, totals = np.bincount(item, parts, len(totals)), np.maximum(totals, 0)
        return parts * np.where(sums > totals, totals / sums, 1)[item]

    def _by_record(self, origin: Origin, meaning: Meaning, is_summed: bool) -> tuple[Conversion, Figures]:
        """The column's figure for each record, and the conversion to yearly terms that is still to be applied."""
        declared, cells = LIST_FIELDS[meaning.field], self.cells(origin)
        if declared.is_name:
            return Conversion(), self._numbered(meaning.field, cells.cells)
        if declared.time is Time.WORK and any(map(split_period, cells.parsed)):
            return Conversion(1, "each cell names its unit"), self._with_own_units(origin, meaning)
        converted = conversion(meaning, origin.header, origin.header_label, self.options, self._implied(meaning))
        # A ledger writes the cost of an issue as negative.
        is_ledger_cost = meaning.field == "unit_cost" and origin.source.proposal.is_history
        may_be_negative = is_ledger_cost or (is_summed and not declared.is_left_over)
        figures = self.figures(origin, meaning, any_number=may_be_negative)
        if is_ledger_cost:
            figures.values = np.abs(figures.values)
        return converted, figures

    def _to_single_units(self, origin: Origin, column: Column, figures: Figures) -> list[str]:
        """Changes `figures` in place from, say, a price per 100 to a price each. Returns the steps in words."""
        steps = []
        if column.ignored_rows is not None:
            figures.values[column.ignored_rows], figures.blank[column.ignored_rows] = np.nan, True
        if column.less_at is not None:
            less = Origin(origin.source, column.less_at)
            received = np.nan_to_num(self.figures(less, Meaning("on_order"), any_number=True).values)
            figures.values = np.maximum(figures.values - received, 0)
            steps.append(f"less {less.header_label}")
        if column.void_rows is not None:
            figures.values[column.void_rows] = 0
        if column.meaning.per_units != 1:
            figures.values /= column.meaning.per_units
            steps.append(f"÷ {column.meaning.per_units}")
        if column.scale:
            steps.append(self.scale(figures, origin.source, column.scale))
        return steps

    def scale(self, figures: Figures, source: JoinedTable, scale: Scale) -> str:
        """Divides or multiplies `figures` in place by another column. Returns that step in words."""
        other = Origin(source, scale.position)
        is_quantity = scale.position in source.proposal.quantities_at
        # min_lot stands here for any plain number that cannot be negative, such as a pack's size.
        sizes = self.figures(other, Meaning("demand_rate" if is_quantity else "min_lot"), any_number=is_quantity)
        rows = ~figures.blank if scale.rows is None else scale.rows & ~figures.blank
        lacking = rows & (sizes.blank | (sizes.values == 0))
        factors = np.where(rows & ~lacking, np.abs(sizes.values), 1)
        figures.values = figures.values / factors if scale.divides else figures.values * factors
        faults = {} if is_quantity else {i: each.cause for i, each in sizes.faults.items() if rows[i]}
        if is_quantity:
            figures.values[lacking], figures.blank[lacking] = np.nan, True
        elif not any(each.position == scale.position and each.target == PRICE_UNIT for each in source.proposal.columns):
            faults |= dict.fromkeys(np.flatnonzero(lacking & (figures.values != 0)).tolist(), "is blank or 0")
        for index, cause in faults.items():
            figures.faults[index] = Unusable("", f"is for a {other.header} that {cause}", "Give the units in it.")
        return f"{'÷' if scale.divides else '×'} {other.header_label}"

    def _quantities(self, source: JoinedTable) -> Numbers | None:
        """How many units each record stands for, if the table says."""
        proposal = source.proposal
        stock = [each.position for each in proposal.columns if each.target in ("demand_rate", "on_hand")]
        if proposal.is_purchases:
            stock = [each.position for each in proposal.columns if each.target == "on_order"]
        positions = proposal.quantities_at or stock[:1]
        if not positions or proposal.prices:
            return None
        amounts = [
            self.figures(Origin(source, each), Meaning("demand_rate"), any_number=True).values for each in positions
        ]
        in_span = True if proposal.period_of is None else proposal.period_of >= 0
        return np.nansum(np.abs(np.column_stack(amounts)) * in_span, axis=1)

    def setting(self, name: str, given: Given, count: int) -> FieldValues:
        """One setting as the value of all `count` items. Raises a Question if the value cannot be used."""
        given = _with_period_in_label(name, given)
        is_name = LIST_FIELDS[name].is_name
        # A cell follows its list's decimal mark. A flag is typed on its own.
        decimal = self.near_table_mark if given.is_near_table else self.options.decimal
        follows_list = given.is_near_table and decimal
        cells = ColumnCells(Cells.of([given.value if is_name or follows_list else _as_typed(given.value)]))
        labelled = any_meaning_of(given.label)
        meaning = _as_shown(labelled if labelled and labelled.field == name else Meaning(name), cells)
        subject = f"{quote(given.label)} ({given.place})" if given.place else f"The value set for {name}"
        converted = conversion(meaning, given.label, subject, self.options)
        figures = self._numbered(name, cells.cells) if is_name else cells.read(meaning, decimal, self._how_to_give_mark)
        if fault := figures.faults.get(0):
            raise Question(f"{subject} {fault.cause}. {fault.fix}")
        if figures.blank[0]:
            raise Question(f"{subject} is blank. Give a value.")
        steps = [shown(given.value), f"from {subject}" if given.place else "", figures.conversion, converted.wording]
        value = figures.values[0] * converted.factor / meaning.per_units
        return FieldValues(meaning, np.full(count, value), np.zeros(count, bool), converted, steps)

    def _numbered(self, field: str, cells: Cells) -> Figures:
        """A number for each name in a column of lines or suppliers. Adds new names to `self.names`."""
        known = self.names.setdefault(field, {})

        def number(cell: Cell) -> float:
            name = " ".join(text_of(cell).split())
            is_none = name.casefold() in ("", "-", "n/a", "none") or error_in(name)
            return np.nan if is_none else known.setdefault(name.casefold(), (len(known), name))[0]

        values = cells.each(number, float)
        return Figures(values, np.isnan(values))

    def _implied(self, meaning: Meaning) -> str | None:
        """The period of a deviation or an added time that names none: that of the demand, or of the lead time."""
        if meaning.field == "demand_sd":
            return self.periods.get("demand_rate") or "year"
        return self.periods.get("lead_time") if meaning.field in ("lead_time_sd", "added_lead_time") else None

    def _with_own_units(self, origin: Origin, meaning: Meaning) -> Figures:
        """The figures, in years, of a column with cells such as "14 days". A bare number is in the header's unit."""
        cells = self.cells(origin).cells
        split = {text: split_period(text) for text in self.cells(origin).parsed}
        numbers_and_periods = [split.get(cell) if isinstance(cell, str) else None for cell in cells.values]
        bare = [pair[0] if pair else cell for pair, cell in zip(numbers_and_periods, cells.values, strict=True)]
        numbers = ColumnCells(Cells(bare, cells.codes))
        figures = self.figures(origin, meaning, cells=numbers)
        header_period = stated_period(meaning.field, self.options) or meaning.period
        for index in np.flatnonzero(figures.values > 0).tolist():
            _, period = numbers_and_periods[cells.codes[index]] or ("", header_period)
            if period:
                figures.values[index] /= working_times_a_year(period, origin.header_label, self.options)
            else:
                figures.faults[index] = Unusable(shown(cells[index]), "has no unit", 'Write it as "14 days".')
        return figures


def _adds_up(source: JoinedTable, column: Column) -> bool:
    """Whether an item's rows in this column are parts of one total, such as its stock at each site."""
    proposal = source.proposal
    if not LIST_FIELDS[column.meaning.field].adds_up or proposal.kind not in (Kind.MASTER, Kind.PERIODS_ACROSS):
        return False
    # Stock that is repeated on each year's row is not several stocks.
    is_by_year = proposal.periods is not None and proposal.periods.years_at is not None
    return not is_by_year and not _repeats_on_each_order(source, column)


def _repeats_on_each_order(source: JoinedTable, column: Column) -> bool:
    """Whether a table with a row for each open order gives the item's one stock figure again in every row."""
    proposal = source.proposal
    if column.target in ("on_order", "demand_rate") or not proposal.column("due_date"):
        return False
    has_sites = any(map(names_a_place, source.table.headers))
    return not has_sites and not varies_within(source.group_of_record, proposal.cells(column.position).codes).any()


def _with_period_in_label(name: str, given: Given) -> Given:
    """The setting with its unit moved to its label: lead_time "14 days" becomes "lead_time (days)" and "14"."""
    if isinstance(given.value, str) and LIST_FIELDS[name].time in (Time.WORK, Time.AGE):
        number_and_period = split_period(given.value)
        if number_and_period:
            number, period = number_and_period
            return given._replace(label=f"{name} ({period}s)", value=number)
    return given


def _as_typed(value: Cell) -> Cell:
    """The number that this text means when typed on its own, or else the value unchanged."""
    number = parse(value) if isinstance(value, str) else None
    typed = number.typed() if number else None
    return value if typed is None else typed


def _as_shown(meaning: Meaning, cells: ColumnCells) -> Meaning:
    """The meaning, except that a holding cost written as a percentage is a holding rate."""
    is_rate = meaning.field == "holding_cost" and cells.are_percentages()
    return replace(meaning, field="holding_rate") if is_rate else meaning
