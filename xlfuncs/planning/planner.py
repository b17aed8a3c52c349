"""From a list of items to its Plan. `plan_of` names the stages in order, and the rest of the file is those stages."""

from dataclasses import replace
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from ..arrays import Texts
from ..lists.apply.item_list import ItemList
from ..lists.briefing import Briefing
from ..lists.files.sheets import ListError
from ..messages import Message, reading
from ..model.figures import near_best_lots
from . import notes
from .alone import Lots, binding_limits, lots_alone, problems_alone
from .bills.drivers import driven_by
from .bills.notes import of_whole_lots
from .dependent import Explosion, with_dependent_demand
from .doubtful_savings import of_doubtful_savings
from .figures import figures_of, of_price_breaks
from .forecast_notes import of_lots_that_would_move, of_periods_set_aside
from .idle_stock import idle_stock_of, of_orders_with_no_demand
from .ordering import ordering_of
from .ordering.replay import replay_figures, replay_of
from .outlook import Outlook
from .plan import Plan, has_doubtful_saving
from .plan_columns import Figures
from .product_life import product_life_of
from .scale import problems_of_scale
from .sharing.budget import Budget, problems_of_measures, within_budget
from .sharing.lines import loads_of, of_loads
from .sharing.together import Together, plan_together
from .sharing.wheel_stock import of_low_stock
from .unusable_stock import of_unusable_stock
from .words.replay_wording import of_the_replay


class _ChosenLots(NamedTuple):
    """The lots of the planned items, and how they came about. Arrays have an entry for each of those items."""

    # The list, with a problem for each item that can have no lot.
    items: ItemList
    lots: Lots
    # What each lot would be if the items shared nothing.
    alone: Lots
    # What moved each lot from that: "stock_budget", "space", "line", "supplier", or "" for nothing.
    moved_by: Texts
    budget: Budget | None
    together: Together
    messages: list[Message]


def plan_of(listed: ItemList) -> Plan:
    """The plan of a list: each item's lot, and all that follows from it. A figure that cannot be computed is NaN."""
    with np.errstate(all="ignore"):
        explosion = Explosion(listed) if listed.bill else None
        listed = with_dependent_demand(listed)
        outlook = Outlook.of(listed)
        if listed.options.demand == "forecast":
            listed = _with_the_coming_years_demand(listed, outlook, explosion)
        chosen = _choose_lots(listed, outlook)
        items, lots = chosen.items, chosen.lots
        loads = loads_of(items, lots.some(~outlook.has_stopped[lots.rows]))
        ordering = ordering_of(items, outlook, lots)
        of_planned_items = figures_of(items, lots) | ordering.figures | _against_alone(items, chosen)
        of_planned_items["forecast_demand"] = outlook.coming_year[lots.rows]
        figures = {name: lots.in_list_order(column, len(items)) for name, column in of_planned_items.items()}
        figures |= _of_the_bill(items, explosion)
        replay = replay_of(items, outlook, lots, has_doubtful_saving(figures))
        figures |= replay_figures(items, replay)
        life, of_the_life = product_life_of(items.own or items, chosen.alone, outlook.has_stopped)
        messages = [
            *of_unusable_stock(items, outlook.unusable),
            *of_the_replay(items, outlook, replay),
            *chosen.messages,
            *notes.of_surprises(items),
            *of_loads(items, loads),
            *of_price_breaks(lots, of_planned_items),
            *ordering.messages,
            *(of_whole_lots(items, explosion.bill, figures, outlook.has_stopped) if explosion else ()),
            *of_low_stock(items, outlook, lots, ordering.figures["safety_stock"]),
            *notes.of_suspicions(items, figures),
            *of_doubtful_savings(items, figures),
            *of_orders_with_no_demand(items),
            *of_periods_set_aside(items, outlook),
            *of_lots_that_would_move(items, outlook, chosen.alone, figures),
            *of_the_life,
        ]
        briefing = Briefing.of(items, messages, figures["annual_cost"])
        idle_stock = idle_stock_of(items, outlook, lots, figures)
    return Plan(
        items=items,
        outlook=outlook,
        figures=figures | _text_columns(briefing),
        lots=lots,
        need=ordering.need,
        budget=chosen.budget,
        together=chosen.together,
        loads=loads,
        replay=replay,
        idle_stock=idle_stock,
        life=life,
        briefing=briefing,
    )


def _with_the_coming_years_demand(items: ItemList, outlook: Outlook, explosion: Explosion | None) -> ItemList:
    """The list with the forecast as each item's yearly demand. One that is forecast to sell nothing keeps its own."""
    coming = (
        explosion.coming_year + explosion.bill.dependent(explosion.coming_year) if explosion else outlook.coming_year
    )
    rate = np.where(coming > 0, coming, outlook.steady_rate)
    said = reading("lots_on_the_forecast", "The lots rest on the coming year's forecast.")
    return replace(
        items, values=MappingProxyType({**items.values, "demand_rate": rate}), messages=(*items.messages, said)
    )


def _of_the_bill(items: ItemList, explosion: Explosion | None) -> Figures:
    """The parents' need of each component, be it planned or not, and where that comes from."""
    if explosion is None:
        return {"dependent_demand": np.full(len(items), np.nan), "driven_by": np.full(len(items), "", dtype=object)}
    bill, rate = explosion.bill, explosion.coming_year if items.options.demand == "forecast" else explosion.rate
    return {
        "dependent_demand": np.where(bill.is_component | items.bill.is_component, bill.dependent(rate), np.nan),
        "driven_by": driven_by(bill, rate, items.names),
    }


def _choose_lots(items: ItemList, outlook: Outlook) -> _ChosenLots:
    """Each item's best lot alone, and then under the one constraint that the items share, if there is one."""
    constraint = _shared_constraint(items)
    if constraint:
        items = items.with_problems(problems_of_scale(items))
    if constraint in ("stock_budget", "space"):
        items = items.with_problems(problems_of_measures(items, constraint))
    alone = lots_alone(items)
    items = items.with_problems(problems_alone(items, alone))
    if constraint == "together":
        shared = plan_together(items, outlook, alone)
        items = items.with_problems(shared.problems)
        alone = alone.some(items.without_problems[alone.rows])
        return _ChosenLots(items, shared.lots, alone, shared.moved_by, None, shared.together, shared.messages)
    lots, budget = alone, None
    moved_by = np.full(len(alone.rows), "", dtype=object)
    if constraint and len(alone.rows):
        lots, budget = within_budget(items, alone, constraint)
        moved_by[lots.lot != alone.lot] = constraint
    return _ChosenLots(items, lots, alone, moved_by, budget, Together([], []), [])


def _shared_constraint(items: ItemList) -> str:
    """The setting that ties the items to each other: "stock_budget", "space", "together", or "" for none."""
    settings = items.options.shared
    if len(settings) > 1:
        named = " and ".join(map(items.options.how_to_give, settings))
        raise ListError(f"{named} cannot be solved at once. Give one of them at a time.")
    return settings[0] if settings else ""


def _against_alone(items: ItemList, chosen: _ChosenLots) -> Figures:
    """The figures that say what set each lot. One that a shared constraint moved has no range of near-best lots."""
    alone, start = chosen.alone, chosen.lots.start
    is_moved = chosen.moved_by != ""
    near_best = near_best_lots(alone.costing, alone.prices, alone.limits, alone.lot)
    return {
        "alone_lot": alone.lot,
        "start": np.full(len(alone.lot), np.nan) if start is None else start,
        "binding_limit": np.where(is_moved, chosen.moved_by, binding_limits(items, alone)),
        **{name: np.where(is_moved, np.nan, edge) for name, edge in near_best.items()},
    }


def _text_columns(briefing: Briefing) -> Figures:
    items = briefing.items
    return {
        "item": np.array(items.names, dtype=object),
        "status": items.statuses(),
        "note": briefing.note_texts,
        "description": items.descriptions,
    }
