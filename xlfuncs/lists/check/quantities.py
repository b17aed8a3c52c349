"""Doubts about what a column's figures are: money for units, a key for a cost, a box's price for a unit's."""

from collections.abc import Iterator

import numpy as np

from ...arrays import indexes
from ...cellvalues import quote
from ...messages import reading, warning
from ...remedies import Remedy
from ..headers.fields import PRICE_UNIT, target_of
from ..headers.habits import LOOK_ALIKES, MAY_BE_KEYS
from ..headers.meaning import LAST, SYSTEM, looks_like_a_price, may_be_money, meaning_of
from ..propose.money import has_cents, money_reason
from ..propose.proposal import JoinedTable, Proposal
from ..propose.roles import BELOW_THE_MINIMUM
from ..propose.units import is_purchase_price, purchase_unit_rows
from ..questions import Doubt, Question

# An item's highest price may be this many times its lowest before it is doubted.
_WIDEST_PRICES = 4
# A price must go into a column a whole number of times, with this many different results, to show that it is money.
_FEWEST_DIFFERENT_QUOTIENTS = 4


def money_as_demand(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a question or a message if the demand column may hold money, and not units.

    A column that is a quantity times a price is set aside, unless the user names it. "Sales" may be money alone.
    """
    table, options = source.table, proposal.options
    positions = [column.position for column in source.proposal.columns if column.target == "demand_rate"]
    for position in source.proposal.quantities_at if source.proposal.is_history else positions:
        header_label = table.header_label(position)
        if "demand_rate" in options.column:
            if reason := money_reason(table, position):
                yield warning("may_be_money", f"{header_label} is taken as demand, as a setting says, but {reason}.")
        elif may_be_money(table.plain_headers[position]):
            if (price_at := _price_that_divides(source, position)) is not None:
                yield Question(
                    f"{header_label} is in every row a whole number of times {table.header_label(price_at)}, so it "
                    "seems to "
                    f"be money. Add a column of the units sold; or, if it is units, confirm with "
                    f"{options.how_to_choose('demand_rate', table.way_to_name(position))}.",
                    Remedy("column", "demand_rate", "HEADER"),
                )
            elif has_cents(table, position):
                yield warning(
                    "may_be_money",
                    f"{header_label} is taken as units, but it has decimals, as money does.",
                    remedy=Remedy(
                        "column", "demand_rate", "HEADER", when="If it is money, and the units are elsewhere"
                    ),
                )


def _price_that_divides(source: JoinedTable, position: int) -> int | None:
    """The position of a price that goes into this column a whole number of times in every row, or None."""
    table = source.table
    for price_at in (i for i, header in enumerate(table.plain_headers) if looks_like_a_price(header) and i != position):
        prices = table.sample[price_at].numbers
        # Round figures divide each other by chance.
        telling = (prices % 1 > 0) | ((prices > 10) & (prices % 5 != 0))
        units = np.nan_to_num(table.sample[position].numbers / prices)[telling]
        is_varied = len(set(units.tolist())) >= _FEWEST_DIFFERENT_QUOTIENTS
        if is_varied and np.allclose(units, np.round(units), rtol=0, atol=1e-3):
            return price_at
    return None


def shared_by_sites(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a question or a message for figures that cannot be split by site.

    Under --by, a table with no sites would give each site the whole of an item's demand or stock.
    """
    groups = source.group_of_item[source.group_of_item >= 0]
    if not proposal.options.by or source.proposal.sites_at or len(np.unique(groups)) == len(groups):
        return
    totals = [
        column.position for column in source.proposal.columns if column.target in ("demand_rate", "on_hand", "on_order")
    ]
    for column in source.proposal.columns:
        if column.target in ("reserved", "safety_stock", "current_reorder_point"):
            text = f"{source.table.header_label(column.position)} has no sites, so each site is given all of it."
            yield warning("not_by_site", text)
    if positions := [*source.proposal.quantities_at, *totals]:
        position = positions[0]
        yield Question(
            f"{source.table.header_label(position)} is for the whole item, and cannot be shared among its sites. If "
            "that "
            f"table has a column of sites, name it too with {proposal.options.how_to_give('by', 'HEADER')}; otherwise "
            "export it by site."
        )


def keys_as_costs(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a question or a message if a setup or holding cost may be a code.

    A cost of one character in every row may be a key, which stands for a rate that is kept elsewhere.
    """
    table, options = source.table, proposal.options
    ranks = (
        meaning.rank for header in table.plain_headers if (meaning := meaning_of(header)) and meaning.field != "item"
    )
    is_from_an_erp = any(SYSTEM <= rank < LAST for rank in ranks)
    for column in source.proposal.columns:
        if column.target not in ("setup_cost", "holding_cost") or column.is_chosen:
            continue
        keys = table.sample[column.position].labels.values
        if max(map(len, keys)) != 1:
            continue
        header_label, none = table.header_label(column.position), options.how_to_choose(column.target, "")
        beats_a_setting = column.target in map(target_of, options.set) and all(keys)
        if table.plain_headers[column.position] in MAY_BE_KEYS and (is_from_an_erp or beats_a_setting):
            yield Question(
                f"{header_label} holds only single characters, such as {quote(max(keys))}. In SAP that is a key, not a "
                f"cost. If so, leave it out with {none}; if it is the cost, confirm with "
                f"{options.how_to_choose(column.target, table.way_to_name(column.position))}.",
                Remedy("column", column.target, "HEADER"),
            )
        elif beats_a_setting:
            text = f"{header_label} gives {column.target} for every item, so the setting is not used."
            yield warning("setting_not_used", text, remedy=Remedy("column", column.target, "", when="To use it"))


def price_by_the_purchase_unit(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a question or a message if the cost may be for the unit of purchase, and not of stock.

    Where an item is bought by the box and kept by the piece, its price may be for either.
    """
    table, options, cost = source.table, proposal.options, source.proposal.column("unit_cost")
    if cost is None or PRICE_UNIT in options.column or not (bought := purchase_unit_rows(source.proposal)):
        return
    unit_at, is_in_other_unit = bought
    example = source.proposal.cells(unit_at)[is_in_other_unit.argmax()]
    finding = f"{table.header_label(unit_at)} is not the stock's unit, as {quote(example)} shows"
    header_label = table.header_label(cost.position)
    if cost.scale and cost.scale.rows is not None:
        yield warning(
            "price_divided",
            f"{finding}, so there {header_label} is divided by {table.header_label(cost.scale.position)}.",
            remedy=Remedy("column", PRICE_UNIT, "", when="If it is the price of one unit already"),
        )
    elif not cost.scale and not cost.meaning.measure and is_purchase_price(table.headers[cost.position]):
        yield Question(
            f"{finding}, and {header_label} may be for either. Name the column that says how many units the price "
            "is for "
            f"with {options.how_to_choose(PRICE_UNIT)}; or, if it is for one, give "
            f"{options.how_to_choose(PRICE_UNIT, '')}.",
            Remedy("column", PRICE_UNIT, "HEADER"),
        )


def unread_price_unit(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a question or a message for an unused column that may be the price unit.

    A column of 1, 100 and 1,000 beside the cost is likely to say how many units that is for, in any language.
    """
    table, options, cost = source.table, proposal.options, source.proposal.column("unit_cost")
    if cost is None or cost.scale or PRICE_UNIT in options.column:
        return
    for position in source.proposal.unknown_positions:
        cells = table.sample[position]
        sizes = set(cells.numbers[~cells.blank].tolist())
        if not sizes <= {1, 10, 100, 1000, 10_000} or max(sizes, default=0) < 100:
            continue
        text = (
            f"{table.header_label(position)} may be the number of units that {table.header_label(cost.position)} is "
            "for. If "
            f"so, give {options.how_to_choose(PRICE_UNIT, table.way_to_name(position))}; if not, "
            f"{options.how_to_choose(PRICE_UNIT, '')}."
        )
        is_next = position == cost.position + 1
        if (looks_like_a_price(table.headers[position]) and 1 in sizes) or (is_next and cost.is_chosen):
            yield Question(text, Remedy("column", PRICE_UNIT, "HEADER"))
        elif is_next:
            yield warning("may_be_price_unit", text)


def prices_far_apart(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a message on the items whose rows have very different prices.

    A price that moves is averaged. One that jumps is likely to be for a box in some rows, or mistyped.
    """
    cost = source.proposal.column("unit_cost")
    if cost is None or cost.scale or source.has_one_record_a_group or not source.proposal.quantities_at:
        return
    prices = np.abs(source.proposal.cells(cost.position).numbers)
    lowest, highest = np.full(len(source.first_record_of_group), np.inf), np.zeros(len(source.first_record_of_group))
    np.minimum.at(lowest, source.group_of_record[prices > 0], prices[prices > 0])
    np.maximum.at(highest, source.group_of_record[prices > 0], prices[prices > 0])
    if far_apart := indexes(source.for_items(highest > _WIDEST_PRICES * lowest, False)):
        yield warning(
            "prices_far_apart",
            f"Its highest {source.table.header_label(cost.position)} is over {_WIDEST_PRICES} times its lowest, and "
            "their mean by quantity is used. Check that each is for one unit.",
            far_apart,
        )


def columns_set_aside(source: JoinedTable, proposal: Proposal) -> Iterator[Doubt]:
    """Yields a message for each column that is headed like a field, but means something else in its ERP system.

    Whoever sees a header such as "Min Quantity" expects it to be used, and should be told why it is not.
    """
    table, habits = source.table, [habit.reason for habit in LOOK_ALIKES]
    for position, reason in source.proposal.set_aside.items():
        meaning = meaning_of(table.plain_headers[position])
        if meaning and reason in habits:
            text = f"{table.header_label(position)} is not taken as {meaning.field}: {reason}."
            remedy = Remedy("column", meaning.field, table.way_to_name(position), when="If it is that")
            yield reading("column_set_aside", text, remedy)
        elif reason == BELOW_THE_MINIMUM:
            text = f"{table.header_label(position)} is not taken as today's lot: {reason}."
            yield warning(
                "column_not_used", text, remedy=Remedy("column", "pack_size", table.way_to_name(position), "If so")
            )
