"""The headers of a bill of materials, and the words in its cells."""

import functools
import re
from enum import Enum

from .bill_units import size_of
from .fields import CODE_WORDS, ITEM_NOUNS
from .words import Phrases, word_set, words_of

_LONGEST_HEADER = 100


class Role(Enum):
    """What a column of a bill holds. Each value is what `inspect` and --column call it."""

    PARENT = "parent"
    COMPONENT = "component"
    LEVEL = "bill_level"
    QUANTITY_PER = "quantity_per"
    TOTAL_QUANTITY = "quantity_for_top"
    BASE = "base_quantity"
    SCRAP = "component_scrap"
    # These five are vague: the other columns decide what they are.
    ITEM = "item"
    NUMBER = "bill number"
    QUANTITY = "quantity"
    BATCH_QUANTITY = "quantity for a batch"
    REFERENCE = "reference"
    TOP = "top item"
    UNIT = "unit"
    BASE_UNIT = "parent's unit"
    YIELD = "component's yield"
    STARTS = "valid from"
    ENDS = "valid to"
    VERSION = "version"
    SITE = "site"
    PRIORITY = "priority"
    DEFAULT = "default"
    ACTIVE = "active"
    STATUS = "status"
    UNUSED = "not in use"
    BILL_TYPE = "kind of bill"
    LINE_TYPE = "kind of line"
    PHANTOM = "phantom"
    FIXED = "fixed quantity"
    DESCRIPTION = "description"
    PRICE = "unit_cost"


# The roles that --column can name.
BILL_ROLES = {
    Role.PARENT.value: "In a bill of materials, the item that is made.",
    Role.COMPONENT.value: "In a bill, the item that goes into the parent. With none, no table is read as a bill.",
    Role.LEVEL.value: "In a bill with no parent column, how deep the row is: 0, .1, ..2 or 1.2.1.",
    Role.QUANTITY_PER.value: "How much of the component its own parent takes.",
    Role.TOTAL_QUANTITY.value: "In a bill with levels, how much of the component the top item takes.",
    Role.BASE.value: "How many of the parent a bill's quantities make.",
    Role.SCRAP.value: "The share of a component that is needed on top of its quantity.",
}

_BILLS = """bom, bill material, bill, recipe, formula, stuckliste, rezept, rezeptur, nomenclature, recette, formule,
    receta, lista materiales, escandallo, ldm, receita, lista materiais, ficha tecnica, distinta base, distinta,
    ricetta, stuklijst, recept, receptura"""
# These name an item, and may stand with "item", "code" or their like.
_OF_CODES = {
    Role.PARENT: """parent, assembly, assy, header, father, used, goes into, where used, made, output, manufactured,
        produced, compose, pere, assemblage, ensemble, baugruppe, kopf, kopfmaterial, kopfartikel, oberteil, vater,
        ubergeordnet, ubergeordneter, ubergeordnetes, elternteil, elternartikel, hauptartikel, padre, conjunto,
        ensamble, pai, assieme, composto, compuesto, ouder, hoofdartikel, kit, bundle""",
    Role.TOP: """finished, fg, end, top, top level, final, fini, erzeugnis, endprodukt, fertigprodukt, fertigartikel,
        fertigerzeugnis, terminado, acabado, finito, eindproduct""",
    Role.COMPONENT: """component, comp, child, ingredient, raw, rm, input, member, idnrk, composant, enfant, fils,
        matiere, matiere premiere, komponente, komponenten, komponentennummer, stucklistenkomponente, bestandteil,
        bauteil, einzelteil, unterteil, zutat, zutaten, rohstoff, componente, componenti, hijo, ingrediente, insumo,
        materia prima, filho, figlio, onderdeel, grondstof, skladnik, komponent, consumed""",
    Role.NUMBER: f"{_BILLS}, production bom, prod bom, stlnr, fertigungsstucklistennr, stucklistennummer",
}
_OF_THE_REST = {
    Role.LEVEL: """level, lvl, lev, lv, explosion level, indent, indent level, indenture, depth, structure level,
        outline, stufe, ebene, auflosungsstufe, baustufe, stucklistenstufe, niveau, nivel, livello""",
    Role.QUANTITY_PER: """quantity per, per, quantity per unit, quantity per parent, quantity per assembly, unit per,
        quantity per assy, quantity per item, quantity per product, quantity per piece, quantity per kit, usage per,
        usage per unit, usage per parent, unit per parent, unit per assembly, amount per unit, qpa, quantity each,
        per unit, consumption per unit, quantity required per unit, quantity per parent unit, coefficient, coeficiente,
        coefficiente, einsatzmenge, komponentenmenge, quantity per stuck, quantity lien, quantity impiego, dosage""",
    Role.TOTAL_QUANTITY: """total quantity, extended quantity, ext quantity, cumulative quantity, exploded quantity,
        gesamtmenge, quantity totale, quantity cumulee, quantity cun, quantity kme""",
    Role.BATCH_QUANTITY: "quantity per batch, quantity per lot, amount per batch, quantity per charge",
    Role.QUANTITY: """quantity, amount, usage, usage quantity, quantity required, quantity req, required,
        quantity needed, quantity used, unit quantity, net quantity, product quantity, quantity necessaire,
        quantity requise, mng, anzahl, quantity necesaria, quantity requerida, quantity necessaria, cant, aantal,
        hoeveelheid, ilosc, weight""",
    Role.BASE: """base quantity, base, bmeng, batch size, batch quantity, batch, lot size, output quantity, output,
        makes, yield quantity, quantity produced, quantity made, reference quantity, basismenge, bezugsmenge, ansatz,
        ansatzmenge, quantity produite, quantity producida, quantity produzida, quantity prodotta, taille lot,
        tamano lot, lot base, batch yield, basis quantity""",
    Role.BASE_UNIT: "base unit, base uom, base unit measure, bmein, batch unit, batch uom, output unit, output uom",
    Role.UNIT: """unit, uom, um, u m, unit measure, unit measure code, product unit measure, product uom, meins, me,
        cun, mengeneinheit, unit mesure, udm, unit medida, unit misura, eenheid, product uom id""",
    Role.SCRAP: """scrap, scrap rate, scrap factor, scrap allowance, waste, wastage, loss, shrinkage, ausch, ausschuss,
        komponentenausschuss, verschnitt, schwund, rebut, perte, taux rebut, taux perte, merma, desperdicio, rechazo,
        perda, refugo, scarto, sfrido, uitval""",
    Role.YIELD: "yield, ausbeute, rendement, rendimiento, rendimento, resa",
    Role.STARTS: """valid from, from, from date, start, start date, starting date, effective, effective from,
        date start, effective date, effective start date, valid from date, datuv, gultig ab, gultig von, startdatum,
        date debut, debut, debut validite, valide partir, valido desde, vigente desde, desde, fecha inicio,
        fecha inicial, data inicio, valido dal, data inizio, inizio validita, geldig vanaf""",
    Role.ENDS: """valid, valid until, valid thru, until, end, end date, ending date, effective until,
        effective end date, valid date, obsolete date, expiry date, expiration date, expires, datub, gultig bis,
        enddatum, date fin, fin, fin validite, valide jusqu au, valido hasta, vigente hasta, hasta, fecha fin,
        fecha final, data fim, valido ate, valido per, data fine, fine validita, geldig tot""",
    Role.VERSION: """version, version code, version no, revision, rev, revision name, variant, variante, versao,
        versione, versionscode, stlan, production version""",
    Role.PRIORITY: "alternative, alternative no, alt, stlal, alternativa, stucklistenalternative, priority",
    Role.SITE: "plant, werks, werk, site, company, usine, planta, centro, stabilimento",
    Role.REFERENCE: "id, reference, external id",
    Role.DEFAULT: """default, is default, master default, primary, preferred, standard, per defaut, predeterminada,
        predeterminado, per defecto, padrao, predefinita""",
    Role.ACTIVE: "active, is active, current, aktiv, actif, activo, activa, ativo, attivo, attiva",
    Role.STATUS: "status, state, version status, statut, etat, estado, stato, docstatus",
    Role.UNUSED: "inactive, is inactive, deleted, deletion indicator, lkenz, loekz, substitute, is substitute",
    Role.LINE_TYPE: """type, item type, item source, item category, supply type, procurement type, postp, art, typ,
        positionstyp, tipo""",
    Role.PHANTOM: """phantom, is phantom, phantom item, is phantom item, phantom assembly, dumps, dummy, dummybaugruppe,
        fantome, fantasma, is kit""",
    Role.FIXED: """fixed, fixed quantity, fmeng, is fixed, feste quantity, fixe quantity, fixmenge, quantity fija,
        quantity fixa, quantity fissa""",
    Role.DESCRIPTION: """description, name, item name, item description, part name, part description,
        object description, material description, ojtxp, designation, libelle, bezeichnung, objektkurztext, descripcion,
        nombre, descricao, nome, descrizione, omschrijving""",
    Role.PRICE: """unit cost, unit price, price, rate, cost per unit, price per unit, cost each, standard cost,
        prix unit, preis, stuckpreis, einzelpreis, precio unit, preco unit, prezzo unit""",
}
_CODES = {role: Phrases(listed).word_sets for role, listed in _OF_CODES.items()}
_REST = {words: role for role, listed in _OF_THE_REST.items() for words in Phrases(listed).word_sets}
_NOUNS = word_set(f"{ITEM_NOUNS} good matnr artikelnummer artikelnr materialnummer teilenummer teil materiale")
_OF_A_CODE = word_set(f"{CODE_WORDS} variant template tmpl")
_OF_A_BILL = word_set("bom recipe stuckliste nomenclature ldm receta distinta")
_OF_A_PARENT = word_set("parent assembly header finished fg padre pai compose")
_OF_A_LINE = word_set("component comp child ingredient line composant komponente komponenten componente")
# Odoo writes "BoM Lines/Quantity", and ERPNext "Qty (Items)".
_NESTED = re.compile(
    r"(?i)^(?:bom[ _]lines?(?:_ids)?|components?|lignes de nomenclature|stücklistenpositionen|l[ií]neas de [^/]+)/"
    r"|\((?:items|bom item)\)$"
)
_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
_FOR_SO_MANY = re.compile(r"(?i)(?:\b(?:per|for|pour|par|pro|je|por)\b|/)\s*(10+)\b\s*([^\W\d]*)")

CAPTIONS = Phrases(_BILLS).word_sets - {frozenset(words_of("bill"))} | {frozenset(words_of("bill material"))}
# Headers that are per cent without saying so.
IN_PER_CENT = Phrases("ausch")
# Headers of a quantity that SAP's CS12 has multiplied down. Other reports use them for the quantity per parent.
MAY_BE_TOTAL = Phrases("comp quantity cun, component quantity cun, quantity cun, quantity kme")
# A column so headed holds the levels if its cells are outline numbers.
POSITIONS = Phrases("item, item no, no, pos, position, wbs, line, line no")
YES = word_set("x y yes true 1 ja j wahr oui o vrai si s sim verdadero verdadeiro vero default standard")
KITS = word_set("kit phantom bundle dummy fantome fantasma bausatz dummybaugruppe")
NESTED_BILLS = Phrases("production bom, bom, fertigungsstuckliste, nomenclature production")
NOT_MATERIAL = Phrases(
    """resource, labour, labor, operation, service, text, comment, document, overhead, work center, machine center,
    ressource, recurso, risorsa, t, d"""
)
BY_PRODUCTS = Phrases("by product, co product, nebenprodukt, kuppelprodukt, sous produit, subproducto, sottoprodotto")
NOT_IN_USE = Phrases(
    """closed, under development, new, draft, inactive, obsolete, cancelled, canceled, archived, expired, superseded,
    inaktiv, entwurf, geschlossen, entwicklung, inactif, brouillon, inactivo, borrador, obsoleto, inativo, bozza"""
)


def is_of_a_line(header: str) -> bool:
    """Whether the header says that its column is about the component, and not about the whole bill."""
    return bool(_NESTED.search(header)) or not _OF_A_LINE.isdisjoint(words_of(header[:_LONGEST_HEADER]))


def unit_in(header: str) -> str:
    """The unit in a header such as "Quantity (kg)", or ""."""
    texts = _BRACKETS.findall(_FOR_SO_MANY.sub("", header))
    return next((text.strip() for text in texts if size_of(text)), "")


def base_in(header: str) -> tuple[float, str]:
    """How much of the parent a header's quantities are for: 100 and "kg" for "Quantity per 100 kg"."""
    match = _FOR_SO_MANY.search(header)
    return (float(match[1]), match[2] if size_of(match[2]) else "") if match else (1, "")


@functools.lru_cache(maxsize=4096)
def role_of(header: str) -> Role | None:
    """What a column with this header would be in a bill, or None."""
    if len(header) > _LONGEST_HEADER:
        return None
    # As words, "Valid to" and "Valid" are the same.
    if header.casefold() == "valid":
        return Role.ACTIVE
    plain = _FOR_SO_MANY.sub("per", _NESTED.sub("", header))
    plain = _BRACKETS.sub(lambda match: "" if size_of(match[1]) else match[0], plain)
    words = frozenset(words_of(plain)) - {"(", ")"}
    role = _role_of_codes(words) if words not in _REST else None
    if role is Role.ITEM and _NESTED.search(header):
        return Role.COMPONENT
    return role or _other_role(words)


def _role_of_codes(words: frozenset[str]) -> Role | None:
    rest = words - _NOUNS - _OF_A_CODE
    if not rest or (words & _NOUNS and rest <= _OF_A_BILL):
        return Role.ITEM if words & _NOUNS or words == {"no"} or words == {"nr"} or words == {"code"} else None
    spellings = (rest, rest - _OF_A_BILL, words - _OF_A_CODE)
    return next((role for each in spellings for role, known in _CODES.items() if each in known), None)


def _other_role(words: frozenset[str]) -> Role | None:
    bare = words - _OF_A_BILL - _OF_A_LINE
    if (role := _REST.get(bare - {"percent"})) in (Role.SCRAP, Role.YIELD):
        return role
    role = _REST.get(words) or _REST.get(bare)
    if role is None:
        of_the_parent = _REST.get(bare - _OF_A_PARENT) if bare & _OF_A_PARENT else None
        return {Role.QUANTITY: Role.BASE, Role.UNIT: Role.BASE_UNIT, Role.LINE_TYPE: Role.BILL_TYPE}.get(
            of_the_parent or Role.ITEM
        )
    is_of_the_bill = words & _OF_A_BILL and not words & _OF_A_LINE
    return Role.BILL_TYPE if role is Role.LINE_TYPE and is_of_the_bill else role


def names_a_bill(header: str) -> bool:
    """Whether the header holds a word for a bill, as "BOM Quantity" does."""
    return not _OF_A_BILL.isdisjoint(words_of(header[:_LONGEST_HEADER]))
