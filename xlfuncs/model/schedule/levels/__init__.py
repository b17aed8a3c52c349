"""A schedule for items that go into each other.

A lot of a parent takes its components in the period in which its run starts. The cost is every item's set-ups, and the
carrying of its own closing stock. What the material costs is the same under any lots, and so is left out.

    chain.py     the items and their bill, what some lots cost, and the lots that a rule gives level by level
    joint.py     the lots of all levels together, from the steps below
    group.py     the items that bills join, and the costs that no lots change
    quick.py     one level's lots under any prices
    prices.py    what a parent's lot costs once its components are counted
    pieces.py    the best of two schedules, piece by piece
    search.py    trials that improve a schedule
    relaxed.py   the problem in linear terms
    bound.py     a cost that no schedule can beat
    exact.py     the best schedule of a small family, by HiGHS

Source: multi-level lot sizing, as in Dellaert and Jeunet (2000).
"""

from .joint import MOST_EXACT_SHARES, MOST_SEARCHED_CELLS, Joint, jointly

__all__ = ["MOST_EXACT_SHARES", "MOST_SEARCHED_CELLS", "Joint", "jointly"]
