"""Calls for every function, to be made both through the add-in and directly."""

from support.vba import OMITTED, Error
from xlfuncs.formulas.catalog import FUNCTIONS

GOOD = {
    "setup_cost": 1000.0,
    "production_rate": 2000.0,
    "demand_rate": 1500.0,
    "unit_cost": 10.123456,
    "reuse_rate": 0.8,
    "horizon_rate": 0.8,
    "discount_rate": 0.15,
    "holding_cost": 2.0,
    "raw_holding_cost": 1.0,
    "ending": "sudden",
    "salvage": 0.5,
    "cycle": 0.6,
    "probability": 0.9,
    "tolerance": 0.001,
    "min_lot": 100.0,
    "max_lot": 900.0,
    "pack_size": 12.5,
    "max_cycle": 2.0,
    "backorder_cost": 7.0,
    "end_years": 2.5,
    "demand_sd": 200.0,
    "lead_time": 0.1,
    "lead_time_sd": 0.01,
    "service_level": 0.9,
    "fill_rate": 0.99,
    "lot": 400.0,
    "break_kind": "incremental",
    "holding_rate": 0.1,
    "breaks": [[500.0, 9.5], [900.0, 9.0]],
    "demand": [[40.0, None, 130.0, 20.0]],
    "history": [[40.0, None, 130.0, 20.0, 55.0, 0.0]],
    "ahead": 3.0,
    "periods_per_year": 12.0,
    "on_hand": 30.0,
    "table": [
        ["Item", "Demand", "Set-up cost", "Holding cost"],
        ["Vérin", 1500.0, 9.0, 2.0],
        ["B", Error("#N/A"), None, 2.0],
    ],
    "settings": [["production_rate", 2000.0]],
}


def calls():
    """Each is a function's name and its arguments. A list of rows stands for a Range."""
    for name, function in FUNCTIONS.items():
        good = [GOOD[argument.name] for argument in function.arguments]
        required = good[: sum(not argument.optional for argument in function.arguments)]
        spare = len(good) - len(required)
        yield name, good
        yield name, required
        yield name, required + [OMITTED] * spare
        yield name, [value if isinstance(value, list) else [[value]] for value in required] + [[[None]]] * spare
        column = [[good[0]], [None], ["text"], [Error("#N/A")], [Error("#SPILL!")], [-1.0], [True]]
        for first in ([[None]], Error("#DIV/0!"), "0.5") + (
            () if isinstance(good[0], list) else (column, [[0.5, -1.0]])
        ):
            yield name, [first, *good[1:]]


def through_addin(excel, name, arguments):
    ranges = [
        excel.range(argument, f"A{100 * position + 1}") if isinstance(argument, list) else argument
        for position, argument in enumerate(arguments)
    ]
    return labelled(excel.call(name, *ranges), lambda cell: isinstance(cell, Error))


def directly(name, arguments):
    answer = FUNCTIONS[name](*(None if argument is OMITTED else argument for argument in arguments))
    return labelled(answer, lambda cell: str(cell).startswith("#"))


def labelled(answer, is_error):
    """The width and the cells of an answer, with real errors told apart from text. Fit for JSON."""
    rows = answer if isinstance(answer, list) else [answer]
    rows = rows if isinstance(rows[0], list) else [rows]
    return [
        len(rows[0]),
        *(f"error {cell}" if is_error(cell) else "" if cell is None else cell for row in rows for cell in row),
    ]
