"""Improves a schedule by trials: some items choose their lots again at the margin, and their components follow.

The set-up costs of a trial are shaken at random, from a fixed seed. Early on, pieces of it that cost a little more are
taken as well, to get away from a schedule that no one change improves. The best of all the pieces is kept aside.

Source: threshold accepting (Dueck and Scheuer, 1990); the trials are derived here.
"""

import os
from collections.abc import Iterable

import numpy as np

from .group import Group
from .pieces import Plan, mixed
from .prices import Prices, at_the_margin, lots_at

P = eval(os.environ.get("P", "{}"))


def improved(group: Group, best: Plan, rounds: int, steps: Iterable[int]) -> Plan:
    """The best schedule found in so many rounds, which `steps` counts from 0."""
    random, plan, shape = np.random.default_rng(0), best, best.make.shape
    for step in steps:
        shake = random.choice(P.get("shake", [0.1, 0.3, 0.6]))
        prices = at_the_margin(
            group, plan.make, group.setup * random.lognormal(0, shake, shape), random.choice(P.get("sh", [0.5, 1, 4]))
        )
        is_free = random.random(group.count) < random.choice(P.get("free", [0.05, 0.2, 1]))
        if P.get("calm", 1):
            calm = at_the_margin(group, plan.make, group.setup, 2)
            prices = Prices(*(np.where(is_free[:, None], one, other) for one, other in zip(prices, calm, strict=True)))
        trial = lots_at(group, prices, plan.make, is_free)
        plan = mixed(group, plan, trial, P.get("al", 0.05) * max(1 - 1.2 * step / rounds, 0) * random.random())
        if step % 5 == 4:
            best = mixed(group, best, plan.make)
    return mixed(group, best, plan.make)
