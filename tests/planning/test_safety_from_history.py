"""Reorder points from a history, on seeded histories whose future is known, and every rule around them."""

import math
import subprocess
import sys
from datetime import date, timedelta

import numpy as np
import openpyxl
import pytest

import xlfuncs
from xlfuncs.cli import main

Z_95 = 1.6448536269514722
TODAY = ("--today", "2027-01-01")


def headers(count, per_year):
    if per_year == 12:
        return [f"{2010 + month // 12}-{month % 12 + 1:02}" for month in range(count)]
    return [str(date(2018, 1, 1) + timedelta(period * (365 // per_year))) for period in range(count)]


def planned(past, per_year, lead, lot=None, **settings):
    """The Plan for this table of items by periods. `lead` is in periods."""
    count = len(past)
    table = {"Item": [f"I{i}" for i in range(count)], "lead_time (years)": np.broadcast_to(lead / per_year, count)}
    if lot is not None:
        table |= {"min_lot": lot, "max_lot": lot}
    table |= dict(zip(headers(past.shape[1], per_year), past.T.astype(float), strict=True))
    return xlfuncs.plan(table, setup_cost=50, holding_cost=2, **settings)


def points(*arguments, **settings):
    return np.asarray(planned(*arguments, **settings)["reorder_point"], float)


def achieved(demand, cut, lead, point, lot):
    """The fill rate and the service level after the cut, on a grid of eighths of a period."""
    fine = np.repeat(demand / 8, 8, axis=1)
    so_far, steps = np.cumsum(fine, axis=1) - fine / 2, np.arange(8 * cut, fine.shape[1])
    over = so_far[:, steps] - so_far[:, steps - 8 * lead] - point[:, None]
    now, cycles = fine[:, steps], fine[:, steps - 8 * lead] / lot[:, None]
    short = now * np.clip(over / lot[:, None], 0, 1)
    return 1 - short.sum() / now.sum(), 1 - (cycles * (over > 0)).sum() / cycles.sum()


def smooth(random, shape):
    return random.poisson(random.uniform(20, 200, (shape[0], 1)) * random.gamma(16, 1 / 16, shape))


def lumpy(random, shape):
    sizes = np.ceil(random.lognormal(random.uniform(0, 2, (shape[0], 1)), 0.8, shape))
    return sizes * (random.random(shape) < random.uniform(0.1, 0.5, (shape[0], 1)))


def drifting(random, shape):
    return np.round(smooth(random, shape) * np.exp(np.cumsum(random.normal(0.005, 0.08, shape), axis=1)))


def seasonal(random, shape):
    return np.round(smooth(random, shape) * (1 + 0.6 * np.sin(np.arange(shape[1]) * 2 * np.pi / 52)))


@pytest.mark.parametrize(
    ("make", "per_year", "cut", "ahead", "lead"),
    [
        (smooth, 12, 36, 12, 1),
        (lumpy, 12, 36, 12, 2),
        (drifting, 12, 36, 12, 2),
        (seasonal, 52, 104, 13, 3),
        (seasonal, 52, 130, 13, 3),
        (lumpy, 365, 200, 91, 10),
    ],
)
@pytest.mark.slow
def test_the_targets_are_met_on_demand_not_yet_seen(make, per_year, cut, ahead, lead):
    demand = make(np.random.default_rng(1), (500, cut + ahead))
    demand = demand[demand[:, :cut].any(axis=1)]
    past, lot = demand[:, :cut], np.ceil(demand[:, :cut].mean(axis=1) * 2 * lead)
    by_fill, by_level = (points(past, per_year, lead, lot, **{name: 0.95}) for name in ("fill_rate", "service_level"))
    assert achieved(demand, cut, lead, by_fill, lot)[0] == pytest.approx(0.95, abs=0.02)
    assert achieved(demand, cut, lead, by_level, lot)[1] == pytest.approx(0.95, abs=0.03)


def test_the_normal_formula_misses_on_lumps_where_the_history_does_not():
    demand = lumpy(np.random.default_rng(1), (500, 48))
    demand = demand[demand[:, :36].any(axis=1)]
    lot = np.ceil(demand[:, :36].mean(axis=1) * 4)
    assert achieved(demand, 36, 2, points(demand[:, :36], 12, 2, lot, fill_rate=0.95, safety="normal"), lot)[0] < 0.9


@pytest.mark.parametrize(("make", "cut"), [(smooth, 6), (lumpy, 24)])
@pytest.mark.slow
def test_short_lists_and_short_histories_fall_back_on_the_prior(make, cut):
    demand = make(np.random.default_rng(2), (150, cut + 12))
    demand = demand[demand[:, :cut].any(axis=1)]
    lot = np.ceil(demand[:, :cut].mean(axis=1) * 3)
    found = [points(demand[i : i + 3, :cut], 12, 1, lot[i : i + 3], fill_rate=0.95) for i in range(0, len(lot), 3)]
    assert 0.92 < achieved(demand, cut, 1, np.concatenate(found), lot)[0] < 0.99


@pytest.mark.parametrize(
    ("history", "words"),
    [
        ([100, 120, 90], "shorter than 6 months"),
        ([0] * 20 + [5, 0, 0, 0], "only one month or two"),
        ([100, 130, 80, 110] * 3, "fewer than 20 past forecast errors"),
    ],
)
def test_a_note_says_how_little_is_known(history, words):
    plan = planned(np.array([history]), 12, 1, service_level=0.95)
    assert words in plan["note"][0] and "little is known" in plan["note"][0]
    assert 0 < plan["safety_stock"][0] < 3 * max(history)


def test_a_long_list_states_its_method_and_needs_no_excuse():
    plan = planned(smooth(np.random.default_rng(3), (100, 36)), 12, 1, service_level=0.95)
    assert "own forecast errors over 36 months" in " ".join(plan.reading) and "little is known" not in " ".join(
        plan["note"]
    )


def test_the_same_list_gives_the_same_answer_in_any_order():
    past = lumpy(np.random.default_rng(4), (60, 36))
    first = points(past, 12, 2, fill_rate=0.95)
    assert (first == points(past, 12, 2, fill_rate=0.95)).all()
    assert points(past[::-1], 12, 2, fill_rate=0.95)[::-1] == pytest.approx(first, rel=1e-4)


def test_a_higher_target_never_lowers_a_point():
    past = lumpy(np.random.default_rng(5), (60, 36))
    for name in ("fill_rate", "service_level"):
        found = [points(past, 12, 2, **{name: target}) for target in (0.5, 0.9, 0.99, 0.9999)]
        assert (np.diff(found, axis=0) >= 0).all() and (found[0] >= 0).all() and (found[-1] > found[0]).all()


@pytest.mark.parametrize("target", ["service_level", "fill_rate"])
def test_steady_weekdays_need_no_safety_stock(target):
    past = np.tile([40, 40, 40, 40, 40, 0, 0], (1, 52))
    plan = planned(past, 365, 7, **{target: 0.95})
    assert plan["reorder_point"][0] == pytest.approx(200) and plan["safety_stock"][0] == 0


@pytest.mark.parametrize(("days", "most"), [(3, 120), (10, 320)])
def test_weekdays_never_need_more_than_the_busiest_lead_time(days, most):
    past = np.tile([40, 40, 40, 40, 40, 0, 0], (1, 52))
    assert points(past, 365, days, service_level=0.99) == pytest.approx([most])


@pytest.mark.parametrize("target", ["service_level", "fill_rate"])
def test_steady_demand_needs_the_lead_time_and_the_review_period(target):
    found = points(np.full((1, 24), 100), 12, 2, review_period="1 month", **{target: 0.95})
    assert found == pytest.approx([300], abs=0.01)


def test_with_steady_demand_an_unsure_lead_time_gives_the_normal_formula():
    found = points(np.full((1, 24), 100), 12, 2, lead_time_sd="0.5 months", service_level=0.95)
    assert found == pytest.approx([200 + Z_95 * 50], abs=0.01)


def test_an_item_counts_from_its_launch():
    assert points(np.array([[0] * 10 + [100] * 14]), 12, 1, service_level=0.95) == pytest.approx([100], abs=0.01)


def test_a_lead_time_of_nothing_needs_no_stock():
    assert points(lumpy(np.random.default_rng(6), (5, 36)), 12, 0, fill_rate=0.95) == pytest.approx([0] * 5, abs=1e-6)


def test_with_a_history_a_safety_factor_stands_for_its_service_level():
    past = lumpy(np.random.default_rng(7), (20, 36))
    assert points(past, 12, 2, safety_factor=Z_95) == pytest.approx(points(past, 12, 2, service_level=0.95), rel=1e-4)


@pytest.mark.parametrize(
    ("headers", "cells", "point"),
    [
        ("Daily demand SD,Z score", "4,1.28", 90 + 1.28 * 12),
        ("Daily demand SD,Service level,Review period (days)", "4,95%,7", 160 + Z_95 * 16),
        ("Review period (days)", "7", 160),
        ("Safety stock", "150", 240),
        ("Safety stock,Daily demand SD,Service level", "150,4,95%", 90 + Z_95 * 12),
        ("Safety stock,Service level", "150,95%", 240),
    ],
)
def test_the_rules_without_a_history(report, headers, cells, point):
    outcome = report.text(f"Annual demand,S,h,Lead time (days),{headers}\n3650,20,2,9,{cells}")
    assert outcome.column("reorder_point") == [pytest.approx(point)]


def test_a_given_deviation_keeps_the_normal_formula():
    found = points(
        np.array([[100, 0, 500, 200] * 6]), 12, 3, demand_sd=80, service_level=0.95, per={"demand_sd": "year"}
    )
    assert found == pytest.approx([600 + Z_95 * 80 * math.sqrt(0.25)])


def test_a_forecast_is_not_uncertainty(report):
    start = "Item,S,h,Service level,Lead time (days),"
    alone = report.text(f"{start}2027-01,2027-02,2027-03\nA,75,2,95%,31,900,10,400", *TODAY)
    assert (alone.column("reorder_point"), alone.column("safety_stock")) == ([pytest.approx(900)], [None])
    assert "errors in the forecast" in alone.rows[0]["note"]
    months = ",".join(f"2026-{month:02}" for month in range(1, 13))
    both = report.text(f"{start}{months},2027-01,2027-02\nA,75,2,95%,31,{'100,' * 12}900,10", *TODAY)
    assert both.column("reorder_point") == [pytest.approx(900, abs=0.01)]


def test_the_what_if_workbook_says_when_the_report_differs(tmp_path):
    months = headers(24, 12)
    (tmp_path / "list.csv").write_text(
        f"Item,S,h,Service level,Lead time (months),{','.join(months)}\nA,75,2,95%,2{',100' * 24}"
    )

    def words(*flags):
        path = tmp_path / f"{len(flags)}.xlsx"
        assert (
            main(["template", "what-if", "--from", str(tmp_path / "list.csv"), "--item", "A", "-o", str(path), *flags])
            == 0
        )
        return " ".join(str(cell) for sheet in openpyxl.load_workbook(path) for row in sheet.values for cell in row)

    assert "The report uses the list's own forecast errors, and its reorder point is 200." in words()
    assert "The report uses" not in words("--set", "demand_sd=10")


def test_scipy_loads_only_for_a_history(tmp_path):
    (tmp_path / "plain.csv").write_text("D,S,h,Lead time (days),Demand SD,Fill rate\n1200,75,2,9,100,99%")
    (tmp_path / "past.csv").write_text("S,h,Lead time (days),Fill rate,2020-01,2020-02,2020-03\n75,2,9,99%,4,9,2")
    program = (
        "import sys; from xlfuncs import cli, udfs\n"
        "udfs.REUSE_TSTAR(1000, 2000, 1500, 10, 0.8, 0.8, 0.15, 2); udfs.REUSE_SAFETY(5200, 500, 0.1, 0.95)\n"
        "assert cli.main(['report', 'plain.csv']) == 0 and 'scipy' not in sys.modules\n"
        "assert cli.main(['report', 'past.csv']) == 0 and 'scipy' in sys.modules"
    )
    done = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
