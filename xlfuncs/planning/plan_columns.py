"""Every name in `Plan.figures`, declared once: the Plan's columns, and the working figures behind other sheets.

Programs rely on the columns' names and order, so add a new one at the end. `figures.py` computes most of them.
"""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from numpy.typing import NDArray

from ..model.figures import NEAR_BEST_MARGIN

# Floats or Texts by name. An entry is not finite, or "", where there is nothing to say.
Figures = dict[str, NDArray[Any]]

_MARGIN = f"{NEAR_BEST_MARGIN:.0%}"


class Kind(Enum):
    """What a column holds, which decides how it is shown."""

    TEXT = auto()
    UNITS = auto()
    MONEY = auto()
    PRICE = auto()
    YEARS = auto()
    # Any number that is shown to one decimal, such as runs a year.
    TENTHS = auto()
    COUNT = auto()
    # A count that a CSV writes with no decimal point.
    WHOLE = auto()
    SHARE = auto()
    # A day's ordinal, with the time of day as a fraction.
    MOMENT = auto()
    # Days that are shown to two decimals.
    DAYS = auto()
    # Held as an ordinal.
    DATE = auto()


@dataclass(frozen=True)
class PlanColumn:
    """A column of the Plan. `name` heads it in a CSV and in Python, and `title` in a workbook."""

    name: str
    title: str
    kind: Kind
    help: str
    # The name of another column, or of a field. The report hides this column if it equals that one for every item.
    hide_if_equal_to: str = ""


_DECLARED = (
    PlanColumn("item", "Item", Kind.TEXT, "The item's code or name."),
    PlanColumn("status", "Status", Kind.TEXT, '"ok", or the problem.'),
    PlanColumn("lot", "Lot (units)", Kind.UNITS, "The lot to make: the cheapest that the limits allow."),
    PlanColumn("cycle", "Cycle (years)", Kind.YEARS, "Years from one run to the next."),
    PlanColumn("cycle_days", "Cycle (days)", Kind.TENTHS, "The same in calendar days, 365 to a year."),
    PlanColumn("runs_per_year", "Runs a year", Kind.TENTHS, "Runs, or orders, a year."),
    PlanColumn("run_days", "Run time (days)", Kind.TENTHS, "The length of a run in calendar days."),
    PlanColumn("raw_per_lot", "Raw material a lot (units)", Kind.UNITS, "Raw units for one lot.", "lot"),
    PlanColumn("peak_stock", "Peak stock (units)", Kind.UNITS, "The most finished units on hand."),
    PlanColumn(
        "annual_cost", "Annual cost", Kind.MONEY,
        "The level cost a year with the same expected present value. It includes material, unless the item has a "
        "bill and so pays for that in its components.",
    ),
    PlanColumn(
        "present_cost", "Present cost", Kind.MONEY,
        "The expected present cost. Blank where the discount and horizon rates are both 0, since it is then infinite.",
    ),
    PlanColumn("current_lot", "Current lot (units)", Kind.UNITS, "The lot made today."),
    PlanColumn(
        "annual_saving", "Annual saving", Kind.MONEY,
        "Against the current lot. Negative only where that lot breaks a limit, or items are planned together.",
    ),
    PlanColumn(
        "stock_value_change", "Change in money in stock", Kind.MONEY,
        "The change in average raw and finished stock, valued at the price of the material in it.",
    ),
    PlanColumn("epq_lot", "Model 1 lot (units)", Kind.UNITS, "The best lot without discounting, an ending or limits."),
    PlanColumn(
        "binding_limit", "Binding limit", Kind.TEXT,
        "What moved the lot: stock_budget, space, line, supplier, min_lot, max_lot, max_cycle or price_break. "
        "Otherwise pack_size, if there is one.",
    ),
    PlanColumn(
        "lot_low", f"Within {_MARGIN} from (units)", Kind.UNITS,
        "The smallest lot within the limits whose annual cost, less the price of a year's material, is within "
        f"{_MARGIN} of the planned lot's. Pack size aside, and at the lot's own price. Blank where a shared plan "
        "moved the lot.",
    ),
    PlanColumn(
        "lot_high", f"Within {_MARGIN} up to (units)", Kind.UNITS,
        "The largest such lot. Blank if no larger lot costs more than that.",
    ),
    PlanColumn("note", "Note", Kind.TEXT, "What may surprise, and input that is valid but looks wrong."),
    PlanColumn(
        "textbook_lot", "Textbook lot (units)", Kind.UNITS,
        "The classic EPQ, with no raw stock, limits or discounting.",
    ),
    PlanColumn("price", "Price paid", Kind.PRICE, "The average paid for a raw unit, after price breaks.", "unit_cost"),
    PlanColumn("safety_stock", "Safety stock (units)", Kind.UNITS, "What meets the service level or fill rate."),
    PlanColumn(
        "reorder_point", "Reorder point (units)", Kind.UNITS,
        "The figure to load into an ERP, which holds for as long as replan says: the demand over the lead time, plus "
        "safety stock. Every sheet rounds it up to a whole unit.",
    ),
    PlanColumn(
        "safety_cost", "Safety stock cost", Kind.MONEY,
        "What the safety stock costs a year in holding, interest and risk. The annual cost leaves it out.",
    ),
    PlanColumn(
        "order_in_days", "Order in (days)", Kind.TENTHS,
        "Calendar days until the stock falls to the reorder point of that day, or until the first set-up on a wheel.",
    ),
    PlanColumn(
        "alone_lot", "Lot alone (units)", Kind.UNITS, "The lot without a budget, a wheel or a joint order.", "lot"
    ),
    PlanColumn("start", "Start (years)", Kind.YEARS, "Years from the wheel's start to the item's first set-up."),
    PlanColumn("break_taken", "Price break taken", Kind.COUNT, "Counted from the smallest quantity; 0 for none."),
    PlanColumn(
        "break_saving", "Saved by the break", Kind.MONEY, "A year, against the best lot with no break, at unit_cost."
    ),
    PlanColumn(
        "backorder_lot", "Lot with backorders (units)", Kind.UNITS,
        "Model 1's lot if customers may wait at backorder_cost. It does not change the planned lot.",
    ),
    PlanColumn("backlog", "Largest backlog (units)", Kind.UNITS, "The most that customers wait for under that lot."),
    PlanColumn(
        "runs_to_end", "Runs before the end", Kind.COUNT,
        "The cheapest number of equal runs within end_years, limits aside. It does not change the planned lot.",
    ),
    PlanColumn("description", "Description", Kind.TEXT, "What the item is, if the list says."),
    PlanColumn("demand_rate", "Yearly demand (units)", Kind.UNITS, "The demand a year that the plan rests on."),
    PlanColumn(
        "abc", "ABC", Kind.TEXT,
        "A for the items that make up the first 80% of the yearly demand's value, B up to 95%, and C for the rest. "
        "By units if no item has a price.",
    ),
    PlanColumn(
        "replayed_fill_rate", "Fill rate, replayed", Kind.SHARE,
        "The share of the later demand met from stock, with a reorder point set from the earlier history alone.",
    ),
    PlanColumn(
        "current_fill_rate", "Fill rate today, replayed", Kind.SHARE,
        "The same under the list's current lot and reorder point.",
    ),
    PlanColumn(
        "order_quantity", "Order quantity (units)", Kind.UNITS,
        "The cheapest whole number of units, at least 1, within the limits. An item that is measured keeps its lot.",
        "lot",
    ),
    PlanColumn(
        "order_now", "Order now (units)", Kind.UNITS,
        "The fewest order quantities that lift the position above reorder_point_now. The position is the stock on "
        "hand, less what is reserved, plus the orders that are due within the lead time. On a wheel, one order "
        "quantity if its set-up is today.",
    ),
    PlanColumn(
        "reorder_point_now", "Reorder point for today (units)", Kind.UNITS,
        "The threshold that the orders follow: the forecast over the next lead time, plus safety stock for its error.",
        "reorder_point",
    ),
    PlanColumn(
        "forecast_demand", "Forecast for the year (units)", Kind.UNITS,
        "The demand to expect in the coming year: your forecast where you give one, and otherwise ours.", "demand_rate",
    ),
    PlanColumn(
        "dependent_demand", "Parents' need (units)", Kind.UNITS,
        "The part of the yearly demand that goes into other items, by the bill of materials.",
    ),
    PlanColumn("driven_by", "Driven by", Kind.TEXT, "The products that this need comes from, with their shares of it."),
)  # fmt: skip

COLUMNS = {column.name: column for column in _DECLARED}
# A wider spill would run into the user's cells, so REUSE_PLAN gives the others only when asked.
FIRST_COLUMNS = list(COLUMNS)[: list(COLUMNS).index("note") + 1]

# The other keys of `Plan.figures`, with what each holds. They are in no CSV, and are not promised to programs.
WORKING_FIGURES = {
    # From model/figures.py.
    "stock_value": "The money in average raw and finished stock, without the safety stock.",
    "setup": "The part of annual_cost that is set-ups. This and the next four add up to annual_cost.",
    "material": "The part of annual_cost that is material.",
    "raw_stock": "The part of annual_cost that is holding raw stock.",
    "finished_stock": "The part of annual_cost that is holding finished stock.",
    "salvage": "What stock is expected to bring back at a sudden end, a year: 0 or negative.",
    # From ordering/reorder.py.
    "lead_demand": "The units of the reorder point that are for the demand over the lead time and the review period.",
    "units_freed_monthly": "How much lower the reorder point would be, on average, if it were set every month.",
    "cash_freed_monthly": "The money in those units.",
    "safety_value": "The money in the safety stock.",
    "demand_sd": "The standard deviation of a year's demand: the list's own, or that of its periods.",
    "formula_sd": "The deviation that the live report puts into the normal formula.",
    "history_correction": "The units that the history adds to that formula's safety stock.",
    # From ordering/orders.py.
    "position": "The usable units on hand, less those reserved, plus the orders that are not too late.",
    "too_late": "The units on order that are due after the lead time, and do not count.",
    "bring_forward": "Those that are due after it too, but before the stock runs out, and spare a second order.",
    "next_order": "The units of the next order: order_now if one is due, and otherwise order_quantity.",
    "next_order_value": "The money that the next order costs, at the price that it earns.",
    "runs_out_in_days": "Calendar days until the stock runs out, if nothing more is ordered.",
}
