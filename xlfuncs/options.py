"""What a user can say about a list. Each setting is declared once: its flag and its Settings row come from here.

The command's --help imports this, so it uses the standard library alone.
"""

import keyword
from dataclasses import dataclass, field, fields
from enum import Enum, auto
from functools import partial
from typing import Any, NamedTuple

from .cellvalues import Cell
from .remedies import Remedy, Voice


class Form(Enum):
    """What kind of value a setting takes."""

    SWITCH = auto()
    TEXT = auto()
    # May be given more than once.
    TEXTS = auto()
    NUMBER = auto()
    CHOICE = auto()
    # FIELD=something, once for each field.
    PAIRS = auto()
    # HEADER=VALUE, any number of times.
    ROWS = auto()


class Topic(Enum):
    """The part of --help, and of the reference, that a setting belongs to."""

    READING = "reading the list"
    PLANNING = "planning"
    OUTPUT = "output"


class Setting(NamedTuple):
    """How a setting is given, and what --help says of it."""

    topic: Topic
    form: Form
    example: str
    help: str
    # The least and greatest number, or each word that is allowed with what it stands for.
    allows: Any = None
    # The commands that have it as a flag.
    commands: tuple[str, ...] = ()


class Given(NamedTuple):
    """One value for a whole list."""

    label: str
    value: Cell
    # Its cell, or "" for a flag.
    place: str = ""
    # Found near the table, not asked for. It fills only a field that has no column.
    is_near_table: bool = False


_READERS = ("report", "schedule", "inspect", "template")
_ANY_AMOUNT = (0, 1e300)
_PLANNERS = ("report", "schedule")
# The result tables of each command. The first is its own.
TABLES_OF = {
    "report": ("plan", "changes", "orders", "replay", "forecast", "messages"),
    "schedule": ("schedule", "runs", "purchases", "forecast", "messages"),
}
TABLES = tuple(dict.fromkeys(name for names in TABLES_OF.values() for name in names))


def _setting(
    topic: Topic, form: Form, example: str, help: str, allows: Any = None, commands: tuple[str, ...] = _READERS
) -> Any:
    """A field of Options that carries its own declaration. Unless it is given, it is None or empty."""
    declared = {"setting": Setting(topic, form, example, help, allows, commands)}
    if form is Form.PAIRS:
        return field(default_factory=dict, metadata=declared)
    if form in (Form.TEXTS, Form.ROWS):
        return field(default_factory=list, metadata=declared)
    return field(default=None, metadata=declared)


_reading = partial(_setting, Topic.READING)
_planning = partial(_setting, Topic.PLANNING)
_output = partial(_setting, Topic.OUTPUT)


@dataclass
class Options:
    """Every setting of one run, from its flags and its Settings sheet. None, or empty, where nothing is said."""

    output: str | None = _output(
        Form.TEXT,
        "FILE",
        ".xlsx, .csv, or - to print CSV (default: a plan goes beside the list, and inspect saves nothing)",
        commands=(*_PLANNERS, "inspect"),
    )
    settings: str | None = _reading(
        Form.TEXT, "FILE", "a saved reading of the list, or other settings, as a workbook or a CSV"
    )
    join: list[str] = _reading(
        Form.TEXTS, "FILE", "a further file in the list's folder, joined by item code", commands=()
    )
    sheet: list[str] = _reading(Form.TEXTS, "NAME", "the sheet that holds the list; repeat it to join sheets")
    set: dict[str, Given] = _planning(
        Form.PAIRS, "FIELD=VALUE", "fill a missing column or its blank cells, as in discount_rate=9%"
    )
    column: dict[str, list[str]] = _reading(
        Form.PAIRS, "FIELD=HEADER", "take a field from this header or column letter; FIELD= takes it from none"
    )
    per: dict[str, str] = _reading(
        Form.PAIRS,
        "FIELD=PERIOD",
        "a field's unit of time, as in demand_rate=month: year, quarter, month, week, day or hour",
    )
    only: list[str] = _reading(Form.ROWS, "HEADER=VALUE", "keep only these rows; repeat it for more values")
    except_: list[str] = _reading(Form.ROWS, "HEADER=VALUE", "leave these rows out; repeat it for more values")
    by: list[str] = _reading(Form.TEXTS, "HEADER", 'plan each site or plant on its own, as the item "CODE / SITE"')
    since: str | None = _reading(Form.TEXT, "DATE", "leave out demand before this day or month, as in 2026-01")
    until: str | None = _reading(Form.TEXT, "DATE", "leave out demand after this day or month")
    hidden_rows: str | None = _reading(
        Form.CHOICE, "keep|skip", "whether the rows that a filter hides count", {"keep": "keep", "skip": "skip"}
    )
    today: str | None = _planning(Form.TEXT, "DATE", "the day that divides past from future (default: the clock's)")
    days_per_year: float | None = _reading(Form.NUMBER, "N", "how many days make a year, for daily rates", (1, 366))
    hours_per_year: float | None = _reading(Form.NUMBER, "N", "how many hours make a year, for hourly rates", (1, 8784))
    header_row: float | None = _reading(
        Form.NUMBER,
        "N",
        "the row of the first list's headers; with 0 it has none, and columns go by letter",
        (0, 1_048_576),
    )
    periods: str | None = _reading(
        Form.TEXT, "FIRST:LAST", "these columns, by letter or header, are demand by period, the oldest first, as in C:N"
    )
    first_period: str | None = _reading(Form.TEXT, "DATE", "the month, week or day of the oldest of the periods")
    count_rows: bool | None = _reading(Form.SWITCH, "", "each row is one unit, in a file that has no quantity")
    decimal: str | None = _reading(
        Form.CHOICE, "point|comma", "the decimal mark, if the list does not show it",
        {"point": ".", "comma": ",", ".": ".", ",": ","},
    )  # fmt: skip
    dates: str | None = _reading(
        Form.CHOICE, "dmy|mdy|ymd", "the order of a date such as 03/04/25, if the list does not show it",
        {"dmy": "dmy", "mdy": "mdy", "ymd": "ymd"},
    )  # fmt: skip
    encoding: str | None = _reading(Form.TEXT, "NAME", "a text file's code page, such as cp1251")
    stock_budget: float | None = _planning(
        Form.NUMBER, "MONEY", "the most money that the lots may tie up in stock, on average", _ANY_AMOUNT, ("report",)
    )
    space: float | None = _planning(
        Form.NUMBER,
        "AMOUNT",
        "the most space that the lots may take, in the unit of unit_space",
        _ANY_AMOUNT,
        ("report",),
    )
    together: bool | None = _planning(
        Form.SWITCH, "",
        "plan what shares a line or a supplier together: wheels and joint orders, or a schedule that fits each line",
        commands=_PLANNERS,
    )  # fmt: skip
    bucket: str | None = _planning(
        Form.CHOICE, "week|month", "sum the demand of days into weeks or months, for a schedule",
        {"week": "week", "month": "month"}, ("schedule", "inspect"),
    )  # fmt: skip
    open_time: str | None = _reading(
        Form.CHOICE, "hours|percent|none", "the unit of a table of lines by periods, if it does not show it",
        {"hours": "hours", "percent": "percent", "per cent": "percent", "%": "percent", "none": "none"},
        ("schedule", "inspect"),
    )  # fmt: skip
    safety: str | None = _planning(
        Form.CHOICE, "history|normal",
        "set safety stock from the list's own forecast errors (the default, with a history), or by the normal curve",
        {"history": "history", "normal": "normal"}, _PLANNERS,
    )  # fmt: skip
    replan: str | None = _planning(
        Form.TEXT, "PERIOD",
        'how long the reorder points that you load must stand, such as "1 month" (default: a year of months, or a '
        "quarter of weeks or days)",
        commands=_PLANNERS,
    )  # fmt: skip
    demand: str | None = _planning(
        Form.CHOICE, "history|forecast", "what the lots rest on: the list's average (the default), or the coming year",
        {"history": "history", "forecast": "forecast"}, ("report",),
    )  # fmt: skip
    ahead: float | None = _planning(
        Form.NUMBER, "N",
        "how many periods to forecast and schedule (default: a year); 0 schedules the list's own periods",
        (0, 1100), _PLANNERS,
    )  # fmt: skip
    live: bool | None = _output(
        Form.SWITCH, "", "write the plan as formulas, with levers that move every item", commands=("report",)
    )
    write_back: str | None = _output(
        Form.TEXT, "FILE",
        "also write a copy of your export under this name, with the planned lots and stock levels, for the ERP to load",
        commands=("report",),
    )  # fmt: skip
    changes_only: bool | None = _output(
        Form.SWITCH, "", "write back only the rows that are on Changes", commands=("report",)
    )
    table: str | None = _output(
        Form.CHOICE, "|".join(TABLES), "which result a CSV holds, or REUSE_PLAN gives (default: the plan or schedule)",
        {name: name for name in TABLES}, _PLANNERS,
    )  # fmt: skip
    verbose: bool | None = _output(
        Form.SWITCH,
        "",
        "also print every warning, the routine facts, the assumptions and the notes",
        commands=_PLANNERS,
    )

    columns: list[str] = _output(Form.TEXTS, "NAME,NAME", "the columns that REUSE_PLAN gives", commands=())

    # How a remedy is to be written for this user.
    voice: Voice = Voice.FLAGS
    # Whether the list is read for its demand by period, and not for a steady rate.
    for_schedule: bool = False
    # Whether a button was clicked, whose user can be asked what a command would only advise.
    is_a_click: bool = False

    @property
    def needs(self) -> tuple[str, ...]:
        """The extra fields that these settings cannot do without."""
        if self.for_schedule:
            return ("on_hand", "line", "setup_time") if self.together else ("on_hand",)
        needed: list[str] = []
        if self.space is not None:
            needed.append("unit_space")
        if self.together:
            needed += ["line", "setup_time", "supplier", "joint_order_cost"]
        return tuple(needed)

    @property
    def names_the_demand(self) -> bool:
        """Whether a setting says where the demand is."""
        return bool(any(self.column.get("demand_rate", ())) or self.periods or self.count_rows)

    @property
    def starts_today(self) -> bool:
        """Whether the periods before today are history for a schedule. Otherwise it schedules them all."""
        return bool(self.today) if self.ahead is None else self.ahead > 0

    @property
    def shared(self) -> list[str]:
        """The settings in force that make items depend on each other."""
        names = [name for name in ("stock_budget", "space") if getattr(self, name) is not None]
        if self.together:
            names.append("together")
        return names

    def table_of(self, command: str) -> str:
        """The table that this command's CSV holds. A Settings sheet may name one of the other command's."""
        return self.table if self.table in TABLES_OF[command] else TABLES_OF[command][0]

    def said(self, name: str) -> Any:
        """The setting of this name."""
        return getattr(self, _attribute(name))

    def say(self, name: str, value: Any) -> None:
        """Gives the setting of this name a value."""
        setattr(self, _attribute(name), value)

    def how_to_select(self, setting: str, header: str, value: str = "VALUE") -> str:
        """How this user keeps rows, or leaves them out. `setting` is "only" or "except"."""
        return Remedy(setting, header, value).written(self.voice)

    def how_to_fill(self, name: str, value: str = "VALUE") -> str:
        """How this user gives a field one value for the whole list."""
        return Remedy("set", name, value).written(self.voice)

    def how_to_choose(self, name: str, header: str = "HEADER") -> str:
        """How this user names the column of a field. With the header "", no column gives it."""
        return Remedy("column", name, header).written(self.voice)

    def how_to_time(self, name: str, period: str = "PERIOD") -> str:
        """How this user gives a field's unit of time."""
        return Remedy("per", name, period).written(self.voice)

    def how_to_give(self, name: str, value: str = "") -> str:
        """How this user gives any other setting. With no value, what this user calls it."""
        return Remedy(name, value=value).written(self.voice)

    def how_to_join(self, *sheets: str) -> str:
        """How this user names several sheets of one workbook."""
        if self.voice is Voice.KEYWORDS:
            return f"sheet={list(sheets)}"
        return " and ".join(self.how_to_give("sheet", sheet) for sheet in sheets)

    @property
    def how_to_schedule(self) -> str:
        """How this user gets a schedule."""
        if self.voice is Voice.FLAGS:
            return "run xlfuncs schedule"
        return "click Schedule" if self.voice is Voice.SHEET else "call xlfuncs.schedule_list"


SETTINGS: dict[str, Setting] = {
    each.name.rstrip("_"): each.metadata["setting"] for each in fields(Options) if each.metadata
}


def _attribute(name: str) -> str:
    return f"{name}_" if keyword.iskeyword(name) else name
