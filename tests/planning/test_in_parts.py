"""A long list is worked on in parts, whose size must change no figure."""

from datetime import date, timedelta

import numpy as np
import pytest

import xlfuncs
from xlfuncs.model import parts
from xlfuncs.model.service.windows import Flow


def _list_by_the_day() -> dict:
    """From rare to daily sellers, with a season, a launch, a trend and a freak."""
    random, count, days = np.random.default_rng(1), 12, np.arange(800)
    mean = np.geomspace(0.05, 30, count)[:, None] * (1 + 0.6 * np.sin(days * 2 * np.pi / 365))
    mean[-1] *= 1 + days / 400
    demand = random.poisson(mean).astype(float)
    demand[8, :400], demand[9, 500] = 0, 5000
    return {
        "Item": [f"I{number}" for number in range(count)],
        "Lead time (days)": random.uniform(3, 40, count),
        "On hand": random.integers(0, 900, count),
        **{str(date(2024, 1, 1) + timedelta(int(day))): demand[:, day] for day in days},
    }


def test_the_plan_is_the_same_in_parts_of_any_size(monkeypatch):
    table, settings = _list_by_the_day(), {"setup_cost": 50, "holding_cost": 2, "fill_rate": 0.95}
    whole = xlfuncs.plan(table, today="2026-03-11", **settings)
    monkeypatch.setattr(parts, "CELLS_AT_ONCE", 600)
    in_parts = xlfuncs.plan(table, today="2026-03-11", **settings)
    for name in ("forecast_demand", "safety_stock", "reorder_point", "order_in_days", "replayed_fill_rate"):
        assert np.isfinite(whole[name]).all()
        assert in_parts[name] == pytest.approx(whole[name], rel=1e-9)


def test_windows_that_end_with_each_period():
    flow = Flow(np.tile([10.0, 20, 40], (4, 1)))
    expected = [[5, 10, 20], [10, 25, 50], [10, 30, 60], [10, 30, 70]]
    assert flow.over_each(np.array([0.5, 1.5, 2, 9])) == pytest.approx(np.array(expected))
