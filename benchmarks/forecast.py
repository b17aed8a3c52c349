"""The forecast beside statsforecast's AutoETS, on periods that neither has seen.

XLFUNCS_HISTORIES names a folder of CSV files as for service.py, of which the monthly ones are used. Without it, the
history is made up. AutoETS is slow, so it gets a sample of the items, and both are scored on that sample.
"""

import csv
import os
import time
import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from timing import seconds

import xlfuncs

_YEAR, _SAMPLE = 12, 100


def _made_up() -> np.ndarray:
    """Four years of 1,000 items, each with its own level, trend and season."""
    random, months = np.random.default_rng(1), np.arange(4 * _YEAR)
    level, trend, swing, phase = random.uniform([20, -0.01, 0, 0], [500, 0.02, 0.6, _YEAR], (1000, 4)).T[:, :, None]
    mean = level * (1 + trend * months) * (1 + swing * np.sin((months - phase) * 2 * np.pi / _YEAR))
    return random.poisson(mean * random.gamma(25, 1 / 25, mean.shape)).astype(float)


def _histories() -> Iterator[tuple[str, np.ndarray]]:
    if not (folder := os.environ.get("XLFUNCS_HISTORIES")):
        yield "made up", _made_up()
        return
    for path in sorted(Path(folder).glob("*.csv")):
        (_, first_header, *_), *rows = csv.reader(path.read_text().splitlines())
        if len(first_header) == len("2024-01"):
            yield path.stem, np.maximum(np.array([row[1:] for row in rows], float), 0)


def _by_auto_ets(past: np.ndarray) -> np.ndarray:
    from statsforecast.models import AutoETS

    with warnings.catch_warnings(action="ignore"):
        return np.maximum([AutoETS(season_length=_YEAR).forecast(row, _YEAR)["mean"] for row in past], 0)


def _mase(forecast: np.ndarray, past: np.ndarray, later: np.ndarray) -> float:
    """The mean error, over that of "the same month last year" within the past."""
    return float(
        (np.abs(forecast - later).mean(axis=1) / np.abs(past[:, _YEAR:] - past[:, :-_YEAR]).mean(axis=1)).mean()
    )


def measure() -> Iterator[str]:
    yield "| history | size | error of xlfuncs | of AutoETS | of last year's average | an item takes | times faster |"
    yield "|---|---|---|---|---|---|---|"
    for name, demand in _histories():
        past, later = demand[:, :-_YEAR], demand[:, -_YEAR:]
        varied = np.flatnonzero((past[:, _YEAR:] != past[:, :-_YEAR]).any(axis=1))
        sample = np.random.default_rng(1).permutation(varied)[:_SAMPLE]
        # The first call loads its libraries.
        _by_auto_ets(past[sample[:1]])
        start = time.perf_counter()
        theirs = _by_auto_ets(past[sample])
        their_time = (time.perf_counter() - start) / len(sample)
        our_time = seconds(xlfuncs.forecast, past, _YEAR) / len(past)
        forecasts = (xlfuncs.forecast(past, _YEAR)[sample], theirs, past[sample, -_YEAR:].mean(axis=1, keepdims=True))
        errors = " | ".join(f"{_mase(each, past[sample], later[sample]):.2f}" for each in forecasts)
        size = f"{len(demand):,} × {demand.shape[1]}"
        yield f"| {name} | {size} | {errors} | {our_time * 1e6:.0f} µs | {their_time / our_time:,.0f} |"
