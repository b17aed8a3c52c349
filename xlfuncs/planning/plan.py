"""The Plan: the result of `planner.plan_of`, which the report, REUSE_PLAN and `xlfuncs.plan` all show."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Bools
from ..lists.apply.item_list import ItemList
from ..lists.briefing import Briefing
from .alone import Lots
from .demand_curve import DemandCurve
from .idle_stock import IdleStock
from .ordering.replay import Replay
from .outlook import Outlook
from .plan_columns import COLUMNS, Figures
from .product_life import ProductLife
from .sharing.budget import Budget
from .sharing.lines import Load
from .sharing.together import Together

_ALWAYS_SHOWN = ("item", "status", "lot")
# To save this many times its whole annual cost, an item's current lot must be about eight times too large or small.
MOST_CREDIBLE_SAVING = 3


def has_doubtful_saving(figures: Figures) -> Bools:
    """The items whose saving is so large that their current lot is probably misread."""
    return figures["annual_saving"] / MOST_CREDIBLE_SAVING > figures["annual_cost"]


@dataclass(frozen=True)
class Plan:
    """A list's lots and all that follows from them. Masks and figures have an entry for every item of the list."""

    # With a problem for each item that could not be planned.
    items: ItemList
    outlook: Outlook
    # The keys are those of COLUMNS and WORKING_FIGURES, in plan_columns.py.
    figures: Figures
    # The planned items, as the model takes them.
    lots: Lots
    # For those items: what uses up the stock above today's reorder point.
    need: DemandCurve
    budget: Budget | None
    together: Together
    loads: list[Load]
    replay: Replay | None
    idle_stock: IdleStock | None
    life: ProductLife | None
    briefing: Briefing

    @property
    def planned(self) -> Bools:
        """The items that have a lot."""
        return self.items.without_problems

    @property
    def stopped(self) -> Bools:
        """The planned items that have stopped selling. They keep their lot, get no order, and are in no total."""
        return self.planned & self.outlook.has_stopped

    @property
    def how_stopped(self) -> str:
        """The words after "3 that", for the stopped items."""
        return "will not be ordered" if (self.stopped & (self.items.retired != "")).any() else "stopped selling"

    @property
    def selling(self) -> Bools:
        """The other planned items."""
        return self.planned & ~self.outlook.has_stopped

    @property
    def annual_cost(self) -> float:
        """The whole plan's cost a year, including the suppliers' joint costs, which belong to no one item."""
        return self.total("annual_cost") + self.together.joint_cost

    def total(self, name: str) -> float:
        """The sum of a figure over the items that have it, and still sell."""
        return float(np.nansum(self.figures[name][self.selling]))

    def has(self, name: str) -> bool:
        """Whether any item has this figure."""
        column = self.figures[name]
        return bool((column != "").any() if column.dtype == object else np.isfinite(column).any())

    @cached_property
    def visible_columns(self) -> list[str]:
        """The names of the columns worth showing: those that are not all blank, and do not repeat another."""
        return [name for name in COLUMNS if name in _ALWAYS_SHOWN or (self.has(name) and not self._only_repeats(name))]

    def _only_repeats(self, name: str) -> bool:
        other = COLUMNS[name].hide_if_equal_to
        if not other:
            return False
        values = (self.figures if other in COLUMNS else self.items.values)[other]
        shown = np.isfinite(self.figures[name])
        return np.allclose(self.figures[name][shown], values[shown], rtol=1e-12, atol=0)

    @property
    def compared(self) -> Bools:
        """The planned items that have a current lot which can be believed, and that still sell."""
        return np.isfinite(self.figures["annual_saving"]) & ~self.doubted & ~self.stopped

    @property
    def stopped_with_a_saving(self) -> Bools:
        """The items that are not compared only because they have stopped selling. No more lots of them are made."""
        return np.isfinite(self.figures["annual_saving"]) & ~self.doubted & self.stopped

    @property
    def doubted(self) -> Bools:
        """The items that keep their saving in the Plan, but are left out of its totals."""
        return has_doubtful_saving(self.figures)

    def compared_total(self, name: str) -> float:
        """The sum of a figure over the compared items."""
        return float(np.nansum(self.figures[name][self.compared]))

    @property
    def priced(self) -> Bools:
        """The items in the totals whose material has a price."""
        return self.selling & self.items.given["unit_cost"]
