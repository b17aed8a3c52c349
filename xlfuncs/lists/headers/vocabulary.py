"""The words that any header may hold, in English, French, German, Spanish, Portuguese and Italian.

fields.py has the phrases of each field. Case, accents and plurals do not count.
"""

# Each word of a list is replaced by its key before a header is matched.
SAME_WORDS = {
    "cost": "cout frais kosten costo coste custo costi",
    "per": "par pro por je al ao",
    "percent": "pct percentage pourcent pourcentage prozent porcentaje porciento percentual porcentagem percentuale",
    "unit": "unite unitaire einheit unidad unidades unitario unitaria u un uds ud unidade unita",
    "min": "minimum minimal minimale minimo minima",
    "max": "maximum maximal maximale maximo maxima massimo massima",
    "lot": "lote lotto",
    "quantity": "qty quantite qte menge cantidad quantidade qtd qtde quantita qta",
    "no": "num nbr",
}
# These are dropped from every header and phrase.
SMALL_WORDS = "of the in an to for de du des la le en el del der im une und et and do da dos di della dello dei il"
# Words that change nothing in any header.
FILLERS = """average avg mean expected estimated est forecast planned budget moyen moyenne prevu prevue estime
    estimee attendue erwartete durchschnittlicher medio media promedio prevista esperada previsto prevista estimado
    estimada stimato stimata fy continuous fraction decimal share money optional"""
# Words that make a header some other quantity, even inside brackets: "Demand (std dev)" is not the demand.
OTHER_QUANTITIES = """std stdev dev deviation sd sigma variance variability cv error time lead delai ecart
    abweichung desviacion growth change total safety date old previous last prior plus selling desvio deviazione eoq
    epq optimal"""

# The words for each period that can be converted to years.
PERIODS = {
    "year": "year yr y annum annual annually yearly pa annee annuel annuelle jahr jahre jahren jahrlich jahrliche "
    "jahrlicher jahres ano anual anuales anuais anno anni annuo annua annuale annui",
    "quarter": "quarter qtr quarterly trimestre trimestriel trimestrielle trimestral trimestrale quartal",
    "month": "month mo mth mon monthly pcm mois mensuel mensuelle monat monate monatlich monatliche monatlicher mes "
    "meses mensual mensuales mensal mensais mese mesi mensile mensili",
    "week": "week wk weekly semaine hebdo hebdomadaire woche wochen wochentlich wochentlicher semana semanal "
    "semanais settimana settimane settimanale",
    "day": "day daily workday jour journalier journaliere quotidien quotidienne tag tage tagen tages taglich "
    "tagliche taglicher dia diario diaria giorno giorni giornaliero giornaliera gg",
    "hour": "hour hr hrs hourly heure horaire stunde stunden stundlich hora horario horaria ora ore orario oraria",
    "minute": "minute minuten minuto minuti",
}
# Periods that are recognised, but refused, since they are not converted to years.
PERIODS_WITHOUT_A_LENGTH = """second sec shift period fortnight fortnightly biweekly season equipe periode schicht turno
    periodo quincena quinzena quinzenal semester semestre semestral bimestre bimestral semi bi"""
# Spellings of months that month_names.py lacks.
MORE_MONTHS = {"mrz": 3, "maerz": 3, "maer": 3}
# Abbreviations of months that are words too, as in "Bedarf pro 100" and "LED 5". Beside another word they are no
# months.
ALSO_WORDS = "pro led des dis pri mac sen dub sie там лист"
# These stand in a date, and say nothing.
IN_A_DATE = "st nd rd th de del fy r г гг года год 年 日 년 일"
# The first three letters of each day of the week.
WEEKDAYS = "mon tue wed thu fri sat sun lun mar mer jeu ven sam dim die mit don fre son mie jue vie sab dom gio"
# What stands before a period's number, beside the words of PERIODS: W12, KW 12, Q3, P4.
PERIOD_MARKS = {"week": "w ww cw kw sem", "month": "m", "quarter": "q", "day": "", "": "p t period periode periodo"}
# SAP's fields for total, unplanned and corrected consumption, each followed by the period's number.
NUMBERED_USAGE = "gsv ugv mgv muv"
# Words that head a column of dates.
DATES = "date datum fecha data budat bldat trandate timestamp datetime ds buchungsdatum belegdatum buchdatum"
# A date with one of these words says when a record changed, not when demand fell.
OTHER_DATES = """updated update modified changed last next valid validity expiry expiration expires review reviewed
    launch launched effective count counted printed print export exported extract snapshot as discontinued introduced"""
# Words around a period's name in the header of a column that holds them: "Week starting", "Fiscal month".
AROUND_PERIODS = (
    "no number start starting beginning commencing end ending ended fiscal calendar name posting sale order"
)
# These say that a header's quantities are still to come.
# The header of a ledger's column of the stock that is left after each row has one of these words.
BALANCES = "balance bal saldo solde bestand endbestand restbestand giacenza existencia estoque stock hand остаток"
FORECASTS = """forecast forecasted fcst fc projected projection prevision previsions prevu prevue prognose planbedarf
    pronostico previsto prevista previsao previsione"""
# Headers of what a sheet has worked out, as opposed to what it was given.
RESULTS = (
    r"\b(eoq|epq|ebq|econ[oóô]mi(c|que|co|ca)|optimal|optimale|optimum|[oó]ptim[oa]|ottimale|total|gesamtkosten|tc|rop|"
    r"reorder point|orders|saving|savings|result)\b|q\*"
)
# Words that multiply or divide a column's figures, as in "Demand (thousands)". Such a unit is refused.
SCALES = """thousand million billion hundred dozen k m mn mio mm tsd teur keur kusd millier tausend mil mile
    millones 000 100 1000 000s 00s cent pence centime bp bps lakh"""
# A pattern for a title which says that the figures are scaled, such as "in thousands".
SCALED_FIGURES = r"\b(in|en) (thousands|millions|milliers|tausend|tsd|teur|miles|millones)\b|[($€£'’]000\b|\b000s\b"
# The words for each unit of measure that a header may name.
MEASURES = {
    "piece": "piece pc pcs each ea item stuck stk pieza peca pezzo pezzi pz",
    "kg": "kg kilo kilogram",
    "g": "g gram",
    "tonne": "t tonne ton tonelada tonnen",
    "lb": "lb lbs pound",
    "litre": "l litre liter litro",
    "gallon": "gal gallon",
    "metre": "metre meter",
    "case": "case box boxes carton caja karton",
    "pallet": "pallet palette pale",
    "bag": "bag sack",
    "bottle": "bottle",
    "roll": "roll",
}
# The words for each currency, by the sign that is shown for it.
CURRENCIES = {
    "$": "$ usd us dollar cad aud nzd mxn sgd",
    "€": "€ eur euro",
    "£": "£ gbp",
    "¥": "¥ jpy yen cny rmb",
    "₹": "₹ inr rs",
    "CHF": "chf",
    "kr": "kr sek nok dkk",
    "PLN": "pln zł",
    "R$": "brl",
    "ZAR": "zar",
}
# ISO 4217's codes for money in use, and a few that were withdrawn lately. Those above are left out.
CURRENCY_CODES = """AED AFN ANG AOA ARS AWG AZN BBD BDT BGN BHD BIF BMD BND BSD BTN BWP BYN BZD CDF CLP CRC CUC CVE CZK
    DJF DZD EGP ERN ETB FJD FKP GHS GIP GMD GNF GTQ GYD HKD HNL HRK HTG HUF IDR ILS IQD IRR ISK JMD JOD KES KHR KMF KPW
    KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MDL MGA MKD MMK MNT MRU MUR MVR MWK MYR MZN NAD NGN NIO NPR OMR PAB PGK PHP
    PKR PYG QAR RSD RWF SAR SBD SCR SDG SHP SLE SLL SRD SSP STN SVC SYP SZL THB TJS TMT TND TTD TWD TZS UAH UGX UYU UZS
    VED VES VND VUV WST XAF XCD XCG XOF XPF YER ZMW ZWG ZWL AMD BAM DOP RON"""
# Codes that are also words or units. They count in brackets or in capitals, and only in a header for money.
WORDLIKE_CURRENCY_CODES = "ALL BOB COP CUP GEL KGS MAD MOP PEN RUB SOS TOP TRY"
# What a set-up cost or a lot may be "per".
RUNS = (
    "order setup run batch lot changeover commande lancement bestellung auftrag los "
    "rustvorgang pedido orden encomenda ordine"
)

# After "per" or in brackets, these say that a figure counts the item's packs.
PACKS = "pack packet pkg pk package ve vpe gebinde packung colis paquet paquete pacote embalagem confezione"
# Beside a quantity, a header of only these words is money.
SALES = "sales ventes ventas vendas vendite total"
# A pattern for the header of a price, however its words are run together.
PRICES = r"price|pri[xj]|preis|pre[cz]+i?o|cost|kosten|\bcout|custo|cena|hinta|pris|fiyat|harga|цена|单价|単価|^rate$"
# Units of measure in a column, by how many pieces each is.
COUNTING_UNITS = {
    1: "unit u un und uni ea each pc pcs pce piece no nos nr st stk stuck pz pza pezzo pezzi pieza peca szt kpl stuk "
    "adet ks шт 个 件 個",
    12: "dozen doz dz dzn dutzend dtz douzaine docena duzia dozzina dozijn",
}
# Units of which any fraction can be ordered.
MEASURED_UNITS = """kg kgs kgm kilo kilogram kilogramme kilogramm g gr gram gramme gramm mg t to tonne ton tonnen
    tonelada mt lb lbs pound oz ounce l lt ltr litre liter litro litri ml cl hl gal gallon m mtr metre meter metro metri
    lfm cm mm km ft foot feet inch yd yard m2 m3 sqm sqft sq square cbm cubic qm кг л м 公斤 千克 吨 米"""
# Further abbreviations that show a column to hold units of measure.
OTHER_UNITS = "ctn crt cs bx kar pal plt cx carton scatola caixa doos ltk op opak koli ml m mt lt ltr pair set 箱"

# Labels of rows and columns that add up the others.
TOTALS = (
    "total subtotal totaux totales sum summe gesamt gesamtsumme zwischensumme insgesamt somme suma "
    "gesamtergebnis totale totali soma "
    "totaal eindtotaal razem ogolem yhteensa toplam celkem итого всего 合计 总计 小计 "
    "合計"
)
# Labels of rows and columns that average the others.
SUMMARIES = "average mean moyenne mittelwert durchschnitt promedio"
UNIT_LABELS = "unit uom"
CURRENCY_LABELS = "currency ccy devise wahrung moneda moeda valuta waers"
