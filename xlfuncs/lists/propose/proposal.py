"""How a list is proposed to be read, as one plain value. `inspect` prints it, and settings override it.

Each way of not being used has its own word:

    set_aside       a column whose header names a field, but which does not give it
    skipped         a row that is no item, such as a total or a note
    left_out        rows of items that are no demand, such as receipts
    asked_out       the part of those that the user's settings leave out
    spare_tables    sheets with item codes that add nothing to the list
    unread_sheets   sheets with nothing to read
"""

from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from typing import NamedTuple

from ...model.fields import Mask, Numbers
from ...options import Given, Options
from ..files.sheets import Row, Unusable
from ..headers.fields import target_of
from ..headers.meaning import Meaning
from ..headers.row_kinds import Movement
from ..questions import Question
from ..values.records import Cells, Records
from ..values.timeline import Timeline
from .bill_table import BillTable, JoinedBill
from .by_period import ByPeriod
from .open_time import OpenTimeTable
from .table import Table

# The rank of a column that the user has named.
CHOSEN = -1
BY_A_SETTING = "a setting names it"
# In place of a period: the row's date cannot be read, or lies outside --since and --until.
UNREADABLE, OUTSIDE = -1, -2


class Kind(Enum):
    """The shape of a table. Each value is how messages word it."""

    MASTER = "one item a row"
    HISTORY = "a history"
    PERIODS_ACROSS = "periods across the columns"
    PRICE_LIST = "a row for each price"


class Scale(NamedTuple):
    """Another column of the same row, by which a figure is divided or multiplied."""

    position: int
    divides: bool
    # The rows that are scaled; None for all.
    rows: Mask | None = None


class Span(NamedTuple):
    """A stretch of time: how many such make a year, and in words, as in "25 days, 2025-03-01 to 2025-03-25"."""

    per_year: float
    described: str


@dataclass(frozen=True, eq=False)
class Column:
    """A column that gives a field."""

    position: int
    meaning: Meaning
    reason: str = "its header names it"
    scale: Scale | None = None
    # Rows in which it is taken as blank.
    ignored_rows: Mask | None = None
    # Rows in which it is taken as 0, as a cancelled order's quantity is.
    void_rows: Mask | None = None
    # A column that is taken off it, as what has been received is taken off what was ordered.
    less_at: int | None = None
    # The time that its figures are for, where a title says that and the header does not.
    span: Span | None = None
    # A further cost, used only for items whose better one is 0 or blank.
    is_fallback: bool = False

    @property
    def target(self) -> str:
        """The input that it gives in the end: a holding_rate column has the target holding_cost."""
        return target_of(self.meaning.field)

    @property
    def is_chosen(self) -> bool:
        """Whether the user named this column."""
        return self.meaning.rank == CHOSEN


class PriceList(NamedTuple):
    """The columns of a table that has a row for each price of an item."""

    quantities_at: int
    prices_at: int
    # Whether its lowest quantity is also the least that can be bought.
    has_minimum: bool
    # Whether `prices_at` holds a share off the ordinary price.
    is_discount: bool = False


class Skipped(NamedTuple):
    """A row that is no item: a total, a note, or the headers again."""

    record: Row
    kind: str


class LeftOut(NamedTuple):
    """Rows of items that do not count."""

    count_of_rows: int
    # Why, in words such as: "Status" is "Cancelled".
    cause: str
    # The column that tells them; None for a filter's hidden rows, and for write-offs.
    position: int | None
    is_asked_for: bool


class Movements(NamedTuple):
    """A column that says what kind of movement each row is."""

    position: int
    # None for a value that is not known.
    kinds: dict[str, Movement | None]


@dataclass(frozen=True, eq=False)
class RowChoice:
    """Which of a table's rows count."""

    every_row: Records
    # Masks of `every_row`: the rows that count, and those that the user's settings leave out.
    counted: Mask
    asked_out: Mask
    # By position, the values by which the user keeps rows or leaves them out.
    asked_at: dict[int, list[str]]
    left_out: list[LeftOut]
    movements: Movements | None
    # Of the counted rows, those that are taken off demand whatever their sign.
    returns: Mask
    # -1 where demand is written as negative, as stock issues are.
    sign: int


@dataclass(frozen=True, eq=False)
class TableProposal:
    """How one table is to be read. A name that ends in `_at` holds positions of columns, counted from 0."""

    # The table with only the rows that count. `rows.every_row` has the others too.
    table: Table
    kind: Kind
    # The columns that give a field, the best first.
    columns: list[Column]
    # The columns that may name an item. The first one does, unless a join needs another.
    names_at: list[int]
    periods: ByPeriod | None
    prices: PriceList | None
    rows: RowChoice
    skipped: list[Skipped]
    # Lines of a text file whose cells are out of their columns, by the record's index.
    shifted: dict[int, Unusable]
    # Whether the rows that share a name are one item.
    gathers: bool
    description_at: int | None = None
    unit_at: int | None = None
    # The columns that --by names.
    sites_at: list[int] = field(default_factory=list)
    # Why each of these columns is not used, though its header names something.
    set_aside: dict[int, str] = field(default_factory=dict)
    # Sentences on what was done to its rows, such as filling dates down.
    repairs: list[str] = field(default_factory=list)
    # What could not be proposed without the user.
    open_questions: list[Question] = field(default_factory=list)
    # "." or ",", or None if nothing settles it. The reason is "" if no number depends on it.
    decimal_mark: str | None = None
    decimal_reason: str = ""
    # False for a sheet that nobody named, beside a list that needs no other. It adds only extra fields.
    decides_lots: bool = True
    # Whether its rows are purchase orders. They add no demand, and leaving some out drops no item.
    is_purchases: bool = False
    # Whether the list has a bill of materials; and whether this is then a master of items that the first table lacks.
    is_beside_a_bill: bool = False
    is_apart: bool = False
    # Each quantity's period in the calendar, or UNREADABLE or OUTSIDE. It broadcasts to records by `quantities_at`.
    period_of: Numbers | None = None

    @property
    def records(self) -> Records:
        """The rows that count."""
        return self.table.records

    @property
    def is_history(self) -> bool:
        """Whether each row has a date and a quantity."""
        return self.kind is Kind.HISTORY

    @property
    def quantities_at(self) -> list[int]:
        """The columns that hold demand by period."""
        return self.periods.positions if self.periods else []

    @cached_property
    def shaping_positions(self) -> list[int]:
        """The columns that give no field, but are needed to read those that do."""
        positions = [self.description_at, self.unit_at, *self.sites_at, *self.quantities_at]
        positions += [column.scale.position for column in self.columns if column.scale]
        if self.periods:
            positions += [self.periods.dates_at, self.periods.years_at]
        if self.prices:
            positions += [self.prices.quantities_at, self.prices.prices_at]
        return [position for position in positions if position is not None]

    @cached_property
    def unknown_positions(self) -> list[int]:
        """The columns that have no role, and have not been set aside for a reason."""
        known = {column.position for column in self.columns}
        known = known.union(self.names_at, self.shaping_positions, self.set_aside)
        return [position for position in range(len(self.table.headers)) if position not in known]

    def cells(self, position: int) -> Cells:
        """One column's cells, in the rows that count."""
        return self.records.columns[position]

    def column(self, target: str) -> Column | None:
        """The best column for an input such as "unit_cost", or None."""
        return next((column for column in self.columns if column.target == target), None)


@dataclass(frozen=True, eq=False)
class JoinedTable:
    """A table joined to the items. A group is the records that belong to one code."""

    proposal: TableProposal
    # The column of codes by which it is joined, or None if no column names its items.
    names_at: int | None
    # By record, its group.
    group_of_record: Numbers
    # By group, its first record.
    first_record_of_group: Numbers
    # By item, its group, or -1 where it has none.
    group_of_item: Numbers
    # Codes that are no item, in a table that may add none.
    unmatched_codes: list[str]

    @property
    def table(self) -> Table:
        """The table, with only the rows that count."""
        return self.proposal.table

    @property
    def has_one_record_a_group(self) -> bool:
        """Whether no code has more than one record, so that nothing is summed."""
        return len(self.group_of_record) == len(self.first_record_of_group)

    def record_for(self, item: int) -> Row | None:
        """The first record of the item with this index, or None if the table lacks the item."""
        return (
            None
            if self.group_of_item[item] < 0
            else self.table.records[self.first_record_of_group[self.group_of_item[item]]]
        )

    def for_items(self, by_group: Numbers, missing: object) -> Numbers:
        """Each item's entry of an array that has one for each group."""
        by_item = by_group[self.group_of_item]
        by_item[self.group_of_item < 0] = missing
        return by_item


@dataclass(frozen=True)
class Calendar:
    """The periods that the tables' demand falls in, within --since and --until."""

    timeline: Timeline
    # The length of a period, such as "month". It is "day" where the timeline's own unit is "date".
    unit: str
    per_year: float
    # The header that names them, for messages.
    header_label: str
    # Whether it is certain which end is the newest. It is not for periods that are only numbered.
    has_known_order: bool


class PastAndFuture(NamedTuple):
    """How many of a calendar's periods are history, and which are a forecast. Those after both are neither."""

    past: int = 0
    future: range = range(0)
    # The tables that hold the forecast, where it does not share a table with the history.
    forecast_tables: tuple[TableProposal, ...] = ()
    # The period after the history's last, if the tables or --today settle that. None if only the clock would.
    history_ends: int | None = None
    # A schedule parts them only if it starts today, and then takes all the later periods.
    past_of_a_schedule: int = 0
    to_schedule: range = range(0)


@dataclass(frozen=True, eq=False)
class Proposal:
    """How the whole list is to be read: its tables, their join into items, and their calendar."""

    # The user's settings, with the counts of days and hours that stand near a table.
    options: Options
    tables: list[TableProposal]
    # The items, and the same tables joined to them. Both are empty if the tables cannot be joined.
    names: list[str]
    sources: list[JoinedTable]
    calendar: Calendar | None
    # Values for the whole list that stand above, beside or below a table, or on a sheet of their own.
    nearby_values: list[Given]
    # Sheets with item codes that add nothing to the list.
    spare_tables: list[TableProposal]
    # The names of the sheets that are not read at all.
    unread_sheets: list[str]
    open_questions: list[Question]
    # The day of the plan, as `date.toordinal` gives it.
    today: int
    # Which of the calendar's periods are history, and which a forecast.
    past_and_future: PastAndFuture
    # Tables of lines by periods, which are not among `tables`.
    open_time: list[OpenTimeTable] = field(default_factory=list)
    # Tables of past orders, which give lead times. One is among `tables` too only if it has open orders as well.
    deliveries: list[TableProposal] = field(default_factory=list)
    # Bills of materials, which are not among `tables`.
    bill_tables: list[BillTable] = field(default_factory=list)
    # None if there is none, or it has an open question. The items that only it has are the last of `names`.
    bill: JoinedBill | None = None

    @property
    def periods_give_demand(self) -> bool:
        """Whether demand by period is all there is, or a schedule needs it. Otherwise a column gives the demand."""
        return periods_give_demand(self.tables, self.options)


def periods_give_demand(tables: list[TableProposal], options: Options) -> bool:
    """Whether demand comes from periods: no column gives it outright, or a schedule needs the periods."""
    if options.for_schedule:
        return any(table.periods for table in tables)
    deciding = [table for table in tables if table.decides_lots]
    return any(table.periods for table in deciding) and not any(table.column("demand_rate") for table in deciding)
