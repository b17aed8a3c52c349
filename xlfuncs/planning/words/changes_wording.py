"""The changes in words, for their sheet, the Summary and the terminal."""

import numpy as np

from ...lists.phrasing import counted
from ...model.figures import NEAR_BEST_MARGIN
from ..changes import Changes
from ..plan import Plan

_MOST_OF_THE_SAVING = 0.9


def headline(plan: Plan, changes: Changes) -> str:
    """How few changes give most of the saving, as in "7 items should change. The first 5 give 99% of the saving."."""
    count = len(changes.rows)
    if not changes.compares_lots and not changes.left_out:
        order = "largest saving" if (changes.gain > 0).any() else "costliest"
        return f"The lots to set for {counted(count)}, the {order} first."
    if not count:
        return "No item needs a change."
    stopped = int((plan.stopped & plan.items.mask_of(np.r_[plan.lots.rows, changes.rows])).sum())
    to_make = f"{counted(count)} should change" + (f", {stopped:,} of them to stop" if stopped else "")
    if plan.items.options.shared and ((changes.saving[changes.rows] < 0).any() or any(plan.together)):
        return f"{to_make}. The items are planned together, so the plan holds only if all are made."
    gains = changes.gain[changes.rows]
    gains = gains[gains > 0]
    if not gains.size:
        return f"{to_make}."
    # Of all that could be saved, so that the items which are left out count too.
    shares = np.cumsum(gains) / changes.gain[changes.gain > 0].sum()
    needed = min(int(np.searchsorted(shares, _MOST_OF_THE_SAVING)) + 1, len(gains))
    percent = int(100 * shares[needed - 1] + 1e-9)
    who = "The first gives" if needed == 1 else f"The first {needed:,} give"
    if needed == count:
        who = "It gives" if count == 1 else "They give"
    # The Summary's saving is that of the lots alone.
    whose = " on lots and reorder points" if (changes.saving_by_point > 0).any() else ""
    return f"{to_make}. {who} {percent}% of the saving{whose}."


def what_is_left_out(plan: Plan, changes: Changes) -> str:
    """Which items are not among the changes, and what could not be compared."""
    sentences = []
    if changes.left_out:
        is_right = []
        if changes.compares_lots:
            is_right.append(f"current lot is within {NEAR_BEST_MARGIN:.0%} of the best cost, material aside")
        if changes.compares_points or not is_right:
            is_right.append("reorder point is about right")
        chance = ", or that differ from the plan by no more than chance in the history" if plan.outlook.ours else ""
        sentences.append(f"Left out: {counted(changes.left_out)} whose {', and whose '.join(is_right)}{chance}.")
    if not changes.compares_lots:
        sentences.append("The list has no current lots, so they have no saving to show.")
    if plan.has("reorder_point") and not changes.compares_points:
        sentences.append("The list has no current reorder points, so today's service is not judged.")
    if plan.items.problems:
        sentences.append(f"Not planned: {counted(plan.items.count_with_problems)}. See Problems.")
    return " ".join(sentences)
