"""Production lot sizes with partly reusable raw material (Su, Lin and Chang, 2014).

The names in `__all__`, here and in `xlfuncs.udfs`, are public. Everything else is private.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .api import PlanColumns, ScheduleColumns, plan, schedule_list
    from .errors import InputError
    from .model.api import (
        annual_cost,
        best_runs,
        bisection,
        cheapest_lot,
        cost_percentile,
        cost_split,
        cycle_present_cost,
        epq_backlog,
        epq_cost,
        epq_cycle,
        epq_lot,
        forecast,
        optimal_cycle,
        optimal_lot,
        present_cost,
        price_breaks,
        problems,
        reorder_point,
        safety_stock,
        schedule,
        upper_bound,
    )
    from .model.breaks.price_table import PriceBand
    from .model.item import Item
    from .model.lot.costs import CostSplit
    from .model.lot.paper import BisectionStep
    from .model.schedule.checked import Schedule

__version__ = "1.3.0"

__all__ = [
    "BisectionStep",
    "CostSplit",
    "InputError",
    "Item",
    "PlanColumns",
    "PriceBand",
    "Schedule",
    "ScheduleColumns",
    "annual_cost",
    "best_runs",
    "bisection",
    "cheapest_lot",
    "cost_percentile",
    "cost_split",
    "cycle_present_cost",
    "epq_backlog",
    "epq_cost",
    "epq_cycle",
    "epq_lot",
    "forecast",
    "optimal_cycle",
    "optimal_lot",
    "plan",
    "present_cost",
    "price_breaks",
    "problems",
    "reorder_point",
    "safety_stock",
    "schedule",
    "schedule_list",
    "upper_bound",
]


if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # On first use, because install.bat runs this package on a Python that has no numpy yet.
        if name not in __all__:
            raise AttributeError(f"module 'xlfuncs' has no attribute {name!r}")
        from .model import api

        if not hasattr(api, name):
            from . import api
        return getattr(api, name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
