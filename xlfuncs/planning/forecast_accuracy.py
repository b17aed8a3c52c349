"""How wrong the forecast would have been on periods that it had not seen, beside last year's average."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Indexes
from ..model.parts import by_parts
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
    model, cut = earlier.model, earlier.model.periods
    count, year = (len(history.labels) - cut) // model.block * model.block, min(round(model.per_year), cut)
    known = known_demand(history, earlier.rows, cut - year)

    def sums_of(part: Indexes) -> Floats:
        demand = known.some(part)
        sold, is_known = demand.sold(), ~demand.is_unknown
        average = sold[:, :year].sum(axis=1) / np.maximum(is_known[:, :year].sum(axis=1), 1)
        sold, is_known = sold[:, year : year + count], is_known[:, year : year + count]
        errors = [(sold - forecast) * is_known for forecast in (0, model.ahead(count, 0, part), average[:, None])]
        return np.abs(np.reshape(errors, (3, len(part), -1, model.block)).sum(axis=3)).sum(axis=2).T

    sums = np.full((3, len(history.listed)), np.nan)
    sums[:, earlier.rows] = by_parts(len(known), known.width, sums_of).T if count else 0
    if not np.nansum(sums[0]):
        return None
    return Accuracy(f"{history.labels[cut]} to {history.labels[cut + count - 1]}", *sums)
