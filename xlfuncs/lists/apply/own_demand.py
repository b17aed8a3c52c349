"""A component's own demand, apart from what its parents take of it. The bill gives that, so it must not count twice.

| the figure is                                   | the component's own demand is |
| a sale, a forecast or a column of demand        | all of it                     |
| consumption                                     | none of it                    |
| a ledger's other issues, or a column of usage   | what exceeds the need         |
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...arrays import Bools, Floats, indexes
from ...messages import NOT_ORDERED, note, reading, warning
from ...model.bill import Bill
from ..headers.uses import names_all_usage
from ..propose.proposal import Proposal
from .bill_in_use import for_good_units, in_use, needs_no_demand, with_successors
from .demand import DemandByPeriod, Recorded
from .draft import Draft
from .past_and_future import history_of, with_known_ends
from .places import Problem, Trouble
from .retired import inherited

# Two figures are taken for the same need if neither is over this many times the other.
_NEAR = 1.25
_ROUNDING = 1e-9


def keep_own_demand(draft: Draft, proposal: Proposal) -> None:
    """Leaves each component only its own demand, which may be none. `draft.recorded` keeps what the list says."""
    if not draft.bill or "demand_rate" not in draft.values:
        return
    _allow_no_demand(draft)
    yearly = draft.values["demand_rate"].copy()
    history = history_of(draft.periods, proposal) if draft.periods else None
    draft.recorded = Recorded(yearly, history, *np.zeros((2, len(draft)), bool))
    bill = for_good_units(with_successors(draft.bill, draft.successors), draft.values["reuse_rate"])
    is_selling = yearly > 0
    if history and "demand_rate" not in draft.origins:
        is_selling &= ~history.by_month.has_stopped
    is_driven = in_use(draft.bill, draft.successors, draft.retired).below(is_selling)
    origin = draft.origins.get("demand_rate")
    is_of_usage = origin is not None and names_all_usage(origin.header)
    if origin and is_of_usage:
        _take_off_the_column(draft, bill, is_driven, origin.header_label)
    if draft.periods and draft.issues:
        _take_off_the_periods(draft, proposal, bill, is_driven)
    _warn_of_doubles(draft, proposal, bill, is_added=not is_of_usage)


def spoils_demand(problem: Problem) -> bool:
    """Whether this problem hides some of its item's demand, or of the material that the item takes."""
    if problem.field in ("demand_rate", "reuse_rate"):
        return problem.kind is not Trouble.ZERO
    return problem.field == "" and problem.kind is Trouble.UNUSABLE


def _allow_no_demand(draft: Draft) -> None:
    """A 0 is no problem for a component or a kit."""
    may_be_none = needs_no_demand(draft.bill, draft.successors, draft.is_kit)
    for index in [index for index in draft.problems if may_be_none[index]]:
        kept = [each for each in draft.problems[index] if (each.field, each.kind) != ("demand_rate", Trouble.ZERO)]
        if len(kept) < len(draft.problems.pop(index)):
            draft.values["demand_rate"][index] = np.nan_to_num(draft.values["demand_rate"][index])
        if kept:
            draft.problems[index] = kept
    draft.say(note(NOT_ORDERED, "It is a kit or a phantom, so only its components are ordered.", draft.is_kit))


def _need_under(draft: Draft, bill: Bill, own_under: Callable[[Floats], Floats]) -> Floats:
    """Each item's parents' need, where what counts as an item's own demand depends on that need."""
    need = np.zeros(len(draft))
    for step in bill.steps:
        own = np.maximum(np.nan_to_num(own_under(need)), 0)
        # A successor has the demand of the item that it replaces, which was made by its own bill.
        own = np.maximum(own - inherited(draft, own * bill.is_parent), 0)
        need += step.taken_by(own + need)
    return need


def _beyond(used: Floats, need: Floats, is_driven: Bools) -> Floats:
    """What the need leaves of the usage. Once no parent is made, a small rest is waste that ends with them."""
    return np.where(used > need * np.where(is_driven, 1 + _ROUNDING, _NEAR), used - need, 0)


def _take_off_the_column(draft: Draft, bill: Bill, is_driven: Bools, header_label: str) -> None:
    used = draft.values["demand_rate"]
    need = _need_under(draft, bill, lambda need: _beyond(used, need, is_driven))
    includes_need = (need > 0) & (used > 0)
    draft.values["demand_rate"] = np.where(includes_need, _beyond(used, need, is_driven), used)
    if includes_need.any():
        text = f"A component's {header_label} includes what its parents take, so only the rest is its own demand."
        draft.say(reading("usage_includes_need", text))


def _take_off_the_periods(draft: Draft, proposal: Proposal, bill: Bill, is_driven: Bools) -> None:
    periods, issues = draft.periods, draft.issues
    assert periods and issues and draft.recorded
    years = len(issues.span) / periods.per_year
    consumed, either = (_by_item(periods, amounts) for amounts in (issues.consumed, issues.either))
    in_all = _by_item(periods, periods.amounts * np.isin(periods.periods, issues.span))
    # A parent that is not in the ledger is taken to have run at its yearly demand.
    sold = np.where(in_all != 0, in_all - consumed - either, draft.values["demand_rate"] * years)

    def kept_of(need: Floats) -> tuple[Floats, Floats]:
        """The units of the two kinds of issue that are an item's own demand."""
        of_consumed = np.where(is_driven, 0, _beyond(consumed, need, is_driven))
        return of_consumed, np.where(either > 0, _beyond(either, np.maximum(need - consumed, 0), is_driven), either)

    need = _need_under(draft, bill, lambda need: sold + sum(kept_of(need)))
    is_split = ((need > 0) | is_driven) & ((consumed != 0) | (either != 0))
    own, taken = periods.amounts, np.zeros(len(draft))
    for amounts, total, kept in zip((issues.consumed, issues.either), (consumed, either), kept_of(need), strict=True):
        share = is_split * (1 - kept / np.where(total != 0, total, np.inf))
        own, taken = own - amounts * share[periods.items], taken + total * share
    is_rest = np.abs(own) > _ROUNDING * np.abs(periods.amounts)
    is_kept = ~is_split[periods.items] | (is_rest & (_by_item(periods, own * is_rest) > 0)[periods.items])
    own_periods = replace(periods, items=periods.items[is_kept], periods=periods.periods[is_kept], amounts=own[is_kept])
    _take_as_own(draft, proposal, own_periods, is_split)

    # Parents are made in lots, so the span may hold a lot more or less than they sold.
    largest = np.zeros(len(draft))
    np.maximum.at(largest, periods.items, issues.consumed + issues.either)
    is_far = is_driven & (taken > 0) & ~_is_near(taken, need) & (np.abs(taken - need) > largest)
    draft.recorded = draft.recorded._replace(is_consumed=is_split & (taken > 0), differs_from_bill=is_far)
    for index in indexes(is_far):
        text = (
            f"The ledger shows {taken[index] / years:,.6g} a year consumed, but the bill explains "
            f"{need[index] / years:,.6g}. The plan follows the bill: check its quantities and parents."
        )
        draft.say(warning("consumption_differs", text, [index]))
    if (is_split & (either > 0)).any():
        text = "A component's issues include what its parents take, so only the rest is its own demand."
        draft.say(reading("issues_include_need", text))
    elif draft.recorded.is_consumed.any():
        draft.say(reading("consumption_once", "A component's consumption is not added to what the bill gives it."))


def _take_as_own(draft: Draft, proposal: Proposal, own: DemandByPeriod, is_split: Bools) -> None:
    """Sets the draft's periods, and works out again what follows from them for the items that have changed."""
    again = with_known_ends(replace(own, ends=np.full(len(draft), len(own.labels))), proposal)
    gives_demand = "demand_rate" not in draft.origins
    if gives_demand and proposal.calendar and proposal.calendar.has_known_order:
        again = again.from_launches()
    starts, ends = np.where(is_split, again.starts, own.starts), np.where(is_split, again.ends, own.ends)
    draft.periods = replace(own, starts=starts, ends=ends)
    if gives_demand:
        draft.values["demand_rate"] = np.where(is_split, draft.periods.yearly, draft.values["demand_rate"])


def _warn_of_doubles(draft: Draft, proposal: Proposal, bill: Bill, is_added: bool) -> None:
    """Warns where a figure that is added to the parents' need is about as large as that need."""
    assert draft.recorded
    is_a_rest = np.full(len(draft), not is_added) if "demand_rate" in draft.origins else draft.recorded.is_consumed
    is_double = _is_double(draft, bill, draft.values["demand_rate"]) & ~is_a_rest
    if (periods := draft.periods) and (future := proposal.past_and_future.future):
        is_double |= _is_double(draft, bill, _by_item(periods, periods.amounts * np.isin(periods.periods, future)))
    text = (
        "Its own demand is about what its parents need, and the two are added. If they are the same thing, clear its "
        "own, or it is ordered twice over."
    )
    draft.say(warning("need_counted_twice", text, is_double))


def _is_double(draft: Draft, bill: Bill, own: Floats) -> Bools:
    # A list that has one level's need in its demand has the next one's too, so a suspect is not passed down.
    return _is_near(own, _need_under(draft, bill, lambda need: np.where(_is_near(own, need), 0, own)))


def _is_near(one: Floats, other: Floats) -> Bools:
    return (one < _NEAR * other) & (other < _NEAR * one)


def _by_item(periods: DemandByPeriod, amounts: Floats) -> Floats:
    return np.bincount(periods.items, amounts, len(periods.listed)).astype(float)
