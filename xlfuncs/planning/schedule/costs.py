"""What a schedule's lots cost by item, and what the rules of ERP systems would."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Bools, Floats, Indexes
from ...lists.apply.item_list import ItemList
from ...model import quantities
from ...model.fields import ITEM, LIMITS, OPTIONS
from ...model.schedule import rules
from ...model.schedule.levels.chain import Chain, stock_costs
from ...model.schedule.problem import Problem
from .netting import Netting

LOT_FOR_LOT, USUAL_LOT, LEVEL_BY_LEVEL = "lot for lot", "the current or steady lot", "level by level"


@dataclass(frozen=True)
class Costs:
    """The costs of the items that are scheduled. They are known by their places in `rows`."""

    netting: Netting
    rows: Indexes

    @cached_property
    def chain(self) -> Chain:
        """The items as the model takes them."""
        return self.netting.chain(self.rows)

    @cached_property
    def _without_a_bill(self) -> Problem:
        return self.chain.problem(np.zeros(self.chain.own_demand.shape))

    def problem(self, make: Floats) -> Problem:
        """Every item's problem, under the demand that these lots give."""
        return self.chain.problem(make) if self.chain.bill else self._without_a_bill

    @cached_property
    def material(self) -> Floats:
        """The part of each item's present cost that no lots change. It is paid once, by the item that is bought."""
        chain, (free, arriving, _) = self.chain, self.netting.supply
        # What a parent has in stock or on order needs no components.
        net = chain.own_demand - (0 if arriving is None else arriving[self.rows])
        net[:, 0] -= free[self.rows]
        problem = chain.problem_under(chain.every_item, chain.own_demand + chain.bill.dependent(net))
        carrying = (problem.carry / problem.unit * problem.stock_without).sum(axis=1)
        return np.where(self.netting.bill.is_parent[self.rows], 0, problem.cost_without - carrying)

    def of(self, make: Floats) -> Floats:
        """Each item's expected present cost."""
        problem = self.problem(make)
        return stock_costs(problem, make) + self.material if self.netting.bill else problem.cost(make)

    def of_the_rules(self) -> dict[str, Floats]:
        """By item, if every level follows the rule. NaN where it breaks a limit of the item, or of one tied to it."""
        usual_lots, found = _usual_lots(self.netting.items)[self.rows], {}
        for name in (LOT_FOR_LOT, USUAL_LOT, "Silver and Meal's rule"):
            make, is_obeyed = np.zeros(self.chain.own_demand.shape), np.ones(len(self.rows), bool)
            for rows in self.chain.bill.by_level:
                problem = self._of_a_level(rows, make)
                if name == USUAL_LOT:
                    lots = rules.fixed_lot(problem, usual_lots[rows])
                else:
                    lots = rules.lot_for_lot(problem) if name == LOT_FOR_LOT else rules.silver_meal(problem)
                make[rows], is_obeyed[rows] = lots * problem.unit, problem.is_obeyed_by(lots)
            found[name] = np.where(self._tied_to(~is_obeyed), np.nan, self.of(make))
        return found

    def _of_a_level(self, rows: Indexes, make: Floats) -> Problem:
        chain = self.chain
        if not chain.bill:
            return self._without_a_bill
        return chain.problem_under(rows, chain.demand(make)[rows])

    def _tied_to(self, items: Bools) -> Bools:
        """These items, and all that the bill links to them."""
        bill = self.chain.bill
        while not np.array_equal(wider := items | bill.above(items) | bill.below(items), items):
            items = wider
        return items


def _usual_lots(items: ItemList) -> Floats:
    """The current lot, or else the report's. 0, which is lot for lot, where there is neither."""
    steady = quantities.CHEAPEST_LOT.where_valid(
        {field.name: items.values[field.name] for field in (*ITEM, *OPTIONS, *LIMITS)}
    )
    return np.where(
        np.isinf(items.values["current_lot"]), np.where(np.isfinite(steady), steady, 0), items.values["current_lot"]
    )
