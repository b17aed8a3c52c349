"""The functions that take one item and give a table."""

import functools
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..cellvalues import LONGEST_ARRAY_TEXT, NUM_ERROR, VALUE_ERROR, error_in, is_blank, shorten
from ..errors import InputError
from ..model import quantities
from ..model.breaks.price_table import PriceBand, price_table
from ..model.fields import BREAK_PRICE, BREAK_QUANTITY, DEMAND, Domain, Field, Numbers
from ..model.forecast.checked import checked_forecast
from ..model.lot import paper
from ..model.schedule.checked import MAY_DIFFER_BY_PERIOD, checked_schedule
from ..model.symbols import Symbols, Values
from .arguments import MOST_RESULT_CELLS, TOO_MANY_CELLS, Refusal, as_grid, read_arguments

_HISTORY = replace(DEMAND, name="history", domain=Domain("of any size", low=-1e300))
Answer = Callable[[Sequence[Any], Sequence[Any]], Any]


def _or_one_error(answer: Answer) -> Answer:
    @functools.wraps(answer)
    def guarded(fields: Sequence[Any], given: Sequence[Any]) -> Any:
        try:
            return answer(fields, given)
        except Refusal as refusal:
            return refusal.fault.error
        except InputError:
            return NUM_ERROR

    return guarded


def _single_values(fields: Sequence[Field], given: Sequence[Any]) -> Values:
    values, shape, faults = read_arguments(fields, given)
    if shape:
        raise Refusal(VALUE_ERROR, "Give one item, not ranges.")
    if faults is not None:
        raise Refusal(faults.item().error, faults.item().reason)
    return values


@_or_one_error
def bisection(fields: Sequence[Field], given: Sequence[Any]) -> Any:
    """REUSE_BISECT's result: a row for each step of the paper's bisection, under headers."""
    values = _single_values(fields, given)
    upper = quantities.UPPER_BOUND.where_valid(values)
    if not np.isfinite(upper):
        return NUM_ERROR
    steps = paper.bisect(Symbols.of(values), float(upper), values["tolerance"])
    return [list(paper.BisectionStep._fields), *map(list, steps)]


@_or_one_error
def price_breaks(fields: Sequence[Field], given: Sequence[Any]) -> Any:
    """REUSE_BREAKS' result: a row for each price with its best lot and cost, under headers."""
    grid = as_grid(given[0])
    if not isinstance(grid, list | tuple) or 2 not in (len(grid), len(grid[0])):
        return error_in(grid) or VALUE_ERROR
    rows = grid if len(grid[0]) == 2 else zip(*grid, strict=True)
    pairs = [_single_values((BREAK_QUANTITY, BREAK_PRICE), row) for row in rows if not all(map(is_blank, row))]
    values = _single_values(fields[1:], given[1:])
    if fault := quantities.input_fault(values):
        raise fault
    cells_by_name = {field.name: cells for field, cells in zip(fields, given, strict=True)}
    raw_cost_follows_holding = is_blank(as_grid(cells_by_name["raw_holding_cost"]))
    bands = price_table(
        values,
        [(float(pair["break_quantity"]), float(pair["break_price"])) for pair in pairs],
        raw_cost_follows_holding,
    )
    cells = [["" if cell is None else cell for cell in band[:-1]] + ["best" if band.best else ""] for band in bands]
    return [list(PriceBand._fields), *cells]


@_or_one_error
def schedule(fields: Sequence[Field], given: Sequence[Any]) -> Any:
    """REUSE_SCHEDULE's result: what to make in each period, as a row or a column like the demand."""
    if isinstance(given[0], str) and given[0] == TOO_MANY_CELLS:
        return NUM_ERROR
    demand, shape = _line_of_values(DEMAND, given[0])
    values = {field.name: _line_of_values(field, cells)[0] for field, cells in zip(fields[1:], given[1:], strict=True)}
    for name, value in values.items():
        is_by_period = value.ndim > 0 and name in MAY_DIFFER_BY_PERIOD
        if value.size != (demand.size if is_by_period else 1):
            return VALUE_ERROR
    try:
        solution = checked_schedule(np.atleast_1d(demand), values)
        cells = solution.make.tolist()
        if solution.gap:
            cells.append(f"Not proved best: it may cost up to {solution.gap:,.6g} more.")
    except InputError as error:
        cells = [NUM_ERROR, shorten(str(error), LONGEST_ARRAY_TEXT)]
    return [[cell] for cell in cells] if shape[1:] == (1,) else [cells]


@_or_one_error
def forecast(fields: Sequence[Field], given: Sequence[Any]) -> Any:
    """REUSE_FORECAST's result: the periods ahead, as a row or a column like the history, or a row for each item."""
    if isinstance(given[0], str) and given[0] == TOO_MANY_CELLS:
        return NUM_ERROR
    values, shape, faults = read_arguments([_HISTORY], given[:1])
    if faults is not None:
        return next(filter(None, faults.flat)).error
    grid, settings = as_grid(given[0]), _single_values(fields[1:], given[1:])
    is_filled = ~np.array([list(map(is_blank, row)) for row in (grid if shape else [[grid]])])
    history, is_a_column = np.reshape(values["history"], is_filled.shape), is_filled.shape[1] == 1
    if is_a_column:
        history, is_filled = history.T, is_filled.T
    # A range may leave room for the periods to come, and an item may have been launched late.
    periods = np.flatnonzero(is_filled.any(axis=0)).max(initial=-1) + 1
    history = np.where(np.cumsum(is_filled, axis=1) > 0, history, np.nan)[:, :periods]
    if len(history) * settings["ahead"] > MOST_RESULT_CELLS:
        return NUM_ERROR
    result = checked_forecast(history, float(settings["ahead"]), float(settings["periods_per_year"]))
    return [["" if np.isnan(cell) else cell for cell in row] for row in (result.T if is_a_column else result).tolist()]


def _line_of_values(field: Field, cells: Any) -> tuple[Numbers, tuple[int, ...]]:
    """A single cell, a row or a column, with the shape that it came in."""
    values, shape, faults = read_arguments([field], [cells])
    if shape and 1 not in shape:
        raise Refusal(VALUE_ERROR, f"Give {field.name} as one row or one column.")
    if faults is not None:
        first = next(filter(None, faults.flat))
        raise Refusal(first.error, first.reason)
    return (values[field.name].ravel() if shape else values[field.name]), shape
