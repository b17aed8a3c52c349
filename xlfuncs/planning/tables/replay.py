"""The replay's table: what each item would have done on demand that its plan had not seen, the shortest first."""

import numpy as np

from ...arrays import Floats
from ...lists.apply.item_list import ItemList
from ..ordering.replay import Replay
from ..plan_columns import Kind
from .table import Column, Table, some_rows

_FIGURES = {
    "demand": ("Demand", Kind.UNITS),
    "units_short": ("Units short", Kind.UNITS),
    "fill_rate": ("Fill rate", Kind.SHARE),
    "reorder_point": ("Reorder point then", Kind.UNITS),
    "lot": ("Lot then", Kind.UNITS),
    "current_fill_rate": ("Fill rate today", Kind.SHARE),
    "stock": ("Average stock", Kind.UNITS),
    "current_stock": ("Average stock today", Kind.UNITS),
}


def replay_table(items: ItemList, replay: Replay | None) -> Table:
    """A row for each item that is replayed. With no replay it has only its headings."""
    rows = replay.rows if replay else np.empty(0, int)
    figures = _figures(replay) if replay else dict.fromkeys(_FIGURES, np.empty(0))
    table = {
        "item": Column("Item", Kind.TEXT, np.array(items.names, dtype=object)[rows]),
        "description": Column("Description", Kind.TEXT, items.descriptions[rows]),
        **{name: Column(title, kind, figures[name]) for name, (title, kind) in _FIGURES.items()},
    }
    return some_rows(table, np.argsort(-figures["units_short"], kind="stable"))


def _figures(replay: Replay) -> dict[str, Floats]:
    return {
        "demand": replay.plan.units_wanted.sum(axis=1),
        "units_short": replay.plan.units_short.sum(axis=1),
        "fill_rate": replay.fill_rates(replay.plan),
        "reorder_point": replay.point,
        "lot": replay.lot,
        "current_fill_rate": np.where(replay.has_today, replay.fill_rates(replay.today), np.nan),
        "stock": replay.plan.stock.sum(axis=1),
        "current_stock": np.where(replay.has_today, replay.today.stock.sum(axis=1), np.nan),
    }
