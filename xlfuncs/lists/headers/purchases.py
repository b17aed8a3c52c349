"""The headers of a table of purchase orders, be they open or past, and how such a table is told from one of sales."""

from collections.abc import Sequence

from .fields import ORDER_DATE, RECEIPT_DATE, RECEIVED, is_core
from .meaning import CLEAR, any_meaning_of
from .row_kinds import names_a_state
from .words import Phrases, word_set, words_of

# What is still to come of an order, once its deliveries are taken off.
OPEN_QUANTITIES = Phrases(
    """open quantity, outstanding quantity, quantity outstanding, pending quantity, quantity due, po quantity open,
    quantity to receive, still to be delivered quantity, remaining quantity, outstanding, offene quantity,
    balance quantity, balance due quantity, quantity left, unreceived quantity, deliver remainder, remainder,
    restmenge, quantity restante, reste a livrer, reliquat, quantity pendiente, quantity pendente, quantity residua"""
)
_ORDERED = Phrases(
    """quantity, quantity ordered, ordered, order quantity, po quantity, purchase quantity, product quantity,
    unit ordered, scheduled quantity, bestellmenge, bestellt, bestellte quantity, quantity commandee, commande,
    quantity pedida, pedido, quantity ordinata, ordinato, quantity encomendada, aantal, besteld"""
)
_RECEIVED = Phrases(
    """quantity received, received, unit received, received to date, total received, quantity rec, quantity recd,
    quantity rcvd, quantity rcv'd, rcv'd, rec'd, quantity fulfilled per received,
    recd, rcvd, gr quantity, receipt quantity, quantity receipted, wemng, wareneingangsmenge,
    we quantity, erhalten, erhaltene quantity, quantity recue, recu, quantity receptionnee, quantity recibida, recibido,
    quantity recebida, recebido, quantity ricevuta, ricevuto, ontvangen"""
)
_ORDER_DATES = Phrases(
    """order date, ordered, ordered on, ordered at, date ordered, po date, purchase date, purchase order date, placed,
    placed on, date placed, order placed, bedat, bestelldatum, bestellt am, date commande, fecha pedido, fecha orden,
    fecha compra, data pedido, data encomenda, data compra, data ordine, besteldatum"""
)
_RECEIPT_DATES = Phrases(
    """receipt date, received, received on, received at, date received, receiving date, actual receipt date, gr date,
    grn date, goods receipt date, goods received, goods received date, wareneingang, wareneingangsdatum, we datum,
    eingangsdatum, erhalten am, date reception, recu le, fecha recepcion, data recebimento, data rececao,
    data ricevimento, data ricezione, ontvangstdatum"""
)
# A table of sales may have these too, so they count only in one that names a purchase order or a supplier.
_ONLY_IN_PURCHASES = {
    RECEIVED: Phrases(
        """delivered, quantity delivered, quantity arrived, geliefert, gelieferte quantity, liefermenge,
        quantity livree, quantity entregada, quantity entregue, quantity consegnata"""
    ),
    ORDER_DATE: Phrases("document date, confirmation date, created, created on, date raised, issue date, belegdatum"),
    RECEIPT_DATE: Phrases(
        """delivered, delivered on, date delivered, actual delivery, actual delivery date, arrived, arrived on,
        actual arrival, actual arrival date, effective date, posting date, geliefert am"""
    ),
}
_ANYWHERE = {RECEIVED: _RECEIVED, ORDER_DATE: _ORDER_DATES, RECEIPT_DATE: _RECEIPT_DATES}
_ORDER_NUMBERS = Phrases(
    """po, po no, po number, po id, po ref, purchase order, purchase order no, purchase order number,
    purchase order id, purchasing document, purchasing doc, ebeln, einkaufsbeleg, bestellung, commande achat,
    commande fournisseur, orden compra, pedido compra, ordem compra, ordine acquisto, inkooporder, bestellnummer,
    bestellnr"""
)
# These may number a sale too, and some are also the words for "on order".
ANY_ORDER_NUMBERS = Phrases(
    """order, order no, order number, order id, order ref, order reference, commande, no commande, numero commande,
    pedido, no pedido, numero pedido, ordine, no ordine, numero ordine, encomenda"""
)
_OF_A_SALE = word_set("customer client cliente kunde debitor klant sale so sold shipped")
# A table of orders may give these, beside the quantity and the dates. One with any other field is a list of items.
_OF_AN_ORDER = {"item", "on_order", "due_date", "supplier", "unit_cost", "price_unit", "current_lot", "line"}


def is_purchases(headers: Sequence[str]) -> bool:
    """Whether these are the headers of purchase orders, by the columns that only such a table has together."""
    meanings = [meaning for header in headers if (meaning := any_meaning_of(header))]
    fields = {meaning.field for meaning in meanings}
    if names_sales(headers) or "on_hand" in fields or any(map(is_core, fields - _OF_AN_ORDER)):
        return False
    has = {role: bool(positions_of(role, headers)) for role in _ANYWHERE}
    is_numbered = any(header in _ORDER_NUMBERS for header in headers)
    if has[ORDER_DATE] and has[RECEIPT_DATE]:
        return True
    if "on_order" in fields or any(header in OPEN_QUANTITIES for header in headers):
        return is_numbered or (fields <= _OF_AN_ORDER and not fields.isdisjoint(("on_order", "due_date")))
    is_due_from_a_supplier = "supplier" in fields and any(
        meaning.field == "due_date" and meaning.rank == CLEAR for meaning in meanings
    )
    has_a_number = is_numbered or any(header in ANY_ORDER_NUMBERS for header in headers)
    # A sale may have a vendor, or the customer's own order number, but seldom a vendor and a date that it is due.
    is_with_a_supplier = "supplier" in fields and (is_numbered or (has_a_number and "due_date" in fields))
    is_expected = (
        has[RECEIVED]
        or (is_numbered and "due_date" in fields)
        or is_due_from_a_supplier
        or (is_with_a_supplier and any(map(names_a_state, headers)))
    )
    return is_expected and any(map(is_ordered_quantity, headers))


def names_sales(headers: Sequence[str]) -> bool:
    """Whether a header names a customer or a sale."""
    return any(not _OF_A_SALE.isdisjoint(words_of(header)) for header in headers)


def is_ordered_quantity(header: str) -> bool:
    """Whether, in a table of purchase orders, this heads the quantity that was ordered."""
    return header in _ORDERED


def positions_of(role: str, headers: Sequence[str]) -> list[int]:
    """The columns that may have this role, the best first. A bare "Received" may head a quantity or a date."""
    positions = [position for position, header in enumerate(headers) if header in _ANYWHERE[role]]
    names_a_supplier = any((meaning := any_meaning_of(header)) and meaning.field == "supplier" for header in headers)
    if any(header in _ORDER_NUMBERS for header in headers) or (names_a_supplier and role != RECEIVED):
        positions += [position for position, header in enumerate(headers) if header in _ONLY_IN_PURCHASES[role]]
    return positions
