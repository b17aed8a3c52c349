"""Every field that a list may hold, with its header phrases and its unit rule. Each is declared once, here.

Case, accents, plurals, word order and small words such as "of" do not count, so each phrase is listed once.
A phrase may end with a period in square brackets, where a system's field always has that unit.
"""

import math
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import Any

from ...model import fields as model
from ...model.fields import Domain, Field
from . import vocabulary

# Columns that shape a table, and are no input of the model.
ITEM, DATE, PRICE_UNIT, DESCRIPTION, UNIT = "item", "date", "price_unit", "description", "unit"
STATUS, EXPIRY_DATE, REPLACED_BY, REPLACES, IGNORED = "status", "expiry_date", "replaced_by", "replaces", "ignore"
RECEIVED, ORDER_DATE, RECEIPT_DATE, RETIRED_ON = "received", "order_date", "receipt_date", "discontinued_on"
SHAPING_ROLES = {
    ITEM: "The item's code.",
    DESCRIPTION: "What the item is, shown beside its code.",
    DATE: "The date or period of each row of a history.",
    UNIT: "The unit that a row's quantity is in, such as EA or kg.",
    PRICE_UNIT: "How many units the price is for.",
    STATUS: "Whether the item is discontinued, the stock is blocked, or the order is closed.",
    RETIRED_ON: "The day from which the item is not to be ordered.",
    EXPIRY_DATE: "The last day on which the row's stock may be used.",
    REPLACED_BY: "The code of the item that takes over this one's demand and stock.",
    REPLACES: "The code of the item whose demand and stock this one takes over.",
    RECEIVED: "How much of a purchase order has come.",
    ORDER_DATE: "The day on which a purchase order was placed.",
    RECEIPT_DATE: "The day on which a purchase order came.",
    IGNORED: "A column that is not to be used, or warned of.",
}


class Time(Enum):
    """How a field depends on the unit of time."""

    # An amount per unit of time, such as demand.
    RATE = auto()
    # A length of time that runs on every day of the calendar.
    AGE = auto()
    # A length of time in working days or hours, where those are given. Its unit is never guessed.
    WORK = auto()
    # A standard deviation, which grows with the square root of the time.
    DEVIATION = auto()


@dataclass(frozen=True, eq=False)
class ListField:
    """How one field is recognised in a list, and how its cells are read.

    `phrases`, `weak`, `system` and `last` list whole headers, with commas between them. Where several columns match,
    they win in that order. `hints`, `symbols`, `trailing`, `allowed` and `goes_with` list single words, with spaces
    between them.
    """

    # The model's declaration of the field: its name, unit, range and default.
    spec: Field
    # A header matches if it holds a phrase, and each other word is a unit, a filler or in `allowed`.
    phrases: str
    # Phrases that often mean something else, such as a bare "Cost". They give way to a match of `phrases`.
    weak: str = ""
    # Names from ERP systems, such as SAP's "STPRS", best first. A fault under one is only a note, unless the field is
    # required.
    system: str = ""
    # Phrases of last resort, such as "Price", which may be a selling price and not a cost.
    last: str = ""
    # Words too vague to match. With a period, as in "Output per day", the column is not read, but a note suggests it.
    hints: str = ""
    # Textbook symbols that are a header on their own, such as "D" for demand.
    symbols: str = ""
    # Symbols that count only beside a phrase, such as the "A" of "Setup cost (A)".
    trailing: str = ""
    # Further words that change nothing in this field's header, such as "customer" in "Customer demand".
    allowed: str = ""
    time: Time | None = None
    # Whether its header may name a currency, and whether it may say %.
    money: bool = False
    share: bool = False
    # The field that this is another way to give: horizon_years stands for horizon_rate.
    stands_for: str = ""
    # The value to take if the list has no such column, and its wording for Assumptions: (1.0, "100%") for a yield.
    # A blank cell in a column that is there does not get this value.
    without: tuple[float, str] | None = None
    # Whether 0 means that there is no limit, as exports write it.
    zero_is_none: bool = False
    # Whether its cells are names that group items, such as a line or a supplier, and not numbers.
    is_name: bool = False
    # Whether it is summed over an item's rows. Any other field must be the same in all of them.
    adds_up: bool = False
    # Whether several columns for it are parts of one total, and not rivals.
    sums_columns: bool = False
    # It never decides whether an item is planned: a fault in it is a note, unless a setting asks for it.
    # Set it on every new field, so that a list which an earlier version of xlfuncs planned is still planned.
    extra: bool = False
    # It means nothing without one of these other fields, so it is not read without one.
    goes_with: str = ""
    # It is looked for last, among the columns left over, so its header has no say in what a table is.
    is_left_over: bool = False

    @property
    def name(self) -> str:
        """The field's name, as in --set and --column."""
        return self.spec.name

    @property
    def required(self) -> bool:
        """Whether no item can be planned without this field."""
        return not self.spec.optional and self.without is None and not self.extra


_LOT_WORDS = f"{vocabulary.RUNS} size quantity taille tamano tamanho dimensione"
_OF_UNIT_COST = "cost price value item purchase material prix valeur precio valor wert preis preco prezzo valore"

_OF_A_SUPPLIER = "supplier vendor purchase purchasing replenishment procurement delivery"
_DEVIATION = """sd, std, stdev, stddev, std dev, st dev, std deviation, standard deviation, deviation, sigma,
    ecart type, standardabweichung, desviacion, desviacion estandar, desvio padrao, deviazione standard"""
MOST_BREAKS = 12


def _deviations(*subjects: str) -> str:
    """The phrases for the standard deviation of each subject: "demand sd, demand std", and so on."""
    return ", ".join(f"{subject} {deviation}" for subject in subjects for deviation in _DEVIATION.split(","))


def _left_over(spec: Field, phrases: str, **rest: Any) -> ListField:
    """An `extra` field that is looked for only among the columns that no other field has taken."""
    return ListField(spec, phrases, extra=True, is_left_over=True, **rest)


# Item codes first: where a list has several of these columns, the earliest phrase names the item.
ITEM_PHRASES = """item, sku, item code, item id, item no, item number, part no, part number, part, part id, part code,
    product id, product code, product no, product number, stock code, sku id, sku code, material no, material number,
    material code, matnr, default code, internal reference, item name per number, article no, article number, reference,
    ref, code article, code produit, artikelnummer, artikelnr, artikel nr, materialnummer, teilenummer, sachnummer,
    codigo, referencia, codigo articulo, codigo producto, codigo produto, codigo item, codigo artigo, codice,
    codice articolo, codice prodotto, product, article, produit, artikel, produkt, articulo, producto, produto, artigo,
    articolo, prodotto, code, id, item name, product name, part name, name, material, component, designation, libelle,
    nom, bezeichnung, nombre, nome, description, item description, product description, descripcion, descricao,
    descrizione, scenario, product variant, product per service,
    lineitem sku, lineitem name, display name, material description, maktx, no, internal id"""
# A header made of one word from each of these, and perhaps more of the second, is a code too: "Item Ref no", "Art.-Nr."
ITEM_NOUNS = """item product part material article art sku stock goods artikel produkt produit articulo producto produto
    artigo articolo prodotto"""
CODE_WORDS = "no nr number ref reference code cod id key sku codigo codice nummer numero"
DESCRIPTION_PHRASES = """description, item description, product description, material description, part description,
    item name, product name, part name, name, display name, maktx, designation, libelle, nom, bezeichnung,
    artikelbezeichnung, materialkurztext, nombre, nome, descripcion, descricao, descrizione, omschrijving"""
# Here the order of the words counts, since "Unit price" and "Base price" are prices.
PRICE_UNIT_PHRASES = """peinh, per, pe, price unit, cost unit, preiseinheit, price base, price basis, price quantity,
    price per, cost per, price basis quantity, price base quantity, price unit quantity, price per quantity,
    pricing unit, per quantity, preisbasis, base prix, base precio, base preco, unite prix, unidad precio,
    unidade preco, unita prezzo"""
# How many units a pack holds, beside the phrases of pack_size. These never round a lot.
PACK_CONTENT_PHRASES = """ve, unit per pack, unit per case, unit per box, unit per carton, quantity per pack,
    quantity per case, quantity per box, pcs per pack, pcs per box, piece per pack, piece per box, stk per ve,
    stuck per ve, ve stk, ve stuck, inhalt, conversion factor, unit per caja, unit per caixa, unit per colis"""
UNIT_PHRASES = """unit, uom, um, u m, u per m, unit measure, unit measure code, measure unit, base unit, base uom,
    base unit measure, stock uom, stock unit, inventory uom, product uom, product uom id, unit entry, entry unit,
    meins, erfme, me, bme, bun, eun, mengeneinheit, basismengeneinheit, unite mesure, udm, unidad medida,
    unidade medida, unita misura, eenheid, jednostka, jm, enhet, yksikko, birim, satuan, единица, ед изм, 单位, 単位"""
PURCHASE_UNIT_PHRASES = """purchase uom, purchase unit, purchase unit measure, purch unit measure, purchasing uom,
    purchasing unit, buying uom, buy uom, buy unit, order uom, order unit, supplier uom, uom po id, bstme,
    bestelleinheit, bestellmengeneinheit, einkaufseinheit, unite achat, unidad compra, unidade compra, unita acquisto"""
# Beside a date these are demand. Alone they could be anything.
QUANTITY_PHRASES = """quantity, unit, quantity sold, quantity shipped, quantity invoiced, quantity delivered,
    quantity issued, quantity used, quantity consumed, quantity ordered, order quantity, unit shipped, unit ordered,
    stock quantity, product uom quantity, quantity done, volume, shipped, sold, issued, quantity vendue,
    quantity vendida, quantity venduta, absatzmenge, fkimg, kwmeng, quantity entry, quantity un entry, quantity une,
    erfmg, quantity erfassungsme, quantity erfassme, quantity per stock uom, quantity as per stock uom, quantity out,
    out quantity, issue quantity, sales quantity, movement quantity, transaction quantity, quantity change,
    verbrauchsmenge, verkaufsmenge, aantal, hoeveelheid, ilosc, antal, maara, miktar, adet, mnozstvi, jumlah,
    количество, 数量, out, outward, outward quantity, abgang, quantity abgang, salida, quantity salida, sortie,
    quantity sortie, saida, quantity saida, uscita, scarico, tran quantity, trans quantity, lineitem quantity,
    line quantity, billed quantity, net quantity sold, item quantity, sold quantity"""
# Where a row has two quantities, one with such a word in its header may be the other, converted to the stock's unit.
STOCK_UNIT_WORDS = "stock base inventory basis bme"

_DECLARED = (
    ListField(
        model.SETUP_COST,
        """setup cost, set up cost, order cost, ordering cost, reorder cost, changeover cost, change over cost,
        fixed order cost, fixed ordering cost, fixed setup cost, setup ordering cost, setup order cost,
        cost placing order, order placement cost, cout commande, cout passation, cout passation commande,
        cout lancement, cout reglage, cout mise route, cout changement serie, rust cost, bestell cost, bestellfix cost,
        fixe bestell cost, auflage cost, umrust cost, coste pedido, coste preparacion, coste ordenar, coste orden,
        coste pedir, coste lanzamiento, coste emision, coste cambio, custo encomenda, custo preparacao, custo emissao,
        costo ordine, costo ordinazione, costo emissione, costo attrezzaggio, costo riordino""",
        system="losfx, lot size independent cost",
        symbols="s k", trailing="a o co cs", allowed=f"{vocabulary.RUNS} fixed fixe fijo fixo fisso", money=True,
    ),
    ListField(
        model.PRODUCTION_RATE,
        """production rate, unit produced, production, production capacity, capacity, output rate, run rate,
        manufacturing rate, replenishment rate, prod rate, cadence, cadence production, taux production, capacite,
        capacite production, produktionsrate, produktion, produktionskapazitat, kapazitat, fertigungsrate,
        produktionsgeschwindigkeit, produktionsleistung, tasa produccion, produccion, capacidad, capacidad produccion,
        ritmo produccion, taxa producao, producao, capacidade, capacidade producao, tasso produzione, produzione,
        capacita, capacita produttiva, ritmo produzione""",
        hints="output throughput speed ausbringung leistung debit",
        symbols="p", allowed="quantity max", time=Time.RATE, without=(math.inf, "instant, as for a bought item"),
    ),
    ListField(
        model.DEMAND_RATE,
        """demand, demand rate, usage, usage rate, consumption, requirement, unit sold, sales, sales volume, demande,
        taux demande, consommation, besoin, ventes, bedarf, bedarfsmenge, bedarfsrate, nachfrage, verbrauch, absatz,
        demanda, tasa demanda, consumo, ventas, procura, vendas, domanda, fabbisogno, consumi, vendite""",
        symbols="d", allowed="total quantity volume customer", time=Time.RATE, adds_up=True,
    ),
    ListField(
        model.UNIT_COST,
        """unit cost, material cost, raw material cost, purchase cost, purchasing cost, purchase price, material price,
        raw material price, item cost, product cost, standard cost, std cost, cost price, piece cost, cout achat,
        prix achat, cout matiere, cout matiere premiere, prix matiere, stuck cost, einkaufspreis, einstandspreis,
        materialpreis, coste compra, precio compra, coste materia prima, coste adquisicion, preco compra, preco custo,
        custo aquisicao, prezzo acquisto, costo acquisto""",
        weak="cost",
        system="""cogs, cost goods sold, cost goods, landed cost, standard price, stprs, standardpreis, prix standard,
        precio estandar, preco padrao, prezzo standard,
        moving price, verpr,
        gleitender preis, prix moyen pondere,
        valuation rate, last direct cost,
        direct cost, last purchase price, last purchase rate, buying price, buy price,
        supplier price, vendor price""",
        last="price, unit price, prix, preis, stuckpreis, precio, preco, prezzo",
        symbols="c", trailing="p v", allowed="raw", money=True, without=(0.0, "not known"),
    ),
    _left_over(
        model.SCRAP_RATE,
        """scrap, scrap factor, assembly scrap, loss, process loss, production loss, yield loss, material loss, waste,
        wastage, spoilage, reject rate, defect rate, ausschuss, ausschussquote, baugruppenausschuss, verschnitt, rebut,
        perte, merma, desperdicio, perda, refugo, scarto, sfrido, uitval""",
        system="ausss", allowed="rate factor taux tasa taxa tasso process production", share=True,
    ),
    ListField(
        model.REUSE_RATE,
        """reuse rate, re use rate, reusable rate, reuse, reusable, reusable share, yield, yield rate, material yield,
        usable share, rendement, taux rendement, rendement matiere, taux reutilisation, ausbeute, materialausbeute,
        wiederverwendungsrate, wiederverwendungsquote, rendimiento, tasa reutilizacion, tasa rendimiento,
        aprovechamiento, rendimento, aproveitamento, taxa reutilizacao, resa, tasso riutilizzo""",
        symbols="α alpha", share=True, without=(1.0, "100%"),
    ),
    ListField(
        model.HORIZON_RATE,
        """horizon rate, obsolescence rate, taux obsolescence, tasa obsolescencia, obsoleszenzrate, taxa obsolescencia,
        tasso obsolescenza""",
        symbols="λ lambda", time=Time.RATE, share=True, without=(0.0, "0, so the product never ends"),
    ),
    ListField(
        model.HORIZON_YEARS,
        """horizon, planning horizon, life, product life, lifetime, product lifetime, life span, lifespan,
        remaining life, product life cycle, duree vie, duree vie produit, lebensdauer, produktlebensdauer,
        planungshorizont, vida, vida producto, horizonte, horizonte planificacion, vida produto, vita prodotto,
        orizzonte""",
        trailing="1 λ", time=Time.AGE, stands_for="horizon_rate",
    ),
    ListField(
        model.DISCOUNT_RATE,
        """discount rate, wacc, cost capital, interest rate, hurdle rate, taux actualisation, taux interet,
        cout capital, cmpc, zinssatz, kalkulationszins, kalkulationszinssatz, diskontsatz, diskontierungssatz,
        abzinsungssatz, kapital cost satz, tasa descuento, tipo descuento, tasa interes, tipo interes, taxa desconto,
        taxa juros, tasso sconto, tasso interesse, tasso attualizzazione, costo capitale""",
        symbols="r", trailing="i", time=Time.RATE, share=True, without=(0.0, "0, so nothing is discounted"),
    ),
    ListField(
        model.HOLDING_COST,
        """holding cost, carrying cost, storage cost, holding, carrying, inventory holding cost,
        inventory carrying cost, stock holding cost, stockholding cost, finished holding cost,
        finished goods holding cost, cout stockage, cout possession, cout possession stock, cout detention, lager cost,
        lagerhaltung cost, coste almacenamiento, coste almacenaje, coste mantenimiento, coste mantener,
        coste mantenimiento inventario, coste mantener inventario, coste posesion, custo estocagem, custo armazenagem,
        custo armazenamento, custo manutencao, custo manutencao estoque, custo manter, custo posse,
        costo mantenimento, costo mantenimento scorte, costo stoccaggio, costo magazzino, costo giacenza""",
        symbols="h", trailing="ch cc", time=Time.RATE, money=True,
    ),
    ListField(
        model.HOLDING_RATE,
        """holding rate, carrying rate, holding cost rate, carrying cost rate, carrying charge,
        inventory carrying rate, inventory holding rate, inventory carrying cost rate, storage rate, taux possession,
        taux stockage, taux detention, taux cout possession, lager cost satz, lagerhaltung cost satz, lagerzinssatz,
        tasa mantenimiento, tasa almacenamiento, tasa posesion, taxa estocagem, taxa armazenagem, taxa manutencao,
        taxa posse, tasso mantenimento, tasso stoccaggio, tasso giacenza""",
        trailing="i h r", allowed=_OF_UNIT_COST, time=Time.RATE, share=True, stands_for="holding_cost",
    ),
    ListField(
        model.RAW_HOLDING_COST,
        """raw holding cost, raw material holding cost, raw carrying cost, raw material carrying cost,
        raw storage cost, raw material storage cost, material holding cost, cout stockage matiere,
        cout stockage matiere premiere, lager cost rohstoff, lager cost rohmaterial, rohstofflager cost,
        coste almacenamiento materia prima, custo estocagem materia prima, costo mantenimento materia prima""",
        symbols="h1", allowed="raw", time=Time.RATE, money=True,
    ),
    ListField(model.ENDING, "ending, ending type, type fin, endeart, tipo final, tipo fim, tipo fine"),
    ListField(
        model.SALVAGE,
        """salvage, salvage rate, salvage share, salvage value, taux recuperation, valeur residuelle, restwert,
        restwertquote, valor residual, valor rescate, valore residuo""",
        trailing="s", allowed=_OF_UNIT_COST, share=True,
    ),
    ListField(
        model.MIN_LOT,
        """min lot, moq, min order, min batch, min run, min quantity, lot mini, min commande, mindestlos,
        mindestlosgrosse, mindestbestellmenge, mindestmenge, min losgrosse, min pedido, min ordine, min encomenda""",
        system="bstmi", allowed=_LOT_WORDS,
    ),
    ListField(
        model.MAX_LOT,
        """max lot, max order, max batch, max run, lot maxi, max commande, hochstlos, hochstlosgrosse,
        hochstbestellmenge, hochstmenge, maximallos, max losgrosse, max pedido, max ordine, max encomenda""",
        system="bstma", allowed=_LOT_WORDS, zero_is_none=True,
    ),
    ListField(
        model.PACK_SIZE,
        """pack size, pack, pack quantity, case pack, case size, order multiple, lot multiple, multiple,
        batch multiple, rounding value, conditionnement, colisage, multiple commande, packungsgrosse,
        verpackungseinheit, gebindegrosse, vpe, rundungswert, multiplo, tamano paquete, tamano envase, tamano empaque,
        tamanho embalagem, quantidade embalagem, quantita confezione""",
        system="bstrf, reorder multiple", allowed=_LOT_WORDS, zero_is_none=True,
    ),
    ListField(
        model.MAX_CYCLE,
        """max cycle, longest cycle, max cycle time, shelf life, max cover, duree conservation, dlc, haltbarkeit,
        mindesthaltbarkeit, caducidad, vida util, prazo validade, durata conservazione""",
        time=Time.AGE, zero_is_none=True,
    ),
    ListField(
        model.CURRENT_LOT,
        """current lot, current batch, current order, current quantity, today lot, existing lot, actual lot,
        lot actuel, quantite commande actuelle, aktuelle losgrosse, aktuelle bestellmenge, lote actual, lote atual,
        lotto attuale""",
        weak="lot size, batch size, order quantity, taille lot, losgrosse, bestellmenge, tamano lote, tamanho lote",
        system="""bstfe, fixed lot size, reorder quantity, re order quantity, warehouse reorder quantity, fix lot size,
        feste losgrosse, fixed order quantity, std lot size, standard lot size""",
        trailing="q", allowed=_LOT_WORDS, zero_is_none=True,
    ),
    *(
        ListField(
            replace(spec, name=f"{spec.name}_{number}", label=f"{spec.label} {number}"),
            first if number == 1 else "", money=spec is model.BREAK_PRICE, share=spec is model.BREAK_DISCOUNT,
            extra=True,
        )
        for number in range(1, MOST_BREAKS + 1)
        for spec, first in (
            (model.BREAK_QUANTITY, "break quantity, price break quantity, discount quantity, "
            "quantity break, staffelmenge"),
            (model.BREAK_PRICE, "break price, discount price, discounted price, staffelpreis"),
            (model.BREAK_DISCOUNT, ""),
        )
    ),
    ListField(model.BREAK_KIND, "break kind, break type, discount type, discount kind", extra=True),
    ListField(
        model.LEAD_TIME,
        """lead time, leadtime, delivery time, delai, delai livraison, delai approvisionnement, lieferzeit,
        wiederbeschaffungszeit, plazo entrega, tiempo entrega, prazo entrega, tempo reposicao, tempo consegna,
        tempo approvvigionamento, mfg lead time, manufacturing lead time, production lead time""",
        system="plifz [day], planned deliv time [day], planned delivery time [day], lead time calculation, lt",
        trailing="l lt", allowed=_OF_A_SUPPLIER, time=Time.WORK, extra=True,
    ),
    _left_over(
        model.ADDED_LEAD_TIME,
        """safety lead time, security lead time, safety time [day], lead time buffer, buffer lead time, buffer time,
        buffer day [day], handling time, inbound whse handling time, inbound warehouse handling time,
        gr processing time [day], goods receipt processing time [day], receiving time, receiving lead time,
        receipt processing time, put away time, putaway time, dock to stock, dock to stock time, inspection time,
        inspection lead time, qc time, qc lead time, quality inspection time, quarantine time, webaz [day], shzet [day],
        we bearbeitungszeit [day], wareneingangsbearbeitungszeit [day], sicherheitszeit [day], delai securite,
        delai reception, plazo seguridad, tiempo seguridad, tempo seguranca, tempo sicurezza""",
        allowed="inbound purchase", time=Time.WORK, sums_columns=True,
    ),
    ListField(
        model.LEAD_TIME_SD, _deviations("lead time", "lt", "delai", "lieferzeit", "plazo entrega", "prazo entrega"),
        allowed=_OF_A_SUPPLIER, time=Time.WORK, extra=True, goes_with="lead_time",
    ),
    ListField(
        model.DEMAND_SD, _deviations("demand", "usage", "sales", "demande", "bedarf", "demanda", "domanda", "consumo"),
        weak=f"{_DEVIATION}, σ", trailing="σ d", time=Time.DEVIATION, extra=True, goes_with="lead_time",
    ),
    ListField(
        model.SERVICE_LEVEL,
        """service level, cycle service level, csl, taux service, niveau service, servicegrad, lieferbereitschaft,
        nivel servicio, nivel servico, livello servizio""",
        system="lgrad", allowed="target desired", share=True, extra=True,
    ),
    ListField(model.FILL_RATE, "fill rate, fillrate", allowed="target desired", share=True, extra=True),
    ListField(
        replace(
            model.ON_HAND, domain=Domain("of units", -1e15, includes_low=True),
            help="Finished units in stock now. Below 0, it is demand that waits.",
        ),
        """on hand, stock on hand, inventory on hand, current stock, current inventory, opening stock,
        opening inventory, initial stock, initial inventory, stock actuel, lagerbestand, stock actual, estoque atual""",
        weak="stock, inventory, stock level, inventory level, bestand, existencias, estoque, giacenza",
        system="labst, unrestricted, quantity available, actual quantity",
        allowed="quantity", adds_up=True, extra=True,
    ),
    ListField(
        model.ON_ORDER,
        "on order, open order, open po, in transit, en commande, bestellbestand, en pedido, in ordine",
        system="quantity on purch order, incoming quantity", allowed="quantity stock", adds_up=True, extra=True,
    ),
    ListField(
        model.BACKORDER_COST, "backorder cost, back order cost, backlog cost",
        trailing="b", time=Time.RATE, money=True, extra=True,
    ),
    ListField(model.END_YEARS, "known end, time known end", time=Time.AGE, extra=True),
    ListField(
        model.UNIT_SPACE, "space, storage space, unit volume, cube, footprint, platzbedarf",
        allowed="m2 m3 sq sqm sqft ft ft2 ft3 cu cubic square required", extra=True,
    ),
    ListField(
        model.LINE,
        """line, production line, machine, work center, work centre, workstation, ligne, linie, maschine, arbeitsplatz,
        linea, maquina, linha, macchina""",
        weak="resource", system="arbpl", allowed="name no code id", is_name=True, extra=True,
        goes_with="production_rate",
    ),
    ListField(
        model.SETUP_TIME,
        """setup time, set up time, changeover time, change over time, rustzeit, temps reglage, tiempo preparacion,
        tempo setup, tempo preparacao, tempo attrezzaggio""",
        system="""setup hours [hour], set up hours [hour], changeover hours [hour],
        setup hrs [hour], changeover hrs [hour]""",
        allowed=vocabulary.RUNS, time=Time.WORK, extra=True, goes_with="line",
    ),
    ListField(
        model.JOINT_ORDER_COST,
        "joint ordering cost, joint setup cost, joint cost, major setup cost, major order cost, shared order cost",
        allowed=vocabulary.RUNS, money=True, extra=True,
    ),
    _left_over(
        model.MIN_ORDER_VALUE,
        """min order value, min order amount, min purchase value, min purchase amount, min po value, min spend, mov,
        min order $, min order €, min order £, montant min commande, valeur min commande, mindestbestellwert,
        mindestauftragswert, importe min pedido, valor min pedido, valor min encomenda, importo min ordine,
        valore min ordine""",
        allowed="supplier vendor", money=True,
    ),
    ListField(
        model.SUPPLIER, "supplier, vendor, fournisseur, lieferant, proveedor, fornecedor, fornitore",
        system="lifnr, preferred vendor, default supplier", allowed="name no code id", is_name=True, extra=True,
        goes_with="joint_order_cost min_order_value on_hand",
    ),
    _left_over(
        model.RESERVED,
        """reserved, allocated, committed, réservé, réservée, reserviert,
        reservierter bestand, reservierte quantity, reservado, reservada, comprometido, comprometida, empenhado,
        riservato, riservata, impegnato, impegnata""",
        system="quantity on sales order, outgoing quantity", allowed="quantity stock inventory", adds_up=True,
    ),
    _left_over(
        model.BLOCKED_STOCK,
        """blocked, quarantine, quarantined, on hold, held, qc hold, quality hold, quality inspection, in quality insp,
        inspection stock, inspection quantity, restricted use, restricted, damaged, expired, unusable, speme, insme,
        einme, gesperrt, gesperrter bestand, sperrbestand, qualitatsprufung, bloqué, quarantaine, bloqueado, cuarentena,
        quarentena, bloccato""",
        allowed="quantity stock inventory", adds_up=True, sums_columns=True, goes_with="on_hand",
    ),
    _left_over(
        model.DUE_DATE,
        """due date, due, eta, arrival date, arrival, expected receipt date, expected delivery date, expected date,
        date livraison prevue, date reception prevue, date echeance, liefertermin, falligkeitsdatum, fecha llegada,
        fecha entrega prevista, data chegada, data entrega prevista, data arrivo, data consegna prevista""",
        weak="""delivery date, promised date, date livraison, lieferdatum, fecha entrega, data entrega,
        data consegna, confirmed delivery date, deliv date, need by date, previsao entrega""",
        system="eindt, schedule date, scheduled date, date planned, required by",
        allowed="po order purchase next open on",
    ),
    _left_over(
        model.SAFETY_STOCK,
        """safety stock, buffer stock, safety inventory, stock securite, sicherheitsbestand, stock seguridad,
        inventario seguridad, estoque seguranca, stock seguranca, scorta sicurezza""",
        system="eisbe, safety stock level, safety stk", allowed="quantity current level", trailing="ss", adds_up=True,
    ),
    _left_over(
        model.SAFETY_FACTOR,
        """z score, z value, z factor, service factor, facteur securite, coefficient securite, sicherheitsfaktor,
        factor seguridad, fator seguranca, fattore sicurezza""",
        weak="z", trailing="z k",
    ),
    _left_over(
        model.CURRENT_REORDER_POINT,
        """current reorder level, current rop, existing reorder point, point commande actuel, aktueller meldebestand,
        punto pedido actual, ponto pedido atual, punto riordino attuale""",
        weak="""reorder point, re order point, reorder level, re order level, order point, rop, reorder pt,
        point commande, seuil reapprovisionnement, meldebestand, bestellpunkt, punto pedido, punto reorden,
        ponto pedido, ponto encomenda, ponto reposicao, punto riordino, livello riordino""",
        system="""minbe, warehouse reorder level, product min quantity, min stock, min stock level, min inventory,
        min level, stock mini, mindestbestand, min estoque, min scorta""",
        allowed="quantity", trailing="rop r s", adds_up=True,
    ),
    _left_over(
        model.REVIEW_PERIOD,
        """review period, review interval, review cycle, review time, periode revision, periode revue,
        uberprufungsintervall, dispositionsrhythmus, periodo revision, periodo revisao, periodo revisione,
        intervallo revisione""",
        trailing="r", time=Time.WORK, goes_with="lead_time",
    ),
)  # fmt: skip

LIST_FIELDS = {declared.name: declared for declared in _DECLARED}
# The fields that are read, in order. A later one may depend on an earlier one.
TARGETS = {name: declared for name, declared in LIST_FIELDS.items() if not declared.stands_for}
REQUIRED = [name for name, declared in TARGETS.items() if declared.required]


def target_of(name: str) -> str:
    """The field that this one gives a value to: holding_cost for holding_rate, and itself for most."""
    return (LIST_FIELDS[name].stands_for or name) if name in LIST_FIELDS else name


def is_core(name: str) -> bool:
    """Whether a plan's lots, or its problems, may rest on this field."""
    return name in LIST_FIELDS and not LIST_FIELDS[name].extra


def is_left_over(name: str) -> bool:
    """Whether this field is looked for last, among the columns that nothing else has taken."""
    return name in LIST_FIELDS and LIST_FIELDS[name].is_left_over


def is_rate(name: str) -> bool:
    """Whether this field is an amount per unit of time, as demand_rate is."""
    return name in LIST_FIELDS and LIST_FIELDS[name].time is Time.RATE
