"""What a bill of materials does to its items' costs and problems."""

import numpy as np

from ...arrays import Bools, indexes
from ...messages import note, reading, warning
from ...model.bill import Bill
from ..phrasing import counted, listed
from ..propose.proposal import Proposal
from .draft import Draft
from .own_demand import spoils_demand
from .places import Trouble

_COSTS = ("setup_cost", "holding_cost")


def read_bill(draft: Draft, proposal: Proposal) -> None:
    """Sets `draft.bill`, `draft.is_kit` and `draft.unlisted`, and says what was read."""
    joined = proposal.bill
    if joined is None:
        draft.bill, draft.is_kit = Bill.none(len(draft)), np.zeros(len(draft), bool)
        return
    bill = draft.bill = joined.bill
    draft.is_kit, draft.unlisted = joined.is_kit, joined.unlisted
    draft.messages += joined.messages
    if not bill:
        return
    names = [each.table.name for each in proposal.bill_tables]
    source = " and ".join(names) if len(names) <= 2 else listed(names, most=2)
    counts = f"{counted(int(bill.is_parent.sum()), 'parent')} and {counted(int(bill.is_component.sum()), 'component')}"
    only_here = f"; {len(joined.unlisted):,} in no other file" if joined.unlisted else ""
    levels = counted(int(bill.level.max()), "level")
    draft.say(reading("bill", f"Bill of materials from {source}: {counts}, {levels} deep{only_here}."))
    draft.say(note("only_in_bill", "Only the bill of materials lists it.", list(joined.unlisted)))


def may_leave_blank(draft: Draft, name: str) -> Bools:
    """The items that take a field's default although the list has a column for it."""
    excused = draft.is_kit | draft.mask_of(list(draft.unlisted))
    if name == "production_rate":  # a component may be bought, or made elsewhere
        excused |= draft.bill.is_component
    if name == "reuse_rate":
        excused |= draft.bill.is_component & ~draft.bill.is_parent
    return excused


def take_prices_on_the_bill(draft: Draft, proposal: Proposal) -> None:
    """Gives the price on its line of the bill to each component that no column has priced."""
    if proposal.bill is None:
        return
    rows = ~(draft.values["unit_cost"] > 0) & (proposal.bill.prices > 0) & ~draft.bill.is_parent
    draft.values["unit_cost"][rows] = proposal.bill.prices[rows]
    draft.given["unit_cost"] |= rows
    if rows.any():
        draft.say(note("cost_from_bill", "Its unit_cost is from the bill of materials.", rows))


def roll_up_costs(draft: Draft) -> None:
    """Gives each parent with no cost of its own the sum of its components', if they all have one.

    Call this once unit_cost and reuse_rate are read, and before a holding rate is applied.
    """
    if not draft.bill:
        return
    cost, given, share = draft.values["unit_cost"], draft.given["unit_cost"], draft.values["reuse_rate"]
    # Exports write 0 for a cost that they lack. A cell that cannot be read is still the item's own.
    is_kept = given & (cost != 0)
    of_a_good_unit = draft.bill.through(share).rolled_up(np.where(given, cost, np.nan) / share, is_kept)
    rows = draft.bill.is_parent & ~is_kept & (of_a_good_unit > 0)
    cost[rows] = (of_a_good_unit * share)[rows]
    given |= rows
    draft.say(note("cost_rolled_up", "Its unit_cost is the sum of its components'.", rows & ~draft.is_kit))


def settle_problems(draft: Draft) -> None:
    """Clears the problems of kits, and says of each unlisted component that cannot be planned how much is needed.

    Call this once each item's own demand is final.
    """
    if not draft.bill:
        return
    if draft.options.for_schedule:
        _allow_free_set_ups(draft)
    demand = draft.values["demand_rate"]
    for index in indexes(draft.is_kit):
        # Only its own sales matter, since they drive its components.
        problems = draft.problems.pop(index, [])
        if kept := [each for each in problems if each.kind is Trouble.UNUSABLE and spoils_demand(each)]:
            draft.problems[index] = kept
        elif not demand[index] > 0:
            demand[index] = 0
    shares = np.nan_to_num(draft.values["reuse_rate"], nan=1)
    need = draft.bill.through(shares).dependent(np.where(np.isfinite(demand), demand, 0))
    for index in draft.unlisted.keys() & draft.problems.keys():
        lacking = [name for name in _COSTS if not draft.given[name][index]] or ["unit_cost"]
        amount = f"{need[index]:,.0f}" if need[index] >= 100 else f"{need[index]:.3g}"
        cause = f"Its parents need {amount} a year, but only the bill lists it, so it has no {' or '.join(lacking)}."
        fix = f"Add it to the list, or give {' and '.join(map(draft.options.how_to_fill, lacking))}."
        draft.problems[index] = [draft.problem(index, "", cause, fix)]


def _allow_free_set_ups(draft: Draft) -> None:
    """With a set-up cost of 0 there is no steady lot, but a schedule can make each lot as it is needed."""
    free = []
    for index in [index for index in draft.problems if draft.bill.is_linked[index]]:
        others = [each for each in draft.problems[index] if (each.field, each.kind) != ("setup_cost", Trouble.ZERO)]
        if len(others) < len(draft.problems[index]):
            free.append(index)
            draft.problems[index] = others
        if not others:
            del draft.problems[index]
    draft.values["setup_cost"][free] = 0
    draft.say(warning("free_set_up", "Its set-up cost is 0, so it gets a lot whenever it is needed.", free))
