"""Doubts about how a whole list writes its figures: the code page, the currency and the unit of measure."""

from collections.abc import Iterator

from ...messages import warning
from ...remedies import Remedy
from ..apply.conversion import Converted
from ..apply.currency import currencies
from ..apply.field_values import FieldValues
from ..headers.fields import is_core
from ..headers.meaning import period_of
from ..propose.proposal import CHOSEN, JoinedTable, Proposal
from ..questions import Doubt, Question


def guessed_code_page(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a message if a text file's encoding had to be guessed."""
    sheet = source.table.sheet
    if sheet.code_page_is_a_guess:
        text = f"{sheet.name} is read as {sheet.description.split()[0]}, which is a guess."
        remedy = Remedy("encoding", value="NAME", when="If names look wrong")
        yield warning("code_page_guessed", text, remedy=remedy, share=0)


def several_currencies(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a question if the columns used are in more than one currency."""
    if len(seen := currencies(converted.used, converted.reader)) > 1:
        listed = " and ".join(f"{currency} under {header}" for currency, header in seen.items())
        yield Question(f"The list mixes currencies: {listed}. Convert them to one.")


def _demand_column(converted: Converted) -> FieldValues | None:
    return next((column for column in converted.used if column.meaning.field == "demand_rate" and column.origin), None)


def several_units_of_measure(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a question if two columns are in different units of measure.

    Demand in tonnes and a price by the kilogram would give a lot that only looks right.
    """
    demand = _demand_column(converted)
    for column in converted.used:
        name, measure = column.meaning.field, column.meaning.measure
        if not column.origin or not measure or not is_core(name) or name == "setup_cost":
            continue
        if demand and demand.origin and measure != (demand.meaning.measure or "piece"):
            yield Question(
                f'{column.origin.header_label} is by the "{measure}", but {demand.origin.header_label} is not. Use '
                "one unit "
                'for both, and name it in both headers; or, for packs, add a column "Units per pack".'
            )
        elif not demand and measure == "pack" and column.meaning.rank != CHOSEN:
            how = proposal.options.how_to_choose(name, column.origin.source.table.way_to_name(column.origin.position))
            yield Question(
                f"{column.origin.header_label} is by the pack, and nothing says what a pack holds. Add a column "
                f'"Units per pack"; or, if the demand counts packs too, confirm with {how}.',
                Remedy("column", name, "HEADER"),
            )


def column_of_periods(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a question if the demand's period may be given row by row, in another column.

    A column that says "month" beside a bare "Demand" changes what the demand means.
    """
    demand = _demand_column(converted)
    if not demand or not demand.origin or demand.conversion.period:
        return
    source = demand.origin.source
    for position in source.proposal.unknown_positions:
        labels = source.table.sample[position].labels
        periods = labels.each(_bare_period, object)[~labels.blank].tolist()
        if set(periods) - {None, "year", "hour", "minute"} and periods.count(None) * 2 < len(periods):
            answers = [Remedy("per", "demand_rate", periods[0])] if len(set(periods)) == 1 else []
            yield Question(
                f"{source.table.header_label(position)} names periods, and {demand.origin.header_label} names none. "
                f"Give every demand for one period, and say which with {proposal.options.how_to_time('demand_rate')}.",
                *answers,
            )


def _bare_period(text: str) -> str | None:
    """The period that a cell such as "month" names. A cell that starts with a number names none."""
    return None if text[:1].isdigit() else period_of(text)
