"""What the list's own tables say about the bills: each item's bill number, and which items are phantoms."""

import numpy as np

from ...arrays import Bools, Texts
from ...cellvalues import quote
from ..headers import bill_words as words
from ..headers.bill_words import Role
from ..headers.bills import role_of
from ..headers.words import folded
from ..propose.join import items_named, name_in, names_with_no_row_left, unpadded_key
from ..propose.proposal import Proposal
from ..questions import Question
from .cells import BillCells
from .codes import Codes
from .structure import Entries


def _texts_under(role: Role, proposal: Proposal, codes: Codes) -> Texts:
    """By item, its text in a master's column that is headed for this role."""
    positions = [
        next((at for at, header in enumerate(source.table.headers) if role_of(header) is role), None)
        for source in proposal.sources
    ]
    is_a_master = [not each.proposal.is_history and not each.proposal.is_purchases for each in proposal.sources]
    return codes.texts([at if is_one else None for at, is_one in zip(positions, is_a_master, strict=True)])


def links_of(proposal: Proposal, heads: list[BillCells], codes: Codes) -> Entries:
    """An entry from each item to the number of its bill, and from each further row of a code to its first."""
    numbers = codes.bill_numbers
    linked: dict[int, int] = {}
    if numbers:
        named = list(enumerate(_texts_under(Role.NUMBER, proposal, codes).tolist()))
        for head in heads:
            if Role.ITEM in head:
                named += zip(codes.of(head[Role.ITEM]).tolist(), head[Role.NUMBER].each(name_in, object), strict=True)
        for node, text in named:
            number = numbers.get(unpadded_key(text)) if text and node >= 0 else None
            if number is not None and linked.setdefault(node, number) != number:
                both = " and ".join(quote(codes.names[each]) for each in (linked[node], number))
                raise Question(f"{quote(codes.names[node])} has the bills {both}. Keep only the one that is in use.")
        # Where nothing gives the numbers, a bill has its item's code.
        has_numbers, taken = bool(linked), set(linked.values())
        for number in numbers.values():
            item = codes.known(codes.names[number])
            if item is not None and number not in taken and not (has_numbers and item < codes.listed):
                linked.setdefault(item, number)
    pairs = np.array([*linked.items(), *(pair for pair in codes.twins if pair[0] not in linked)], int).reshape(-1, 2)
    return Entries(pairs[:, 0], pairs[:, 1], np.ones(len(pairs)), np.ones(len(pairs), bool))


def kits_in_the_list(proposal: Proposal, codes: Codes) -> Bools:
    """By item of the list, whether a master calls it a phantom or a kit."""
    marks = _texts_under(Role.PHANTOM, proposal, codes)
    is_kit = np.isin(marks, [text for text in set(marks) if folded(text) in words.YES])
    for role in (Role.LINE_TYPE, Role.BILL_TYPE):
        types = _texts_under(role, proposal, codes)
        is_kit |= np.isin(
            types, [text for text in set(types) if words.KITS & set(folded(text).replace("/", " ").split())]
        )
    return is_kit


def asked_out(proposal: Proposal, codes: Codes) -> Bools:
    """By node, whether --only or --except took it out of a master, so that a bill must not bring it back."""
    found = np.zeros(len(codes), bool)
    for source in proposal.sources:
        if not source.proposal.is_history and not source.proposal.is_purchases:
            found[items_named(codes.names, names_with_no_row_left(source, source.proposal.rows.asked_out))] = True
    found[: codes.listed] = False
    return found
