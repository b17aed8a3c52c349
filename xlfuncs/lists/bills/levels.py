"""A bill with levels in place of parents: a row goes into the nearest row above it that is one level up."""

import re

import numpy as np

from ...arrays import Indexes

NO_LEVEL = -1
# 2, ..2, L2 or 2.0; and 0.1, which is what Excel makes of .1
_NUMBERED = re.compile(r"(?:[.…*+>_\s-]*|[^\W\d]+ ?|0[.,])(\d{1,4})(?:[.,]0)?[.…\s]*")
_OUTLINE = re.compile(r"[1-9]\d{0,3}(?:[.,]\d{1,4})*\.?")


def depths_of(texts: list[str]) -> Indexes:
    """The level that each cell gives, or NO_LEVEL."""
    parts = [len(re.findall(r"\d+", re.sub(r"[.,]0$", "", text))) if _OUTLINE.fullmatch(text) else 0 for text in texts]
    if max(parts, default=0) > 1:
        return np.array([count or (0 if text == "0" else NO_LEVEL) for count, text in zip(parts, texts, strict=True)])
    return np.array([int(match[1]) if (match := _NUMBERED.fullmatch(text)) else NO_LEVEL for text in texts], int)


def is_an_outline(texts: list[str]) -> bool:
    """Whether the cells number their rows 1, 1.1, 1.2, 2 and so on."""
    deeper = [text for text in texts if "." in text]
    return bool(deeper) and all(_OUTLINE.fullmatch(text) and text.rpartition(".")[0] in texts for text in deeper)


def is_a_tree(depths: Indexes) -> bool:
    """Whether these levels start at the top, and go down only one step at a time."""
    known = depths[depths != NO_LEVEL]
    if 2 * len(known) <= len(depths):
        return False
    return bool(known[0] == known.min() <= 1 and np.diff(known).max(initial=0) == 1)


def rows_above(depths: Indexes) -> Indexes:
    """For each row, the nearest one above it with a lower level, or -1."""
    above, path = [], [(NO_LEVEL, -1)]
    for row, depth in enumerate(depths.tolist()):
        if depth == NO_LEVEL:
            above.append(-1)
            continue
        while path[-1][0] >= depth:
            path.pop()
        above.append(path[-1][1])
        path.append((depth, row))
    return np.array(above, int)
