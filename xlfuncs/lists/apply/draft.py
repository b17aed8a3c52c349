"""A list while its cells are being converted. Only apply/ writes to it, and `conversion.py` freezes it."""

from dataclasses import dataclass, field

import numpy as np

from ...arrays import Bools, Floats, Indexes, Texts
from ...messages import Message, assumption
from ...model.bill import Bill
from ...options import Options
from ..propose.proposal import JoinedTable
from .demand import DemandByPeriod, Issues, Recorded
from .item_list import Batches, OpenOrders, OpenTime
from .places import Origin, Places, Problem


@dataclass
class Draft(Places):
    """The fields that have been read so far. Those that an ItemList has too are described there."""

    names: list[str]
    sources: list[JoinedTable]
    options: Options
    values: dict[str, Floats] = field(default_factory=dict)
    given: dict[str, Bools] = field(default_factory=dict)
    origins: dict[str, Origin] = field(default_factory=dict)
    breaks: tuple[Floats, Floats] = field(default_factory=lambda: (np.empty((0, 0)), np.empty((0, 0))))
    # What a price list says is the least that can be bought.
    least_raw_units: Floats | float = 0.0
    labels: dict[str, list[str]] = field(default_factory=dict)
    # Demand in every period that the list gives, before it is parted into a history and a forecast.
    periods: DemandByPeriod | None = None
    issues: Issues | None = None
    recorded: Recorded | None = None
    open_orders: OpenOrders = field(default_factory=OpenOrders.none)
    batches: Batches = field(default_factory=Batches.none)
    retired: Texts = field(default_factory=lambda: np.empty(0, object))
    successors: Indexes = field(default_factory=lambda: np.empty(0, int))
    bill: Bill = field(default_factory=lambda: Bill.none(0))
    is_kit: Bools = field(default_factory=lambda: np.empty(0, bool))
    unlisted: dict[int, tuple[str, str]] = field(default_factory=dict)
    open_time: list[OpenTime] = field(default_factory=list)
    # In words, each value that was taken from a cell outside the table.
    taken_from_outside: list[str] = field(default_factory=list)
    # By the item's index.
    problems: dict[int, list[Problem]] = field(default_factory=dict)
    messages: list[Message] = field(default_factory=list)

    @property
    def without_problems(self) -> Bools:
        """The items with no problem so far."""
        return ~self.mask_of(list(self.problems))

    def refuse(self, problem: Problem) -> None:
        """Records a problem, so that its item is not planned."""
        self.problems.setdefault(problem.item, []).append(problem)

    def say(self, message: Message) -> None:
        """Records a message for the user."""
        self.messages.append(message)

    def assume(self, topic: str, subject: str, detail: str) -> None:
        """Records a row of the Assumptions sheet."""
        self.messages.append(assumption(topic, subject, detail))
