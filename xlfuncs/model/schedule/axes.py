"""Whether a Python caller's input to `schedule` is by item or by period.

The rule of shapes is numpy's: a flat list is by period, and a column is by item. With as many items as periods, a flat
list that was meant by item fits that rule too, so the caller is warned. pandas' labels go before the rule where they
match those of the demand. They are read through `axes`, so pandas is never imported.
"""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ..fields import Numbers
from .checked import MAY_DIFFER_BY_PERIOD

Labels = list[Hashable]


class DemandAxes(NamedTuple):
    """The demand's shape, and the labels of its items and its periods. They are empty where it has none."""

    shape: tuple[int, ...]
    items: Labels
    periods: Labels

    @classmethod
    def of(cls, given: object, shape: tuple[int, ...]) -> "DemandAxes":
        """From the demand as the caller gave it. A Series is one item's periods."""
        labels = _labels_of(given)
        return cls(shape, items=labels[0] if len(labels) == 2 else [], periods=labels[-1] if labels else [])


class Arranged(NamedTuple):
    """An input in the order of the demand, and the warning to give if its meaning is in doubt."""

    value: Numbers
    warning: str | None = None


def arranged(name: str, given: object, value: Numbers, demand: DemandAxes) -> Arranged:
    """Lines an input up with the demand. `given` is what the caller wrote, and `value` is its numbers.

    Raises InputError for a Series that neither its labels nor its length can place. Other shapes that do not fit are
    left for `checked_schedule` to refuse.
    """
    if name == "periods_per_year" or value.size <= 1 or len(demand.shape) not in (1, 2):
        return Arranged(value)
    labels = _labels_of(given)
    if value.ndim == 1:
        return _flat_input(name, value, labels[0] if labels else [], demand)
    if len(labels) == 2:
        return Arranged(_table_in_order(value, labels[0], labels[1], demand))
    return Arranged(value)


def _flat_input(name: str, value: Numbers, labels: Labels, demand: DemandAxes) -> Arranged:
    """A list, an array or a Series."""
    fits_periods = name in MAY_DIFFER_BY_PERIOD and len(value) == demand.shape[-1]
    if fits_periods and not _are_names(labels):
        # pandas numbers a plain list from 0, and a DataFrame's rows too. That they agree says nothing of the meaning.
        labels = []
    by_item, by_period = _places(demand.items, labels), _places(demand.periods, labels)
    if by_item and not by_period:
        return Arranged(value[by_item].reshape(-1, 1))
    if by_period and not by_item:
        return Arranged(value[by_period])

    has_strange_labels = _are_names(labels) and _are_names(demand.items, demand.periods) and not by_item
    strange_labels = f"{name} has labels that match neither the items nor the periods of demand"
    if not fits_periods:
        if has_strange_labels:
            raise InputError(f"{strange_labels}. Give it each of those labels once, and no others.", name)
        return Arranged(value)
    if (value == value[0]).all():
        return Arranged(value)
    if has_strange_labels:
        return Arranged(value, _taken_by_period(name, strange_labels))
    if demand.shape == (len(value), len(value)):
        doubt = f"{name} has {len(value)} values, and demand has as many items as periods"
        return Arranged(value, _taken_by_period(name, doubt))
    return Arranged(value)


def _taken_by_period(name: str, doubt: str) -> str:
    """The warning, with how to write each meaning."""
    return (
        f"{doubt}. Its values are taken as one for each period, in the order given. For one for each item, give a "
        f"column: np.reshape({name}, (-1, 1)). For one for each period, give a row: np.reshape({name}, (1, -1))."
    )


def _table_in_order(value: Numbers, rows: Labels, columns: Labels, demand: DemandAxes) -> Numbers:
    """A DataFrame as items by periods, in the demand's order. An axis that its labels do not place is left as it is."""
    rows, columns = (labels if _are_names(labels) else [] for labels in (rows, columns))
    is_upright = _places(demand.items, rows) or _places(demand.periods, columns)
    is_on_its_side = _places(demand.periods, rows) or _places(demand.items, columns)
    if is_on_its_side and not is_upright:
        value, rows, columns = value.T, columns, rows
    if by_item := _places(demand.items, rows):
        value = value[by_item]
    if by_period := _places(demand.periods, columns):
        value = value[:, by_period]
    return value


def _labels_of(given: object) -> list[Labels]:
    """A Series' index, or a DataFrame's index and columns. Anything else has no axes."""
    return [list(axis) for axis in getattr(given, "axes", ())]


def _are_names(*axes: Labels) -> bool:
    """Whether any of these has labels other than the 0, 1, 2 and so on that pandas gives by default."""
    return any(
        not isinstance(label, int | np.integer) or label != place for axis in axes for place, label in enumerate(axis)
    )


def _places(wanted: Labels, labels: Labels) -> list[int]:
    """Where each wanted label is among `labels`. Empty unless they are the same labels, in whatever order."""
    place_of = {label: place for place, label in enumerate(labels)}
    if len(wanted) != len(labels) or set(wanted) != set(place_of):
        return []
    if len(place_of) < len(labels):
        # A label that repeats has no one place, so the order must be the same.
        return list(range(len(labels))) if wanted == labels else []
    return [place_of[label] for label in wanted]
