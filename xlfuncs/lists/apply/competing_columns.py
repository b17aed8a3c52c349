"""Columns that give the same field equally clearly. They must agree, or the user must choose."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...model.fields import Mask, Numbers
from ...remedies import Remedy
from ..headers.fields import LIST_FIELDS, ListField
from ..headers.meaning import may_be_money
from ..propose.proposal import Column, JoinedTable
from ..propose.roles import is_after_results
from ..propose.table import Table
from ..questions import Question
from .draft import Draft
from .field_values import FieldReader, FieldValues

# Two values agree within this share. Money also agrees within half a cent, if that is a small share of it.
_ROUNDING = 1e-3
_HALF_A_CENT, _SMALL_SHARE = 0.00501, 0.05
# A cost that is always this many times another is taken for a year's total of it.
_TIMES_IN_A_TOTAL = 3


def agreed(
    draft: Draft, reader: FieldReader, source: JoinedTable, columns: list[Column], declared: ListField
) -> list[FieldValues]:
    """The values of one table's equally good columns, the one to trust first. Raises a Question if they disagree."""
    if declared.sums_columns:
        return [_summed([reader.column(source, column) for column in columns])]
    # Columns of names are not compared, since a supplier's number and its name differ and yet mean the same.
    if len(columns) == 1 or declared.is_name:
        return [reader.column(source, columns[0])]
    by_column = {}
    for column in columns:
        with suppress(Question):  # a column that cannot be read counts as disagreeing
            by_column[column] = reader.column(source, column)
    # A holding rate goes before a holding cost, since it is not rounded and it follows the price.
    read = sorted(by_column.values(), key=lambda each: each.meaning.field == declared.name)
    if len(read) == len(columns) and all(_agree(draft, read[0], other) for other in read[1:]):
        return read
    raise _which_one(draft, source.table, columns, _inputs_among(draft, source.table, columns, by_column), declared)


def _summed(parts: list[FieldValues]) -> FieldValues:
    first, *others = parts
    return replace(
        first,
        values=np.nansum([part.values for part in parts], axis=0),
        blank=np.logical_and.reduce([part.blank for part in parts]),
        steps=[*first.steps, *(f"plus {part.origin.header_label}" for part in others if part.origin)],
        faults={item: faults for part in parts for item, faults in part.faults.items()},
    )


def _inputs_among(
    draft: Draft, table: Table, columns: list[Column], by_column: dict[Column, FieldValues]
) -> list[Column]:
    """The columns that may be inputs: nothing shows that the sheet has worked them out."""
    inputs = [column for column in columns if not is_after_results(table, column.position)] or columns
    if inputs[0].target not in ("setup_cost", "holding_cost") or not all(column in by_column for column in inputs):
        return inputs
    # A year's total of these costs is, for every item, several times the cost that it comes from.
    costs = {column: in_our_terms(draft, by_column[column]) for column in inputs}
    return [
        column
        for column in inputs
        if not any(np.all(costs[column] >= _TIMES_IN_A_TOTAL * other) and other.any() for other in costs.values())
    ]


def _which_one(
    draft: Draft, table: Table, columns: list[Column], inputs: list[Column], declared: ListField
) -> Question:
    """The question that asks the user to choose among columns that disagree.

    The ready-made answer names a column only if it is the one input among them.
    """
    units = [column for column in inputs if not may_be_money(table.plain_headers[column.position])] or inputs
    options, example = draft.options, units[-1] if declared.adds_up else units[0]
    field, header = example.meaning.field, table.way_to_name(example.position)
    listed = " and ".join(table.header_label(position) for position in sorted(column.position for column in columns))
    none = "" if declared.required else f", or none, with {options.how_to_choose(field, '')}"
    return Question(
        f"{listed} could each give {declared.name}. Choose one, as in {options.how_to_choose(field, header)}{none}.",
        Remedy("column", field, header if len(inputs) == 1 else "HEADER"),
    )


def _agree(draft: Draft, one: FieldValues, other: FieldValues) -> bool:
    compared = ~np.isnan(in_our_terms(draft, one) + in_our_terms(draft, other))
    return not differ(draft, one, other).any() and bool(compared.any() or (one.blank | other.blank).all())


def in_our_terms(draft: Draft, reading: FieldValues) -> Numbers:
    """The values as the model takes them: a holding rate as a cost, and a horizon in years as a rate."""
    if reading.meaning.field == "holding_rate":
        return reading.values * draft.values["unit_cost"]
    return 1 / reading.values if reading.meaning.field == "horizon_years" else reading.values


def differ(draft: Draft, one: FieldValues, other: FieldValues) -> Mask:
    """A mask of the items for which both columns have a value, and these differ by more than rounding."""
    left, right = in_our_terms(draft, one), in_our_terms(draft, other)
    if one.meaning.field == "unit_cost":  # exports write 0 for a cost that they do not have
        left, right = (np.where(each == 0, np.nan, each) for each in (left, right))
    allowed = _ROUNDING * left
    if LIST_FIELDS[one.meaning.field].money or LIST_FIELDS[other.meaning.field].money:
        allowed = np.maximum(allowed, np.minimum(_HALF_A_CENT, _SMALL_SHARE * left))
    return (np.abs(left - right) > allowed) | ((np.isinf(left) != np.isinf(right)) & ~np.isnan(left + right))
