"""Items that lack a value which their lot needs."""

from ...arrays import indexes
from ...messages import warning
from ...model.fields import Mask
from ..propose.join import items_named, names_with_no_row_left
from ..propose.proposal import JoinedTable
from ..questions import Question
from .draft import Draft
from .field_values import FieldValues
from .missing import missing_price


def _tables_giving(draft: Draft, name: str) -> list[JoinedTable]:
    """The tables in which an item's value for this field should have been."""
    if name in draft.origins:
        return [draft.origins[name].source]
    if name == "unit_cost":
        return [source for source in draft.sources if source.proposal.prices]
    return [source for source in draft.sources if source.proposal.periods]


def refuse_blanks(draft: Draft, name: str, rows: Mask, used: list[FieldValues]) -> None:
    """Adds a problem to each item in `rows`, saying why it has no value for the field `name`."""
    origin = draft.origins.get(name)
    sources = _tables_giving(draft, name)
    field = next((each.meaning.field for each in used if each.origin is origin and origin), name)
    fill = draft.options.how_to_fill(field)
    no_usage = {
        index: each.table.name
        for each in sources
        for index in items_named(draft.names, names_with_no_row_left(each, ~each.proposal.rows.counted))
    }
    for index in indexes(rows):
        if index in no_usage:
            cause = f"None of its rows in {no_usage[index]} counts as demand, so it has no {field}."
            draft.refuse(draft.problem(index, "", cause, "Check which rows were left out, or leave the item out."))
        elif origin and origin.source.group_of_item[index] >= 0:
            draft.refuse(draft.problem(index, name, f"{origin.header} is blank.", f"Fill it in, or give {fill}."))
        else:
            where = " or ".join(each.table.name for each in sources if each.group_of_item[index] < 0)
            cause = f"It is not in {where}, so it has no {field}." if where else f"It has no {field}."
            draft.refuse(draft.problem(index, "", cause, "Add it, or check the item's code."))


def settle_prices(draft: Draft, used: list[FieldValues]) -> list[Question]:
    """Deals with the items that have no unit_cost, and returns a question if that leaves none to plan.

    An item whose lot depends on its price gets a problem. The others are planned at a price of 0, so their costs leave
    material out.
    """
    questions = []
    values = draft.values
    unpriced = ~draft.given["unit_cost"]
    needed = (
        unpriced
        & ~draft.is_kit
        & (
            (values["holding_rate"] != 0)
            | (values["discount_rate"] > 0)
            | (values["ending"] * values["horizon_rate"] * (1 - values["salvage"]) > 0)
        )
    )
    if "unit_cost" in draft.origins or not unpriced.all():
        refuse_blanks(draft, "unit_cost", needed, used)
        text = "No price is given, so the costs and totals leave this material out."
        draft.say(warning("no_price", text, unpriced & ~needed & ~draft.is_kit))
    elif not any(each.proposal.column("unit_cost") for each in draft.sources):
        draft.assume("Default", "unit_cost", "not known, so costs leave out material (no column)")
        question = missing_price(draft)
        if needed.any() and (needed | ~draft.without_problems).all():
            questions.append(question)
        cause, _, fix = str(question).partition(". ")
        for index in indexes(needed):
            draft.refuse(draft.problem(index, "", f"{cause}.", fix))
    values["unit_cost"][unpriced] = 0
    return questions
