import numpy as np
import pytest
from support.lists import eoq
from support.plans import as_list, cases, published, within
from support.reference import ITEM, OPTIONS, usual_items

import xlfuncs
from xlfuncs import udfs

LIMITS = ["min_lot", "max_lot", "pack_size", "max_cycle"]


@pytest.mark.parametrize("case", cases("breaks"), ids=lambda case: case["rows"][0]["item"])
def test_reference_cases_in_the_report_and_in_a_cell(report, case):
    (row,) = case["rows"]
    outcome = report.text(as_list([row]))
    pairs = [[row[f"break_quantity_{n}"], row[f"break_price_{n}"]] for n in (1, 2, 3) if f"break_price_{n}" in row]
    names = [*ITEM, "break_kind", "holding_rate", *LIMITS, *OPTIONS]
    table = udfs.REUSE_BREAKS(pairs, *(({"holding_cost": 0} | row).get(name) for name in names))
    (best,) = [line for line in table if line[-1] == "best" and line is not table[0]]
    for lot, price, cost in (best[2:5], [outcome.column(name)[0] for name in ("lot", "price", "annual_cost")]):
        assert cost == pytest.approx(case["annual_cost"], rel=1e-10)
        assert [lot, price] == pytest.approx([case["lot"], case["price"]], rel=1e-5)


@pytest.mark.parametrize("case", published("eoq_all_units", "eoq_incremental"), ids=lambda case: case["source"][-40:])
def test_published(case):
    given = case["inputs"]
    item = xlfuncs.Item(
        given["setup_cost"], "instant", given["demand"], given["unit_costs"][0], 1, 0, 0, given.get("holding_cost", 0)
    )
    kind = "incremental" if "incremental" in case["model"] else "all units"
    bands = xlfuncs.price_breaks(
        item, list(zip(given["breakpoints"], given["unit_costs"], strict=True))[1:], kind, given.get("holding_rate", 0)
    )
    (best,) = [band for band in bands if band.best]
    assert best.lot == within(case, "lot")
    assert "total_cost" not in case["expected"] or best.annual_cost == within(case, "total_cost")


def test_no_lot_on_a_fine_grid_is_cheaper():
    random, inputs = np.random.default_rng(5), usual_items(300, seed=5)
    inputs |= {
        "horizon_rate": inputs["horizon_rate"] * random.choice([0, 1, 8], 300),
        "ending": random.choice(["planned", "sudden"], 300),
        "salvage": random.random(300),
    }
    base = xlfuncs.optimal_lot(xlfuncs.Item(**inputs))
    starts = np.cumsum(base * random.uniform(0.2, 3, (3, 300)), axis=0)
    prices = inputs["unit_cost"] * np.cumprod(1 - 10 ** random.uniform(-3, -0.7, (3, 300)), axis=0)
    is_incremental, rate = random.random(300) < 0.7, inputs.pop("holding_cost") / inputs["unit_cost"]
    columns = {
        f"break_{name}_{n + 1}": each[n] for n in range(3) for name, each in (("quantity", starts), ("price", prices))
    }
    plan = xlfuncs.plan(
        inputs
        | columns
        | {"holding_rate": np.minimum(rate, 1), "break_kind": np.where(is_incremental, "incremental", "all units")}
    )

    def cost(lot):
        raw = lot / inputs["reuse_rate"]
        edges, paid = [0, *starts, np.inf], [inputs["unit_cost"], *prices]
        stepped = sum(paid[n] * (np.clip(raw, edges[n], edges[n + 1]) - edges[n]) for n in range(4)) / raw
        price = np.where(
            is_incremental, stepped, np.select([raw >= each for each in starts[::-1]], prices[::-1], paid[0])
        )
        item = xlfuncs.Item(**inputs | {"unit_cost": price, "holding_cost": np.minimum(rate, 1) * price})
        return xlfuncs.annual_cost(item, lot / inputs["demand_rate"])

    assert plan["annual_cost"] == pytest.approx(cost(plan["lot"]), rel=1e-12)
    grid = base * np.geomspace(0.05, 200, 3000)[:, None]
    # docs/technical/methods.md says why a lot that outlasts a planned ending many times over is no candidate.
    is_never_finished = (
        is_incremental & (inputs["ending"] == "planned") & (grid * inputs["horizon_rate"] > 5 * inputs["demand_rate"])
    )
    is_best = plan["annual_cost"] <= np.where(is_never_finished, np.inf, cost(grid)).min(axis=0) * (1 + 1e-12)
    assert is_best.mean() > 0.95 and all("not proved best" in note for note in plan["note"][~is_best])


# At 10 the best lot is 300. At 9.5 from 1,000 it costs 11,400 + 90 + 950; at 9.4 from 5,000, far more.
ITEMS = [
    ["Item", "Demand", "Setup cost", "Holding rate", "Unit cost"],
    ["A", 1200, 75, "20%", 10],
    ["B", 1200, 75, "20%", 10],
]
TIERS = [(1000, 9.5), (5000, 9.4)]
EXPECTED = [1000, 300], [12_440, 12_600]


def assert_takes_the_first_break(outcome):
    assert (outcome.items, outcome.lots, outcome.column("annual_cost")) == (
        ["A", "B"],
        *map(pytest.approx, EXPECTED),
    ), outcome.said
    assert "Takes break 1, 9.5 from 1,000 raw units, which saves 160 a year" in outcome.rows[0]["note"]
    assert outcome.rows[0]["binding_limit"] == "price_break"


@pytest.mark.parametrize(
    "pair",
    ["Break qty {},Break price {}", "Qty{},Price{}", "Tier {} min qty,Tier {} unit cost ($)", "Break {},Price {}"],
)
def test_numbered_pairs(report, pair):
    headers = [header.format(n) for n in (2, 1) for header in pair.split(",")]
    assert_takes_the_first_break(
        report.book([ITEMS[0] + headers, [*ITEMS[1], *TIERS[1], *TIERS[0]], [*ITEMS[2], 0, None]])
    )


@pytest.mark.parametrize(
    "headers",
    [
        ["Item", "Quantity", "Price"],
        ["SKU", "Min qty", "Unit cost"],
        ["Item", "break_quantity", "break_price"],
        ["Item", "From qty", "Unit price"],
    ],
)
def test_a_price_list_as_a_file_or_a_sheet(report, headers):
    prices = [headers, *(["A", *tier] for tier in TIERS[::-1])]
    assert_takes_the_first_break(report.files([ITEMS, prices]))
    assert_takes_the_first_break(report.book({"Tariff": prices, "Items": ITEMS}))
    whole = [*prices, ["A", 1, 10], ["B", "1-99", 10]]
    assert_takes_the_first_break(report.files([[row[:4] for row in ITEMS], whole]))


@pytest.mark.parametrize("header", ["Min qty", "Quantity", "Break quantity"])
@pytest.mark.parametrize("lead", [ITEMS[1][:4], [None] * 4])
def test_an_item_repeated_for_each_price(report, header, lead):
    rows = [
        [*ITEMS[0], header],
        [*ITEMS[1], 0],
        *([*lead, price, quantity] for quantity, price in TIERS),
        [*ITEMS[2], None],
    ]
    assert_takes_the_first_break(report.book(rows))


def test_the_lowest_minimum_quantity_is_a_minimum(report):
    assert report.book([[*ITEMS[0], "Min qty"], [*ITEMS[1], 400], [*ITEMS[1][:4], 9.999, 9000]]).lots == [400]


def test_repeated_names_that_are_no_price_list_stay_apart(report):
    rows = [[*ITEMS[0], "MOQ"], [*ITEMS[1], 10], ["A", 4800, 75, "20%", 9, 20]]
    assert report.book(rows).lots == pytest.approx([300, eoq(75, 4800, 1.8)])


def test_breaks_on_yearly_volume_are_said_and_not_read(report):
    yearly = [["Item", "Annual volume", "Price"], *(["A", *tier] for tier in TIERS)]
    pairs = [[*ITEMS[0], "Annual qty 1", "Price 1"], [*ITEMS[1], *TIERS[0]], ITEMS[2]]
    for outcome in (
        report.files([ITEMS, yearly]),
        report.book({"Items": ITEMS, "Rebates": yearly}),
        report.book(pairs),
    ):
        assert outcome.lots == pytest.approx([300, 300]) and "yearly volume" in outcome.warnings, outcome.said


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ((1000, 11), "must not be above"),
        ((1000, None), "not both"),
        (("TBD", 9), '"TBD"'),
        ((1000, -1), "out of range"),
    ],
)
def test_a_bad_break_is_a_note_and_never_a_problem(report, cells, words):
    outcome = report.book([[*ITEMS[0], "break_quantity_1", "break_price_1"], [*ITEMS[1], *cells]])
    assert outcome.lots == [pytest.approx(300)] and words in outcome.rows[0]["note"] and "not used" in outcome.warnings


def test_the_current_lot_pays_its_own_price(report):
    outcome = report.book(
        [[*ITEMS[0], "Qty 1", "Price 1", "Qty 2", "Price 2", "Current lot"], [*ITEMS[1], *TIERS[0], *TIERS[1], 5000]]
    )
    assert outcome.column("annual_saving") == [pytest.approx(11_280 + 18 + 4700 - 12_440)]
    assert outcome.column("stock_value_change") == [pytest.approx(9.5 * 500 - 9.4 * 2500)]


@pytest.mark.parametrize("reuse_rate", [0.57, 0.58, 0.7, 0.82, 0.93])
def test_a_lot_exactly_on_a_break_earns_it(reuse_rate):
    row = {"D": 1200, "S": 75, "h": 2, "c": 10, "reuse_rate": reuse_rate, "break_quantity_1": 1100, "break_price_1": 5}
    free, capped = (xlfuncs.plan([row], max_lot=most) for most in (None, round(1100 * reuse_rate, 6)))
    assert free["price"] == capped["price"] == 5 and free["raw_per_lot"] >= 1100


@pytest.mark.parametrize(
    ("breaks", "error"),
    [([[9, "x"]], "#VALUE!"), ([[9, 11]], "#NUM!"), ([[-1, 9]], "#NUM!"), ([[9, "#N/A"]], "#N/A"), (5, "#VALUE!")],
)
def test_cell_errors(breaks, error):
    assert udfs.REUSE_BREAKS(breaks, 75, "instant", 1200, 10, 1, 0, 0, 2) == error


def test_a_live_report_refuses_breaks_by_name(report):
    outcome = report.book(
        [[*ITEMS[0], "Qty 1", "Price 1"], [*ITEMS[1], *TIERS[0]]], "--live", "-o", report.folder / "a.xlsx"
    )
    assert outcome.code == 2 and "price breaks" in outcome.said
