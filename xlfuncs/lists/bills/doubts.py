"""What to refuse or to say of the bills, once it is known which of them the list uses."""

import numpy as np

from ...arrays import Bools, indexes
from ...cellvalues import quote
from ...messages import Message, reading, warning
from ..phrasing import counted, listed
from ..questions import Question
from ..values.records import paired
from .codes import Codes
from .lines import Lines
from .structure import Entries, reached


def doubts(tables: list[Lines], is_used: Bools, codes: Codes) -> list[Message]:
    """Raises the first fault in a bill that the list uses, and returns one warning for each kind of remark."""
    messages: dict[str, Message] = {}
    for lines in tables:
        matters = lines.is_a_line & is_used[lines.parents]
        for fault in lines.cells.faults:
            if rows := indexes(fault.rows & matters):
                raise fault.question(rows[0])
        for remark in lines.cells.remarks:
            if rows := indexes(remark.rows & matters):
                line = f"{codes.names[lines.components[rows[0]]]} in {codes.names[lines.parents[rows[0]]]}"
                more = f", and {counted(len(rows) - 1, 'more line')}" if len(rows) > 1 else ""
                text = f"{lines.cells.place(rows[0])} ({line}){more}: {remark.text}"
                messages.setdefault(remark.kind, warning(remark.kind, text, remedy=remark.remedy))
    if not any((lines.is_a_line & is_used[lines.parents]).any() for lines in tables):
        first = tables[0]
        parents = [codes.names[node] for node in dict.fromkeys(first.parents[first.is_a_line].tolist())]
        text = (
            f"{first.cells.table.name} is a bill of materials, but is not used, since none of its parents is in the "
            f"list. It has {listed(parents, most=3) or 'no lines'}, and the list "
            f"{listed(codes.names[: min(codes.listed, 3)])}."
            ' Use the same codes in both, or give each item its bill\'s number under "BOM No.".'
        )
        return [warning("bill_not_used", text)]
    return list(messages.values())


def of_what_is_passed_over(every: Entries, is_used: Bools, is_asked_out: Bools, codes: Codes) -> list[Message]:
    """Messages on the bills that no item of the list needs, and on the parents that settings leave out."""
    parents, messages = np.unique(every.parents[~is_used[every.parents]]), []
    if len(parents):
        names = listed([codes.names[node] for node in parents], most=3)
        messages.append(reading("bills_passed_over", f"No item of the list needs the bill of {names}."))
    lost = reached(every.parents, every.components, is_asked_out & ~is_used)[: codes.listed]
    if lost.any():
        text = "It also goes into items that your settings leave out. Their need is not in its demand."
        messages.append(warning("parents_left_out", text, lost))
    return messages


def each_line_once(tables: list[Entries], codes: Codes, messages: list[Message]) -> Entries:
    """The entries of all the tables, where a line that several have counts once. Raises a Question if they differ."""
    if len(tables) == 1:
        return tables[0]
    parts = [entries.summed() for entries in tables]
    every, table_of = Entries.joined(parts), np.repeat(range(len(parts)), [len(part.parents) for part in parts])
    pairs = paired(every.parents, every.components)
    first = np.unique(pairs, return_index=True)[1][pairs]
    is_again = table_of != table_of[first]
    for row in indexes(is_again & ~np.isclose(every.units, every.units[first], rtol=1e-3, atol=0)):
        parent, component = (quote(codes.names[nodes[row]]) for nodes in every[:2])
        raise Question(
            f"Two bills give {parent} different quantities of {component}. Keep only the one that is in use."
        )
    parents = np.unique(every.parents[~is_again] * len(parts) + table_of[~is_again]) // len(parts)
    if spread := [codes.names[node] for node in np.unique(parents[1:][np.diff(parents) == 0])]:
        text = f"Several tables give components of {listed(spread, most=3)}. All count, so keep only the bill in use."
        messages.append(warning("bills_added", text))
    return every.some(~is_again)
