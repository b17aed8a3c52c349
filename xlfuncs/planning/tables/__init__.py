"""The result tables. Each is built here, once. A sheet, a CSV, REUSE_PLAN and Python only show it.

Programs rely on the columns' names and order, so add a new one at the end.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...messages import Message
from ..changes import Changes, changes_of
from ..own_forecast import FEWEST_PERIODS
from ..plan import Plan
from ..plan_columns import COLUMNS
from .changes import changes_table
from .forecast import ForecastAhead, forecast_ahead, forecast_table
from .messages import messages_table
from .orders import orders_table
from .replay import replay_table
from .supplier_totals import with_supplier_totals
from .table import Column, Table


@dataclass(frozen=True)
class Report:
    """A plan with its tables, each built when it is first asked for."""

    plan: Plan

    def with_messages(self, further: list[Message]) -> "Report":
        """The same report with more to say of the whole list."""
        return Report(replace(self.plan, briefing=self.plan.briefing.with_messages(further)))

    @cached_property
    def changes(self) -> Changes:
        """What must change to follow the plan."""
        return changes_of(self.plan)

    @cached_property
    def forecast(self) -> ForecastAhead | None:
        """The demand ahead by period, if the list has any periods."""
        with np.errstate(all="ignore"):
            return forecast_ahead(self.plan.items, self.plan.outlook)

    def table(self, name: str) -> Table:
        """The table of this name, which is one of options.TABLES_OF["report"]."""
        plan = self.plan
        with np.errstate(all="ignore"):
            if name == "changes":
                return changes_table(plan, self.changes)
            if name == "orders":
                return with_supplier_totals(orders_table(plan))
            if name == "replay":
                return replay_table(plan.items, plan.replay)
            if name == "forecast":
                return forecast_table(plan.items, self.forecast)
            if name == "messages":
                return messages_table(plan.briefing)
        return {name: Column(column.title, column.kind, plan.figures[name]) for name, column in COLUMNS.items()}

    def what_it_lacks(self, name: str) -> str:
        """Why the list cannot give this table any row, or "" if it can."""
        if name == "orders" and not self.plan.has("order_in_days"):
            return "There are no orders to list. They need each item's stock on hand and its lead time."
        if name == "replay" and self.plan.replay is None:
            return f"There is no replay. It needs lead times, and a history of at least {FEWEST_PERIODS} periods."
        if name == "forecast" and self.forecast is None:
            return "There is no forecast. It needs past demand by period."
        return ""
