"""Step 2 of reading: doubts about a proposal.

Each check is a small function that looks at the data and yields Questions and Messages. None changes anything, and none
depends on another. To add one, write it in the module for its subject and list it here.
"""

from collections.abc import Callable, Iterable

from ..apply.conversion import Converted
from ..propose.proposal import JoinedTable, Proposal
from ..questions import Doubt
from . import bills, fields, forecasts, names, notation, other_dates, quantities, row_kinds, spans, stopped, unused

_OF_EACH_TABLE: tuple[Callable[[JoinedTable, Proposal], Iterable[Doubt]], ...] = (
    names.headers_as_items,
    names.unheaded_items,
    names.name_of_a_customer,
    names.no_column_of_items,
    names.descriptions_as_items,
    names.no_second_date,
    row_kinds.unknown_movements,
    row_kinds.issues_to_other_plants,
    row_kinds.moves_between_places,
    row_kinds.abbreviated_directions,
    row_kinds.values_in_no_row,
    row_kinds.mixed_signs,
    row_kinds.running_balance,
    row_kinds.receipts_that_match_issues,
    row_kinds.actual_beside_budget,
    row_kinds.several_measures,
    row_kinds.rows_hidden_by_a_filter,
    row_kinds.items_with_no_row_left,
    quantities.money_as_demand,
    quantities.shared_by_sites,
    quantities.keys_as_costs,
    quantities.price_by_the_purchase_unit,
    quantities.unread_price_unit,
    quantities.prices_far_apart,
    quantities.columns_set_aside,
    spans.dates_converted_in_part,
    other_dates.other_column_of_dates,
    other_dates.few_far_dates,
    notation.guessed_code_page,
)
# These need the figures of each item, so they run once the proposal has been applied.
_OF_THE_ITEMS: tuple[Callable[[Converted, Proposal], Iterable[Doubt]], ...] = (
    notation.several_currencies,
    notation.several_units_of_measure,
    notation.column_of_periods,
    spans.short_span,
    spans.span_in_a_title,
    spans.partial_last_period,
    spans.late_first_sales,
    forecasts.overlapping_histories,
    forecasts.items_with_no_forecast,
    forecasts.periods_to_schedule,
    stopped.history_cut_short,
    stopped.stopped_items,
    stopped.retired_items,
    stopped.quiet_items,
    stopped.forecast_that_ends,
    bills.unread_bills,
    fields.sheets_that_add_nothing,
    fields.near_misses,
    fields.unread_safety_stock,
    unused.columns_that_may_matter,
    fields.unstated_periods,
    fields.doubtful_costs,
    fields.one_sided_items,
    fields.orders_as_demand,
    fields.values_from_outside,
)


def doubts_about_tables(proposal: Proposal) -> list[Doubt]:
    """The questions and messages of every check that looks at one table.

    A table that has an open question is not checked, since its reading may yet change.
    """
    settled = [
        source for source in proposal.sources if source.proposal.decides_lots and not source.proposal.open_questions
    ]
    return [doubt for source in settled for check in _OF_EACH_TABLE for doubt in check(source, proposal)]


def doubts_about_items(converted: Converted, proposal: Proposal) -> list[Doubt]:
    """The questions and messages of every check that needs the items' converted figures."""
    return [doubt for check in _OF_THE_ITEMS for doubt in check(converted, proposal)]
