"""Whether an input to xlfuncs.schedule is taken by item or by period.

Each of three items needs 10 units in each of three years, and holding a unit for a year costs 1. So one run for all
three years holds 30 units for a year, and a run for two years holds 10. The schedules below follow by hand.
"""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import xlfuncs

# A warning that a test does not expect fails it.
pytestmark = pytest.mark.filterwarnings("error")

ITEMS, YEARS = ["HINGE", "LATCH", "STOP"], ["2027", "2028", "2029"]
DEMAND = np.full((3, 3), 10)
FRAME = pd.DataFrame(DEMAND, ITEMS, YEARS)
SETUPS = [1, 100, 2]
BY_ITEM = [[10, 10, 10], [30, 0, 0], [10, 10, 10]]
BY_PERIOD = [[20, 0, 10]] * 3
COSTS = ["setup_cost", "unit_cost", "holding_cost"]
ANOTHER_ORDER = [1, 2, 0]


def schedule(demand, **inputs):
    return xlfuncs.schedule(demand, 1, **{"setup_cost": 15, "holding_cost": 1} | inputs)


def lots(demand, setup_cost):
    return schedule(demand, setup_cost=setup_cost).make.tolist()


def shuffled(values, labels):
    return pd.Series(values, labels).iloc[ANOTHER_ORDER]


@pytest.mark.parametrize("demand", [DEMAND, FRAME, pd.DataFrame(DEMAND)], ids=["array", "labelled", "numbered"])
@pytest.mark.parametrize("flat", [list, np.array, pd.Series])
def test_a_flat_list_that_fits_both_is_by_period_with_a_warning(demand, flat):
    with pytest.warns(UserWarning, match="as many items as periods"):
        assert lots(demand, flat(SETUPS)) == BY_PERIOD


@pytest.mark.parametrize("name", COSTS)
def test_the_warning_names_the_argument_and_points_at_the_caller(name):
    with pytest.warns(UserWarning, match=f"^{name} ") as caught:
        schedule(DEMAND, **{name: SETUPS})
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("flat", [SETUPS, pd.Series(SETUPS, ITEMS)], ids=["list", "Series"])
@pytest.mark.parametrize(
    ("meaning", "shape", "expected"),
    [("item, give a column", (-1, 1), BY_ITEM), ("period, give a row", (1, -1), BY_PERIOD)],
)
def test_the_warnings_advice_gives_each_meaning(flat, meaning, shape, expected):
    with pytest.warns(UserWarning) as caught:
        lots(DEMAND, flat)
    assert f"{meaning}: np.reshape(setup_cost, {shape})" in str(caught[0].message)
    assert lots(DEMAND, np.reshape(flat, shape)) == expected


@pytest.mark.parametrize("setups", [[100] * 3, pd.Series(100, ["x", "y", "z"]), [100]], ids=["list", "Series", "one"])
def test_equal_values_need_no_warning(setups):
    assert lots(FRAME, setups) == [[30, 0, 0]] * 3


@pytest.mark.parametrize("flat", [list, pd.Series])
def test_a_flat_list_that_fits_only_the_periods_needs_no_warning(flat):
    assert lots(FRAME[:2], flat(SETUPS)) == BY_PERIOD[:2]


@pytest.mark.parametrize("series", [pd.Series, shuffled])
@pytest.mark.parametrize(("labels", "expected"), [(ITEMS, BY_ITEM), (YEARS, BY_PERIOD)], ids=["items", "periods"])
def test_a_series_is_placed_by_its_labels(series, labels, expected):
    assert lots(FRAME, series(SETUPS, labels)) == expected


@pytest.mark.parametrize(
    "labels",
    [
        [1001, 1002, 1003],
        pd.date_range("2027-01-01", periods=3, freq="YS"),
        pd.MultiIndex.from_product([["HINGE"], ["North", "South", "West"]]),
    ],
    ids=["numbers", "dates", "pairs"],
)
def test_labels_need_not_be_text(labels):
    assert lots(FRAME.set_axis(labels), shuffled(SETUPS, labels)) == BY_ITEM
    assert lots(FRAME.set_axis(labels, axis=1), shuffled(SETUPS, labels)) == BY_PERIOD


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("setup_cost", SETUPS),
        ("holding_cost", [0.1, 5, 1]),
        ("unit_cost", [1, 2, 3]),
        ("production_rate", ["instant", 10, 20]),
        ("reuse_rate", [1, 0.5, 0.8]),
        ("horizon_rate", [0, 0.5, 0.2]),
        ("discount_rate", [0, 0.5, 0.1]),
        ("on_hand", [0, 10, 25]),
        ("min_lot", [5, 25, 40]),
        ("max_lot", [10, 15, 30]),
        ("pack_size", [4, 7, 10]),
        ("max_cycle", [1, 2, 3]),
        ("ending", ["sudden", "planned", "planned"]),
        ("salvage", [0, 0.5, 0.9]),
    ],
)
@pytest.mark.parametrize("periods", [3, 2])
def test_every_input_may_be_a_series_by_item(name, values, periods):
    """Each item costs what it costs when it is scheduled alone, with single values."""
    demand = FRAME.iloc[:, :periods]
    others = {"unit_cost": 2, "horizon_rate": 0.1, "ending": "sudden"}
    alone = [schedule([10] * periods, **others | {name: value}).present_cost for value in values]
    together = schedule(demand, **others | {name: shuffled(values, ITEMS)})
    assert together.present_cost.tolist() == pytest.approx(alone)


def test_one_items_series_of_demand_places_a_cost_by_period():
    assert lots(FRAME.loc["HINGE"], shuffled(SETUPS, YEARS)) == BY_PERIOD[0]


def test_numbered_rows_place_a_series_that_cannot_be_by_period():
    table = FRAME.reset_index().assign(stock=[0, 10, 30])
    made = schedule(table[YEARS], setup_cost=1, on_hand=table["stock"]).make
    assert made.tolist() == [[10, 10, 10], [0, 10, 10], [0, 0, 0]]


def test_numbered_rows_do_not_settle_a_series_that_can_be_by_period():
    with pytest.warns(UserWarning, match="as many items as periods"):
        assert lots(FRAME.reset_index(drop=True), pd.Series(SETUPS)) == BY_PERIOD


def test_labels_that_match_both_settle_nothing():
    with pytest.warns(UserWarning, match="as many items as periods"):
        assert lots(pd.DataFrame(DEMAND, [1, 2, 3], [1, 2, 3]), pd.Series(SETUPS, [1, 2, 3])) == BY_PERIOD


@pytest.mark.parametrize("labels", [["x", "y", "z"], ["HINGE", "LATCH", "BELL"], ["HINGE", "HINGE", "LATCH"]])
@pytest.mark.parametrize("items", [3, 2])
def test_labels_that_match_neither_are_by_period_with_a_warning(labels, items):
    with pytest.warns(UserWarning, match="^setup_cost has labels that match neither"):
        assert lots(FRAME[:items], pd.Series(SETUPS, labels)) == BY_PERIOD[:items]


@pytest.mark.parametrize(
    ("name", "series"),
    [
        ("setup_cost", pd.Series([1, 2], ITEMS[:2])),
        ("on_hand", pd.Series(SETUPS, ["x", "y", "z"])),
        ("max_lot", pd.Series([10, 20, 30], YEARS)),
        ("on_hand", SETUPS),
        ("periods_per_year", pd.Series([1, 2, 4], ITEMS)),
    ],
    ids=["an item is missing", "strange labels", "never by period", "no labels", "never by item"],
)
def test_what_cannot_be_placed_is_refused_by_name(name, series):
    with pytest.raises(xlfuncs.InputError) as refused:
        xlfuncs.schedule(FRAME, **{"periods_per_year": 1, "setup_cost": 15, "holding_cost": 1, name: series})
    assert refused.value.field == name


def test_repeated_labels_match_in_the_same_order():
    labels = ["HINGE", "HINGE", "STOP"]
    assert lots(FRAME.set_axis(labels), pd.Series(SETUPS, labels)) == BY_ITEM


@pytest.mark.parametrize("turned", [False, True])
@pytest.mark.parametrize(("labels", "expected"), [(ITEMS, BY_ITEM), (YEARS, BY_PERIOD)], ids=["items", "periods"])
def test_a_frame_of_one_row_or_column_is_placed_by_its_labels(labels, expected, turned):
    column = shuffled(SETUPS, labels).to_frame("Setup cost")
    assert lots(FRAME, column.T if turned else column) == expected


@pytest.mark.parametrize("turned", [False, True])
def test_a_frame_of_items_by_periods_is_placed_by_its_labels(turned):
    setups = pd.DataFrame([SETUPS, [100] * 3, [1] * 3], ITEMS, YEARS).iloc[ANOTHER_ORDER, ::-1]
    assert lots(FRAME, setups.T if turned else setups) == [[20, 0, 10], [30, 0, 0], [10, 10, 10]]


def test_a_numbered_frame_goes_by_its_shape():
    assert lots(FRAME.set_axis(range(3), axis=1), pd.DataFrame(SETUPS)) == BY_ITEM


def test_pandas_is_not_imported():
    program = (
        "import sys, xlfuncs; xlfuncs.schedule([[1, 2], [3, 4]], 1, [[5], [6]], 1); print('pandas' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout == "False\n"
