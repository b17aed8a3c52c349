"""The product life that a list's history shows, and what it would do to the lots. It is never applied."""

from typing import NamedTuple

import numpy as np

from ..lists.apply.item_list import ItemList
from ..messages import Message, assumption
from ..model.breaks.prices import cheapest_lot
from ..model.fields import Mask
from ..model.life.estimate import Life, Verdict, life_of
from .alone import Lots


class ProductLife(NamedTuple):
    """How long the history says that a product lasts, and how the lots would change if that were used."""

    estimate: Life
    # The estimate as it is suggested, to two figures.
    years: float
    # The items' average change of lot with that life, as a share: with the list's own ending, and with a sudden one.
    # NaN if there is no lot to change; the second also if the list gives an ending, or lacks a price.
    lot_change: float
    sudden_lot_change: float


def product_life_of(items: ItemList, alone: Lots, stopped: Mask) -> tuple[ProductLife | None, list[Message]]:
    """The life that the history shows, or None if it gives no estimate; and the finding, for Assumptions."""
    if items.history is None:
        return None, []
    estimate = life_of(items.history.by_month)
    finding = [assumption("Product life", "from the history", _finding(items, estimate))]
    if estimate.verdict is not Verdict.ESTIMATED:
        return None, finding
    years = float(f"{estimate.years:.2g}")
    selling = alone.some(~stopped[alone.rows])
    may_be_sudden = not items.given["ending"].any() and items.given["unit_cost"][alone.rows].all()
    life = ProductLife(
        estimate,
        years,
        lot_change=_lot_change(selling, years, is_sudden=False),
        sudden_lot_change=_lot_change(selling, years, is_sudden=True) if may_be_sudden else np.nan,
    )
    return life, finding


def _lot_change(lots: Lots, years: float, is_sudden: bool) -> float:
    """Each item is solved again on its own, under its limits and price breaks."""
    x = lots.costing.x._replace(lam=np.full(len(lots.lot), 1 / years))
    if is_sudden:
        x = x._replace(sudden=np.ones(len(lots.lot)))
    changes = cheapest_lot(lots.costing._replace(x=x), lots.prices, lots.limits) / lots.lot - 1
    changes = changes[np.isfinite(changes)]
    return float(changes.mean()) if len(changes) else np.nan


def _finding(items: ItemList, estimate: Life) -> str:
    endings = f"{estimate.endings:,} ended in {estimate.item_years:,.0f} item-years"
    findings = {
        Verdict.ESTIMATED: f"about {estimate.years:,.1f} years, since {endings}; it is not applied",
        Verdict.TOO_SHORT: "not estimated: that needs two years of history",
        Verdict.TOO_FEW_ENDINGS: f"not estimated: {endings}, which is too few to tell",
        Verdict.ITEMS_COME_BACK: (
            f"not estimated: {estimate.endings:,} items seem to have ended, but {estimate.comebacks:,} times an item "
            "sold again after such a silence"
        ),
    }
    return f"{findings[estimate.verdict]}. {what_is_left_out(items, estimate)}".strip()


def what_is_left_out(items: ItemList, estimate: Life) -> str:
    """A sentence on the months after many items ended at once, or ""."""
    if estimate.bunch is None or items.history is None:
        return ""
    return (
        f"The history after {items.history.end_of_month(estimate.bunch)} is left out, because many items end there at "
        "once, as when an export is cut or codes are changed."
    )
