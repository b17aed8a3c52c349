"""Schedules with a bill of materials. The figures are worked out by hand, and the days by support/levels_by_day.py."""

import numpy as np
import openpyxl
import pytest
from support.by_day import FLAGS, runs_in, short_items
from support.levels_by_day import files_with_bill, random_plant, walk_with_bill

import xlfuncs

MONTHS = "2027-01,2027-02,2027-03"
BILL = "Parent,Component,Quantity\nCHAIR,FRAME,1\nFRAME,TUBE,2"
TODAY = ("--today", "2027-01-01")


def three_items(columns, chair, frame, tube):
    """100 chairs a month. Each item costs 1 a month to hold."""
    rows = [f"CHAIR,12,{chair},100,100,100", f"FRAME,12,{frame},,,", f"TUBE,12,{tube},,,"]
    return "\n".join([f"Item,Holding cost per year,{columns},{MONTHS}", *rows])


def of(outcome, item, column):
    return [float(row[column]) for row in outcome.rows if row["item"] == item]


def scheduled(tmp_path, *texts, **settings):
    paths = [tmp_path / f"{number}.csv" for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text)
    return xlfuncs.schedule_list(*paths, today="2027-01-01", **settings)


def test_each_level_is_netted_against_its_stock_through_the_parents_yield(scheduler):
    master = three_items("Setup cost,On hand,Yield", "1,150,100%", "1,10,80%", "1,120,100%")
    outcome = scheduler.files([master, BILL], *TODAY)
    assert of(outcome, "CHAIR", "make") == [0, 50, 100]
    assert of(outcome, "FRAME", "make") == [0, 40, 100]
    assert of(outcome, "TUBE", "demand") == pytest.approx([0, 100, 250])
    assert of(outcome, "TUBE", "make") == pytest.approx([0, 0, 230])


def test_an_open_order_of_a_parent_needs_no_components_and_that_is_said(scheduler):
    orders = "Item,On order,Due date\nFRAME,100,2027-02-01"
    outcome = scheduler.files([three_items("Setup cost", 1, 1, 1), orders, BILL], *TODAY)
    assert of(outcome, "TUBE", "make") == [200, 0, 200]
    assert "FRAME: Its open orders are taken to have their components already" in outcome.warnings


def test_joint_lots_spare_a_dear_set_up_below(scheduler):
    # Level by level: 3 + 3 set-ups at 10, and one lot of tubes at 1,000 + 600 to hold. Jointly: 1,020 + 300.
    master = three_items("Setup cost", 10, 10, 1000)
    assert "present cost of 1,660" in scheduler.files([master, BILL], *TODAY).said
    outcome = scheduler.files([master, BILL], *TODAY, "--together")
    assert of(outcome, "CHAIR", "make") == [300, 0, 0]
    assert "present cost of 1,320" in outcome.said
    assert "is proved best" in outcome.said
    assert "saves 1,740 against lot for lot and 340 against level by level" in outcome.said


def test_a_set_up_may_be_free(scheduler):
    outcome = scheduler.files([three_items("Setup cost", 1, 0, 1), BILL], *TODAY, "--together")
    assert of(outcome, "FRAME", "make") == [100, 100, 100]
    assert "FRAME: Its set-up cost is 0" in outcome.warnings


def test_spare_components_are_not_turned_into_unwanted_products(scheduler):
    # Two tubes cost more to hold than the frame that they make.
    outcome = scheduler.files([three_items("Setup cost,On hand", "1,0", "1,0", "1,5000"), BILL], *TODAY, "--together")
    assert sum(of(outcome, "FRAME", "make")) == pytest.approx(300)


def test_material_is_paid_once_where_it_is_bought(scheduler):
    outcome = scheduler.files([three_items("Setup cost,Unit cost", "1,50", "1,20", "1,3"), BILL], *TODAY)
    assert "present cost of 1,809" in outcome.said  # 600 tubes at 3, and 9 set-ups


def test_a_months_lead_time_takes_the_components_a_month_sooner(scheduler):
    master = three_items("Setup cost,Lead time (days)", "1,30", "1,2", "1,5")
    outcome = scheduler.files([master, BILL], "--today", "2026-11-01")
    assert of(outcome, "FRAME", "demand") == [200, 100, 0]
    starts = {(row["item"], row["period"]): row["start_by"] for row in outcome.rows}
    assert starts["CHAIR", "Mar 2027"] == "2027-01-30"
    assert starts["FRAME", "Feb 2027"] == "2027-01-28"
    assert starts["TUBE", "Feb 2027"] == "2027-01-23"


def test_purchases_say_what_to_order_by_when_and_for_what_money(tmp_path):
    columns = "Setup cost,Lead time (days),On hand,Unit cost,Supplier"
    found = scheduled(tmp_path, three_items(columns, "1,2,100,50,", "1,3,0,20,", "1,10,0,3,Steelworks"), BILL)
    assert found.purchases["item"].tolist() == ["TUBE", "TUBE"]
    assert found.purchases["quantity"].tolist() == [200, 200]
    assert found.purchases["value"].tolist() == [600, 600]
    assert found.purchases["supplier_total"][0] == 1200
    # Chairs run out as February begins. The tubes must be there just before the frames start, 5 days sooner.
    assert found.purchases["needed_on"].tolist() == ["2027-01-26", "2027-02-23"]
    assert found.purchases["order_by"].tolist() == ["2027-01-16", "2027-02-13"]
    assert set(found.runs["item"]) == {"CHAIR", "FRAME"}


def test_a_late_component_names_the_product_that_it_holds_up(scheduler):
    master = three_items("Setup cost,Lead time (days),On hand", "1,0,50", "1,0,0", "1,20,0")
    outcome = scheduler.files([master, BILL], *TODAY)
    # 50 chairs last 15.5 days, and the tubes come after 20.
    assert (
        "CHAIR: It runs out on 2027-01-16, for 5 days, and is up to 15 units short. It waits for TUBE." in outcome.said
    )
    assert "TUBE: It comes too late, and holds up CHAIR." in outcome.warnings
    assert outcome.said.count("runs out") == 1


def test_with_no_stock_given_a_late_order_names_the_product_too(scheduler):
    outcome = scheduler.files([three_items("Setup cost,Lead time (days)", "1,0", "1,0", "1,20"), BILL], *TODAY)
    assert "first by 2026-12-12. The stock shown assumes no delay. It holds up CHAIR." in outcome.warnings


def test_a_first_lot_is_cut_to_the_components_that_are_there(scheduler):
    master = three_items("Setup cost,Lead time (days),On hand", "1000,0,0", "1,0,0", "1,25,200")
    outcome = scheduler.files([master, BILL], *TODAY)
    assert of(outcome, "CHAIR", "make") == [100, 200, 0]
    assert "runs out" not in outcome.said


def test_a_components_largest_lot_holds_its_parents_back(scheduler):
    outcome = scheduler.files([three_items("Setup cost,Max lot", "1000,", "1,", "1,250"), BILL], *TODAY)
    assert outcome.code == 0
    assert max(of(outcome, "TUBE", "make")) <= 250


def test_a_component_with_a_problem_names_the_product(scheduler):
    outcome = scheduler.files([three_items("Setup cost", 1, 1, "soon"), BILL], *TODAY)
    assert "TUBE: It has no schedule, but 600 are needed. That holds up CHAIR." in outcome.warnings


def test_a_kits_sales_are_its_components_demand(scheduler):
    bill = "Product,Quantity,BoM Type,BoM Lines/Component,BoM Lines/Quantity\nCHAIR,1,Kit,FRAME,1\n,,,TUBE,2"
    outcome = scheduler.files([three_items("Setup cost", 1, 1, 1), bill], *TODAY)
    assert of(outcome, "TUBE", "make") == [200, 200, 200]
    assert not any(float(row["make"] or 0) for row in outcome.rows if row["item"] == "CHAIR")
    assert not outcome.warnings


def test_a_suppliers_name_stays_text_on_the_sheet(tmp_path):
    master = three_items("Setup cost,Lead time (days),Supplier", "1,0,", "1,0,", "1,0,=1+1")
    scheduled(tmp_path, master, BILL, output=tmp_path / "schedule.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "schedule.xlsx")["Purchases"]["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


@pytest.mark.parametrize("seed", [*range(4), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(4, 24))])
def test_no_run_starts_without_its_components(scheduler, seed):
    days_of_stock = (8, 60)[seed % 2]
    case = random_plant(np.random.default_rng(seed), (0.3, 0.6, 0.85)[seed % 3], days_of_stock)
    outcome = scheduler.files(files_with_bill(case), *(FLAGS if seed % 5 else FLAGS[:-1]))
    assert outcome.code == 0
    short = set(short_items(walk_with_bill(case, runs_in(outcome.rows))))
    sold = {row["item"] for row, demand in zip(case["rows"], case["monthly_demand"], strict=True) if any(demand)}
    assert short <= (sold if days_of_stock < 60 else set())
    assert short == {line.split(": ")[1] for line in outcome.warnings.splitlines() if "runs out" in line}
