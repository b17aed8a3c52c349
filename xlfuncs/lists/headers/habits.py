"""Headers that an ERP system uses in a sense of its own. Each habit is known by the headers that stand beside it."""

from typing import NamedTuple

from .words import Phrases


class LookAlike(NamedTuple):
    """A header that is not what it seems, where one of some others is in the same table."""

    headers: Phrases
    beside: Phrases
    reason: str
    # The field that it gives instead, if any.
    stands_for: str = ""


LOOK_ALIKES = (
    # Odoo's reordering rules.
    LookAlike(
        Phrases("min quantity"),
        Phrases("max quantity"),
        "beside a maximum quantity it is the stock level at which to reorder, not the smallest lot",
        "current_reorder_point",
    ),
    # ERPNext's items.
    LookAlike(
        Phrases("opening stock"),
        Phrases("valuation rate, last purchase rate, is stock item"),
        "in ERPNext it is the stock on the day the item was created, not the stock on hand",
    ),
    # ERPNext's stock by warehouse.
    LookAlike(
        Phrases("ordered quantity"),
        Phrases("projected quantity"),
        "beside a projected quantity it is the stock on order",
        "on_order",
    ),
    # Business Central's items, where it is a routing's lot; and SAP's material master, where it is a key.
    LookAlike(
        Phrases("lot size, losgrosse"),
        Phrases("reorder quantity, reordering policy, bstfe, fixed lot size, fix lot size, feste losgrosse"),
        "in Business Central and SAP it is not the quantity that is ordered",
    ),
    # Business Central's item ledger.
    LookAlike(
        Phrases("unit measure code"),
        Phrases("entry type, quantity per unit measure"),
        "in Business Central the quantity is in the base unit, whatever this says",
    ),
)


class CostSwitch(NamedTuple):
    """A column that says, row by row, which of two prices is the cost."""

    headers: Phrases
    # In the rows that hold this, the first price is only statistical.
    value: str
    statistical: Phrases


COST_SWITCHES = (
    CostSwitch(
        Phrases("vprsv, price control, prc, preissteuerung, control precio, code prix"),
        "v",
        Phrases("stprs, standard price, standardpreis, prix standard, precio estandar, preco padrao, prezzo standard"),
    ),
)

# In SAP's material master these hold a key of one character, which stands for a rate that is kept elsewhere.
MAY_BE_KEYS = Phrases("storage cost, lagerkosten, lagpr, cout stockage, coste almacenamiento, coste almacenaje")
