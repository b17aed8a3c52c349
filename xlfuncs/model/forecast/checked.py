"""One call from a raw history to its forecast, for Python and for REUSE_FORECAST. It checks the inputs."""

import numpy as np

from ...arrays import Floats
from ...errors import InputError
from . import fit
from .sales import SalesTable

MOST_AHEAD = 10_000
_MOST_PER_YEAR = 366
# Past this, squares of the demand would overflow.
_LARGEST = 1e100


def checked_forecast(history: Floats, ahead: float, periods_per_year: float) -> Floats:
    """The forecast of items by periods, with NaN where demand is unknown. An item with no known period gets NaN."""
    if not (1 <= ahead <= MOST_AHEAD and ahead % 1 == 0):
        raise InputError(f"ahead is {ahead:g}, but must be a whole number from 1 to {MOST_AHEAD:,}.", "ahead")
    if not 1 <= periods_per_year <= _MOST_PER_YEAR:
        raise InputError(
            f"periods_per_year is {periods_per_year:g}, but must be from 1 to {_MOST_PER_YEAR}: 12 for months, 52 for "
            "weeks or 365 for days.",
            "periods_per_year",
        )
    if not history.size:
        raise InputError("history is empty. Give each item's demand by period, oldest first.", "history")
    if (too_large := np.abs(history) > _LARGEST).any():
        item, period = np.argwhere(too_large)[0]
        raise InputError(
            f"history is {history[item, period]:g} in period {period + 1} of item {item + 1}, which is too large. "
            "Check its units.",
            "history",
        )
    with np.errstate(all="ignore"):
        forecast = fit(SalesTable.from_full(history), periods_per_year).ahead(int(ahead))
    return np.where(np.isnan(history).all(axis=1, keepdims=True), np.nan, forecast)
