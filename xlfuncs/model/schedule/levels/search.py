"""Improves a schedule by trials: some items choose their lots again at the margin, and their components follow.

The set-up costs of those items are shaken at random, from a fixed seed. Early on, pieces of a trial that cost a little
more are taken as well, to get away from a schedule that no one change improves. The best pieces are kept aside.
A small group is searched in several copies at once, which numpy does for little more than the work of one.

Source: threshold accepting (Dueck and Scheuer, 1990); the trials are derived here.
"""

from collections.abc import Iterable

import numpy as np

from ....arrays import Floats
from .group import Group
from .pieces import Plan, best_of, mixed
from .prices import at_the_margin, lots_at

# Each trial draws one of each: the share of the items that choose again, the deviation of the logarithm of their set-up
# costs, and the power of its share of a lot by which a parent bears a component's set-up.
_FREE = (0.1, 0.3, 0.3, 1)
_SHAKES = (0.15, 0.3, 0.5)
_SHARING = (0.2, 1, 4, 8, 16, 16)
# The other items lean to the set-ups that they have by this factor, which keeps a trial's pieces small.
_LEANING = 1.3
# The most that a piece may add at first, as a share of the set-ups that it moves. More copies can be bolder.
_ALLOWANCE = 0.08
_ROUNDS_TO_KEEPING = 5


def improved(group: Group, start: Plan, copies: int, rounds: int, steps: Iterable[int]) -> Plan:
    """The best schedule found in so many rounds, which `steps` counts from 0, by so many searches side by side."""
    random, count = np.random.default_rng(0), group.count
    many = Group(group.chain, group.chain.every_item, copies)
    plan = best = Plan(np.tile(start.make, (copies, 1)), np.tile(start.costs, copies))
    for step in steps:
        allowance = _ALLOWANCE * copies * max(1 - 1.2 * step / rounds, 0) * random.random()
        plan = mixed(many, plan, _trial(many, plan.make, random), allowance)
        if step % _ROUNDS_TO_KEEPING == 0:
            # Each copy keeps the best of what the others find as well.
            best = mixed(many, best, np.roll(plan.make, count * (step // _ROUNDS_TO_KEEPING), axis=0))
    for make in np.split(mixed(many, best, plan.make).make, copies):
        start = best_of(group, start, make)
    return start


def _trial(group: Group, make: Floats, random: np.random.Generator) -> Floats:
    """Lots that differ from these in many places, each of which may be an improvement."""
    is_free = random.random(group.count) < random.choice(_FREE)
    setup = group.setup.copy()
    setup[is_free] *= random.lognormal(0, random.choice(_SHAKES), setup[is_free].shape)
    prices = at_the_margin(group, make, setup, random.choice(_SHARING))
    prices.setup[~is_free] *= np.where(make[~is_free] > 0, 1 / _LEANING, _LEANING)
    return lots_at(group, prices, make, is_free)
