"""Tables whose periods differ in length, such as a ledger by the day beside a forecast by the month."""

import calendar
from datetime import date, timedelta

import pytest
from support.lists import COSTS, demands

TODAY = ["--today", "2027-01-01"]
DAYS = [date(2026, 1, 1) + timedelta(days) for days in range(365)]
LEDGER = [["Date", "Item", "Quantity"], *([day, item, 10] for day in DAYS for item in "AB")]
MONTH_ENDS = [
    date(year, month, calendar.monthrange(year, month)[1]) for year in (2024, 2025, 2026) for month in range(1, 13)
]


def across(headers):
    return [["Item", *headers], *([item, *[500] * len(headers)] for item in "AB")]


MONTHLY_FORECASTS = {
    "months across": across([f"2027-{month:02}" for month in range(1, 13)]),
    "short years": across([f"{month}-27" for month in calendar.month_abbr[1:]]),
    "dates across": across([f"2027-{month:02}-01" for month in range(1, 13)]),
    "months down": [
        ["Month", "Item", "Forecast"],
        *([f"2027-{month:02}", item, 500] for month in range(1, 13) for item in "AB"),
    ],
}


@pytest.mark.parametrize("forecast_first", [False, True])
@pytest.mark.parametrize("shape", MONTHLY_FORECASTS)
def test_a_monthly_forecast_is_scheduled_beside_a_daily_ledger(scheduler, shape, forecast_first):
    files = [MONTHLY_FORECASTS[shape], LEDGER] if forecast_first else [LEDGER, MONTHLY_FORECASTS[shape]]
    outcome = scheduler.files(files, *COSTS, *TODAY)
    scheduled = [(row["period"], float(row["demand"])) for row in outcome.rows if row["item"] == "A"]
    assert scheduled == [(f"{month} 2027", 500) for month in calendar.month_abbr[1:]], outcome.said


def test_a_daily_ledger_plans_as_its_monthly_sums_do_beside_a_forecast(report):
    sums = [
        [f"2026-{month:02}", item, 10 * calendar.monthrange(2026, month)[1]] for month in range(1, 13) for item in "AB"
    ]
    forecast = MONTHLY_FORECASTS["months across"]
    by_day = report.files([LEDGER, forecast], *COSTS, *TODAY)
    assert by_day.rows == report.files([[["Month", "Item", "Quantity"], *sums], forecast], *COSTS, *TODAY).rows
    assert demands(by_day) == {"A": (3650 + 6000) / 2, "B": (3650 + 6000) / 2}


def test_a_weekly_forecast_is_scheduled_beside_a_daily_ledger(scheduler):
    forecast = across([f"2027-W{week:02}" for week in range(1, 9)])
    outcome = scheduler.files([LEDGER, forecast], *COSTS, "--today", "2027-01-04")
    assert [float(row["demand"]) for row in outcome.rows if row["item"] == "A"] == [500] * 8, outcome.said


@pytest.mark.parametrize("headers", [[f"2027-{month:02}" for month in range(1, 7)], calendar.month_abbr[1:7]])
def test_a_forecast_that_cannot_be_matched_is_never_dropped(report, headers):
    weeks = [["Week", "Item", "Quantity"], *([f"2026-W{week:02}", item, 70] for week in range(1, 53) for item in "AB")]
    outcome = report.files([weeks, across(headers)], *COSTS, *TODAY)
    assert outcome.code == 2 and "2.csv!B1" in outcome.said


def test_issues_at_month_ends_are_by_the_month_whatever_the_days_of_the_receipts(report):
    issues = [[day, item, "Issue", -300] for day in MONTH_ENDS for item in "AB"]
    receipts = [[day - timedelta(3 + day.month), item, "Receipt", 900] for day in MONTH_ENDS[::3] for item in "AB"]
    outcome = report.files([[["Date", "Item", "Movement", "Quantity"], *issues, *receipts]], *COSTS, *TODAY)
    assert demands(outcome) == {"A": 3600, "B": 3600} and "36 months" in outcome.said


def test_a_peak_at_each_months_end_is_no_season(report):
    """No ten days have ever needed more than one peak, so a reorder point of several peaks would be absurd."""
    rows = [[day, item, 1000 + 10 * day.month] for day in MONTH_ENDS for item in "ABC"]
    rows += [[day - timedelta(12), item, 5] for day in MONTH_ENDS for item in "ABC"]
    service = ["--set", "service_level=95%", "--set", "lead_time=10", "--per", "lead_time=day"]
    outcome = report.files([[["Date", "Item", "Quantity"], *rows]], *COSTS, *TODAY, *service)
    assert all(1000 < point < 2500 for point in outcome.column("reorder_point")), outcome.said


def test_a_forecast_of_months_that_also_have_sales_is_not_added_to_them(report):
    forecast = [
        ["Month", "Item", "Forecast"],
        *([f"2026-{month:02}", item, 500] for month in range(1, 13) for item in "AB"),
    ]
    outcome = report.files([LEDGER, forecast], *COSTS, *TODAY)
    assert outcome.code == 2 and "Take those periods out of the forecast" in outcome.said


def test_the_month_in_which_a_ledger_ends_and_a_forecast_begins_is_not_counted_twice(report):
    ledger = [row for row in LEDGER if row[0] == "Date" or row[0] <= date(2026, 12, 18)]
    forecast = [["Item", "2026-12", "2027-01", "2027-02", "2027-03"], ["A", 500, 500, 500, 500]]
    outcome = report.files([ledger, forecast], *COSTS, "--today", "2026-12-19")
    # 334 days to the end of November. B has no forecast, so its rate is that of those 11 whole months.
    assert demands(outcome) == pytest.approx({"A": (3340 + 2000) * 12 / 15, "B": 3340 * 12 / 11})
    assert "Dec 2026 is in both 1.csv and 2.csv" in outcome.said


@pytest.mark.parametrize(("written", "more"), [("%d/%m/%Y", ()), ("%m/%d/%Y", ()), ("%d.%m.%y", ("--dates", "dmy"))])
def test_a_forecast_with_short_years_fits_a_ledger_in_any_order_of_dates(report, written, more):
    ledger = [LEDGER[0], *([day.strftime(written), *rest] for day, *rest in LEDGER[1:])]
    outcome = report.files([ledger, MONTHLY_FORECASTS["short years"]], *COSTS, *TODAY, *more)
    assert demands(outcome) == {"A": (3650 + 6000) / 2, "B": (3650 + 6000) / 2}, outcome.said
