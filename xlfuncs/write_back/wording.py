"""What the user is told about the copy: a few sentences, and a full list for the Assumptions sheet."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ..arrays import Indexes
from ..cellvalues import shorten
from ..lists.phrasing import counted
from ..messages import Message, assumption, reading, warning
from ..remedies import Remedy
from .edits import TableEdits
from .figures import NOT_PLANNED, RETIRED, STOPPED
from .rows import NOT_LISTED

# For each reason, this many get a line of their own on Assumptions. The rest are listed many to a line.
_MOST_LISTED_SINGLY = 200
_PLACES_IN_A_LINE = 40
_MOST_REASONS_SAID = 5


class _Left(NamedTuple):
    """A row or a cell that is left alone, and whose it is."""

    place: str
    item: str


def headline(changes: list[TableEdits], listed: Indexes, export: Path, copy: Path) -> Message:
    """What the copy is, and how many cells changed. It tells of any items that changed but are not `listed`."""
    count = sum(len(each.edits) for each in changes)
    changed = f"with {counted(count, 'cell')} changed" if count else "in which no cell changed"
    text = f"{copy.name} is a copy of {export.name} {changed}."
    if others := {cell.item for each in changes for cell in each.edited} - set(listed.tolist()):
        when = f"To leave alone the {counted(len(others))} not on Changes"
        return reading("copy", text, Remedy("changes_only", value="yes", when=when))
    return reading("copy", text)


def left_alone(changes: list[TableEdits], about_columns: list[str], count_of_items: int) -> list[Message]:
    """A warning each for the rows and cells, for whole columns, and for the items that the file lacks."""
    # The user has been told of these items already, or asked to have them left.
    groups = [
        group for group in _by_reason(changes).items() if group[0][1] not in (NOT_PLANNED, RETIRED, STOPPED, NOT_LISTED)
    ]
    groups.sort(key=lambda group: -len(group[1]))
    clauses = [f"{what} {_some(left)}, since {reason}" for (what, reason), left in groups[:_MOST_REASONS_SAID]]
    if rest := sum(len(left) for _, left in groups[_MOST_REASONS_SAID:]):
        clauses.append(f"and {rest:,} more")
    found = []
    if clauses:
        share = min(sum(len(left) for _, left in groups) / count_of_items, 1)
        text = f"Left alone in the copy: {'; '.join(clauses)}. A report workbook lists each, on Assumptions."
        found.append(warning("left_alone", text, share=share))
    if about_columns:
        found.append(warning("column_not_written", f"Not written in the copy: {'; '.join(about_columns)}."))
    in_no_table = set.intersection(*(set(each.absent) for each in changes))
    if absent := [name for name in changes[0].absent if name in in_no_table]:
        text = f"The copy has no row for {_some([_Left('', name) for name in absent])}, and none is added."
        found.append(warning("no_row_in_copy", text, share=len(absent) / count_of_items))
    return found


def assumptions(changes: list[TableEdits]) -> list[Message]:
    """Each column that may be written, and everything that was left alone."""
    found = []
    for each in changes:
        for role, column in each.policy.columns.items():
            detail = f"{each.policy.table.header_label(column.position)}; {counted(each.counts[role], 'cell')} changed"
            found.append(assumption("Written back", role.value, detail))
    for (_, reason), left in _by_reason(changes).items():
        if reason == NOT_LISTED:
            found.append(assumption("Left alone", counted(len(left), "row"), "not on Changes"))
        else:
            found += _listing(left, reason)
    return found


def _listing(left: list[_Left], reason: str) -> Iterator[Message]:
    for place, item in left[:_MOST_LISTED_SINGLY]:
        yield assumption("Left alone", place, f"{shorten(item, 60)}: {reason}" if item else reason)
    for start in range(_MOST_LISTED_SINGLY, len(left), _PLACES_IN_A_LINE):
        places = [each.place for each in left[start : start + _PLACES_IN_A_LINE]]
        yield assumption("Left alone", f"{len(places)} more", f"{', '.join(places)}: {reason}")


def _by_reason(changes: list[TableEdits]) -> dict[tuple[str, str], list[_Left]]:
    """Under what is left, such as "the reorder point and safety stock of", and why."""
    found: dict[tuple[str, str], list[_Left]] = {}
    for each in changes:
        table = each.policy.table
        for row in each.left_rows:
            place = table.qualified(table.place(table.header_record._replace(number=row.number)))
            found.setdefault(("the row of", row.reason), []).append(_Left(place, row.item))
        # An item's cells that are left for one reason are told together.
        together: dict[tuple[int, str, str], dict[str, str]] = {}
        for cell in each.left_cells:
            line = cell.place.column if table.across else cell.place.row
            together.setdefault((line, cell.item, cell.reason), {})[cell.role.value] = cell.place.address
        for (_, item, reason), addresses in together.items():
            left = _Left(table.qualified(" ".join(addresses.values())), item)
            found.setdefault((f"the {_and(list(addresses))} of", reason), []).append(left)
    return found


def _and(words: list[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else words[0]


def _some(left: list[_Left]) -> str:
    """The items' names, or the first two and a count."""
    names = list(dict.fromkeys(each.item or each.place for each in left))
    shown = [shorten(name, 24) for name in names[:3]]
    return _and(shown) if len(names) <= 3 else f"{', '.join(shown[:2])} and {len(names) - 2:,} more"
