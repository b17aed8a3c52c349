"""How many rows change from month to month under --changes-only, and how many doubled items are caught."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from support.next_month import KINDS, doubled_share, steady_shares

_SEEDS, _ITEMS, _MONTHS = (11, 12, 13), 300, 4


def measure() -> Iterator[str]:
    """A row for each kind of list. Each figure is the mean over the seeds."""
    yield "| list | steady: a month later | steady: the worst of four months | doubled: caught | the others |"
    yield "|---|---|---|---|---|"
    with tempfile.TemporaryDirectory() as folder:
        for name, kind in KINDS.items():
            steady = np.mean([steady_shares(Path(folder), kind, seed, _ITEMS, _MONTHS) for seed in _SEEDS], axis=0)
            caught, others = np.mean([doubled_share(Path(folder), kind, seed, _ITEMS) for seed in _SEEDS], axis=0)
            yield f"| {name} | {steady[0]:.0%} | {steady.max():.0%} | {caught:.0%} | {others:.0%} |"
