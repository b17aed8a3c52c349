"""What a Proposal holds of a bill of materials. lists/bills/ builds these."""

from dataclasses import dataclass
from typing import NamedTuple

from ...arrays import Bools, Floats, Texts
from ...messages import Message
from ...model.bill import Bill
from ..headers.bill_words import Role
from .table import Table


@dataclass(frozen=True, eq=False)
class BillTable:
    """A table of a bill, with the position of the column that has each role."""

    table: Table
    columns: dict[Role, int]
    # Its title, and the names of its sheet and its file.
    captions: list[str]
    # False if its headers could be another table's too. It is then a bill only if its codes are the list's.
    is_sure: bool = True

    @property
    def has_lines(self) -> bool:
        """False for a table that only gives each bill's item or base quantity, as SAP's MAST and STKO do."""
        return Role.COMPONENT in self.columns


class JoinedBill(NamedTuple):
    """All the bills, between the list's items. The arrays are by item."""

    bill: Bill
    is_kit: Bools
    # The items that no other table has, each with the sheet and the cell that first names it.
    unlisted: dict[int, tuple[str, str]]
    # What the bill says of each component, or "" or NaN.
    descriptions: Texts
    units: Texts
    prices: Floats
    messages: list[Message]
