"""Each ERP's habits, as data: what tells its export, and which figures it uses under each of a row's keys.

docs/write-back.md has the same as tables. No system was run.
"""

from collections.abc import Mapping
from typing import NamedTuple

from ..lists.headers.words import Phrases
from ..lists.propose.table import Table
from . import headers
from .policy_columns import Role

_NONE: frozenset[Role] = frozenset()
_ALL = frozenset(Role)
_LOT, _MAXIMUM, _SAFETY_STOCK = (frozenset({role}) for role in (Role.LOT, Role.MAXIMUM, Role.SAFETY_STOCK))
_LEVELS = frozenset({Role.REORDER_POINT, Role.SAFETY_STOCK})


class Choice(NamedTuple):
    """Some values of a key, and the figures that the system uses under them."""

    # With commas between them. An empty one is a blank cell.
    values: str
    uses: frozenset[Role]
    # A second key, which counts only under these values.
    then: "Key | None" = None


class Key(NamedTuple):
    """A column whose cell decides which of its row's figures the system uses."""

    headers: Phrases
    # The figures that it has a say in.
    decides: frozenset[Role]
    choices: tuple[Choice, ...]
    # What to say of a figure if the file lacks this column. It follows "uses".
    rules: Mapping[Role, str]


class System(NamedTuple):
    """An ERP. One header of `alone` tells its export, and so does one of each of `together`."""

    name: str
    alone: Phrases
    together: tuple[Phrases, ...] = ()
    keys: tuple[Key, ...] = ()
    # If it keeps the lot and reorder point in a row under the item's: the other columns that such a row needs.
    reorder_row_needs: tuple[Phrases, ...] = ()
    # Words that only its headers hold.
    mark: str = ""

    def exported(self, table: Table) -> bool:
        """Whether the table's headers are this system's."""
        return (
            position_of(table, self.alone) is not None
            or (bool(self.together) and all(position_of(table, each) is not None for each in self.together))
            or (bool(self.mark) and any(self.mark in header.lower() for header in table.headers))
        )


def position_of(table: Table, phrases: Phrases) -> int | None:
    """The first column with one of these headers."""
    return next((position for position, header in enumerate(table.plain_headers) if header in phrases), None)


_SAP_LOT_SIZING = Key(
    Phrases("disls, lot size, lot sizing procedure, losgrosse, dispolosgrosse, losgrossenverfahren"),
    decides=_LOT | _MAXIMUM,
    choices=(Choice("FX", _LOT), Choice("HB", _MAXIMUM), Choice("EX, TB, WB, MB,", _NONE)),
    rules={
        Role.LOT: "a fixed lot only with the lot size FX (DISLS)",
        Role.MAXIMUM: "a maximum stock only with the lot size HB (DISLS)",
    },
)
_SAP_PLANNING_TYPE = Key(
    headers.SAP_PLANNING_TYPE,
    decides=_ALL,
    choices=(Choice("VB, VM, V1, V2", _ALL), Choice("PD, VV", _ALL - {Role.REORDER_POINT}), Choice("ND,", _NONE)),
    rules={Role.REORDER_POINT: "a reorder point only with an MRP type such as VB (DISMM)"},
)
SAP = System(
    "SAP",
    Phrases("matnr, bstfe, minbe, eisbe, mabst, disls, dismm, mrp type, dispomerkmal, dispositionsmerkmal"),
    keys=(_SAP_PLANNING_TYPE, _SAP_LOT_SIZING),
)

_INCLUDE_INVENTORY = Key(
    Phrases("include inventory"),
    decides=_SAFETY_STOCK,
    choices=(Choice("yes, true, 1", _SAFETY_STOCK), Choice("no, false, 0,", _NONE)),
    rules={Role.SAFETY_STOCK: "a safety stock under Lot-for-Lot only with Include Inventory on"},
)
# A policy may be exported as its number.
_REORDERING_POLICY = Key(
    Phrases("reordering policy"),
    decides=_ALL,
    choices=(
        Choice("Fixed Reorder Qty., Fixed Reorder Quantity, 1", _LEVELS | _LOT),
        Choice("Maximum Qty., Maximum Quantity, 2", _LEVELS | _MAXIMUM),
        Choice("Lot-for-Lot, 4", _SAFETY_STOCK, then=_INCLUDE_INVENTORY),
        Choice("Order, 3, 0,", _NONE),
    ),
    rules={
        Role.LOT: "a lot only with the reordering policy Fixed Reorder Qty.",
        Role.REORDER_POINT: "a reorder point only with Fixed Reorder Qty. or Maximum Qty.",
        Role.SAFETY_STOCK: "a safety stock only with a policy other than Order",
        Role.MAXIMUM: "a maximum stock only with Maximum Qty.",
    },
)
BUSINESS_CENTRAL = System(
    "Business Central",
    Phrases("reordering policy, lead time calculation, last direct cost, quantity on purch order"),
    together=(Phrases("no"), Phrases("reorder quantity, safety stock quantity")),
    keys=(_REORDERING_POLICY,),
)

ODOO = System(
    "Odoo",
    Phrases("product min quantity, product max quantity"),
    together=(Phrases("min quantity"), Phrases("max quantity")),
)

ERPNEXT = System(
    "ERPNext",
    Phrases("warehouse reorder level, warehouse reorder quantity"),
    together=(Phrases("re order level, re order quantity"), Phrases("request for, material request type")),
    reorder_row_needs=(Phrases("request for, warehouse"), Phrases("material request type")),
    mark="based on warehouse",
)

SYSTEMS = (SAP, BUSINESS_CENTRAL, ODOO, ERPNEXT)
