"""How wrong the forecast would have been on periods that it had not seen, beside last year's average."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats
from .outlook import Outlook
from .own_forecast import known_demand


class Accuracy(NamedTuple):
    """Sums over the tested periods, by item of the list, with NaN for an untested one. Days count by the week."""

    # Such as "Jan 2026 to Dec 2026".
    span: str
    demand: Floats
    # The absolute errors of the forecast, and of the mean of the year before.
    of_forecast: Floats
    of_average: Floats

    def by_item(self, errors: Floats) -> Floats:
        """Each item's errors as a share of its demand."""
        return errors / np.where(self.demand > 0, self.demand, np.nan)

    def in_all(self, errors: Floats) -> float:
        """The same over the whole list."""
        return float(np.nansum(errors) / np.nansum(self.demand))


def accuracy_of(outlook: Outlook) -> Accuracy | None:
    """None if the history is too short to test on, or sold nothing in its last periods."""
    earlier, history = outlook.earlier, outlook.past
    if earlier is None or history is None:
        return None
    model = earlier.model
    demand, cut = known_demand(history, earlier.rows), model.periods
    count = (demand.shape[1] - cut) // model.block * model.block
    sold, last_year = demand[:, cut : cut + count], demand[:, max(cut - round(model.per_year), 0) : cut]
    if not np.nansum(sold):
        return None
    average = np.nansum(last_year, axis=1, keepdims=True) / np.maximum(
        (~np.isnan(last_year)).sum(axis=1, keepdims=True), 1
    )
    sums = np.full((3, len(history.listed)), np.nan)
    for total, forecast in zip(sums, [np.zeros(1), model.ahead(count), average], strict=True):
        errors = np.nansum((sold - forecast).reshape(len(sold), -1, model.block), axis=2)
        total[earlier.rows] = np.abs(errors).sum(axis=1)
    return Accuracy(f"{history.labels[cut]} to {history.labels[cut + count - 1]}", *sums)
