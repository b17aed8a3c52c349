"""Telling money from units by the figures: a column that is a quantity times a price."""

from itertools import permutations

import numpy as np

from ...model.fields import Numbers
from ..headers.meaning import is_quantity, looks_like_a_price, may_be_money, meaning_of
from ..values.records import Cells
from .table import Table

_MOST_COLUMNS_TRIED = 40
# Prices are rounded, and discounts and tax spoil some rows.
_ROUNDING, _LEAST_SHARE_OF_ROWS = 0.006, 0.5
# Fewer rows could agree by chance.
_FEWEST_ROWS = 2
_HALF_A_CENT = 0.005
# A cost is the row's total if dividing it by the quantity leaves less than this share of its spread.
_MOST_SPREAD_LEFT = 0.8


def money_reason(table: Table, position: int) -> str:
    """Why this column, headed like a demand or a quantity, is money; or "" if nothing shows that.

    A demand may well be cases times a case's size, or a lot times the orders a year. So one factor must be headed as
    a price, unless the column is a bare "Sales".
    """
    headers = table.plain_headers
    is_suspect = may_be_money(headers[position])
    prices = [other for other, header in enumerate(headers) if is_suspect or _is_a_unit_price(header)]
    if not prices:
        return ""
    others = [other for other in range(len(headers)) if other != position][:_MOST_COLUMNS_TRIED]
    others = [other for other in others if table.holds_numbers(other)]
    counts = [other for other in others if _may_count_units(headers[other])]
    figures = np.abs(table.sample[position].numbers)
    pairs = [(count, price) for count, price in permutations(others, 2) if count in counts and price in prices]
    for count, price in sorted(pairs, key=lambda pair: not looks_like_a_price(headers[pair[1]])):
        if is_product(figures, table.sample[count].numbers, table.sample[price].numbers):
            return f"it is {table.header_label(count)} times {table.header_label(price)}, so it is money"
    return ""


def has_cents(table: Table, position: int) -> bool:
    """Whether most of a column's figures, zeros aside, have decimals."""
    figures = np.nan_to_num(table.sample[position].numbers)
    return bool(2 * (figures % 1 != 0).sum() > (figures != 0).sum())


def _may_count_units(header: str) -> bool:
    meaning = meaning_of(header)
    return is_quantity(header) or meaning is None or meaning.field == "demand_rate"


def _is_a_unit_price(header: str) -> bool:
    meaning = meaning_of(header)
    return looks_like_a_price(header) and (meaning is None or meaning.field == "unit_cost")


def is_product(figures: Numbers, one: Numbers, other: Numbers) -> bool:
    """Whether the figures are one column times the other, signs aside. Rows with a factor of 0 or 1 show nothing."""
    one, other = np.abs(one), np.abs(other)
    telling = np.isfinite(figures + one + other) & (one * other != 0) & (one != 1) & (other != 1)
    agree = np.isclose(np.abs(figures[telling]), (one * other)[telling], rtol=_ROUNDING, atol=_HALF_A_CENT)
    return agree.sum() >= max(_FEWEST_ROWS, _LEAST_SHARE_OF_ROWS * len(agree))


def is_total_of_row(costs: Cells, quantities: Cells, items: Numbers) -> bool:
    """Whether a history's cost is for the row's whole quantity: within an item, it then moves with that quantity."""
    cost, quantity = np.abs(costs.numbers), np.abs(quantities.numbers)
    rows = (cost > 0) & (quantity > 0)

    def spread(figures: Numbers) -> float:
        """How far the figures lie from their own item's mean, in all, as logarithms."""
        logs, groups = np.log(figures), items[rows]
        means = np.bincount(groups, logs) / np.maximum(np.bincount(groups), 1)
        return float(np.abs(logs - means[groups]).sum())

    return bool(rows.any()) and spread(cost[rows] / quantity[rows]) + 1e-6 < _MOST_SPREAD_LEFT * spread(cost[rows])
