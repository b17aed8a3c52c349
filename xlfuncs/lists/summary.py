"""How a list was read, in the few sentences that stand beside every plan."""

from datetime import date

import numpy as np

from ..cellvalues import quote
from ..messages import Message, reading, routine
from ..remedies import Remedy
from .apply.item_list import ItemList
from .control_totals import control_totals
from .headers.row_kinds import may_be_quoted, names_a_place, names_a_site
from .headers.states import State
from .phrasing import counted, listed
from .propose.proposal import OUTSIDE, UNREADABLE, JoinedTable, Proposal, TableProposal
from .propose.splits import splitting_columns
from .propose.states import marked

_COSTS = {"unit_cost": "unit cost", "setup_cost": "set-up cost", "holding_cost": "holding cost"}
_SPLITS_NAMED = 3


def summary_of(items: ItemList, proposal: Proposal) -> list[Message]:
    """Which columns gave the item, the demand and the costs; which rows counted; and the control totals."""
    is_by_period = proposal.calendar is not None and "demand_rate" not in items.origins
    deciding = [source for source in items.sources if source.proposal.decides_lots]
    counted_sources = [source for source in deciding if _has_rows_worth_counting(source.proposal)] or deciding[:1]
    said = [
        reading("columns", f"Read: {_item(items)}; {_demand(items, is_by_period)}."),
        reading("costs", f"Costs: {'; '.join(_costs(items))}."),
        *(reading("rows", _rows(source)) for source in counted_sources),
    ]
    totals = control_totals(items)
    said.append(reading("totals", f"That is {totals.in_words}."))
    if totals.largest:
        said.append(reading("largest_items", totals.largest))
    if is_by_period and proposal.calendar:
        said.append(routine("span", f"A missing or blank {proposal.calendar.unit} counts as 0."))
    said += filter(None, (_by_site(source, proposal) for source in counted_sources))
    said += filter(None, map(_orders_left_out, items.sources))
    said += _today(items)
    return [
        *said,
        *(reading("open_time", f"Open time is from {each.name}: {each.described}.") for each in items.open_time),
    ]


def _has_rows_worth_counting(table: TableProposal) -> bool:
    """Whether the table gives demand or has rows left out. One that only adds costs needs no sentence."""
    return bool(table.quantities_at or table.column("demand_rate") or table.rows.left_out)


def _by_site(source: JoinedTable, proposal: Proposal) -> Message | None:
    """How to plan each site, if an item's demand is summed over several."""
    sites_at = [position for position in splitting_columns(source) if names_a_site(source.table.headers[position])]
    if not sites_at or proposal.options.by:
        return None
    remedy = Remedy("by", value=source.table.way_to_select(sites_at[0]), when="To plan each alone")
    return reading("sites", "The sites share one stock.", remedy)


def _orders_left_out(source: JoinedTable) -> Message | None:
    """What is not counted of a table's orders, if anything."""
    table, column = source.table, source.proposal.column("on_order")
    if column is None or column.void_rows is None:
        return None
    parts = [] if column.less_at is None else [f"what has come under {table.header_label(column.less_at)}"]
    if count := int(column.void_rows.sum()):
        causes = [mark.cause for mark in marked(source.proposal, State.CLOSED)]
        parts.append(f"{counted(count, 'order')} {'where ' + ' or '.join(causes) if causes else 'with a receipt'}")
    return reading("orders_left_out", f"Stock on order leaves out {', and '.join(parts)}.")


def _today(items: ItemList) -> list[Message]:
    """Which day it is, where a reorder point or an order depends on that."""
    has_forecast = items.forecast is not None and items.given["lead_time"].any()
    has_dates = items.given["due_date"].any() or np.isfinite(items.batches.expiry).any()
    if items.options.for_schedule or not (has_forecast or has_dates):
        return []
    sentence, remedy = f"Today is {date.fromordinal(items.today).isoformat()}", None
    if not items.options.today:
        sentence, remedy = f"{sentence} by the clock", Remedy("today", value="DATE", when="For another day")
    if items.forecast and has_forecast:
        sentence += f", and demand from {items.forecast.labels[0]} on is a forecast"
    return [reading("today", f"{sentence}.", remedy)]


def _item(items: ItemList) -> str:
    source = items.sources[0]
    named = (
        "no column names the item"
        if source.names_at is None
        else f"item from {source.table.header_label(source.names_at)}"
    )
    sites = [joined.table.header_label(position) for joined in items.sources for position in joined.proposal.sites_at]
    return f"{named}, at each {sites[0]}" if sites else named


def _demand(items: ItemList, is_by_period: bool) -> str:
    if origin := items.origins.get("demand_rate"):
        return f"demand from {origin.header_label}"
    if not is_by_period:
        return "demand from a setting" if "demand_rate" in items.options.set else "no demand yet"
    return "demand from " + "; and from ".join(
        _periods(source) for source in items.sources if source.proposal.quantities_at
    )


def _periods(source: JoinedTable) -> str:
    table, periods = source.table, source.proposal.periods
    assert periods
    if periods.dates_at is None:
        return f"{table.header_label(periods.positions[0])} to {table.header_label(periods.positions[-1])}"
    return f"{table.header_label(periods.positions[0])}, dated by {table.header_label(periods.dates_at)}"


def _costs(items: ItemList) -> list[str]:
    """A phrase for where each cost is from. Those that settings give share one phrase."""
    parts, from_settings = [], []
    for name, label in _COSTS.items():
        if origin := items.origins.get(name):
            column = next(column for column in origin.source.proposal.columns if column.position == origin.position)
            divisor = f" ÷ {quote(origin.source.table.headers[column.scale.position])}" if column.scale else ""
            parts.append(f"{label} from {quote(origin.header) if origin.header else origin.header_label}{divisor}")
        elif name == "unit_cost" and (price_lists := [source for source in items.sources if source.proposal.prices]):
            parts.append(f"{label} from the price list in {price_lists[0].table.sheet.name}")
        elif name == "unit_cost" and items.bill and items.given[name].any() and name not in items.options.set:
            parts.append(f"{label} by the bill of materials")
        elif items.given[name].any():
            from_settings.append(label)
        else:
            parts.append(f"no {label}")
    if from_settings:
        *others, last = from_settings
        parts.append(f"{', '.join(others)} and {last} from settings" if others else f"{last} from a setting")
    return parts


def _rows(source: JoinedTable) -> str:
    """The sentence on how many of a table's rows counted, followed by those on any repairs."""
    clauses = [_rows_counted(source.proposal)]
    if returns := int(source.proposal.rows.returns.sum()):
        clauses.append(f"{counted(returns, 'return')} taken off")
    if splits := _splits_named(source):
        clauses.append(f"summed over {' and '.join(splits)}")
    return " ".join([f"{'; '.join(clauses)}.", *source.proposal.repairs])


def _rows_counted(proposal: TableProposal) -> str:
    """Words such as: Counted 90 of 100 rows, leaving out 10 where "Status" is "Cancelled"."""
    table, rows, periods = proposal.table, proposal.rows, proposal.period_of
    left_out = [f"{group.count_of_rows:,} where {group.cause}" for group in rows.left_out]
    count = len(table.records)
    if proposal.is_history and periods is not None:
        for mark, cause in ((OUTSIDE, "outside the dates asked for"), (UNREADABLE, "with a bad date")):
            if lost := int((periods == mark).sum()):
                left_out.append(f"{lost:,} {cause}")
        count = int((periods >= 0).sum())
    noun = "column" if table.across else "row"
    where = f" in {table.name}" if table.name else ""
    if not left_out:
        return f"Counted {counted(count, noun)}{where}"
    return f"Counted {count:,} of {counted(len(rows.counted), noun)}{where}, leaving out {', and '.join(left_out)}"


def _splits_named(source: JoinedTable) -> list[str]:
    """The first few columns that an item's rows are summed over, places first."""
    table, splits = source.table, splitting_columns(source)
    places = [position for position in splits if names_a_place(table.headers[position])]
    # Small whole numbers are checked as kinds of row, but are more often counts, and not worth naming.
    words = [position for position in splits if position not in places and table.holds_text(position)]
    return [
        f"{quote(table.headers[position])} ({_some_values(table.plain_headers[position], splits[position].values)})"
        for position in [*places, *words][:_SPLITS_NAMED]
    ]


def _some_values(header: str, values: list[str]) -> str:
    return listed(values, most=3) if may_be_quoted(header, values) else counted(len(values), "value")
