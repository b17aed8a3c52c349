"""Each item's price breaks, from its numbered columns or from a price list, in rising order and checked."""

import numpy as np

from ...arrays import indexes
from ...messages import warning
from ...model.breaks.prices import first_fault
from ...model.fields import Numbers
from ..headers.fields import MOST_BREAKS, PRICE_UNIT
from ..headers.meaning import Meaning
from ..propose.price_lists import first_of_range
from ..propose.proposal import JoinedTable, Scale
from ..values.cells import ColumnCells
from ..values.records import Cells
from .draft import Draft
from .field_values import FieldReader
from .places import Origin
from .record_groups import items_of, pairs_of

# A price list's row for this many units or fewer gives the ordinary price.
_MOST_ORDINARY_UNITS = 1
_MOST_TIERS = 50
_BREAK_FIELDS = ("break_quantity", "break_price", "break_discount")


def _price_lists(draft: Draft, reader: FieldReader) -> tuple[Numbers, Numbers]:
    """The price lists' quantities and prices, each with a row for an item and a column for a tier, or NaN."""
    blocks = [np.empty((2, len(draft), 0))]
    blocks += [_tiers(draft, reader, source) for source in draft.sources if source.proposal.prices]
    quantities, prices = np.concatenate(blocks, axis=2)
    return quantities, prices


def read_breaks(draft: Draft, reader: FieldReader) -> None:
    """Sets `draft.breaks`, and unit_cost where a price list gives it.

    Call this once the numbered columns and unit_cost are read. An item whose breaks are at fault gets a warning, and
    no breaks.
    """
    quantities, prices = _gathered(draft, reader)
    # Exports fill a pair that is not used with zeros.
    is_half_given = (np.isnan(quantities) != np.isnan(prices)) & (quantities != 0)
    _drop(draft, quantities, prices, is_half_given.any(axis=1), "A break has a quantity or a price, but not both.")
    quantities[np.isnan(prices)] = np.nan
    order = np.argsort(quantities, axis=1, kind="stable")
    quantities, prices = (np.take_along_axis(each, order, axis=1) for each in (quantities, prices))
    if quantities.shape[1]:
        _take_ordinary_price(draft, quantities, prices)
        _drop_inconsistent(draft, quantities, prices)
    used = ~np.isnan(quantities).all(axis=0)
    draft.breaks = quantities[:, used], prices[:, used]


def _gathered(draft: Draft, reader: FieldReader) -> tuple[Numbers, Numbers]:
    """Quantities and prices, as items by breaks, from the numbered columns and then from the price lists.

    A numbered break that gives a discount has its price written into `draft.values`.
    """
    values = draft.values
    numbers = [n for n in range(1, MOST_BREAKS + 1) if any(draft.given[f"{name}_{n}"].any() for name in _BREAK_FIELDS)]
    for number in numbers:
        price = values[f"break_price_{number}"]
        discounted = _discounted(values["unit_cost"], values[f"break_discount_{number}"])
        values[f"break_price_{number}"] = np.where(np.isnan(price), discounted, price)
    listed_quantities, listed_prices = _price_lists(draft, reader)
    quantities = [values[f"break_quantity_{number}"] for number in numbers]
    prices = [values[f"break_price_{number}"] for number in numbers]
    return np.column_stack([*quantities, listed_quantities]), np.column_stack([*prices, listed_prices])


def _drop_inconsistent(draft: Draft, quantities: Numbers, prices: Numbers) -> None:
    """Blanks the breaks of each item whose price rises, or that has two prices for one quantity, with a warning."""
    price_before = np.column_stack([draft.values["unit_cost"], prices[:, :-1]])
    is_repeated = np.diff(quantities, axis=1, prepend=-1) == 0
    is_faulty = (prices > price_before) | (is_repeated & (prices != price_before))
    for index in indexes(is_faulty.any(axis=1)):
        known = ~np.isnan(quantities[index])
        fault = first_fault(
            draft.values["unit_cost"][index], quantities[index, known].tolist(), prices[index, known].tolist()
        )
        draft.say(warning("breaks_not_used", f"{fault} Its price breaks are not used.", [index]))
        quantities[index] = prices[index] = np.nan


def _discounted(unit_cost: Numbers, share_off: Numbers) -> Numbers:
    # Rounded, so that 5% off 2.00 is 1.90 and not a hair less.
    return np.round(unit_cost * (1 - share_off), 12)


def _drop(draft: Draft, quantities: Numbers, prices: Numbers, rows: Numbers, cause: str) -> None:
    """Blanks the breaks of these items in place, and warns of the cause."""
    draft.say(warning("breaks_not_used", f"{cause} Its price breaks are not used.", rows))
    quantities[rows] = prices[rows] = np.nan


def _take_ordinary_price(draft: Draft, quantities: Numbers, prices: Numbers) -> None:
    """Moves the lowest tier out of the arrays and into unit_cost, if it starts at one unit or no cost is given."""
    has_tier, unpriced = ~np.isnan(quantities[:, 0]), ~draft.given["unit_cost"]
    rows = has_tier & (unpriced | (quantities[:, 0] <= _MOST_ORDINARY_UNITS))
    differs = rows & ~unpriced & ~np.isclose(draft.values["unit_cost"], prices[:, 0])
    text = "The price list's first price differs from unit_cost, and is used in its place."
    draft.say(warning("first_price_differs", text, differs))
    is_raised = rows & (quantities[:, 0] > _MOST_ORDINARY_UNITS)
    is_minimum = np.zeros(len(draft), bool)
    for source in draft.sources:
        if source.proposal.prices and source.proposal.prices.has_minimum:
            is_minimum |= is_raised & (source.group_of_item >= 0)
    draft.least_raw_units = np.where(is_minimum, quantities[:, 0], 0)
    text = "No price is given below the first break, so its price holds for smaller lots too."
    draft.say(warning("no_price_below_break", text, is_raised & ~is_minimum))
    draft.values["unit_cost"][rows], draft.given["unit_cost"][rows] = prices[rows, 0], True
    for each in (quantities, prices):
        each[rows] = np.column_stack([each[rows, 1:], np.full(rows.sum(), np.nan)])


def _tiers(draft: Draft, reader: FieldReader, source: JoinedTable) -> Numbers:
    """One price list's quantities and prices, each as items by tiers. Warns of unusable rows."""
    assert source.proposal.prices
    origins = [Origin(source, position) for position in source.proposal.prices[:2]]
    cells, is_discount = reader.cells(origins[0]).cells, source.proposal.prices.is_discount
    starts = ColumnCells(
        Cells([first_of_range(each) if isinstance(each, str) else each for each in cells.values], cells.codes)
    )
    quantities = reader.figures(origins[0], Meaning("break_quantity_1"), cells=starts)
    prices = reader.figures(
        origins[1], Meaning("break_discount_1", percent=True) if is_discount else Meaning("break_price_1")
    )
    if (units := source.proposal.column(PRICE_UNIT)) and not is_discount:
        reader.scale(prices, source, Scale(units.position, divides=True))
    quantities.values[quantities.blank & ~prices.blank] = 0
    faulty = [*quantities.faults, *prices.faults]
    quantities.values[faulty] = prices.values[faulty] = np.nan
    item, record = pairs_of(source)
    place = np.arange(len(item)) - np.searchsorted(item, item)
    tiers = np.full((2, len(draft), min(place.max(initial=0) + 1, _MOST_TIERS)), np.nan)
    fits = place < _MOST_TIERS
    tiers[:, item[fits], place[fits]] = quantities.values[record[fits]], prices.values[record[fits]]
    if is_discount:
        tiers[1] = _discounted(draft.values["unit_cost"][:, None], tiers[1])
    _drop(draft, tiers[0], tiers[1], draft.mask_of(item[~fits]), f"It has over {_MOST_TIERS} prices.")
    for origin, figures in zip(origins, (quantities, prices), strict=True):
        draft.assume(
            "Column",
            "break_quantity" if figures is quantities else "break_price",
            f"{origin.header_label}; a row for each price",
        )
        for faulty_record, owners in items_of(source, list(figures.faults)).items():
            cell = source.table.qualified(source.table.address(source.proposal.records[faulty_record], origin.position))
            text = f"{origin.header} ({cell}) {figures.faults[faulty_record].cause}, so that price is not used."
            draft.say(warning("price_not_used", text, owners))
    return tiers
