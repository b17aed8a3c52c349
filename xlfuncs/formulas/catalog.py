"""Every worksheet function, declared once.

The xlwings UDFs, the VBA wrappers, Excel's argument help and docs/functions.md all come from here.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from ..model import fields, quantities
from ..model.fields import CYCLE, ITEM, LIMITS, OPTIONS, RAW_HOLDING_COST, Field
from ..model.schedule import checked
from . import answers, plan_table, tables


@dataclass(frozen=True)
class RangeArgument:
    """An argument that is read as a whole table, not cell by cell."""

    name: str
    help: str
    optional: bool = False


@dataclass(frozen=True)
class Function:
    """A worksheet function. `answer` computes it, from the declared arguments and the cells given for them."""

    name: str
    arguments: tuple[Field | RangeArgument, ...]
    answer: Callable[[Sequence[Any], Sequence[Any]], Any]
    summary: str
    # Arguments for the reference, as typed in Excel, and what they give. The tests run each one.
    example: str
    gives: str

    @property
    def usage(self) -> str:
        """The call as Excel's help shows it, with optional arguments in brackets: REUSE_PLAN(table, [settings])."""
        names = [f"[{argument.name}]" if argument.optional else argument.name for argument in self.arguments]
        return f"{self.name}({', '.join(names)})"

    def __call__(self, *given: Any) -> Any:
        """The result for these cells. Optional arguments may be left off the end."""
        return self.answer(self.arguments, given + (None,) * (len(self.arguments) - len(given)))


CATEGORY = "xlfuncs"

_EPQ_ITEM = (
    fields.SETUP_COST,
    fields.PRODUCTION_RATE,
    fields.DEMAND_RATE,
    fields.REUSE_RATE,
    fields.HOLDING_COST,
    RAW_HOLDING_COST,
    fields.BACKORDER_COST,
)

_EXAMPLE_1 = "1000, 2000, 1500, 10, 0.8, 0.8, 0.15, 2"

_DECLARED = (
    Function(
        "EPQ_TSTAR",
        _EPQ_ITEM,
        partial(answers.numbers, quantities.EPQ_CYCLE),
        "The best years between runs without discounting (Model 1, T**).",
        example="1000, 2000, 1500, 0.8, 2",
        gives="0.749269",
    ),
    Function(
        "EPQ_QSTAR",
        _EPQ_ITEM,
        partial(answers.numbers, quantities.EPQ_LOT),
        "The best lot in units without discounting (Model 1).",
        example='8, "instant", 1300, 1, 0.225',
        gives="304.047",
    ),
    Function(
        "EPQ_COST",
        (CYCLE, *_EPQ_ITEM[:3], fields.UNIT_COST, *_EPQ_ITEM[3:]),
        partial(answers.numbers, quantities.EPQ_COST),
        "The cost a year of a cycle without discounting: set-ups, material and stock (Model 1, TRC).",
        example="1.0111, 1000, 2000, 1500, 10, 0.8, 2",
        gives="21540.04",
    ),
    Function(
        "EPQ_BACKLOG",
        _EPQ_ITEM,
        partial(answers.numbers, quantities.EPQ_BACKLOG),
        "The most units that customers wait for, under the best lot with planned backorders (Model 1).",
        example='8, "instant", 1300, 1, 0.225, 0, 5',
        gives="13.384",
    ),
    Function(
        "REUSE_TSTAR",
        ITEM + OPTIONS,
        partial(answers.numbers, quantities.OPTIMAL_CYCLE),
        "The years between runs with the lowest expected present cost over an uncertain life (Model 2, T*).",
        example=_EXAMPLE_1,
        gives="0.594773",
    ),
    Function(
        "REUSE_QSTAR",
        ITEM + OPTIONS,
        partial(answers.numbers, quantities.OPTIMAL_LOT),
        "The lot in units with the lowest expected present cost over an uncertain life (Model 2).",
        example=f'{_EXAMPLE_1}, 2, "sudden", 0.5',
        gives="536.686",
    ),
    Function(
        "REUSE_COST",
        (CYCLE, *ITEM, *OPTIONS),
        partial(answers.numbers, quantities.PRESENT_COST),
        "The expected present value of all costs until the product ends (Model 2, C). "
        "Needs discount_rate or horizon_rate above 0.",
        example=f"1.0111, {_EXAMPLE_1}",
        gives="24354.51",
    ),
    Function(
        "REUSE_ANNUAL",
        (CYCLE, *ITEM, *OPTIONS),
        partial(answers.numbers, quantities.ANNUAL_COST),
        "The level cost a year with the same expected present value as REUSE_COST. Comparable with EPQ_COST.",
        example=f"1.0111, {_EXAMPLE_1}",
        gives="23136.78",
    ),
    Function(
        "REUSE_PVC",
        (CYCLE, *ITEM, RAW_HOLDING_COST),
        partial(answers.numbers, quantities.CYCLE_PRESENT_COST),
        "The cost of one full cycle, valued at its start (Model 2, PVC).",
        example=f"1.0111, {_EXAMPLE_1}",
        gives="21693.87",
    ),
    Function(
        "REUSE_TUPPER",
        ITEM,
        partial(answers.numbers, quantities.UPPER_BOUND),
        "The paper's upper bound on T*, equation (14). "
        "Needs discount_rate and horizon_rate above 0, and a production_rate that is not instant.",
        example=_EXAMPLE_1,
        gives="9.401844",
    ),
    Function(
        "REUSE_BISECT",
        (*ITEM, fields.TOLERANCE),
        tables.bisection,
        "The paper's bisection for one item, as a table: step, lower, upper, midpoint, g. "
        "Needs what REUSE_TUPPER needs.",
        example=_EXAMPLE_1,
        gives="a table whose last row holds 0.594773",
    ),
    Function(
        "REUSE_CHECK",
        ITEM + OPTIONS,
        answers.verdicts,
        '"OK", or a sentence that says what is wrong or suspicious in the inputs.',
        example=_EXAMPLE_1,
        gives="OK",
    ),
    Function(
        "REUSE_LOT",
        ITEM + LIMITS + OPTIONS,
        partial(answers.numbers, quantities.CHEAPEST_LOT),
        "The cheapest lot in units that the limits allow. #NUM! if they leave no lot.",
        example=f"{_EXAMPLE_1}, 500, 2000, 250",
        gives="1000",
    ),
    Function(
        "REUSE_PERCENTILE",
        (fields.PROBABILITY, CYCLE, *ITEM, *OPTIONS),
        partial(answers.numbers, quantities.PERCENTILE),
        "The present cost that is not exceeded with this probability. Needs discount_rate or horizon_rate above 0.",
        example=f"0.9, 1.0111, {_EXAMPLE_1}",
        gives="53849.62",
    ),
    Function(
        "REUSE_BREAKS",
        (
            RangeArgument("breaks", "Two columns: the raw units in a lot from which a price holds, and that price."),
            *ITEM,
            fields.BREAK_KIND,
            replace(
                fields.HOLDING_RATE, default=0.0, help="A share of the price paid, added to holding_cost. Default: 0."
            ),
            *LIMITS,
            *OPTIONS,
        ),
        tables.price_breaks,
        "A table of each price with its best lot and annual cost, and which is best. "
        "unit_cost holds below the first break.",
        example='{1000,2.5}, 20, "instant", 187.5, 3, 1, 0, 0, 0.02',
        gives="a table whose last row holds 482.5",
    ),
    Function(
        "REUSE_SAFETY",
        fields.SERVICE,
        partial(answers.numbers, quantities.SAFETY_STOCK),
        "The safety stock in units for a service level, or for a fill rate with its lot. #NUM! with neither.",
        example="5200, 360, 0.04, 0.95",
        gives="118.43",
    ),
    Function(
        "REUSE_REORDER",
        fields.SERVICE,
        partial(answers.numbers, quantities.REORDER_POINT),
        "The stock, on hand and on order, at which to order: the demand over the lead time, plus any safety stock.",
        example="5200, 360, 0.04, 0.95",
        gives="326.43",
    ),
    Function(
        "REUSE_RUNS",
        (fields.END_YEARS, *(field for field in ITEM if field is not fields.HORIZON_RATE), RAW_HOLDING_COST),
        partial(answers.numbers, quantities.BEST_RUNS),
        "The cheapest number of equal runs before an end that is known.",
        example="2, 1000, 2000, 1500, 10, 0.8, 0.15, 2",
        gives="4",
    ),
    Function(
        "REUSE_FORECAST",
        (
            RangeArgument(
                "history",
                "Past demand, oldest first: a row or a column, or a block with an item in each row. A blank is 0 "
                "after an item's first figure.",
            ),
            fields.AHEAD,
            replace(fields.PERIODS_PER_YEAR, default=12.0),
        ),
        tables.forecast,
        "The demand in the periods ahead, from its level, trend and season, in the shape of history.",
        example="{10,10,10,40,10,10,10,40,10,10,10,40}, 4, 4",
        gives="a table whose last row holds 40",
    ),
    Function(
        "REUSE_SCHEDULE",
        (RangeArgument("demand", "A row or a column with each period's demand. A blank is 0."), *checked.INPUTS),
        tables.schedule,
        "What to make in each period, in the shape of demand. setup_cost, unit_cost and "
        "holding_cost may be ranges with "
        "a value for each period. Where there is no schedule: #NUM!, with the reason beside it.",
        example='{90,120,80,70}, 12, 500, "instant", 0, 1, 0, 0, 24',
        gives="a table whose last row holds 210",
    ),
    Function(
        "REUSE_PLAN",
        (
            RangeArgument("table", "A list of items with its headers, in any layout that the report reads."),
            RangeArgument(
                "settings",
                'Two columns of names and values, as on a Settings sheet. "table" picks the result, such as '
                '"orders" or "changes". "columns" picks its columns, such as "item, lot, textbook_lot" or "all".',
                optional=True,
            ),
        ),
        plan_table.plan_table,
        "A list's Plan, or another of its tables. If the list cannot be read: #VALUE!, with the reason beside it.",
        example='{"Item","Demand","Set-up cost","Holding cost";"Pallet",1200,75,2}',
        gives="a table whose last row holds 300",
    ),
)

FUNCTIONS = {function.name: function for function in _DECLARED}
