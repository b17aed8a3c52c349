"""The question to ask when nothing gives a field."""

from ...cellvalues import quote
from ...options import Options
from ...remedies import Remedy
from ..headers.fields import ListField
from ..headers.meaning import is_result
from ..headers.row_kinds import names_a_quantity
from ..propose.roles import is_after_results
from ..questions import Question
from .draft import Draft
from .offers import ways_to_point
from .places import Origin

_MOST_LISTED = 20


def missing(declared: ListField, draft: Draft) -> Question:
    """The question for a required field that nothing gives. It lists the unused headers, as one may be it."""
    name, options, spare = declared.name, draft.options, _spare_columns(draft)
    choose, fill = options.how_to_choose(name), options.how_to_fill(name)
    if name != "demand_rate":
        share = f" or {options.how_to_fill('holding_rate')}" if name == "holding_cost" else ""
        text = (
            f"No column gives {name}. Add one, name yours with {choose}, or give one value for all with {fill}{share}."
        )
        return Question(text + _listed(spare), Remedy("set", name, "VALUE"))
    offers = [offer for source in draft.sources if (offer := ways_to_point(source, options))]
    text = f"No column gives demand_rate.{_why_not(draft)}"
    if not offers:
        return Question(
            f"{text} Name yours with {choose}, or join a file that holds it.", Remedy("column", name, "HEADER")
        )
    best = min(offers, key=lambda offer: offer.rank)
    return Question(f"{text} {best.text}", *best.answers)


def _why_not(draft: Draft) -> str:
    """A sentence for each column that is headed as demand and was set aside, with the reason."""
    return "".join(
        f" {source.table.header_label(position)} is not used: {reason}."
        for source in draft.sources
        for position, reason in source.proposal.set_aside.items()
        if names_a_quantity(source.table.plain_headers[position])
    )


def missing_periods(options: Options) -> Question:
    """The question for a schedule of a list that has no demand by period."""
    return Question(
        "A schedule needs demand by period, and the list has none. Add a column for each month or week, headed Jan or "
        f"2027-W01; name yours with {options.how_to_give('periods', 'FIRST:LAST')}; or join a file with a "
        "date, an item "
        "and a quantity in each row."
    )


def missing_price(draft: Draft) -> Question:
    """The question for a list whose lots depend on a price that nothing gives."""
    options = draft.options
    return Question(
        "No column gives unit_cost, which changes the lot under a holding rate, a discount rate or a sudden ending. "
        f"Add one, name yours with {options.how_to_choose('unit_cost')}, or give {options.how_to_fill('unit_cost')}."
        f"{_listed(_spare_columns(draft))}",
        Remedy("set", "unit_cost", "VALUE"),
    )


def _spare_columns(draft: Draft) -> list[Origin]:
    """Columns of figures that nothing uses. Those that the sheet has worked out are no inputs."""
    return [
        Origin(source, position)
        for source in draft.sources
        for position in source.proposal.unknown_positions
        if (header := source.table.headers[position])
        and not is_result(header)
        and not is_after_results(source.table, position)
        and source.table.holds_numbers(position)
    ]


def _listed(spare: list[Origin]) -> str:
    if not spare:
        return ""
    return f" Headers not used: {', '.join(quote(each.header) for each in spare[:_MOST_LISTED])}."
