"""Which lines count on the plan's day: those that are valid then, in the one bill that each parent is made by."""

import numpy as np

from ...arrays import Bools, Floats, Indexes
from ...cellvalues import quote
from ...model.figures import CALENDAR_DAYS
from ...remedies import Remedy
from ..apply.days import days_in
from ..files.sheets import text_of
from ..headers import bill_words as words
from ..headers.bill_words import Role
from ..questions import Question
from ..values.records import paired, varies_within
from .cells import BillCells, Fault, Remark
from .finding import choosing_roles
from .parents import Parents


def in_force(
    cells: BillCells, parents: Parents, components: Indexes, each: Floats, is_a_line: Bools, today: int
) -> Bools:
    """The rows that count. `each` is a row's quantity for one of its parent."""
    in_use = is_a_line & ~cells.is_marked(Role.UNUSED) & ~cells.is_one_of(Role.STATUS, words.NOT_IN_USE)
    if cells.is_marked(Role.ACTIVE).any():
        in_use &= cells.is_marked(Role.ACTIVE) | cells[Role.ACTIVE].blank
    starts, ends = (_days(cells, role, today) for role in (Role.STARTS, Role.ENDS))
    is_valid = in_use & ~(starts > today) & ~(ends < today)
    soon = today + CALENDAR_DAYS
    changes = ((starts > today) & (starts <= soon)) | ((ends >= today) & (ends < soon))
    text = "The bill changes within a year. The whole plan uses the lines that are valid on its first day."
    cells.remarks.append(Remark(in_use & changes, "bill_changes", text))
    is_left_bare = is_a_line & ~np.isin(parents.nodes, parents.nodes[is_valid])
    text = "No line of this parent's bill is valid and in use on the plan's day, so it takes no components."
    cells.remarks.append(Remark(is_left_bare, "bill_not_valid", text))
    bills = _bills(cells, parents, components)
    is_valid &= ~_superseded(cells, paired(bills, components + 1), is_valid, starts, ends)
    return _of_one_bill(cells, parents.nodes + 1, bills, is_valid, starts, np.nan_to_num(each), components)


def _bills(cells: BillCells, parents: Parents, components: Indexes) -> Indexes:
    """A number for each of each parent's bills."""
    bills = paired(parents.nodes + 1, parents.listing + 1)
    # Beside levels, a version or a site describes the row's own item.
    if parents.rows is not None:
        return bills
    for role in choosing_roles(cells.bill):
        is_of_the_line = cells.bill.columns[role] > cells.bill.columns[Role.COMPONENT]
        # A line's reference is its place on a drawing. Its revision is its component's, unless that comes in several.
        if is_of_the_line and role is Role.REFERENCE:
            continue
        is_a_revision = is_of_the_line and cells.header(role) in words.REVISIONS
        if is_a_revision and not varies_within(paired(bills, components + 1), cells.codes(role)).any():
            continue
        bills = paired(bills, cells.codes(role))
    return paired(bills, ~cells[Role.DEFAULT].blank & ~cells.is_marked(Role.DEFAULT))


def _days(cells: BillCells, role: Role, today: int) -> Floats:
    """Each row's day, or NaN where it has none."""
    if role not in cells:
        return np.full(len(cells), np.nan)
    days = days_in(cells[role], cells.options)
    cells.refuse(days.is_unread, role, ", which is no date", "Write it as 2027-01-31, or leave it blank.")
    last_day_before = today if role is Role.STARTS else today - 1
    matters = (days.earliest <= last_day_before) & (days.latest > last_day_before)
    fix = f"Say which, with {cells.options.how_to_give('dates', 'dmy')} (or mdy)."
    cells.refuse(matters, role, ", whose day or month may come first", fix, Remedy("dates", value="ORDER"))
    return days.latest


def _greatest(groups: Indexes, values: Floats, rows: Bools) -> Floats:
    """For each row, the greatest value among these rows of its group."""
    greatest = np.full(groups.max() + 1, -np.inf)
    np.maximum.at(greatest, groups[rows], values[rows])
    return greatest[groups]


def _superseded(cells: BillCells, lines: Indexes, is_valid: Bools, starts: Floats, ends: Floats) -> Bools:
    """The lines whose component has a later one, where they end on its first day or the table gives no ends."""
    began = np.nan_to_num(starts)
    latest = _greatest(lines, began, is_valid)
    is_older = is_valid & (began < latest)
    if Role.ENDS in cells:
        return is_older & (ends == latest)
    text = "This line is left out, since its component has one that starts later. If both count, add them up in one."
    cells.remarks.append(Remark(is_older, "bill_line_replaced", text))
    return is_older


def _of_one_bill(
    cells: BillCells, parents: Indexes, bills: Indexes, rows: Bools, starts: Floats, each: Floats, components: Indexes
) -> Bools:
    """These rows, with one bill for each parent: the user's, the default, the first in rank, or the newest."""
    if not varies_within(parents[rows], bills[rows]).any():
        return rows
    began = -_greatest(bills, -np.nan_to_num(starts), np.ones(len(rows), bool))
    merits = [
        _greatest(bills, _asked_for(cells).astype(float), rows),
        _greatest(bills, cells.is_marked(Role.DEFAULT).astype(float), rows),
        _greatest(bills, -np.nan_to_num(cells[Role.PRIORITY].numbers, nan=np.inf), rows),
        began if Role.VERSION in cells else np.zeros(len(rows)),
    ]
    for merit in merits:
        rows = rows & (merit == _greatest(parents, merit, rows))
    first = (-_greatest(parents, -np.arange(len(rows), dtype=float), rows)).clip(0, len(rows) - 1).astype(int)
    # A sum under scattered weights tells bills with the same lines from others. One with no lines was not exploded.
    weights = np.random.default_rng(0).uniform(1, 2, components.max() + 2)[components]
    contents = np.bincount(bills, rows * weights * np.log1p(np.abs(each) * 1e6))[bills]
    differs = rows & ~np.isclose(contents, contents[first], rtol=0, atol=2e-3)
    cells.faults.append(
        Fault(
            rows & np.isin(parents, parents[differs]),
            lambda row: _which(cells, row, differs & (parents == parents[row])),
        )
    )
    return rows & (bills == bills[first])


def _asked_for(cells: BillCells) -> Bools:
    """The rows of the version, or the site, that --only names."""
    asked = np.zeros(len(cells), bool)
    for role in choosing_roles(cells.bill):
        pairs = (pair.casefold().partition("=") for pair in cells.options.only)
        values = {value for header, _, value in pairs if header == cells.header(role).casefold()}
        asked |= np.array([text.casefold() in values for text in cells[role].labels.values])[cells.codes(role)]
    return asked


def _which(cells: BillCells, row: int, others: Bools) -> Question:
    other = int(others.argmax())
    places = f"{cells.place(row)} and {cells.address(other, Role.COMPONENT)}"
    role = next((each for each in (Role.PARENT, Role.NUMBER) if each in cells), None)
    if role is None:
        return Question(f"{places} start two different bills for one sub-assembly. Make them agree, or keep one.")
    text = (
        f"{quote(text_of(cells[role][row]))} has several bills, at {places}, and nothing says which is in use. Mark it "
        'with "yes" in a column headed "Default", or keep only its rows'
    )
    for each in choosing_roles(cells.bill):
        if cells.codes(each)[row] != cells.codes(each)[other]:
            header = cells.header(each)
            return Question(
                f"{text}, as with {cells.options.how_to_select('only', header)}.", Remedy("only", header, "VALUE")
            )
    return Question(f"{text}.")
