"""The Item sheet, as two formula engines compute it with no add-in."""

from datetime import date, timedelta

import numpy as np
import openpyxl
import pytest
from openpyxl.worksheet.cell_range import CellRange
from support.engines import Formualizer, IronCalc
from support.tools import schema_errors
from support.workbooks import faults

import xlfuncs

MONTHS = [f"{year}-{month:02}" for year in (2024, 2025, 2026) for month in range(1, 13)]
SLEDGE = [60, 30, 20, 20, 20, 20, 20, 30, 180, 600, 1000, 1200]
JAM = np.random.default_rng(1).poisson(100, 36).tolist()
SETTINGS = {"setup_cost": 50, "holding_cost": 2, "service_level": 0.95, "today": "2027-01-01"}
EXCEL_EPOCH = date(1899, 12, 30)


def written(folder, items, periods=MONTHS, **settings):
    rows = [["Item", "On hand", "Lead time (days)", *periods], *([name, 300, 30, *sold] for name, sold in items)]
    xlfuncs.plan(rows, **SETTINGS | settings, output=folder / "plan.xlsx")
    return folder / "plan.xlsx"


def choices(book):
    (rule,) = book["Item"].data_validations.dataValidation
    assert rule.type == "list" and str(rule.sqref) == "A3"
    ((sheet, cells),) = book.defined_names[rule.formula1].destinations
    assert {cell.data_type for (cell,) in book[sheet][cells]} == {"s"}
    return [cell.value for (cell,) in book[sheet][cells]]


class Sheet:
    """What a user sees: the figures by their titles, and the charts' series by their names."""

    def __init__(self, path, engine=IronCalc):
        self.engine, book = engine(path), openpyxl.load_workbook(path)
        self.choices = choices(book)
        self.series = {series.tx.v: series for chart in book["Item"]._charts for series in chart.series}

    def choose(self, name):
        (choice,) = (each for each in self.choices if each.partition(". ")[2] == name)
        self.engine.change({"chosen_item": choice})

    def plotted(self, name, axis="y"):
        sheet, cells = getattr(self.series[name], f"{axis}Val").numRef.f.split("!")
        return [self.engine.get(sheet.strip("'"), *cell) for cell in CellRange(cells).cells]

    def days(self, name):
        return [EXCEL_EPOCH + timedelta(day) for day in self.plotted(name, "x")]

    @property
    def why(self):
        return self.engine["Item!A5"]

    @property
    def figures(self):
        return {self.engine[f"Item!{column}7"]: self.engine[f"Item!{column}8"] for column in "ABCDE"}


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return written(tmp_path_factory.mktemp("item"), [("Jam", JAM), ("Sledge", SLEDGE * 3)])


@pytest.fixture(params=[Formualizer, IronCalc])
def sheet(path, request):
    return Sheet(path, request.param)


def test_it_opens_on_the_item_that_costs_most(sheet):
    assert sheet.choices == ["1. Sledge", "2. Jam"]
    assert sheet.plotted("History") == SLEDGE * 3 and sheet.plotted("Forecast") == pytest.approx(SLEDGE, rel=0.05)
    assert [f"{day:%Y-%m}" for day in sheet.days("History")] == MONTHS
    assert sheet.days("Forecast") == [date(2027, month, 1) for month in range(1, 13)]
    # December sells 1,200 of the year's 3,200.
    assert "peaks in Dec 2027 at 4.5 times the average" in sheet.why
    assert sheet.figures["Coming year"] == pytest.approx(3200, rel=0.01) and sheet.figures["Order quantity"] == 400


def test_another_choice_moves_every_figure(sheet):
    sheet.choose("Jam")
    assert sheet.plotted("History") == JAM and sheet.plotted("Forecast") == pytest.approx([100] * 12, rel=0.05)
    assert sheet.why == "It sells at a steady level." and sheet.engine.errors() == []
    assert sheet.figures == {
        "Coming year": pytest.approx(1200, rel=0.05),
        "Order quantity": round((2 * 50 * sum(JAM) / 3 / 2) ** 0.5),
        "Reorder point to load": pytest.approx(115, rel=0.05),
        "Reorder point for today": pytest.approx(115, rel=0.05),
        "Order now": 0,
    }


def test_the_range_holds_about_four_months_in_five(path):
    sheet = Sheet(path)
    sheet.choose("Jam")
    width = np.subtract(sheet.plotted("About 1 in 10 above"), sheet.plotted("About 1 in 10 below"))
    # Jam's deviation is 10.
    assert width == pytest.approx([2 * 1.28 * 10] * 12, rel=0.25)


def test_a_steady_items_stock_saws_between_its_safety_stock_and_a_lot_more(path):
    sheet = Sheet(path)
    sheet.choose("Jam")
    stock, (safety, _), lot = sheet.plotted("Stock"), sheet.plotted("Safety stock"), sheet.figures["Order quantity"]
    assert stock[0] == 300 and sheet.days("Stock")[0] == date(2027, 1, 1)
    assert min(stock) == pytest.approx(safety, abs=3) and np.diff(stock).max() == pytest.approx(lot, abs=0.1)
    # 185 units above the reorder point last 56 days, and a lot of 245 lasts 75.
    orders = [(day - date(2027, 1, 1)).days for day in sheet.days("An order is placed") if day.year == 2027]
    assert orders == pytest.approx([56 + 75 * number for number in range(5)], rel=0.05)


def test_a_seasonal_items_stock_lasts_through_its_peak(path):
    sheet = Sheet(path)
    assert min(sheet.plotted("Stock")) >= -1 and sheet.days("An order is placed")[0] > date(2027, 7, 15)


def test_the_workbook_is_sound(path):
    assert faults(path) == [] and schema_errors(path) == []


@pytest.mark.parametrize("engine", [Formualizer, IronCalc])
def test_odd_names_stay_text_and_are_found(tmp_path, engine):
    names = ["=1+1", "M8*20", "M8x20", "M8?20", "~M8", 'Pipe 1/2"', "007", "#N/A pad", "x" * 300]
    path = written(tmp_path, [(name, [1000 - 100 * place] * 36) for place, name in enumerate(names)])
    sheet = Sheet(path, engine)
    assert sheet.choices[0] == "1. =1+1" and len(sheet.choices) == len(names)
    for place, choice in enumerate(sheet.choices):
        sheet.engine.change({"chosen_item": choice})
        assert sheet.plotted("History") == [1000 - 100 * place] * 36
    listed = openpyxl.load_workbook(path)["Forecast"]["A"][4:]
    assert [(cell.value, cell.data_type) for cell in listed[:8]] == [(name, "s") for name in names[:8]]


@pytest.mark.parametrize(
    ("periods", "charted", "points", "ahead"),
    [
        (MONTHS[-2:], 10, 2, 12),
        ([f"{year}-Q{quarter}" for year in (2025, 2026) for quarter in range(1, 5)], 10, 8, 4),
        ([str(date(2026, 12, 25) - timedelta(weeks=back)) for back in range(60)][::-1], 10, 60, 52),
        # Days are charted by the week.
        ([str(date(2026, 12, 31) - timedelta(back)) for back in range(143)][::-1], 70, 20, 52),
        ([f"{date(2026, month, 1):%b}" for month in range(1, 13)], 10, 12, 12),
        ([f"Month {number}" for number in range(1, 19)], 10, 18, 12),
    ],
    ids=["two months", "quarters", "weeks", "days", "months with no year", "numbered months"],
)
@pytest.mark.slow
def test_every_kind_of_period_is_charted(tmp_path, periods, charted, points, ahead):
    path = written(tmp_path, [("Jam", [10] * len(periods))], periods)
    sheet = Sheet(path)
    assert sheet.plotted("History") == [charted] * points and sheet.plotted("Forecast") == [charted] * ahead
    assert (np.diff(sheet.plotted("History", "x") + sheet.plotted("Forecast", "x")) > 0).all()
    assert faults(path) == [] and sheet.engine.errors() == []


def test_a_long_list_holds_the_items_that_cost_most_and_says_so(tmp_path, path):
    book = openpyxl.load_workbook(written(tmp_path, [(f"P{size}", [size] * 12) for size in range(1, 76)], MONTHS[-12:]))
    assert choices(book) == [f"{rank}. P{76 - rank}" for rank in range(1, 61)]
    assert "It holds the 60 of 75 that matter most." in book["Item"]["A2"].value
    assert book["Forecast"].max_row == 4 + 75
    assert "It holds" not in openpyxl.load_workbook(path)["Item"]["A2"].value


def test_the_forecast_sheet_sets_its_error_beside_that_of_last_years_average(path):
    _, _, _, titles, *rows = openpyxl.load_workbook(path)["Forecast"].values
    sledge = dict(zip(titles, rows[1], strict=True))
    assert sledge["Error of last year's average"] == pytest.approx(np.abs(np.subtract(SLEDGE, 3200 / 12)).sum() / 3200)
    assert sledge["Error, unseen"] < 0.05 and sledge["Dec 2027"] == pytest.approx(1200, rel=0.05)


def test_a_list_with_no_history_has_neither_sheet(tmp_path):
    xlfuncs.plan([["Item", "Annual demand"], ["Jam", 1200]], setup_cost=50, holding_cost=2, output=tmp_path / "a.xlsx")
    assert {"Item", "Item data", "Forecast"}.isdisjoint(openpyxl.load_workbook(tmp_path / "a.xlsx").sheetnames)
