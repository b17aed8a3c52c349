"""The words that say whether an item is still ordered, a batch can be used, or an order is still to come.

Each pattern is searched for in a cell or a header, in lower case and without accents.
"""

import re
from enum import Enum, auto

from . import row_kinds
from .words import Phrases, folded


class State(Enum):
    """What a cell says of its row."""

    # Nothing stands in the way.
    LIVE = auto()
    # The item is not to be ordered again.
    RETIRED = auto()
    # The stock may not be used.
    HELD = auto()
    EXPIRED = auto()
    # Nothing more will come of the order.
    CLOSED = auto()
    # Any of those, by what the row is of.
    BLOCKED = auto()


# The first that matches decides, so "Partly received" is live, and "Quality hold" is of the stock.
_STATES = (
    (
        State.LIVE,
        r"part(ial|ly|iel|\b)|parcial|parzial|teil|^to receive|^(not|un|nicht |non |no ) ?(yet )?"
        r"(receiv|deliver|block|restrict|geliefert|gesperrt|recu|livr|recib|bloq|blocc)|"
        r"^(pending|awaiting) (receipt|deliver)|"
        r"^(deliver|receip|receiv)\w* (pending|due|late|delay|overdue|sched|in pro)|"
        r"^receiving$|^(not|non|un|nicht)[ -]?(discontin|obsolet|expir|damag|defect|quarant|abgelaufen)|"
        r"^no (re.?)?order (need|requir|yet)|^inspected$|^(q[ac]|quality|inspection)\W+(pass|ok|approv|releas|accept)",
    ),
    (
        State.RETIRED,
        r"discontin|obsolet|^inacti|^not active|end.of.life|^eol$|phas(e|ed|ing).?out|run.?out|^retired|delist|"
        r"^disabled|^archived|supersed|^replaced|do not (re.?)?(order|buy|purchase)|no (longer|re.?order)|^nla$|"
        r"^withdrawn|^dormant|auslauf|ausgelaufen|inaktiv|ausgelistet|eingestellt|^arret|fin de vie|abandonn|"
        r"descatalog|descontinu|^(de )?baja$|^inativ|fora de linha|fuori (produzione|catalogo)|dismess|^inattiv|"
        r"vervallen",
    ),
    (State.EXPIRED, r"^expired?$|out of date|abgelaufen|^perime|caducad|^vencid|^scadut|verlopen"),
    (
        State.HELD,
        r"quarant|cuarent|quarent|^q[aci]\b|quality|qualit[ae]t|inspect|inspecc|prufung|controle qual|damaged|defect|"
        r"defekt|beschadigt|endommag|danad|avariad|danneggiat|^scrap|recall|^restricted|non.?conform|unusable|"
        r"^(un|not )available|sperrlager|sperrbestand",
    ),
    (
        State.CLOSED,
        r"^(fully |all |goods |finally |short.?)?(clos(e|ed)|receiv|delivered|complet|finish|done|billed|invoiced|"
        r"fulfill?ed)|^delivery compl|^arrived|^rejected by|^to bill|^receptionne|^consegnat|^atendid|^conclu[is]|"
        r"^pending bill|^rfq|request for quot|geschlossen|erledigt|geliefert|^ferme|^clotur|^solde|^recue?$|^livree?$|"
        r"^termine|^cerrad|^recibid|^entregad|^fechad|^encerrad|^recebid|^entregue|^chius|^ricevut|^evas[oa]|"
        r"gesloten|^ontvangen",
    ),
    (
        State.BLOCKED,
        r"^(\w+ )?blocked|^block$|^(on.?|\w+ )?hold$|^held$|^frozen stock|^stop(ped)?$|suspend|^rejected$|^deleted$|"
        r"gesperrt|^bloqu|^bloccat|geblokkeerd",
    ),
    (
        State.LIVE,
        r"^(acti|aktiv|ativ|attiv|live|current|new|normal|standard|regular|ok$|good|enabled|in stock|on hand|stock|"
        r"availab|free|frei|verfugbar|dispon|liber|libre|usable|sell?able|saleable|pass|accept|releas|approv|confirm|"
        r"open|offen|ouvert|abiert|abert|apert|ordered|on order|placed|issued|sent|acknowl|purchase|pending|pendi?ent|"
        r"outstanding|overdue|late|delayed|due|back.?order|in.?(transit|progress|process)|shipped|submitted|firm|"
        r"en cours|en attente|em aberto|bestellt|bestatigt|locked|reserved|allocated|(out of|low|over).?stock|low$|"
        r"re.?order)",
    ),
)
# These say the same under any header. "Closed" or "Hold" under an unknown one could be a kind of lid or a ship's.
_UNMISTAKABLE = re.compile(r"^(discontinued|obsolete|quarantined?|expired|cancell?ed)$")

# The header of a column of ticks says what a tick means.
_TICKS = (
    (
        State.RETIRED,
        r"(purchas\w*|order\w*|procurement) (block|stop|hold)|blocked for (purchas|order)|einkaufssperre|^lvorm$",
    ),
    (State.CLOSED, r"^(elikz|loekz)$|(delivery|deliv\.?) compl|completely received|endlieferung"),
    (State.BLOCKED, r"^(deletion|del\.) (fl|ind)|for deletion|loschkennz|loschvormerk"),
)
# "Inspection required" and "Quality check" are of the item's receipts, and hold no stock.
_TICK_THAT_STOPS_NOTHING = re.compile(r"requir|needed|reason|date|\bby\b|check|control|^(q[ac]|quality|inspection)$")
_LIVE_IF_TICKED = Phrases("active, is active, item active, enabled, aktiv, actif, activo, ativo, attivo, nettable")
# Blocking an item's sales does not say whether to order it.
_OF_SALES = re.compile(r"sales|verkauf|vente|venta|venda")
_YES = {"1", "-1", "1.0", "x", "y", "t", "yes", "true", "ja", "j", "oui", "si", "sim", "wahr", "vrai", "✓", "✔"}
_NO = {"0", "0.0", "n", "f", "no", "false", "nein", "non", "nao", "nee", "falsch", "faux", "falso"}

_STATE_HEADER = re.compile(
    r"life.?cycle|phase\b|condition|disposition|stock (type|categor)|bestandsart|^quality$|^q[ac]$"
)
# A payment that is complete has closed no order, and a supplier that is inactive has ended no item.
_OF_SOMETHING_ELSE = re.compile(
    r"pay|pag[ao]|paiement|zahlung|invoic|billing|factur|rechnung|approv|sales|verkauf|supplier|vendor|lieferant|"
    r"fournisseur|proveedor|customer|hazard|\btax"
)
_OF_THE_ITEM = re.compile(r"item|product|material|artic|artikel|part\b|sku|life.?cycle")
_OF_THE_STOCK = re.compile(r"stock|batch|\blot\b|inventory|quality|\bq[ac]\b|bestand|charge")
_OF_THE_ORDER = re.compile(r"order|\bpo\b|line|deliver|receipt|bestell|commande|pedido")

BATCHES = Phrases(
    """batch, batch no, batch number, batch id, batch code, lot, lot no, lot number, lot id, lot code, serial,
    serial no, serial number, lot per serial number, charg, charge, chargennummer, numero lot, partida, bin, pallet"""
)
EXPIRY_DATES = Phrases(
    """expiry, expiry date, expiration, expiration date, expires, expires on, expire date, exp date, exp, best before,
    best before date, use by, use by date, sell by, bbd, bbe, sled, sled per bbd, shelf life expiration date,
    shelf life exp date, batch expiry, batch expiry date, lot expiry, lot expiration date, vfdat, mhd, verfallsdatum,
    verfalldatum, ablaufdatum, haltbar bis, mindesthaltbarkeitsdatum, date peremption, peremption, date expiration,
    dlc, dluo, ddm, caducidad, mindesthaltbarkeit,
    fecha caducidad, fecha vencimiento, vencimiento, validade, data validade, scadenza, data scadenza, tht"""
)
RETIREMENT_DATES = Phrases(
    """end of life, end of life date, eol, eol date, discontinued, discontinued on, discontinued date, discontinue date,
    discontinuation date, obsolete date, obsolete from, phase out date, effective out date, ausdt, auslaufdatum"""
)
SUCCESSORS = Phrases(
    """replaced by, replaced with, replaced by item, replacement, replacement item, replacement part, replacement sku,
    replacement code, replacement item no, superseded by, superceded by, supersession, superseding item, successor,
    successor item, successor code, follow up material, follow up matl, nfmat, new item, new item no, new item code,
    new part number, new part no, new sku, new code, nachfolger, nachfolgeartikel, nachfolgematerial, ersetzt durch,
    remplace par, article remplacement, sustituido por, reemplazado por, substituido por, sostituito da,
    vervangen door"""
)
PREDECESSORS = Phrases(
    """replaces, replaces item, supersedes, supercedes, predecessor, predecessor item, vorganger, vorgangerartikel,
    ersetzt, remplace, sustituye a, substitui, sostituisce"""
)
# "QA-01" may be a bin in aisle QA, "QC Montreal" a depot in Quebec, and "Quality Foods" a customer's store.
_MAY_BE_ANY_PLACE = re.compile(r"^q[aci]\b|qualit")
_PLACE_OF_INSPECTION = re.compile(
    r"(\w+ ?- ?)?(q[aci]|quality|controle qualite|qualitats\w+)"
    r"([ _-](hold|control|inspection|check|assurance|area|zone|store|stock|lab|quarantine|location))*( - \w+)?"
)
# A stock under one of these is without what is blocked, so that must not be taken off again.
_FREE_STOCK = re.compile(r"unrestrict|labst|availab|free|frei|usable|dispon|libre")


def state_of(value: str, header: str) -> State | None:
    """What this cell says under this header, or None if that is not known. A blank is live."""
    text = folded(value).replace("_", " ").strip()
    if not text or text in ("-", "none", "n/a"):
        return State.LIVE
    if text in _YES or text in _NO:
        return _state_of_a_tick(text in _YES, value, header)
    named = _named_state(text)
    is_void = row_kinds.is_cancelled(value, header) or row_kinds.is_not_confirmed(value, header)
    if named is None and is_void:
        named = State.CLOSED
    if _OF_SOMETHING_ELSE.search(folded(header)) and not (named is State.LIVE or is_void or _UNMISTAKABLE.search(text)):
        return None
    if folded(header) == "state" and text == "sent":  # Odoo's request for a quotation
        return State.CLOSED
    return named if names_states(header) or _UNMISTAKABLE.search(text) else None


def is_place_of_held_stock(value: str, header: str) -> bool:
    """Whether this is a location such as "WH/Quarantine"."""
    is_a_place = row_kinds.names_a_place(header) or header in BATCHES
    name = folded(value).rpartition("/")[2].strip()
    if _MAY_BE_ANY_PLACE.search(name) and not _PLACE_OF_INSPECTION.fullmatch(name):
        return False
    return is_a_place and _named_state(name) in (State.HELD, State.BLOCKED)


def _named_state(text: str) -> State | None:
    # A system may put its own code first, as in "03 - Obsolete".
    text = re.sub(r"^\w{1,3} ?[-:.] +|^\d+ ", "", text)
    return next((state for state, pattern in _STATES if re.search(pattern, text)), None)


def _state_of_a_tick(is_ticked: bool, value: str, header: str) -> State | None:
    if header in _LIVE_IF_TICKED:
        return State.LIVE if is_ticked else State.BLOCKED
    if meant := _meaning_of_a_tick(header):
        return meant if is_ticked else State.LIVE
    return State.CLOSED if row_kinds.is_cancelled(value, header) else None


def _meaning_of_a_tick(header: str) -> State | None:
    text = re.sub(r"^(is|item|product) |\?$| fl(ag)?$", "", folded(header).replace("_", " "))
    if _OF_SALES.search(text):
        return None
    state = next((state for state, pattern in _TICKS if re.search(pattern, text)), None) or _named_state(text)
    if state is None and row_kinds.is_cancelled(text, ""):
        return State.CLOSED
    return None if state is State.LIVE or _TICK_THAT_STOPS_NOTHING.search(text) else state


def names_states(header: str) -> bool:
    """Whether this header is that of a column of states, such as "Status"."""
    return row_kinds.names_a_state(header) or bool(_STATE_HEADER.search(folded(header)))


def are_ticks(values: list[str]) -> bool:
    """Whether all these values are a yes, a no or a blank."""
    return all(not value or folded(value) in _YES | _NO for value in values)


def blocks_by_its_header(header: str) -> State | None:
    """What "Blocked" means under a header such as "Batch status", or None if the header does not say."""
    for state, pattern in ((State.HELD, _OF_THE_STOCK), (State.RETIRED, _OF_THE_ITEM), (State.CLOSED, _OF_THE_ORDER)):
        if pattern.search(folded(header)):
            return state
    return None


def is_free_stock(header: str) -> bool:
    """Whether this header of a stock says that it holds only what may be used."""
    return bool(_FREE_STOCK.search(folded(header)))
