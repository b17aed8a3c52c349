"""xlfuncs.forecast and REUSE_FORECAST, on seeded histories whose true mean is known."""

from datetime import date, timedelta

import numpy as np
import pytest

from xlfuncs import InputError, forecast
from xlfuncs.formulas.catalog import FUNCTIONS

SLEDGE = np.array([400, 150, 20, 20, 20, 20, 20, 30, 120, 400, 900, 1100.0])
WEEK = np.array([1.2, 1.0, 1.0, 1.1, 1.7, 1.0, 0.0])
REUSE_FORECAST = FUNCTIONS["REUSE_FORECAST"]


def sold(mean, items=1):
    return np.random.default_rng(1).poisson(mean, (items, len(mean))).astype(float)


def error(found, mean):
    return np.abs(found - mean).mean() / np.mean(mean)


def lumps(shape, share=0.25, size=40):
    random = np.random.default_rng(2)
    return (random.random(shape) < share) * random.poisson(size, shape).astype(float)


def mixed_list(periods=36):
    time = np.arange(periods)
    means = [np.full(periods, 80), 50 + 4 * time, np.resize(SLEDGE, periods), 300 * 0.93**time]
    return np.vstack([*(sold(mean, 3) for mean in means), lumps((4, periods))])


@pytest.mark.parametrize(("periods", "per_year"), [(1, 12), (2, 12), (13, 12), (36, 12), (9, 4), (110, 52), (400, 365)])
def test_a_constant_goes_on(periods, per_year):
    assert forecast([70] * periods, 30, per_year) == pytest.approx([70] * 30)


def test_noise_is_averaged_away():
    # One month is off by 8% on average, and the mean of 36 by 1.3%.
    assert error(forecast(sold(np.full(36, 100), 100), 12), 100) < 0.03


@pytest.mark.parametrize("slope", [5, -5])
def test_a_straight_line_goes_on(slope):
    line = 400 + slope * np.arange(42)
    assert forecast(line[:36], 6) == pytest.approx(line[36:], rel=0.05)


def test_growth_is_seen_through_noise():
    mean = 400 + 5 * np.arange(42)
    found = forecast(sold(mean[:36], 50), 6).mean(axis=0)
    assert found == pytest.approx(mean[36:], rel=0.05) and (np.diff(found) > 0).all()


def test_a_new_level_is_taken_up_within_a_year():
    assert error(forecast(sold(np.repeat([100, 200], [26, 10]), 50), 3), 200) < 0.1


@pytest.mark.parametrize("items", [1, 40])
@pytest.mark.parametrize("periods", [24, 31, 36])
def test_a_season_by_the_month_goes_on_from_where_the_history_ends(periods, items):
    mean = np.resize(SLEDGE, periods + 18)
    assert error(forecast(sold(mean[:periods], items), 18), mean[periods:]) < 0.1


def test_a_season_by_the_week_goes_on():
    mean = 200 * (1 + 0.6 * np.sin(np.arange(182) * 2 * np.pi / 52))
    assert error(forecast(sold(mean[:130], 20), 52, 52), mean[130:]) < 0.06


def test_a_steady_item_does_not_take_its_neighbours_season():
    history = np.vstack([sold(np.full(36, 200)), sold(np.resize(SLEDGE, 36), 30)])
    assert forecast(history, 12)[0] == pytest.approx([200] * 12, rel=0.1)


@pytest.mark.parametrize("days", [140, 143, 730])
def test_each_weekday_keeps_its_share(days):
    mean = 100 * np.resize(WEEK, days + 14)
    found = forecast(sold(mean[:days], 5), 14, 365)
    assert error(found, mean[days:]) < 0.05
    assert not found[:, mean[days:] == 0].any()


def test_intermittent_demand_gets_its_mean_whenever_it_last_sold():
    history = lumps((400, 48))
    found, has_just_sold = forecast(history, 12).mean(axis=1), history[:, -1] > 0
    assert found.mean() == pytest.approx(10, rel=0.1)
    assert found[has_just_sold].mean() == pytest.approx(10, rel=0.25)
    assert found[~has_just_sold].mean() == pytest.approx(10, rel=0.25)


@pytest.mark.parametrize("unknown", [slice(0, 20), slice(14, 19), slice(32, 36), slice(1, 36, 3)])
def test_an_unknown_period_is_not_a_zero(unknown):
    history = np.full(36, 100.0)
    history[unknown] = np.nan
    assert forecast(history, 12) == pytest.approx([100] * 12)


def test_zeros_before_a_launch_are_not_demand():
    assert forecast([0] * 26 + [100] * 10, 12) == pytest.approx([100] * 12)


def test_an_item_with_nothing_known_is_nan_and_one_that_never_sold_is_0():
    unknown, unsold, steady = forecast([[np.nan] * 24, [0] * 24, [5] * 24], 2)
    assert np.isnan(unknown).all() and unsold.tolist() == [0, 0] and steady == pytest.approx([5, 5])


@pytest.mark.parametrize("month", [0, 17, 34, 35])
def test_a_freak_period_does_not_move_the_forecast(month):
    history = sold(np.full(36, 100))[0]
    history[month] = 5000
    assert forecast(history, 12) == pytest.approx([100] * 12, rel=0.06)


def test_a_peak_that_comes_every_year_is_no_freak():
    mean = np.resize([50] * 11 + [1000], 36)
    assert forecast(sold(mean)[0], 12) == pytest.approx(mean[:12], rel=0.15)


@pytest.mark.parametrize("scale", [1e-4, 1000, 1e9])
def test_the_unit_does_not_matter(scale):
    # Whole numbers are taken as counts, which have noise of their own, so none of these is whole.
    history = mixed_list() * np.pi
    assert forecast(history * scale, 12) / scale == pytest.approx(forecast(history, 12), rel=1e-4)


def test_the_order_of_the_items_does_not_matter():
    history = mixed_list()
    assert forecast(history[::-1], 12)[::-1] == pytest.approx(forecast(history, 12))


@pytest.mark.parametrize("per_year", [1, 4, 12, 13, 52, 260, 365])
@pytest.mark.parametrize("periods", [1, 3, 12, 25, 120])
def test_it_is_never_negative_or_missing(periods, per_year):
    random, time = np.random.default_rng(3), np.arange(periods)
    odd = [np.maximum(100 - 9 * time, 0), 1e6 * (time == 0), 1e6 * (time == periods - 1), random.normal(0, 9, periods)]
    history = np.vstack([mixed_list(periods), *odd])
    history[:, 1:][random.random((len(history), periods - 1)) < 0.2] = np.nan
    found = forecast(history, 60, per_year)
    assert found.shape == (20, 60) and np.isfinite(found).all() and (found >= 0).all()


def test_the_history_is_left_as_it_was():
    history = np.array([100.0] * 20 + [-5, 9000, np.nan, 100])
    before = history.copy()
    forecast(history, 3)
    np.testing.assert_array_equal(history, before)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (([], 3), "history is empty"),
        ((5, 3), "one item's periods, or a table"),
        (([[[1, 2]]], 3), "one item's periods, or a table"),
        ((["Jam", 1, 2], 3), "leave out the items' names"),
        (([[1, 2], [1]], 3), "each item must have the same periods"),
        (([[1, 2], [1, np.inf]], 3), "inf in period 2 of item 2"),
        (([1, 2], 0), "ahead is 0, but must be a whole number"),
        (([1, 2], 1.5), "ahead is 1.5, but must be a whole number"),
        (([1, 2], 10_001), "from 1 to 10,000"),
        (([1, 2], None), "must be numbers"),
        (([1, 2], 3, 0), "12 for months, 52 for weeks or 365 for days"),
        (([1, 2], 3, np.nan), "periods_per_year is nan"),
    ],
)
def test_bad_input_is_explained(arguments, said):
    with pytest.raises(InputError, match=said):
        forecast(*arguments)


def test_the_formula_answers_in_the_shape_of_its_history():
    quarters = [10.0, 10.0, 10.0, 40.0] * 4
    expected = np.array([[10, 10, 10, 40, 10]])
    for history, answer in (
        ([quarters], expected),
        ([[each] for each in quarters], expected.T),
        ([quarters, [7.0] * 16], np.vstack([expected, [7] * 5])),
    ):
        assert np.array(REUSE_FORECAST(history, 5, 4)) == pytest.approx(answer, rel=0.03)


def test_the_formula_takes_months_unless_told():
    assert REUSE_FORECAST([[*SLEDGE] * 3], 12)[0] == pytest.approx(SLEDGE, rel=0.05)


def test_the_formula_ignores_blanks_before_a_launch_and_after_the_last_period():
    history = [[None] * 3 + [100.0] * 3 + [None] * 6, [None] * 12]
    assert REUSE_FORECAST(history, 2) == [pytest.approx([100, 100]), ["", ""]]


def test_the_formula_takes_a_blank_between_figures_as_0():
    assert np.mean(REUSE_FORECAST([[30.0, None, None] * 12 + [30.0]], 12)) == pytest.approx(10, rel=0.15)


@pytest.mark.parametrize(
    ("arguments", "shown"),
    [
        (([["Jam", 1.0, 2.0]], 3), "#VALUE!"),
        (([[1.0, "#N/A", 2.0]], 3), "#N/A"),
        (([[None, None]], 3), "#NUM!"),
        (([[1.0, 2.0]], "soon"), "#VALUE!"),
        (([[1.0, 2.0]], 0), "#NUM!"),
        (([[1.0, 2.0]], 1.5), "#NUM!"),
        (([[1.0, 2.0]], 3, 1000), "#NUM!"),
    ],
)
def test_the_formula_shows_one_error_for_bad_input(arguments, shown):
    assert REUSE_FORECAST(*arguments) == shown


@pytest.mark.parametrize("count", [1095, 1096, 1461])
def test_weeks_that_slip_against_the_calendar_do_not_move_the_level(count):
    days = [date(2026, 12, 31) - timedelta(back) for back in range(count)][::-1]
    past = [30 if day.month >= 10 else 1 for day in days]
    assert forecast(past, 365, 365).sum() == pytest.approx(sum(past[-365:]), rel=0.08)
