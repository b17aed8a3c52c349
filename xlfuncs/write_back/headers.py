"""The headers that matter only in writing back. Those of the lot and the other levels are in lists/headers/."""

from ..lists.headers.words import Phrases

MAXIMUM = Phrases(
    """max stock, max stock level, max stock quantity, max inventory, max inventory level, max level, order up to,
    order up to level, mabst, product max quantity, preferred stock level, hochstbestand, maximalbestand, max bestand,
    stock maxi, max estoque, max scorta"""
)
# These are stock levels only as a pair, and only where the first is taken for the reorder point.
BARE_MINIMUM = Phrases("min, min quantity")
BARE_MAXIMUM = Phrases("max, max quantity")

# By a column's role: a header that holds one of these among other words may be it, in days or in money.
MENTIONS = {
    "lot": Phrases("current lot, reorder quantity"),
    "reorder point": Phrases("reorder point, reorder level, meldebestand"),
    "safety stock": Phrases("safety stock, sicherheitsbestand"),
    "maximum stock": Phrases("max stock, max inventory, preferred stock level"),
}
OF_ONE_ORDER = Phrases("order quantity, bestellmenge")
LOT_SIZE = Phrases("lot size, losgrosse")

SAP_PLANNING_TYPE = Phrases("dismm, mrp type, dispomerkmal, dispositionsmerkmal")
ODOO_ID = Phrases("id, external id")
NETSUITE_MAXIMUM = Phrases("preferred stock level")
