"""A table that is not read as a bill of materials, though it looks like one."""

from collections.abc import Iterator

import numpy as np

from ...messages import warning
from ...remedies import Remedy
from ..apply.conversion import Converted
from ..headers.bill_words import Role
from ..headers.bills import role_of
from ..propose.join import name_in, unpadded_key
from ..propose.proposal import JoinedTable, Kind, Proposal
from ..questions import Doubt, Question


def unread_bills(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Asks about a further table that pairs the list's codes with each other, and warns of a bill inside a master."""
    options = proposal.options
    if options.column.get(Role.COMPONENT.value) == [""]:
        return
    for source in proposal.sources:
        table, roles = source.table, set(map(role_of, source.table.headers))
        if source.proposal.kind is not Kind.MASTER or source.proposal.is_purchases:
            continue
        if Role.QUANTITY_PER in roles and roles & {Role.PARENT, Role.COMPONENT} and not proposal.bill_tables:
            name = table.name or table.sheet.name
            text = (
                f"{name} is read as a list of items. To plan what goes into what, give its bill as a table of its own."
            )
            yield warning("bill_in_list", text)
        elif _others_give_demand(source, proposal) and (pair := _columns_of_codes(source, proposal)):
            labels, choose = " and ".join(map(table.header_label, pair)), options.how_to_choose
            yield Question(
                f"{labels} both hold the list's codes, as a bill of materials does. If it is one, name its columns "
                f"with {choose('parent')}, {choose('component')} and {choose('quantity_per')}. If not, give "
                f"{choose('component', '')}.",
                *(Remedy("column", role, "HEADER") for role in ("parent", "component", "quantity_per")),
            )


def _others_give_demand(source: JoinedTable, proposal: Proposal) -> bool:
    others = (each.proposal for each in proposal.sources if each is not source)
    return any(each.periods or each.column("demand_rate") for each in others)


def _columns_of_codes(source: JoinedTable, proposal: Proposal) -> list[int]:
    """The table's column of items and another that names other items, if it gives nothing but a quantity."""
    read, table = source.proposal, source.table
    if source.names_at is None or any(
        column.target != "demand_rate" for column in read.columns if column.position not in read.names_at
    ):
        return []
    spare = [at for at in [*read.names_at, *read.unknown_positions] if at != source.names_at]
    has_quantity = read.column("demand_rate") or (len(spare) > 1 and any(map(table.holds_numbers, spare)))
    if not spare or not has_quantity:
        return []
    is_elsewhere = np.logical_or.reduce([each.group_of_item >= 0 for each in proposal.sources if each is not source])
    known = {unpadded_key(proposal.names[item]) for item in np.flatnonzero(is_elsewhere)}
    own = table.sample[source.names_at].each(lambda cell: unpadded_key(name_in(cell)), object)
    for position in spare:
        codes = table.sample[position].each(lambda cell: unpadded_key(name_in(cell)), object)
        is_an_item = np.array([code in known and not (code.isdecimal() and len(code) < 4) for code in codes])
        if is_an_item.mean() > 1 / 2 and not (codes == own).any():
            return sorted([source.names_at, position])
    return []
