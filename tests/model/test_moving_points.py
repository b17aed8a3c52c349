"""The replay under reorder points that move, against a warehouse that is walked in small steps."""

import numpy as np
import pytest

from xlfuncs.model.service.replay import Replayer

START, STEPS, OPENINGS = 4, 100, 200
DEMAND = np.array([20, 20, 20, 20, 20, 60, 200, 300, 90, 0, 10, 20, 150, 40], float)
POINTS = {
    "ahead of the peak": [30, 30, 30, 30, 90, 260, 330, 150, 20, 10, 40, 150, 60, 30, 30],
    "behind the peak": [30, 30, 30, 30, 30, 30, 70, 210, 310, 100, 10, 20, 30, 160, 50],
    "rising": np.linspace(10, 290, 15),
    "falling": np.linspace(290, 10, 15),
}


def walk(demand, points, lot, lead):
    """Units short, late lots, lots and mean stock from START on, as the mean of evenly spread opening stocks."""
    first, delay = round((START - lead) * STEPS), round(lead * STEPS)
    position = np.interp(first / STEPS, range(len(points)), points) + lot * (np.arange(OPENINGS) + 0.5) / OPENINGS
    net, due, totals = position.copy(), {}, np.zeros(4)
    for step in range(first, len(demand) * STEPS):
        used = demand[step // STEPS] / STEPS
        short, held = used - np.clip(net, 0, used), np.maximum(net - used / 2, 0)
        net, position = net - used, position - used
        point = np.interp((step + 1) / STEPS, range(len(points)), points)
        due[step + delay] = np.maximum(np.ceil((point - position) / lot), 0)
        position = position + lot * due[step + delay]
        lots = due.pop(step, np.zeros(OPENINGS))
        if step >= START * STEPS:
            totals += np.mean([short, lots * (net < 0), lots, held / STEPS / (len(demand) - START)], axis=1)
        net = net + lot * lots
    return totals


def replayed(demand, points, lots, leads):
    def moving(items, times):
        return np.array([np.interp(row, range(15), points[item]) for item, row in zip(items, times, strict=True)])

    found = Replayer(np.array(demand), START, np.array(leads), np.zeros(len(leads))).outcome(moving, np.array(lots))
    return np.sum([found.units_short, found.late_lots, found.lots, found.stock], axis=2).T


def close_to(walked):
    # The walk orders up to a step late, in which the peak sells 3 units.
    return [pytest.approx(each, rel=0.03, abs=least) for each, least in zip(walked, (3, 0.05, 0.02, 1), strict=True)]


@pytest.mark.parametrize(
    ("name", "lot", "lead"),
    [
        *((name, lot, lead) for name in POINTS for lot, lead in ((250.0, 1.0), (100.0, 2.3))),
        ("ahead of the peak", 100.0, 0.5),
        ("behind the peak", 100.0, 0.5),
        ("rising", 60.0, 1.0),
    ],
)
def test_it_agrees_with_the_walk(name, lot, lead):
    assert replayed([DEMAND], [POINTS[name]], [lot], [lead])[0].tolist() == close_to(
        walk(DEMAND, POINTS[name], lot, lead)
    )


def test_each_item_follows_its_own_points():
    cases = [(DEMAND, POINTS["rising"], 80.0, 2.0), (DEMAND[::-1], POINTS["behind the peak"], 150.0, 1.0)]
    assert replayed(*zip(*cases, strict=True)).tolist() == [close_to(walk(*case)) for case in cases]


def test_stock_stays_when_the_point_drops():
    # Nothing sells, so the 100 and half a lot that the first point bought are there to the end.
    found = replayed([np.zeros(14)], [[100] * 5 + [0] * 10], [40.0], [1.0])
    assert found[0] == pytest.approx([0, 0, 0, 120])
