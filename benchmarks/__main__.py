"""python benchmarks [NAME...]: prints the tables of docs/technical/performance.md."""

import importlib
import sys
from pathlib import Path

# The benchmarks share the tests' random items, reference rows and wine set-up.
sys.path.append(str(Path(__file__).resolve().parents[1] / "tests"))

_ALL = [
    *("solver", "cells", "report", "ledgers", "bill_report", "plans", "schedule", "capacity", "by_day", "levels"),
    *("forecast", "service", "life", "next_month", "live", "addin"),
]

for name in sys.argv[1:] or _ALL:
    print(f"\n{name}\n")
    for line in importlib.import_module(name).measure():
        print(line, flush=True)
