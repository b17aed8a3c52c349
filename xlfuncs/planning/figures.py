"""The Plan's figures that follow from an item's lot. `plan_columns.py` says what each one means.

To add one, write a function like those below and list it in `_FIGURE_BUILDERS`. Its arrays have an entry for each
planned item only, so a field of the list is read as `items.values[name][lots.rows]`.
"""

from collections.abc import Callable, Iterator

import numpy as np

from ..lists.apply.item_list import ItemList
from ..messages import Message, note, warning
from ..model.figures import lot_figures
from ..model.lot import backorders, known_end
from ..model.lot.lots import cheapest_lot
from .abc_classes import abc_classes
from .alone import Lots
from .plan_columns import Figures


def figures_of(items: ItemList, lots: Lots) -> Figures:
    """The figures by name, with an entry for each item of `lots`."""
    figures: Figures = {}
    for build in _FIGURE_BUILDERS:
        figures |= build(items, lots)
    return figures


def _of_the_lot(items: ItemList, lots: Lots) -> Figures:
    current = items.values["current_lot"][lots.rows]
    figures = lot_figures(lots.costing, lots.prices, lots.lot, np.where(np.isinf(current), np.nan, current))
    for name in ("price", "stock_value", "stock_value_change"):
        figures[name] = np.where(items.given["unit_cost"][lots.rows], figures[name], np.nan)
    if lots.is_made.any():
        for name in ("annual_cost", "material"):
            figures[name] = figures[name] - lots.material_of_components
        figures["present_cost"] = figures["annual_cost"] / lots.costing.x.mu
    return figures


def _of_demand(items: ItemList, lots: Lots) -> Figures:
    paid, is_priced = lots.as_paid, items.given["unit_cost"][lots.rows]
    usage = np.where(is_priced, paid.material, np.nan) if is_priced.any() else paid.D
    return {"demand_rate": paid.D, "abc": abc_classes(usage)}


def _of_the_breaks(items: ItemList, lots: Lots) -> Figures:
    priced = lots.some(lots.has_breaks)
    x, (low, high, pack) = priced.costing.x, priced.limits
    lot_without_breaks = cheapest_lot(x, np.minimum(low, high), high, pack, np.float64(np.inf))
    bands = priced.prices.band(priced.lot / x.alpha)
    # Under a budget an item may cost more than it would alone, and that is not the break's doing.
    gains = np.where(bands > 0, np.maximum(priced.costing.cost(lot_without_breaks) - priced.cost, 0), 0)
    taken, saving = np.full((2, len(lots.lot)), np.nan)
    taken[lots.has_breaks], saving[lots.has_breaks] = bands, gains
    return {"break_taken": taken, "break_saving": saving}


def _of_backorders(items: ItemList, lots: Lots) -> Figures:
    x, cost = lots.costing.x, items.values["backorder_cost"][lots.rows]
    cost = np.where(np.isinf(cost), np.nan, cost)
    return {"backorder_lot": x.D * backorders.cycle(x, cost), "backlog": backorders.backlog(x, cost)}


def _of_a_known_end(items: ItemList, lots: Lots) -> Figures:
    years = items.values["end_years"][lots.rows]
    runs, known = np.full(len(years), np.nan), np.isfinite(years)
    runs[known] = known_end.best_runs(lots.some(known).costing.x, years[known])
    return {"runs_to_end": runs}


_FIGURE_BUILDERS: tuple[Callable[[ItemList, Lots], Figures], ...] = (
    _of_the_lot,
    _of_demand,
    _of_the_breaks,
    _of_backorders,
    _of_a_known_end,
)


def of_price_breaks(lots: Lots, figures: Figures) -> Iterator[Message]:
    """A note on which break each item takes. `figures` have an entry for each item of `lots`."""
    priced = lots.some(lots.has_breaks)
    bands, gains = figures["break_taken"][lots.has_breaks].astype(int), figures["break_saving"][lots.has_breaks]
    yield note("price_break", "No price break is taken.", priced.rows[bands == 0])
    taken = np.arange(len(bands)), bands
    columns = (priced.rows, bands, priced.prices.starts[taken], priced.prices.prices[taken], gains)
    for index, band, start, price, gain in zip(*(column[bands > 0].tolist() for column in columns), strict=True):
        saved = f"{gain:,.2f}" if gain < 100 else f"{gain:,.0f}"
        text = f"Takes break {band}, {price:.10g} from {start:,.10g} raw units, which saves {saved} a year."
        yield note("price_break", text, [index])
    x = priced.costing.x
    yield warning(
        "lot_outlasts_product",
        "This lot outlasts the expected product life. One that is cut to fit may not earn its price, so the saving is "
        "overstated and the lot not proved best. Give a max_cycle.",
        priced.rows[(bands > 0) & (x.sudden == 0) & (x.lam * priced.lot > x.D)],
    )
