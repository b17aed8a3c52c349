"""A schedule for items that go into each other.

A lot of a parent takes its components in the period in which its run starts. The cost is every item's set-ups, and the
carrying of its own closing stock. What the material costs is the same under any lots, and so is left out.

    chain.py   the items and their bill, what some lots cost, and the lots that a rule gives level by level

Source: multi-level lot sizing, as in Dellaert and Jeunet (2000).
"""

from .joint import MOST_EXACT_SHARES, Joint, jointly

__all__ = ["MOST_EXACT_SHARES", "Joint", "jointly"]
