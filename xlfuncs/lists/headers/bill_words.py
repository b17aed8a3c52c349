"""The roles of a bill's columns, their headers, and the words in its cells."""

from enum import Enum

from .words import Phrases, word_set, words_of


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
HEADERS_OF_CODES = {
    Role.PARENT: """parent, assembly, sub assembly, assy, nadrzedny, header, father, used, goes into, where used, made,
        output, manufactured, produced, compose, pere, assemblage, ensemble, baugruppe, kopf, kopfmaterial, kopfartikel,
        oberteil, vater, ubergeordnet, ubergeordneter, ubergeordnetes, elternteil, elternartikel, hauptartikel, padre,
        conjunto, ensamble, pai, assieme, composto, compuesto, ouder, hoofdartikel, kit, bundle""",
    Role.TOP: """finished, fg, end, top, top level, final, fini, erzeugnis, endprodukt, fertigprodukt, fertigartikel,
        fertigerzeugnis, terminado, acabado, finito, eindproduct""",
    Role.COMPONENT: """component, comp, child, uses, constituent, ingredient, raw, rm, input, member, idnrk, composant,
        enfant, fils, matiere, matiere premiere, komponente, komponenten, komponentennummer, stucklistenkomponente,
        bestandteil, bauteil, einzelteil, unterteil, zutat, zutaten, rohstoff, componente, componenti, hijo,
        ingrediente, insumo, materia prima, filho, figlio, onderdeel, grondstof, skladnik, komponent, consumed""",
    Role.NUMBER: f"{_BILLS}, production bom, prod bom, stlnr, fertigungsstucklistennr, stucklistennummer",
}
OTHER_HEADERS = {
    Role.LEVEL: """level, lvl, lev, lv, explosion level, indent, indent level, indenture, depth, structure level,
        outline, stufe, ebene, auflosungsstufe, baustufe, stucklistenstufe, niveau, nivel, livello""",
    Role.QUANTITY_PER: """quantity per, per, factor, quantity kit, quantity needed per unit, quantity used per unit,
        units per product, quantity per unit, quantity per parent, quantity per assembly, unit per, quantity per assy,
        quantity per item, quantity per product, quantity per piece, quantity per kit, usage per, usage per unit,
        usage per parent, unit per parent, unit per assembly, amount per unit, qpa, quantity each, per unit,
        consumption per unit, quantity required per unit, quantity per parent unit, coefficient, coeficiente,
        coefficiente, einsatzmenge, komponentenmenge, quantity per stuck, quantity lien, quantity impiego, dosage""",
    Role.TOTAL_QUANTITY: """total quantity, extended quantity, ext quantity, cumulative quantity, exploded quantity,
        gesamtmenge, quantity totale, quantity cumulee, quantity cun, quantity kme""",
    Role.BATCH_QUANTITY: "quantity per batch, quantity per lot, amount per batch, quantity per charge",
    Role.QUANTITY: """quantity, consumption, gross quantity, verbrauch, consommation, consumo, amount, usage,
        usage quantity, quantity required, quantity req, required, quantity needed, quantity used, unit quantity,
        net quantity, product quantity, quantity necessaire, quantity requise, mng, anzahl, quantity necesaria,
        quantity requerida, quantity necessaria, cant, aantal, hoeveelheid, ilosc, weight""",
    Role.BASE: """base quantity, serves, servings, portions, base, bmeng, batch size, batch quantity, lot size,
        output quantity, output, makes, yield quantity, quantity produced, quantity made, reference quantity,
        basismenge, bezugsmenge, ansatz, ansatzmenge, quantity produite, quantity producida, quantity produzida,
        quantity prodotta, taille lot, tamano lot, lot base, batch yield, basis quantity""",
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

CAPTIONS = Phrases(_BILLS).word_sets - {frozenset(words_of("bill"))} | {frozenset(words_of("bill material"))}
# Headers that are per cent without saying so.
IN_PER_CENT = Phrases("ausch")
# Headers of a quantity that SAP's CS12 has multiplied down. Other reports use them for the quantity per parent.
MAY_BE_TOTAL = Phrases("comp quantity cun, component quantity cun, quantity cun, quantity kme")
# A column so headed holds the levels if its cells are outline numbers.
POSITIONS = Phrases("item, item no, no, pos, position, wbs, line, line no")
# With one of these, a quantity's header says that it is for one of the parent.
FOR_ONE = word_set("unit piece item each stuck")
# An unknown header with one of these words may have the role, which would change the need.
HINTS = {
    Role.BASE: word_set("batch base basis output produced makes ansatz charge"),
    Role.SCRAP: word_set("scrap waste wastage loss yield ausschuss verlust rebut perte merma perda scarto"),
    Role.ENDS: word_set("valid validity effective effectivity expiry until gultig validite vigencia validade"),
}
REVISIONS = Phrases("revision, rev")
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
