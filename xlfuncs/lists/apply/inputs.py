"""Fills in each field for every item: from its column, else from a setting, else from its default.

`conversion.convert` runs this. The values go into a Draft, with the problems and messages that arise.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...arrays import indexes
from ...cellvalues import quote
from ...messages import note, warning
from ...model.fields import Mask
from ...options import Given, Options
from ...remedies import Remedy
from ..headers.fields import LIST_FIELDS, TARGETS, ListField, Time, target_of
from ..headers.meaning import LAST, SYSTEM, meaning_of
from ..propose.proposal import CHOSEN, Column, JoinedTable, Proposal
from ..propose.roles import is_after_results
from ..questions import Question
from . import competing_columns
from .bills import may_leave_blank, roll_up_costs, take_prices_on_the_bill
from .blanks import refuse_blanks, settle_prices
from .demand_choice import take_periods, take_periods_alone
from .draft import Draft
from .field_values import FieldReader, FieldValues
from .lead_times import add_further_times, take_from_deliveries
from .losses import take_losses
from .measures import is_in_another_unit
from .missing import missing
from .open_orders import read_open_orders
from .places import Origin
from .price_breaks import read_breaks
from .retired import hand_over_yearly_demand

# For Assumptions: how a header with no period is read, and what is then done with a field's value.
_IF_NO_PERIOD: dict[Time | None, str] = {Time.RATE: "taken as yearly", Time.AGE: "taken as years"}
_LAST_STEP = {
    "holding_rate": "× unit_cost gives holding_cost",
    "horizon_years": "horizon_rate is 1 ÷ this",
    "discount_rate": "a continuous rate",
}


class _Setting(NamedTuple):
    """One value for every item, and the field that its flag or label names."""

    given: Given
    field: str


@dataclass
class Inputs:
    """Fills a Draft with every field's values, and gathers the questions that they leave."""

    draft: Draft
    reader: FieldReader
    proposal: Proposal
    questions: list[Question] = field(default_factory=list)
    used: list[FieldValues] = field(default_factory=list)

    def read_all(self) -> None:
        """Fills `draft.values` and `draft.given` for every field, and adds to `questions` and `used`."""
        self.draft.values["holding_rate"] = np.zeros(len(self.draft))
        # Breaks come first, since a price list can give unit_cost, and a holding rate needs that.
        breaks = [declared for declared in TARGETS.values() if declared.name.startswith("break_")]
        others = [declared for declared in TARGETS.values() if declared not in breaks]
        for declared in breaks + others:
            if declared.name == "due_date":
                self.questions += read_open_orders(self.draft, self.reader)
            else:
                self._fill(declared)
            if declared.name == "unit_cost":
                read_breaks(self.draft, self.reader)
            if declared.name == "reuse_rate":
                roll_up_costs(self.draft)
        self.questions += settle_prices(self.draft, self.used)
        self.draft.labels = {name: [label for _, label in each.values()] for name, each in self.reader.names.items()}
        self._raise_min_lot_to_least_purchase()
        suppliers = np.array([*self.draft.labels.get("supplier", []), ""], dtype=object)
        of_each_item = suppliers[np.nan_to_num(self.draft.values["supplier"], nan=-1).astype(int)]
        take_from_deliveries(self.draft, self.proposal.deliveries, list(of_each_item))
        add_further_times(self.draft)

    def _raise_min_lot_to_least_purchase(self) -> None:
        """A lot must use at least the raw units that the price list says can be bought."""
        values = self.draft.values
        values["min_lot"] = np.maximum(values["min_lot"], self.draft.least_raw_units * values["reuse_rate"])

    def _is_absent(self, declared: ListField) -> bool:
        """Whether nothing gives this extra field, or the list lacks the field that it goes with."""
        name, draft = declared.name, self.draft
        is_asked_for = declared.is_name and name in draft.options.needs
        has_companion = any(draft.given[other].any() for other in declared.goes_with.split())
        # Past orders give lead times only once the other fields have been read.
        has_companion |= bool(self.proposal.deliveries) and (name == "supplier" or declared.goes_with == "lead_time")
        has_companion |= bool(draft.bill) and name == "supplier"
        if declared.goes_with and not has_companion and not is_asked_for:
            return True
        has_column = any(source.proposal.column(name) for source in draft.sources)
        return declared.extra and name not in draft.options.set and not self._nearby_values(name) and not has_column

    def _nearby_values(self, name: str) -> list[_Setting]:
        """The values that stand near a table for this field, each with the field that its label names."""
        meanings = ((given, meaning_of(given.label)) for given in self.proposal.nearby_values)
        return [
            _Setting(given, meaning.field)
            for given, meaning in meanings
            if meaning and target_of(meaning.field) == name
        ]

    def _fill(self, declared: ListField) -> None:
        """Writes one field into `draft.values` and `draft.given`."""
        draft, name = self.draft, declared.name
        if self._is_absent(declared):
            # Most lists have few of the extra fields. A broadcast value costs no memory.
            default = declared.spec.default if isinstance(declared.spec.default, float) else np.nan
            draft.values[name] = np.broadcast_to(default, len(draft))
            draft.given[name] = np.broadcast_to(False, len(draft))
            return
        draft.values[name] = np.full(len(draft), np.nan)
        draft.given[name] = np.zeros(len(draft), bool)
        if name == "demand_rate" and draft.options.for_schedule:
            self.questions += take_periods_alone(draft, self.reader, self.proposal)
            return
        # A fault in a field that the plan can do without is a warning, and stops nothing.
        is_lenient = declared.extra and name not in draft.options.needs
        questions_before = len(self.questions)
        nearby_values = self._nearby_values(name)
        has_column = self._fill_from_columns(declared, bool(nearby_values), is_lenient)
        if name == "unit_cost":
            take_prices_on_the_bill(draft, self.proposal)
        if name == "reuse_rate":
            take_losses(draft, has_column)
        settings = [_Setting(given, field) for field, given in draft.options.set.items() if target_of(field) == name]
        if len(settings) > 1 and not settings[0].given.place:
            self.questions.append(Question(f"Both {settings[0].field} and {settings[1].field} are set. Keep one."))
        if not settings and not has_column:
            settings = nearby_values
        self._take_settings(declared, settings, has_column, is_lenient)
        has_new_question = len(self.questions) > questions_before
        if not has_new_question:
            self._take_default(declared, has_column)

    def _fill_from_columns(self, declared: ListField, has_setting: bool, is_lenient: bool) -> bool:
        """Takes a field's values from the tables, and returns whether any column gives it."""
        draft, name = self.draft, declared.name
        try:
            columns = self._columns(declared, has_setting)
        except Question as question:
            columns = []
            self._ask(question, name, is_lenient)
            if is_lenient and name == "lead_time":
                draft.say(note("no_reorder_point", f"No reorder point: {question}", range(len(draft))))
        if name == "demand_rate":
            columns = take_periods(draft, self.reader, self.proposal, columns)
        for column in columns:
            self._take_column(declared, column, columns[0], is_lenient)
        if columns:
            self._take_fallbacks(name)
            if name == "demand_rate":
                hand_over_yearly_demand(draft)
            return True
        # Demand may have come from a history or a forecast, with no column of its own.
        return name == "demand_rate" and bool(draft.given[name].any())

    def _ask(self, question: Question, name: str, is_lenient: bool) -> None:
        """Keeps the question, which stops the plan, or turns it into a warning if `is_lenient`."""
        if is_lenient:
            self.draft.say(warning("field_not_used", f"Not used: {question}", subject=name))
        else:
            self.questions.append(question)

    def _proposed(self, name: str, fallbacks: bool) -> list[tuple[JoinedTable, list[Column]]]:
        """Each table that gives this field, with its columns for it: either its main ones or its fallbacks."""
        by_table = [
            (
                source,
                [
                    column
                    for column in source.proposal.columns
                    if column.target == name and column.is_fallback == fallbacks
                ],
            )
            for source in self.draft.sources
        ]
        return [(source, columns) for source, columns in by_table if columns]

    def _columns(self, declared: ListField, has_setting: bool) -> list[FieldValues]:
        """The values of each column that gives this field.

        A cost that stands among the sheet's own results is passed over if a value near the table gives it too.
        """
        readings: list[FieldValues] = []
        for source, columns in self._proposed(declared.name, fallbacks=False):
            if readings and source.proposal.is_purchases and declared.name != "on_order":
                continue  # one order's price or supplier need not be the item's
            worked_out = all(is_after_results(source.table, column.position) for column in columns)
            if not (has_setting and worked_out and declared.money and not columns[0].is_chosen):
                readings += competing_columns.agreed(self.draft, self.reader, source, columns, declared)
        if declared.is_left_over:
            self._require_unit_of_demand(readings)
        return readings

    def _require_unit_of_demand(self, readings: list[FieldValues]) -> None:
        """Raises a Question if a column is in another unit than the demand, unless the user has chosen it."""
        for reading in readings:
            measure = reading.meaning.measure
            if reading.origin and reading.meaning.rank != CHOSEN and is_in_another_unit(self.draft, measure):
                raise Question(
                    f'{reading.origin.header_label} is by the "{measure}". Give it in the unit of the demand.'
                )

    def _lacking(self, name: str) -> Mask:
        """The items that a further column may still give this field. Exports write 0 for a cost that they lack."""
        lacking = ~self.draft.given[name]
        return lacking | (self.draft.values[name] == 0) if name == "unit_cost" else lacking

    def _take_fallbacks(self, name: str) -> None:
        """Fills the field from its fallback columns for the items that its main columns left without, and notes it."""
        draft = self.draft
        for source, columns in self._proposed(name, fallbacks=True):
            for column in columns:
                # If the user has set a value for this field, the blanks are left for that setting to fill.
                lacking = self._lacking(name) & (draft.given[name] | (name not in draft.options.set))
                if not lacking.any():
                    return
                with suppress(Question):
                    reading = self.reader.column(source, column)
                    rows, header_label = lacking & (reading.values > 0), source.table.header_label(column.position)
                    if rows.any():
                        self._take(name, reading, rows)
                        draft.say(note("fallback_column", f"Its {name} is from {header_label}.", rows))
                        draft.assume("Column", name, f"{header_label}, for {draft.names_in_words(indexes(rows))}")

    def _take_column(self, declared: ListField, reading: FieldValues, first: FieldValues, is_lenient: bool) -> None:
        """Takes a column's values for the items that still lack them. `first` is the field's leading column."""
        draft, name, origin = self.draft, declared.name, reading.origin
        assert origin and first.origin
        draft.origins.setdefault(name, origin)
        if origin.source is not first.origin.source:
            text = f"{origin.header_label} differs from {first.origin.header_label}, which is used."
            draft.say(warning("columns_differ", text, competing_columns.differ(draft, first, reading), subject=name))
        rows = self._lacking(name) & ~reading.blank
        if reading is not first and first.meaning.field == "holding_rate":
            rows |= np.isnan(draft.values["unit_cost"]) & ~reading.blank
        # Earlier versions of xlfuncs ignored columns with ERP names, so a fault in one must not now stop an item.
        is_lenient = is_lenient or (SYSTEM <= reading.meaning.rank < LAST and not declared.required)
        faulty = [index for index in reading.faults if rows[index]]
        if is_lenient:
            rows[faulty] = False
            self._warn_of_faults(name, origin, reading, faulty)
        else:
            self._refuse_faults(name, origin, reading, faulty)
        for index, text in reading.notes.items():
            draft.say(note("read_as_percent", text, [index]))
        self._take(name, reading, rows)
        steps = [origin.header_label, *reading.steps]
        if not reading.conversion.period:
            steps.append(_IF_NO_PERIOD.get(LIST_FIELDS[reading.meaning.field].time, ""))
        steps.append(_LAST_STEP.get(reading.meaning.field, ""))
        draft.assume("Column", reading.meaning.field, "; ".join(filter(None, steps)))

    def _warn_of_faults(self, name: str, origin: Origin, reading: FieldValues, faulty: list[int]) -> None:
        """Warns of each unusable cell, whose item is planned without it."""
        for index in faulty:
            for _, fault in reading.faults[index]:
                text = f"{origin.header_label} {fault.cause}, so it is not used. {fault.fix}"
                self.draft.say(warning("cell_not_used", text, [index], subject=name))

    def _refuse_faults(self, name: str, origin: Origin, reading: FieldValues, faulty: list[int]) -> None:
        """Makes each unusable cell a problem, so that its item is not planned."""
        for index in faulty:
            for record, fault in reading.faults[index]:
                self.draft.refuse(origin.problem(index, record, name, f"{origin.header} {fault.cause}.", fault.fix))

    def _take_settings(self, declared: ListField, settings: list[_Setting], has_column: bool, is_lenient: bool) -> None:
        """Gives the best of these settings to the items that have no value yet, unless equal ones disagree."""
        draft = self.draft
        readings = self._read_settings(declared, settings, is_lenient)
        if not readings:
            return
        best, is_near_table = readings[0], settings[0].given.is_near_table
        equals = [other for other in readings[1:] if other.meaning.rank == best.meaning.rank]
        if any(competing_columns.differ(draft, best, other).any() for other in equals):
            question = _which_setting(declared, settings, draft.options)
            self._ask(question, declared.name, is_near_table and not declared.required)
            return
        if is_near_table and declared.name in ("discount_rate", "ending") and not draft.given["unit_cost"].any():
            text = f"{declared.name} stands outside the table and is not used, since no unit_cost is given."
            draft.say(warning("field_not_used", text, subject=declared.name))
            return
        rows = ~draft.given[declared.name]
        where = _why_lacking(rows, has_column)
        self._take(declared.name, best, rows)
        draft.assume("Set", best.meaning.field, f"{'; '.join(filter(None, best.steps))} ({where})")
        if is_near_table:
            draft.taken_from_outside.append(f"{best.meaning.field} {best.steps[0]} {best.steps[1]}")

    def _read_settings(self, declared: ListField, settings: list[_Setting], is_lenient: bool) -> list[FieldValues]:
        """The values of the settings that can be read, the best first. Asks about each of the others."""
        readings = []
        for given, name in settings:
            try:
                readings.append(self.reader.setting(name, given, len(self.draft)))
            except Question as question:
                self._ask(question, declared.name, given.is_near_table or (is_lenient and bool(given.place)))
        # Of two with one rank, a holding rate goes before a holding cost, as it does among columns.
        return sorted(readings, key=lambda reading: (reading.meaning.rank, reading.meaning.field == declared.name))

    def _take(self, name: str, reading: FieldValues, rows: Mask) -> None:
        """Writes these rows of a column or setting into the field `name`, and marks them as given."""
        draft = self.draft
        draft.values[name][rows] = competing_columns.in_our_terms(draft, reading)[rows]
        draft.given[name] |= rows
        if name == "holding_cost":
            draft.values["holding_rate"][rows] = reading.values[rows] if reading.meaning.field == "holding_rate" else 0
        self.used.append(reading)

    def _take_default(self, declared: ListField, has_column: bool) -> None:
        """Gives the default to the items that still have no value. Without one, adds problems or a question."""
        draft, name = self.draft, declared.name
        rows = ~draft.given[name]
        # Whether an item needs a price depends on its other fields, so settle_prices deals with that at the end.
        if not rows.any() or name == "unit_cost":
            return
        if declared.extra and not declared.spec.optional:
            return
        if declared.spec.default is not None:
            self._take_model_default(declared, rows, has_column)
        elif has_column:
            if declared.without:
                excused = rows & may_leave_blank(draft, name)
                draft.values[name][excused], rows = declared.without[0], rows & ~excused
            refuse_blanks(draft, name, rows, self.used)
        elif declared.without:
            value, wording = declared.without
            draft.values[name][rows] = value
            draft.assume("Default", name, f"{wording} ({_why_lacking(rows, not rows.all())})")
        else:
            self.questions.append(missing(declared, draft))

    def _take_model_default(self, declared: ListField, rows: Mask, has_column: bool) -> None:
        """Gives these items the model's default for the field, which is a number or the name of another field."""
        draft, name, default = self.draft, declared.name, declared.spec.default
        assert default is not None
        where = _why_lacking(rows, has_column)
        if isinstance(default, str):
            draft.values[name][rows] = draft.values[default][rows]
            draft.assume("Default", name, f"the same as {default} ({where})")
            return
        draft.values[name][rows] = default
        if not declared.extra:
            wording = "none" if name == "min_lot" or np.isinf(default) else declared.spec.show(default)
            draft.assume("Default", name, f"{wording} ({where})")


def _why_lacking(rows: Mask, has_column: bool) -> str:
    """For Assumptions, why these items had no value of their own: "3 blank" or "no column"."""
    return f"{rows.sum():,} blank" if has_column else "no column"


def _which_setting(declared: ListField, settings: list[_Setting], options: Options) -> Question:
    """The question for settings that give one field different values."""
    places = " and ".join(f"{quote(given.label)} ({given.place})" for given, _ in settings)
    return Question(
        f"{places} give different values for {declared.name}. Keep one, or give {options.how_to_fill(declared.name)}.",
        Remedy("set", declared.name, "VALUE"),
    )
