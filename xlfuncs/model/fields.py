"""Every input's name, symbol, unit, domain and help, declared once. The array types Numbers and Mask are here too.

An input that is not given holds its field's `default`, which is chosen so that the formulas need no special case:

    0          an amount that may be nothing: min_lot, salvage, on_hand, on_order, reserved, demand, lead_time_sd,
               review_period, setup_time; and the first word of ending and break_kind
    infinity   an upper limit, pack, target or lot that there is none of: max_lot, max_cycle, pack_size,
               service_level, fill_rate, lot, current_lot, backorder_cost
    other      raw_holding_cost is holding_cost, and tolerance is the paper's 0.00001
    NaN        a field with no default, such as lead_time or unit_space, where a list leaves it out. A function that
               takes such a field requires it.

Source: the fields in ITEM, and their symbols, are those of Su, Lin and Chang (2014). The others are this project's.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

# A numpy array or a numpy scalar, since the formulas take either. Quantities and money are float64. The name also
# serves for integer indexes and counts, and for the few columns of text, which have dtype object. It is Any because no
# one numpy type covers these, so it tells the reader and is not checked by mypy.
Numbers = Any
# A numpy array or scalar of booleans, most often one for each row: True where the row is meant.
Mask = Any


@dataclass(frozen=True)
class Domain:
    """The interval of numbers that an input may take. NaN is in no domain."""

    # The interval in words, as they read after "a number", such as "above 0".
    rule: str
    low: float = 0.0
    high: float = math.inf
    includes_low: bool = False
    includes_high: bool = False
    # Whether infinity is allowed too, though it is outside the interval, to stand for a value that is not given.
    may_be_absent: bool = False

    def holds(self, value: Numbers) -> Mask:
        """Whether each value is in the interval."""
        above = value >= self.low if self.includes_low else value > self.low
        below = value <= self.high if self.includes_high else value < self.high
        if self.may_be_absent:
            return (above & below) | (value == math.inf)
        return above & below

    def holds_for_all(self, value: Numbers) -> bool:
        """Whether every value is in the interval. On a large array this is quicker than `holds`."""
        if not isinstance(value, np.ndarray):
            return bool(self.holds(value))
        if self.may_be_absent:
            return bool(self.holds(value).all())
        return value.size == 0 or bool(self.holds(value.min()) and self.holds(value.max()))


POSITIVE = Domain("above 0")
POSITIVE_OR_INFINITE = Domain("above 0", includes_high=True)
NOT_NEGATIVE = Domain("0 or more", includes_low=True)
# For a field that is a choice of two words, which are held as 0 and 1.
_EITHER_WORD = Domain("0 or 1", high=1, includes_low=True, includes_high=True)
_SHARE = Domain("from 0 to 1 (100%)", high=1, includes_low=True, includes_high=True)
_SHARE_ABOVE_ZERO = Domain("above 0 and at most 1 (100%)", low=0, high=1, includes_high=True)
_SHARE_BELOW_ONE = Domain("from 0 to below 1 (100%)", low=0, high=1, includes_low=True)
_PROBABILITY = Domain("above 0 and below 1", low=0, high=1)
_TARGET = Domain("above 0 and below 1 (100%)", low=0, high=1, may_be_absent=True)
_DEVIATIONS = Domain("from 0 to 10", high=10, includes_low=True, includes_high=True)


@dataclass(frozen=True, eq=False)
class Field:
    """One input of the model. Messages, Excel's help and the reference all take their words from here.

    `unit` is a label for the unit that the model works in. Converting to it, such as from hours to years, is the job of
    whoever reads the input.
    """

    name: str
    # Its letter in the formulas and the manual, or "" if it has none.
    symbol: str
    label: str
    unit: str
    domain: Domain
    help: str
    # What a blank stands for: a number, or the name of another field. A blank target or upper limit is infinite.
    # With None there is no default: a function requires the field, and a list may leave it out unless it is in ITEM.
    default: float | str | None = None
    # The words that may be typed, each with the number that it is held as, such as {"instant": math.inf}.
    words: Mapping[str, float] = field(default_factory=dict)
    # False where only those words are accepted.
    takes_numbers: bool = True

    @property
    def optional(self) -> bool:
        """Whether the field has a default that a blank stands for."""
        return self.default is not None

    @property
    def expects(self) -> str:
        """What to type, as it reads after "must be": for example, a number above 0 or "instant"."""
        numbers = [f"a number {self.domain.rule}"] if self.takes_numbers else []
        return " or ".join(numbers + [f'"{word}"' for word in self.words])

    def word_for(self, value: float) -> str | None:
        """The word that stands for this value, such as "instant" for an infinite production rate, or None."""
        return next((word for word, number in self.words.items() if number == value), None)

    def show(self, value: float) -> str:
        """The value as a message should quote it."""
        return self.word_for(value) or f"{value:.15g}"


# The item itself.
SETUP_COST = Field(
    "setup_cost", symbol="S", label="Set-up cost", unit="money a run", domain=POSITIVE,
    help="Cost of one set-up or order.",
)  # fmt: skip
PRODUCTION_RATE = Field(
    "production_rate", symbol="P", label="Production rate", unit="units a year", domain=POSITIVE_OR_INFINITE,
    words={"instant": math.inf},
    help='Units made in a year of non-stop running; more than demand. "instant" for a bought item.',
)  # fmt: skip
DEMAND_RATE = Field(
    "demand_rate", symbol="D", label="Demand", unit="units a year", domain=POSITIVE,
    help="Units needed a year.",
)  # fmt: skip
UNIT_COST = Field(
    "unit_cost", symbol="c", label="Material price", unit="money a raw unit", domain=NOT_NEGATIVE,
    help="Price of one unit of raw material.",
)  # fmt: skip
REUSE_RATE = Field(
    "reuse_rate", symbol="α", label="Reuse rate", unit="share", domain=_SHARE_ABOVE_ZERO,
    help="Usable share of the raw material: at 80%, one product takes 1.25 raw units.",
)  # fmt: skip
HORIZON_RATE = Field(
    "horizon_rate", symbol="λ", label="Horizon rate", unit="a year", domain=NOT_NEGATIVE,
    help="1 divided by the expected years until the product ends: 0.25 for four years, 0 for never.",
)  # fmt: skip
DISCOUNT_RATE = Field(
    "discount_rate", symbol="r", label="Discount rate", unit="a year, continuous", domain=NOT_NEGATIVE,
    help="Continuous yearly discount rate, such as 0.15. For an effective 15% a year use LN(1.15).",
)  # fmt: skip
HOLDING_COST = Field(
    "holding_cost", symbol="h", label="Holding cost", unit="money a unit a year", domain=NOT_NEGATIVE,
    help="Cost of keeping one finished unit for a year. Leave out capital when a discount rate charges for it.",
)  # fmt: skip
RAW_HOLDING_COST = Field(
    "raw_holding_cost", symbol="h₁", label="Raw holding cost", unit="money a raw unit a year", domain=NOT_NEGATIVE,
    default="holding_cost",
    help="Cost of keeping one raw unit for a year. Default: holding_cost, as in the paper.",
)  # fmt: skip
ENDING = Field(
    "ending", symbol="", label="Ending", unit="", domain=_EITHER_WORD,
    default=0.0, words={"planned": 0.0, "sudden": 1.0}, takes_numbers=False,
    help='"planned" (default): the last lot is cut to fit. "sudden": stock is left over, as with obsolescence.',
)  # fmt: skip
SALVAGE = Field(
    "salvage", symbol="s", label="Salvage", unit="share", domain=_SHARE,
    default=0.0,
    help="Share of the material price recovered on stock left at a sudden ending. Default: 0.",
)  # fmt: skip

# Arguments of single functions.
CYCLE = Field(
    "cycle", symbol="T", label="Cycle", unit="years", domain=POSITIVE,
    help="Years from one run to the next: lot / demand_rate.",
)  # fmt: skip
PROBABILITY = Field(
    "probability", symbol="p", label="Probability", unit="share", domain=_PROBABILITY,
    help="The chance that the cost is at most the result: 0.9 for the 90th percentile.",
)  # fmt: skip
TOLERANCE = Field(
    "tolerance", symbol="ε", label="Tolerance", unit="", domain=NOT_NEGATIVE,
    default=1e-5,
    help="Stop when the size of g is below this. Default: 0.00001, as in the paper.",
)  # fmt: skip

# Limits on the lot, and the lot used today.
MIN_LOT = Field(
    "min_lot", symbol="", label="Minimum lot", unit="units", domain=NOT_NEGATIVE,
    default=0.0,
    help="The smallest lot allowed. Default: none.",
)  # fmt: skip
MAX_LOT = Field(
    "max_lot", symbol="", label="Maximum lot", unit="units", domain=POSITIVE_OR_INFINITE,
    default=math.inf,
    help="The largest lot allowed. Default: none.",
)  # fmt: skip
PACK_SIZE = Field(
    "pack_size", symbol="", label="Pack size", unit="units", domain=POSITIVE_OR_INFINITE,
    default=math.inf,
    help="The lot must be a whole number of packs of this size, which may be a fraction. Default: any lot.",
)  # fmt: skip
MAX_CYCLE = Field(
    "max_cycle", symbol="", label="Longest cycle", unit="years", domain=POSITIVE_OR_INFINITE,
    default=math.inf,
    help="The most years that a lot may last, such as the shelf life. Default: none.",
)  # fmt: skip
CURRENT_LOT = Field(
    "current_lot", symbol="", label="Current lot", unit="units", domain=POSITIVE_OR_INFINITE,
    default=math.inf,
    help="The lot made today, to measure the saving against.",
)  # fmt: skip

# Other ways to give holding_cost, horizon_rate and reuse_rate.
HOLDING_RATE = Field(
    "holding_rate", symbol="", label="Holding rate", unit="share a year", domain=NOT_NEGATIVE,
    help="Yearly holding cost as a share of unit_cost, in place of holding_cost.",
)  # fmt: skip
HORIZON_YEARS = Field(
    "horizon_years", symbol="1/λ", label="Expected product life", unit="years", domain=POSITIVE_OR_INFINITE,
    words={"never": math.inf},
    help='Expected years until the product ends, or "never".',
)  # fmt: skip
SCRAP_RATE = Field(
    "scrap_rate", symbol="1−α", label="Scrap rate", unit="share", domain=_SHARE_BELOW_ONE,
    help="The share of the raw material that is lost, in place of reuse_rate.",
)  # fmt: skip

# Variations on the paper's models.
BACKORDER_COST = Field(
    "backorder_cost", symbol="b", label="Backorder cost", unit="money a unit a year", domain=POSITIVE_OR_INFINITE,
    default=math.inf,
    help="Cost of being one unit short for a year, where customers will wait. Default: no backorders.",
)  # fmt: skip
END_YEARS = Field(
    "end_years", symbol="X", label="Known end", unit="years", domain=POSITIVE,
    help="Years until the product is known to end.",
)  # fmt: skip

# Price breaks.
BREAK_QUANTITY = Field(
    "break_quantity", symbol="", label="Break quantity", unit="raw units", domain=NOT_NEGATIVE,
    help="The raw units in one lot from which a lower price holds.",
)  # fmt: skip
BREAK_PRICE = Field(
    "break_price", symbol="", label="Break price", unit="money a raw unit", domain=POSITIVE,
    help="The price from that quantity up. unit_cost holds below the first break.",
)  # fmt: skip
BREAK_DISCOUNT = Field(
    "break_discount", symbol="", label="Break discount", unit="share", domain=_SHARE_BELOW_ONE,
    help="The share off unit_cost from that quantity up, in place of a break_price.",
)  # fmt: skip
BREAK_KIND = Field(
    "break_kind", symbol="", label="Kind of break", unit="", domain=_EITHER_WORD,
    default=0.0, words={"all units": 0.0, "incremental": 1.0}, takes_numbers=False,
    help='"all units" (default): the whole lot gets the price. "incremental": only the units past the break do.',
)  # fmt: skip

# When to order, and the stock today.
LEAD_TIME = Field(
    "lead_time", symbol="L", label="Lead time", unit="years", domain=NOT_NEGATIVE,
    help="Years from ordering a lot to having it.",
)  # fmt: skip
ADDED_LEAD_TIME = Field(
    "added_lead_time", symbol="", label="Added lead time", unit="years", domain=NOT_NEGATIVE,
    default=0.0,
    help="Safety and handling times, which are added to the lead time.",
)  # fmt: skip
LEAD_TIME_SD = Field(
    "lead_time_sd", symbol="σL", label="Lead time deviation", unit="years", domain=NOT_NEGATIVE,
    default=0.0,
    help="Standard deviation of the lead time, in years. Default: 0.",
)  # fmt: skip
DEMAND_SD = Field(
    "demand_sd", symbol="σ", label="Demand deviation", unit="units in a year", domain=NOT_NEGATIVE,
    help="Standard deviation of a year's demand: a month's times SQRT(12), a week's times SQRT(52).",
)  # fmt: skip
SERVICE_LEVEL = Field(
    "service_level", symbol="p", label="Service level", unit="share", domain=_TARGET,
    default=math.inf,
    help="The share of cycles that should pass with no shortage, such as 95%.",
)  # fmt: skip
FILL_RATE = Field(
    "fill_rate", symbol="β", label="Fill rate", unit="share", domain=_TARGET,
    default=math.inf,
    help="The share of demand to meet from stock, such as 98%. With a service_level too, both are met.",
)  # fmt: skip
LOT = Field(
    "lot", symbol="Q", label="Lot", unit="units", domain=POSITIVE_OR_INFINITE,
    default=math.inf,
    help="The lot in units. Needed with a fill_rate.",
)  # fmt: skip
ON_HAND = Field(
    "on_hand", symbol="", label="On hand", unit="units", domain=NOT_NEGATIVE,
    default=0.0,
    help="Finished units in stock now.",
)  # fmt: skip
ON_ORDER = Field(
    "on_order", symbol="", label="On order", unit="units", domain=NOT_NEGATIVE,
    default=0.0,
    help="Units ordered and not yet in stock.",
)  # fmt: skip
RESERVED = Field(
    "reserved", symbol="", label="Reserved", unit="units", domain=NOT_NEGATIVE,
    default=0.0,
    help="Units in stock that are promised already.",
)  # fmt: skip
BLOCKED_STOCK = Field(
    "blocked_stock", symbol="", label="Blocked stock", unit="units", domain=NOT_NEGATIVE,
    default=0.0,
    help="Units in stock that may not be used, such as those in quarantine.",
)  # fmt: skip
# A date is held as a number of days, by date.toordinal().
DUE_DATE = Field(
    "due_date", symbol="", label="Due date", unit="a date", domain=POSITIVE,
    help="When the stock on order arrives. An order that is due after the lead time does not count towards today's.",
)  # fmt: skip
SAFETY_STOCK = Field(
    "safety_stock", symbol="", label="Safety stock", unit="units", domain=NOT_NEGATIVE,
    help="The safety stock kept today. It is used where no service target is given.",
)  # fmt: skip
SAFETY_FACTOR = Field(
    "safety_factor", symbol="z", label="Safety factor", unit="deviations", domain=_DEVIATIONS,
    help="Safety stock in standard deviations of the demand over the lead time, in place of a service_level.",
)  # fmt: skip
CURRENT_REORDER_POINT = Field(
    "current_reorder_point", symbol="", label="Current reorder point", unit="units", domain=NOT_NEGATIVE,
    help="The reorder point used today, to compare the plan with.",
)  # fmt: skip
REVIEW_PERIOD = Field(
    "review_period", symbol="R", label="Review period", unit="years", domain=NOT_NEGATIVE,
    default=0.0,
    help="Years from one look at the stock to the next. Default: 0, for stock that is watched all the time.",
)  # fmt: skip

# What items share: a store, a line or a supplier.
UNIT_SPACE = Field(
    "unit_space", symbol="", label="Unit space", unit="space a unit", domain=NOT_NEGATIVE,
    help="The space that one finished unit takes.",
)  # fmt: skip
# The name of a line or a supplier is held as its position among the names that the list has.
LINE = Field(
    "line", symbol="", label="Line", unit="a name", domain=NOT_NEGATIVE,
    help="The machine or line that the item is made on.",
)  # fmt: skip
# A list's hours are converted to years of the line's working time, so 2 hours are 0.001 at 2,000 hours a year.
SETUP_TIME = Field(
    "setup_time", symbol="", label="Set-up time", unit="years", domain=NOT_NEGATIVE,
    default=0.0,
    help="How long a set-up keeps the line from running.",
)  # fmt: skip
SUPPLIER = Field(
    "supplier", symbol="", label="Supplier", unit="a name", domain=NOT_NEGATIVE,
    help="Who the item is bought from.",
)  # fmt: skip
JOINT_ORDER_COST = Field(
    "joint_order_cost", symbol="A", label="Joint order cost", unit="money an order", domain=NOT_NEGATIVE,
    help="What an order to the supplier costs, whatever is on it. Each item on it adds its setup_cost.",
)  # fmt: skip
MIN_ORDER_VALUE = Field(
    "min_order_value", symbol="", label="Minimum order value", unit="money an order", domain=NOT_NEGATIVE,
    help="The least that the supplier accepts for one order, over all the items on it.",
)  # fmt: skip

# Demand by period, for a schedule.
DEMAND = Field(
    "demand", symbol="", label="Demand", unit="units a period", domain=NOT_NEGATIVE,
    default=0.0,
    help="Units needed in each period.",
)  # fmt: skip
AHEAD = Field(
    "ahead", symbol="", label="Periods ahead", unit="periods", domain=POSITIVE,
    help="How many periods to forecast.",
)  # fmt: skip
PERIODS_PER_YEAR = Field(
    "periods_per_year", symbol="1/Δ", label="Periods a year", unit="", domain=POSITIVE,
    help="How many periods make a year: 12 for months, 52 for weeks.",
)  # fmt: skip

# The paper's eight inputs, which every item needs.
ITEM = (
    SETUP_COST,
    PRODUCTION_RATE,
    DEMAND_RATE,
    UNIT_COST,
    REUSE_RATE,
    HORIZON_RATE,
    DISCOUNT_RATE,
    HOLDING_COST,
)
# The optional inputs of an Item, which extend the paper's model. Each has a default that gives the paper's case.
# They have nothing to do with the options of a command.
OPTIONS = (RAW_HOLDING_COST, ENDING, SALVAGE)
# The limits on a lot, in the order that the functions take them.
LIMITS = (MIN_LOT, MAX_LOT, PACK_SIZE, MAX_CYCLE)
# The arguments of safety_stock and reorder_point, in their order.
SERVICE = (DEMAND_RATE, DEMAND_SD, LEAD_TIME, SERVICE_LEVEL, FILL_RATE, LOT, LEAD_TIME_SD)

# Every field above by its name, gathered from the module so that a new one cannot be left out.
FIELDS = {value.name: value for value in list(globals().values()) if isinstance(value, Field)}
