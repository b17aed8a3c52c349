"""The yearly demand, from a column or from the periods."""

from dataclasses import replace

import numpy as np

from ...messages import routine
from ..propose.proposal import CHOSEN, Proposal
from ..questions import Question
from .bill_in_use import needs_no_demand
from .blanks import refuse_blanks
from .demand import DemandByPeriod
from .draft import Draft
from .field_values import FieldReader, FieldValues
from .missing import missing_periods
from .past_and_future import with_known_ends
from .periods import read_periods


def take_periods(
    draft: Draft, reader: FieldReader, proposal: Proposal, columns: list[FieldValues]
) -> list[FieldValues]:
    """Reads the demand by period, and returns the columns of yearly demand that are still to be used.

    Periods give the demand where no column does, or where that column is only their total or their mean.
    """
    demand = read_periods(draft, reader, proposal)
    if demand is None:
        # If the periods cannot be read there is a question already, and none is needed about a missing column.
        draft.given["demand_rate"] |= proposal.periods_give_demand
        return _with_none_for_components(draft, columns)
    if columns and columns[0].origin and _only_sums_up(columns[0], demand):
        text = f"{columns[0].origin.header_label} only sums up the periods, so the yearly demand is taken from them."
        draft.say(routine("total_of_periods", text))
    elif not proposal.periods_give_demand:
        draft.periods = with_known_ends(demand, proposal)
        return _with_none_for_components(draft, columns)
    _take_yearly_demand(draft, demand, proposal)
    reader.periods["demand_rate"] = demand.unit
    return []


def _with_none_for_components(draft: Draft, columns: list[FieldValues]) -> list[FieldValues]:
    """The same columns, with a 0 for each component or kit that all of them leave blank."""
    if not draft.bill or not columns:
        return columns
    is_blank = np.all([column.blank for column in columns], axis=0)
    has_none, last = is_blank & needs_no_demand(draft.bill, draft.successors, draft.is_kit), columns[-1]
    return [*columns[:-1], replace(last, values=np.where(has_none, 0, last.values), blank=last.blank & ~has_none)]


def take_periods_alone(draft: Draft, reader: FieldReader, proposal: Proposal) -> list[Question]:
    """Reads the demand by period into the draft for a schedule. Returns a question if the list has none."""
    if demand := read_periods(draft, reader, proposal):
        _take_yearly_demand(draft, demand, proposal)
        refuse_blanks(draft, "demand_rate", ~demand.listed, [])
    return [] if proposal.periods_give_demand else [missing_periods(draft.options)]


def _take_yearly_demand(draft: Draft, demand: DemandByPeriod, proposal: Proposal) -> None:
    demand = with_known_ends(demand, proposal)
    if proposal.calendar and proposal.calendar.has_known_order:
        demand = demand.from_launches()
    draft.periods = demand
    draft.values["demand_rate"][demand.listed] = demand.yearly[demand.listed]
    draft.given["demand_rate"] = demand.listed.copy()


def _only_sums_up(column: FieldValues, demand: DemandByPeriod) -> bool:
    """Whether a column of demand is just the total or the mean of the periods beside it."""
    if column.conversion.period or column.meaning.rank == CHOSEN:
        return False
    known, count = np.isfinite(column.values), len(demand.labels)
    mean = demand.yearly[known] / demand.per_year
    # Over exactly a year, the total is the yearly demand whichever gives it.
    sums = [mean] if count == demand.per_year else [mean, mean * count]
    return known.any() and any(np.allclose(column.values[known], each, rtol=1e-3, atol=0.5) for each in sums)
