"""What is said of the forecast: why it looks as it does, what was set aside, and where it would move a lot."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Floats, Indexes, Texts, indexes
from ..cellvalues import shorten
from ..lists.apply.item_list import ItemList
from ..lists.phrasing import counted
from ..messages import Message, assumption, note, reading, warning
from ..model.figures import NEAR_BEST_MARGIN
from ..remedies import Remedy
from .alone import Lots, lots_alone
from .outlook import Outlook
from .own_forecast import OwnForecast
from .periods_ahead import periods_after
from .plan_columns import Figures

# A smaller swing, or a smaller change over the year, is not worth a word.
_NOTABLE_SEASON, _NOTABLE_TREND = 1.2, 0.05
_MOST_NAMED, _MOST_LISTED = 2, 500


def of_periods_set_aside(items: ItemList, outlook: Outlook) -> Iterator[Message]:
    """Each freak period, and the periods in which items were out of stock. The forecast rests on neither."""
    if outlook.ours is None:
        return
    ours, past = outlook.ours, outlook.ours.past
    places, periods, units = ours.model.freaks.items, ours.model.freaks.periods, ours.model.freaks.amounts
    freaks = [
        (index, f"{past.labels[period]} ({amount:,.10g})")
        for index, period, amount in zip(ours.rows[places].tolist(), periods.tolist(), units, strict=True)
    ]
    for index, when in freaks:
        yield note("freak_period", f"{when} is set aside as exceptional, in its forecast and safety stock.", [index])
    yield from (assumption("Set aside", items.names[index], when) for index, when in freaks[:_MOST_LISTED])
    if freaks:
        named = [f"{shorten(items.names[index], 30)} in {when}" for index, when in freaks[:_MOST_NAMED]]
        rest = f"; the notes list {len(freaks) - len(named):,} more" if len(freaks) > len(named) else ""
        yield reading("freak_periods", f"Set aside as exceptional: {', '.join(named)}{rest}.")
    if past.out_of_stock is None:
        return
    for index in indexes((past.out_of_stock.sum(axis=1) > 0) & ours.is_forecast):
        out = np.flatnonzero(past.out_of_stock[index])
        when = f"{counted(len(out), past.unit)} from {past.labels[out[0]]} to {past.labels[out[-1]]}"
        yield note("out_of_stock", f"It was out of stock in {when}, which its forecast takes as unknown.", [index])


def of_lots_that_would_move(items: ItemList, outlook: Outlook, alone: Lots, figures: Figures) -> Iterator[Message]:
    """The items whose lot for the coming year is outside the range of near-best lots for their average demand.

    Each has a note. It is a warning only if that costs the whole list as much as a lot at the edge of its range does.
    """
    coming = figures["forecast_demand"]
    differs = (coming > 0) & ~np.isclose(coming, figures["demand_rate"], rtol=0.05) & ~outlook.is_rate_given
    if items.options.demand == "forecast" or not differs.any():
        return
    ahead = lots_alone(items, np.where(differs, coming, items.values["demand_rate"]))
    ahead = ahead.some(differs[ahead.rows] & items.mask_of(alone.rows)[ahead.rows])
    lot, rows = figures["alone_lot"][ahead.rows], ahead.rows
    is_outside = (ahead.lot < figures["lot_low"][rows]) | (ahead.lot > figures["lot_high"][rows])
    extra = ahead.prices.costing_of(ahead.costing, lot).cost(lot) - ahead.cost
    is_outside &= extra > 0
    text = f"The forecast would move its lot out of its {NEAR_BEST_MARGIN:.0%} range."
    remedy = Remedy("demand", value="forecast", when="To rest the lots on it")
    at_stake = float(extra[is_outside].sum())
    if at_stake > NEAR_BEST_MARGIN * float((alone.cost - alone.as_paid.material).sum()):
        share = at_stake / float(figures["annual_cost"][rows[is_outside]].sum())
        yield warning("forecast_moves_lot", text, rows[is_outside], remedy, share=share)
    else:
        yield note("forecast_moves_lot", text, rows[is_outside], remedy)


def reasons(outlook: Outlook, rows: Indexes) -> Texts:
    """For each of these items, a line on why its forecast looks as it does."""
    texts = np.full(len(rows), "It has no history, so it runs at a steady rate.", dtype=object)
    if ours := outlook.ours:
        is_ours = ours.is_forecast[rows]
        texts[is_ours] = _reasons_of_ours(outlook, ours, rows[is_ours])
    texts[outlook.has_users_forecast[rows]] = "Your own forecast, where it gives one."
    texts[outlook.has_stopped[rows]] = "It has stopped selling, or is not to be ordered, so nothing is forecast."
    return texts


def _reasons_of_ours(outlook: Outlook, ours: OwnForecast, rows: Indexes) -> list[str]:
    model, past = ours.model.some(ours.places(rows)), ours.past
    season, end = model.season.ahead, np.array([[model.periods]])
    now, in_a_year = model.rate(end, end + np.array([[0.5, past.per_year + 0.5]])).T
    trend: Floats = in_a_year / np.where(now > 0, now, np.inf) - (now > 0)
    labels = periods_after(past, 0, season.shape[1] * model.block, outlook.today).labels[:: model.block]
    columns = (outlook.is_rate_given[rows], model.is_intermittent, trend, season.max(axis=1), season.argmax(axis=1))
    texts = []
    for (is_given, is_intermittent, change, peak, when), freaks in zip(
        zip(*(column.tolist() for column in columns), strict=True),
        np.bincount(model.freaks.items, minlength=len(rows)).tolist(),
        strict=True,
    ):
        text = "It has no clear trend" if peak >= _NOTABLE_SEASON else "It sells at a steady level"
        if is_given:
            text = "It runs at the list's yearly demand"
        elif is_intermittent:
            text = "It sells now and then, so this is its recent average"
        elif abs(change) >= _NOTABLE_TREND:
            text = f"It is {'growing' if change > 0 else 'falling'} by about {abs(change):.0%} a year"
        if peak >= _NOTABLE_SEASON:
            text += f". Its season peaks in {labels[when]} at {peak:.1f} times the average"
        texts.append(f"{text}. Set aside as exceptional: {counted(freaks, past.unit)}." if freaks else f"{text}.")
    return texts
