"""Each line's quantity in the units that the list has for its component and its parent."""

import numpy as np

from ...arrays import Bools, Floats, Indexes, Texts
from ...cellvalues import quote
from ..headers.bill_units import size_of
from ..propose.units import unit_key
from ..questions import Question
from ..values.records import Cells, paired
from .codes import Codes
from .lines import Lines


def fill_units(units: Texts, tables: list[Lines], used: list[Bools]) -> None:
    """Gives each node that has no unit the first that a bill gives it: as a parent, or else as a component."""
    as_parents = [(lines.parents, lines.parent_units) for lines in tables]
    as_components = [(lines.components, lines.units) for lines in tables]
    for (nodes, given), rows in zip(as_parents + as_components, used * 2, strict=True):
        found = np.flatnonzero(rows & (given != "") & (units[nodes] == ""))[::-1]
        units[nodes[found]] = given[found]


def factors(
    lines: Lines, rows: Bools, nodes: Indexes, given: Texts, units: Texts, is_guessed: Bools, codes: Codes
) -> Floats:
    """For each row, how many of its node's unit one of the `given` unit is. Raises a Question if that is not known.

    `is_guessed` marks the items of the list whose unit is only the bill's first, so that their stock may be in another.
    """
    result = np.ones(len(rows))
    rows_at = np.flatnonzero(rows & (given != "") & (given != units[nodes]))
    if not len(rows_at):
        return result
    pairs = paired(Cells.of(given[rows_at].tolist()).codes, Cells.of(units[nodes[rows_at]].tolist()).codes)
    firsts = rows_at[np.unique(pairs, return_index=True)[1]]
    result[rows_at] = np.array([_factor(given[row], units[nodes[row]]) for row in firsts])[pairs]
    if (unknown := np.isnan(result) | (is_guessed[nodes] & (result != 1))).any():
        row = int(unknown.argmax())
        node, ours = nodes[row], quote(units[nodes[row]])
        start = f"{lines.cells.place(row)}: the bill gives {quote(codes.names[node])} in {quote(given[row])}"
        if is_guessed[node]:
            raise Question(f'{start}, and elsewhere in {ours}. Give the unit of its stock in the list, under "Unit".')
        raise Question(f"{start}, which cannot be converted to its unit, {ours}. Give this quantity in {ours}.")
    return result


def _factor(unit: str, wanted: str) -> float:
    size, wanted_size = size_of(unit), size_of(wanted)
    if size and wanted_size:
        return size[1] / wanted_size[1] if size[0] == wanted_size[0] else np.nan
    return 1 if unit_key(unit) == unit_key(wanted) else np.nan
