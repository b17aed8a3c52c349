"""Changes from month to month, and --changes-only. The lists are made up, so what really changed is known."""

import numpy as np
import pytest
from support.next_month import KINDS, Kind, Planner, demand_of, doubled_share, steady_shares
from support.write_back import AFTER, HEADERS, write_back

import xlfuncs

SELLING_OFTEN = ["fast, 12 months", "fast, 36 months", "Poisson, 5 to 500 a month", "seasonal, 24 months"]
OTHER_PLANS = ["by the week", "a fill rate", "no target", "no lead times"]
# It averages 100, and its second year is the opposite of its first, so it has no season.
ERRATIC = [0, 200, 200, 0] * 3 + [200, 0, 0, 200] * 3
MONTHS = [f"{year}-{month:02}" for year in (2025, 2026) for month in range(1, 13)]


@pytest.mark.parametrize(
    "name", [*SELLING_OFTEN, *OTHER_PLANS, "slow, 0.5 to 5 a month", "lumpy, 1 to 10 orders a month"]
)
@pytest.mark.slow
def test_at_most_a_tenth_of_a_steady_list_changes_a_month_later(tmp_path, name):
    assert steady_shares(tmp_path, KINDS[name], seed=1, count=200, months=1)[0] <= 0.1


@pytest.mark.parametrize("name", [*SELLING_OFTEN, *OTHER_PLANS])
@pytest.mark.slow
def test_nine_in_ten_items_change_once_their_demand_has_doubled_for_four_months(tmp_path, name):
    assert doubled_share(tmp_path, KINDS[name], seed=2, count=200)[0] >= 0.9


def test_items_whose_demand_has_collapsed_change(tmp_path):
    rng = np.random.default_rng(3)
    demand = demand_of(Kind(), rng, 100, 4)
    demand[:20, -4:] //= 5
    planner = Planner(tmp_path, Kind(), demand, rng)
    planner.load(0)
    assert planner.load(4, "--changes-only")[0][:20].mean() >= 0.9


def test_a_list_with_no_column_for_lots_changes_as_little(tmp_path):
    rng = np.random.default_rng(4)
    planner = Planner(tmp_path, Kind(), demand_of(Kind(), rng, 200, 1), rng, policy=["Reorder point"])
    assert planner.load(0, "--changes-only")[0].all()
    assert planner.load(1, "--changes-only")[1].mean() <= 0.1


def test_lots_within_their_noise_stay_only_while_they_fit_the_budget(tmp_path):
    rng, kind = np.random.default_rng(5), Kind(lead_days=(), flags=("--set", "unit_cost=10"))
    planner = Planner(tmp_path, kind, demand_of(kind, rng, 100, 1), rng, policy=["Current lot"])
    planner.load(0, "--stock-budget", "100000")
    assert planner.load(1, "--stock-budget", "100000", "--changes-only")[1].mean() <= 0.1
    assert planner.load(1, "--stock-budget", "96000", "--changes-only")[1].mean() >= 0.9


def reasons_for(columns, history, **settings):
    table = [["Item", *columns, *MONTHS], ["A", *columns.values(), *history]]
    return (
        xlfuncs.plan(table, setup_cost=100, holding_cost=2, today="2027-01-01", **settings).changes["reason"].tolist()
    )


def test_the_same_gap_is_a_change_only_where_the_history_is_sure():
    # Both average 100 a month, for a lot of 346. A lot of 290 costs 1.6% more.
    assert reasons_for({"Current lot": 290}, [100] * 24) == ["Lot too small"]
    assert reasons_for({"Current lot": 290}, ERRATIC) == []
    assert reasons_for({"Current lot": 150}, ERRATIC) == ["Lot too small"]


def test_noise_does_not_hide_a_price_break_or_a_limit():
    history, price_break = ERRATIC, {"Unit cost": 10, "Break quantity 1": 400, "Break price 1": 9}
    assert reasons_for({"Current lot": 390, **price_break}, history) == ["A larger lot earns a price break"]
    assert reasons_for({"Current lot": 346}, history, min_lot=350) == ["Lot is below the minimum"]


def test_a_point_with_no_safety_stock_is_listed_despite_the_noise():
    columns = {"Current lot": 346, "Reorder point": 100, "Lead time (days)": 30}
    assert reasons_for(columns, [70, 130, 110, 90] * 6, service_level="95%") == ["Reorder point too low"]


def test_a_whole_lot_that_is_no_cheaper_is_no_change():
    # The best lot is the root of 6.05. A lot of 2 costs 2.5125, and one of 3 costs 2.5083.
    table = [["Item", "Annual demand", "Current lot"], ["A", 3025, 2]]
    assert xlfuncs.plan(table, setup_cost=0.001, holding_cost=1).changes["item"].tolist() == []


def test_the_reorder_points_saving_counts_in_the_order():
    header = "Item,Annual demand,Setup cost,Holding cost,Lead time (days),Current lot,Reorder point,Safety stock"
    rows = [["lot", 10_000, 100, 2, 36.5, 250, 1100, 100], ["point", 10_000, 100, 2, 36.5, 1000, 3100, 100]]
    changes = xlfuncs.plan([header.split(","), *rows]).changes
    assert changes["item"].tolist() == ["point", "lot"]
    assert changes["annual_saving"] == pytest.approx([0, 4250 - 2000], abs=1e-6)
    assert changes["annual_saving_by_reorder_point"] == pytest.approx([2 * 2000, 0])


# A is a little off its plan of 600 and 853, and B far off.
NEARLY_RIGHT = f"{HEADERS}\nA,8000,590,855,55,1445\nB,50000,1000,4000,30,5000\n"


def test_changes_only_leaves_the_other_rows_without_a_warning(report):
    written = write_back(report, NEARLY_RIGHT, "--changes-only")
    assert written.rows == ["A,8000,590,855,55,1445", "B,50000,1500,5053,53,6553"]
    assert "Left alone in the copy" not in written.said
    assert "--changes-only" not in written.said


def test_changes_only_can_be_a_setting(report):
    (report.folder / "settings.csv").write_text("changes_only,yes\n")
    written = write_back(report, NEARLY_RIGHT, "--settings", report.folder / "settings.csv")
    assert written.rows[0] == "A,8000,590,855,55,1445"


def test_changes_only_is_suggested_when_other_rows_are_rewritten(report):
    written = write_back(report, NEARLY_RIGHT)
    assert written.content.decode() == AFTER
    assert "--changes-only" in written.said
    assert "--changes-only" not in write_back(report, NEARLY_RIGHT.replace("A,8000,590", "A,8000,100")).said


@pytest.mark.parametrize("cells", ["600,", "600,0", ",853", "0,853"])
def test_changes_only_fills_a_column_that_was_never_set(report, cells):
    written = write_back(report, f"Item,Demand,Current lot,Reorder point\nA,8000,{cells}\n", "--changes-only")
    assert written.rows == ["A,8000,600,853"]


def test_changes_only_needs_a_copy(report):
    (report.folder / "list.csv").write_text("Item,D,S,h\nA,1200,75,2\n")
    outcome = report.file(report.folder / "list.csv", "--changes-only")
    assert outcome.code == 2
    assert "--write-back" in outcome.said
