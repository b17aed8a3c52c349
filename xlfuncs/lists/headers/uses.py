"""The words that say whether what left the stock was sold, or went into another item.

Each pattern is searched for in a text in lower case and without accents.
"""

import re
from enum import IntEnum

from .words import folded


class Use(IntEnum):
    """What became of some units of a component."""

    SOLD = 0
    CONSUMED = 1
    # They left the stock, and nothing says where to.
    EITHER = 2


# With SAP's movement types: 6xx are deliveries, and 261 and 543 issues to an order or a subcontractor.
_SOLD = re.compile(
    r"^6\d\d\b|\bsales?\b|\bsold\b|\bsell\b|customer|client|kunde|invoice|shipment|dispatch|deliver|credit (note|memo)|"
    r"verkauf|rechnung|lieferung|\bventes?\b|\bventas?\b|\bvendas?\b|vendit[ae]|verkoop|factur[ae]|fattura|sprzedaz|"
    r"myynti|forsaljning|\bsatis\b|prodej|penjualan|^wz$|продаж|销售|売上"
)
_CONSUMED = re.compile(r"^(26[12]|54[34])\b|consum(?!er|able)|consomm|verbrauch|verbruik|zuzycie|backflush|^rw$|领料")
# As a kind of item, these would say how it is supplied.
_TO_PRODUCTION = re.compile(
    r"produ[ck]+[ct]?i|produzion|producao|manufactur|fertigung|fabrica|assembl|work order|\bwip\b"
)
_USAGE_HEADER = re.compile(r"usage|\bused\b|consum(?!er)|consomm|verbrauch|verbruik|issue|\bout\b|^(gsv|mgv)\d")


def use_of(label: str, is_a_movement: bool) -> Use:
    """What a row's label says. `is_a_movement` says that its column surely tells where the units went."""
    text = folded(label).replace("_", " ")
    if _CONSUMED.search(text) or (is_a_movement and _TO_PRODUCTION.search(text)):
        return Use.CONSUMED
    return Use.SOLD if _SOLD.search(text) else Use.EITHER


def names_all_usage(header: str) -> bool:
    """Whether the figures under this header are all that left the stock, and not only the sales."""
    return bool(_USAGE_HEADER.search(folded(header).replace("_", " ")))
