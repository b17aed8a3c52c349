"""Scrap or process loss, which is 1 less the paper's reuse rate."""

import numpy as np

from ...messages import reading, warning
from .draft import Draft

# A yield and a loss agree if they add up to 1 within this.
_ROUNDING = 0.005


def take_losses(draft: Draft, has_column: bool) -> None:
    """Gives each item that has a scrap_rate its reuse_rate, unless a column gives that outright."""
    loss, has_loss = draft.values["scrap_rate"], draft.given["scrap_rate"]
    if not has_loss.any():
        return
    origin = draft.origins.get("scrap_rate")
    source = origin.header_label if origin else "scrap_rate"
    if has_column:
        text = f"{source} is not used, since {draft.origins['reuse_rate'].header_label} gives another yield."
        differ = (loss > 0) & (np.abs(draft.values["reuse_rate"] + loss - 1) > _ROUNDING)
        draft.say(warning("columns_differ", text, differ, subject="reuse_rate"))
        return
    draft.values["reuse_rate"][has_loss] = 1 - loss[has_loss]
    draft.given["reuse_rate"] |= has_loss
    draft.say(reading("losses", f"The reuse rate is 1 less {source}, which is up to {100 * np.nanmax(loss):.3g}%."))
