"""The words that say what kind of row a ledger's line is: a receipt or an issue, cancelled, actual or budget.

Each pattern is searched for in a cell's text, in lower case and without accents.
"""

import re
from collections.abc import Sequence
from enum import Enum

from . import vocabulary
from .meaning import is_quantity, meaning_of
from .words import Phrases, folded, word_set, words_of


class Movement(Enum):
    """What a row of a stock ledger does. Each value is its wording in a message."""

    USAGE = "usage"
    # It undoes usage: a customer's return, or a reversal.
    RETURN = "a return"
    RECEIPT = "a receipt"
    # Transfers, counts, corrections and scrap.
    OTHER = "a transfer or an adjustment"


# The first that matches decides, so "Transfer shipment" is no usage and "Sales receipt" is no receipt.
_MOVEMENTS = (
    (
        Movement.OTHER,
        r"transfer|umlager|umbuch|traspaso|traslado|trasferiment|overboek|przesun|siirto|перемещ|调拨|盘点|"
        r"adj(u|m|\b)|ajust|rettific|korrekt|correct|korekt|inventur|inventaire|inventario|stock ?(count|take)|"
        r"cycle count|reconcil|scrap|schrott|rebut|merma|write.?off|damage|opening|anfangsbestand|inicial|iniziale",
    ),
    (
        Movement.RECEIPT,
        r"\bpurchases?\b|\bpurch\b|vendor|supplier|lieferant|fournisseur|proveedor|fornecedor|fornitore|einkauf|"
        r"\bachats?\b|\bcompras?\b|acquist|inkoop|\binkop|zakup|\bosto\b|pembelian|закуп|采购|仕入",
    ),
    (
        Movement.RETURN,
        r"\breturns?\b|\bretoure?n?s?\b|ruckgabe|devolu|\bres[oi]\b|credit (note|memo)|gutschrift|\bavoir\b|refund|"
        r"nota (de|di) credito|zwrot|palautus|\biade\b|возврат|退货|返品",
    ),
    (
        Movement.USAGE,
        r"\bsales?\b|\bsold\b|\bsell\b|verkauf|\bventes?\b|\bventas?\b|\bvendas?\b|vendit[ae]|verkoop|sprzedaz|myynti|"
        r"forsaljning|\bsatis\b|prodej|penjualan|продаж|销售|売上",
    ),
    (
        Movement.RECEIPT,
        r"receipt|receiv|^(stock |goods )?in$|inward|^(inbound|incoming)( goods| delivery)?$|put.?away|"
        r"^grn?\b|^buy$|^bill$|restock|replenish|^output$|"
        r"eingang|zugang|entree|recep[ct]|recebimento|entrada|ingreso|\bcarico|entrata|ontvangst|"
        r"przyjecie|przychod|^pz$|"
        r"inleverans|\bgiris|prijem|masuk|приход|поступ|入库|入庫",
    ),
    (
        Movement.USAGE,
        r"\bissue|^(stock |goods )?out$|outward|^(outbound|outgoing)( goods| delivery)?$|^pick(ed)?$|"
        r"^gin?\b|consum|consomm|usage|"
        r"^used?$|shipment|dispatch|dispens|"
        r"invoice|delivery note|ausgang|abgang|verbrauch|entnahme|rechnung|sortie|factur[ae]|salida|saida|uscita|"
        r"scarico|fattura|uitgifte|verbruik|wydanie|rozchod|^(wz|rw)$|uttag|cikis|vydej|keluar|расход|出库|出庫|领料",
    ),
)
# SAP's movement types. The next even number reverses each. Those from 900 are a company's own.
_SAP_MOVEMENTS = (
    (Movement.USAGE, r"2[0-9]1|452|543|601|633|65[2468]"),
    (Movement.RETURN, r"2[0-9]2|451|544|602|634|65[1357]"),
    (Movement.RECEIPT, r"1[0-9][0-9]|5[0-36][0-9]"),
    (Movement.OTHER, r"[347][0-9][0-9]|5[45][0-9]|6[478][0-9]"),
)
# SAP's issues to other plants. They are transfers to the company, and demand to a plant that supplies the others.
TO_OTHER_PLANTS = re.compile(r"64[1357]\b")
# SAP's code for an issue to production. No shop or plant is likely to be numbered so, and so a column that has it is
# taken to hold SAP's codes, whatever its header says.
TELLING_SAP_CODE = "261"
# SAP marks a debit to stock S (Soll), and a credit H (Haben).
_SAP_DIRECTIONS = {"s": Movement.RECEIPT, "h": Movement.USAGE}
_SAP_DIRECTION_HEADERS = Phrases("shkzg, debit per credit ind, debit per credit indicator, soll per haben, s per h")

_CODE = re.compile(r"[A-Z0-9]{1,4}(-[A-Z0-9]{1,4})?")
# Abbreviations for in and out, in various languages and systems.
_DIRECTION_PAIRS = [
    set(pair.split("/"))
    for pair in ["e/s", "e/a", "e/u", "i/o", "i/u", "i/r", "s/h", "d/c", "dr/cr", "+/-", "bl/br", "we/wa"]
]

# Every value under one of these is a kind of movement, known or not.
_MOVEMENT_HEADER = re.compile(
    r"^(bwart|bwa|mvt|mvtype|mvt type|mov(e|ement)?[ _]?(type|code|kind)?|entry type|direction|in ?/ ?out|"
    r"bewegungsart|buchungsart|postenart|richtung|sens|(type|code) (de )?mouvement|mouvement|causale|"
    r"(tipo|clase) (de |di )?mov\w*\.?|movim[ie]+nto|mutatie ?(soort|type)|rodzaj ruchu|移动类型)$"
)
# Under one of these a value may be a kind of row, or only a kind of customer or of payment.
_TYPE_WORDS = word_set(
    """type typ tipo kind art soort rodzaj tyyppi transaction trans tran txn document doc voucher record operation
    operacion operacao operazione documento beleg belegart vorgang vorgangsart transactiontype 类型"""
)
_STATE_HEADER = re.compile(r"stat(e|us|ut|o)|etat|estado|situa[cz]|zustand|\btila\b|durum|статус|状态")
# Rows for different places, channels or people add up, whatever those are called.
_PLACE_HEADER = re.compile(
    r"site|plant|werks?\b|branch|store|shop|warehouse|locati|depot|region|countr|city|channel|customer|client|"
    r"department|dept|division|cost cent|segment|categor|market|supplier|vendor|lager|filial|standort|kunde|kanal|"
    r"abteilung|magasin|entrepot|canal|service|almacen|sucursal|tienda|departament|loja|armazem|magazzino|reparto"
)
_SITE_HEADER = re.compile(
    r"\bsite|plant|werks?\b|branch|store|warehouse|whse|locati|depot|lager|filial|standort|magasin|entrepot|almacen|"
    r"sucursal|tienda|loja|armazem|magazzino|magazijn|склад"
)
# The values under these name a company's own places, or kinds of row. Any others may name people.
_IMPERSONAL_HEADER = re.compile(
    r"\bsite|plant|werks?\b|branch|warehouse|depot|region|countr|channel|categor|segment|lager|filial|standort|kanal|"
    r"entrepot|canal|almacen|sucursal|armazem|magazzino|reason|scenario|version|measure|department|"
    r"\b(store|shop|location|type)s?$"
)
_PERSONAL_HEADER = re.compile(r"manager|contact|owner|mail|phone|address|user|\bby\b|\brep\b|person|leiter")

_CANCELLED = re.compile(
    r"^(\w+-|order )?(cancel(l?ed|ad[oa]|lato)?\b|void(ed)?$|annul|anul|storn|abgebrochen|geannuleerd|"
    r"peru(u)?tt?u|makulerad|iptal|"
    r"zrusen|(di)?batal|отмен|已?取消|作废|キャンセル|"
    r"rejected$|deleted$|failed$|closed lost$)"
)
_NOT_CONFIRMED = re.compile(
    r"^(draft|quot(e|ation)|estimate$|entwurf|angebot|abgelehnt|brouillon|devis|borrador|"
    r"cotizacion|presupuesto|rechazad|rascunho|cotacao|orcamento|bozza|preventivo|concept|offerte|szkic|luonnos|"
    r"taslak|черновик|草稿)"
)
_YES = ("1", "x", "y", "yes", "true", "ja", "oui", "si", "sim", "wahr", "vrai")
# ERPNext's draft and cancelled documents, and Odoo's quotation that has been sent.
_STATES_BY_HEADER = {"docstatus": ("0", "2"), "state": ("draft", "sent")}

_ACTUAL = re.compile(r"^(actuals?|act|ist|reel|real|realise|realizado|consuntivo|werkelijk|wykonanie|факт|实际|実績)\b")
_PLANNED = re.compile(
    r"budget|^bud$|forecast|^fcst|^fc$|\bplan|target|^soll|prognos|previs|presupuest|pronostic|"
    r"orcamento|orcado|budzet|begroting|"
    r"план|预算|预测|予算"
)
_PIECES = word_set(vocabulary.MEASURES["piece"])
# Labels of rows that hold money or stock, and so no quantity of demand.
_NO_QUANTITY = re.compile(
    r"price|prix|preis|pre[cz]+i?o|prijs|cena|hinta|revenue|value|amount|margin|profit|cost|umsatz|wert|montant|valeur|"
    r"chiffre|importe|valor|ingresos|receita|fatturato|ricavi|omzet|[$€£%]|stock|inventory|bestand|receipts|单价|金额"
)


def movement_of(value: str, header: str, are_sap_codes: bool) -> Movement | None:
    """The kind of movement that a cell under this header names, or None if it is not known."""
    text = folded(value)
    if header in _SAP_DIRECTION_HEADERS:
        return _SAP_DIRECTIONS.get(text)
    if are_sap_codes and (code := re.match(r"\d{3}\b", text)):
        return next((kind for kind, codes in _SAP_MOVEMENTS if re.fullmatch(codes, code[0])), None)
    return next((kind for kind, pattern in _MOVEMENTS if re.search(pattern, text.replace("_", " "))), None)


def names_movements(header: str) -> bool:
    """Whether this header is that of a column of movement types or directions."""
    return header in _SAP_DIRECTION_HEADERS or bool(_MOVEMENT_HEADER.match(folded(header)))


def may_be_directions(values: list[str], header: str) -> bool:
    """Whether these abbreviations could mean in and out, though not which is which: S is in for SAP, out in Spain."""
    texts = {folded(value).rstrip(".") for value in values if value}
    is_of_transactions = (
        names_a_type(header) and "tran" in header.lower() and all(map(_CODE.fullmatch, filter(None, values)))
    )
    return texts in _DIRECTION_PAIRS or (is_of_transactions and len(texts) > 1)


def names_a_type(header: str) -> bool:
    """Whether this is "Type" or "Document type", and not "Customer type"."""
    words = words_of(header)
    return bool(words) and _TYPE_WORDS.issuperset(words)


def names_a_state(header: str) -> bool:
    """Whether this header has a word such as "status"."""
    return bool(_STATE_HEADER.search(folded(header)))


def names_a_place(header: str) -> bool:
    """Whether this header names a place, such as a site, a channel or a customer."""
    return bool(_PLACE_HEADER.search(folded(header))) or names_a_site(header)


def names_a_site(header: str) -> bool:
    """Whether this header names a place that may keep a stock of its own."""
    return bool(_SITE_HEADER.search(folded(header)))


def names_a_person(header: str) -> bool:
    """Whether this header is one such as "Approved by"."""
    return bool(_PERSONAL_HEADER.search(folded(header).replace("_", " ")))


def names_a_destination(header: str) -> bool:
    """Whether this header says where something goes to."""
    return bool(re.search(r"dest|target|\bto\b|ziel|nach|\bvers\b", folded(header).replace("_", " ")))


def may_be_quoted(header: str, values: Sequence[str]) -> bool:
    """Whether a report may repeat a column's values. It goes to a board, so only those that are surely no person's."""
    text = folded(header)
    if names_a_person(header) or any("@" in value for value in values):
        return False
    is_of_kinds = names_movements(header) or names_a_type(header) or names_a_state(header)
    return bool(is_of_kinds or _IMPERSONAL_HEADER.search(text)) or set(values) <= {"", "<0", ">0"}


def is_cancelled(value: str, header: str) -> bool:
    """Whether this cell says that its row was cancelled, or holds a system's code for a row that does not count."""
    text, title = folded(value), folded(header)
    if _CANCELLED.search(re.sub(r"^is[ _]?", "", title)):
        return text in _YES
    return text in _STATES_BY_HEADER.get(title, ()) or bool(_CANCELLED.search(text))


def is_not_confirmed(value: str, header: str) -> bool:
    """Whether this cell says that its row is a draft or a quotation. Under another header, "Draft" may be beer."""
    return bool(_NOT_CONFIRMED.search(folded(value))) and (names_a_state(header) or names_a_type(header))


def is_actual(value: str) -> bool:
    """Whether this label marks its rows as what really happened."""
    return bool(_ACTUAL.search(folded(value)))


def is_planned(value: str) -> bool:
    """Whether this label marks its rows as planned, as a forecast is."""
    return bool(_PLANNED.search(folded(value)))


def names_a_quantity(value: str) -> bool:
    """Whether this label says that its row holds a quantity, as "Units sold" does."""
    meaning = meaning_of(value)
    is_pieces = bool(words_of(value)) and _PIECES.issuperset(words_of(value))
    return is_pieces or is_quantity(value) or (meaning is not None and meaning.field == "demand_rate")


def names_another_measure(value: str) -> bool:
    """Whether this label names a measure that is not a quantity."""
    return not names_a_quantity(value) and bool(_NO_QUANTITY.search(folded(value)))


def names_money(header: str) -> bool:
    """Whether this header is that of a value, and not of a count of units."""
    return bool(re.search(r"valu|valeur|valor|wert|amount|montant|importe|cost|[$€£]", folded(header)))
