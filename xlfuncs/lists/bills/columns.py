"""The roles of a table's columns, if it is a bill, and how sure that is."""

from typing import NamedTuple

from ...options import Options
from ..files.sheets import Row, column_letters, text_of
from ..headers import bills as words
from ..headers.bills import BILL_ROLES, Role, role_of
from .levels import depths_of, is_a_tree, is_an_outline

QUANTITIES = (Role.QUANTITY_PER, Role.QUANTITY, Role.BATCH_QUANTITY, Role.TOTAL_QUANTITY)
# SAP numbers a bill's lines 0010, 0020 and so on, under the header "Item".
_LONGEST_LINE_NUMBER = 4
# Where a header comes twice, the one that is not about the line is about the whole bill.
_OF_THE_WHOLE = {Role.QUANTITY: Role.BASE, Role.UNIT: Role.BASE_UNIT}


class Layout(NamedTuple):
    """The columns of a table that may be a bill."""

    columns: dict[Role, int]
    # False if a master, a ledger or a stock list could have these headers too.
    is_sure: bool


class Sample(NamedTuple):
    """A row that may be the headers, and the first rows under it."""

    headers: list[str]
    rows: list[Row]

    def texts(self, position: int) -> list[str]:
        """The cells of one column."""
        return [text_of(row.at(position)) for row in self.rows]

    def repeats(self, position: int) -> bool:
        """Whether a column names some value twice or leaves it blank, as one of parents does."""
        texts = self.texts(position)
        return len(set(texts) - {""}) < len(texts)

    def numbers_the_lines(self, position: int) -> bool:
        """Whether a column holds only short numbers."""
        return all(len(text) <= _LONGEST_LINE_NUMBER and text.isdecimal() for text in self.texts(position) if text)


def layout_of(sample: Sample, options: Options, is_called_a_bill: bool) -> Layout | None:
    """The roles under these headers, or None if they are not a bill's. It may yet lack its quantity."""
    chosen = _chosen(sample.headers, options)
    found: dict[Role, list[int]] = {}
    for position, header in enumerate(sample.headers):
        role = role_of(header) if header and position not in chosen.values() else None
        if header in words.POSITIONS and is_an_outline(sample.texts(position)):
            role = Role.LEVEL
        if role and options.column.get(role.value) != [""]:
            found.setdefault(role, []).append(position)
    if len(found) + len(chosen) < 2:
        return None
    items = sorted(found.pop(Role.ITEM, []), key=sample.numbers_the_lines)
    columns = _one_for_each_role(found, sample.headers, chosen)
    has_tree = Role.LEVEL in columns and is_a_tree(depths_of(sample.texts(columns[Role.LEVEL])))
    named = {Role.PARENT, Role.COMPONENT} & columns.keys() | ({Role.PARENT} if Role.TOP in columns else set())
    _place_items(columns, items, sample)
    if Role.COMPONENT not in columns:
        return None
    quantity = next((role for role in QUANTITIES if role in columns), None)
    has_parent = Role.PARENT in columns or Role.NUMBER in columns
    if quantity is None:
        return Layout(columns, True) if len(named) == 2 or (has_parent and Role.COMPONENT in chosen) else None
    header = sample.headers[columns[quantity]]
    is_per = quantity is Role.QUANTITY_PER or words.names_a_bill(header) or header in words.MAY_BE_TOTAL
    has_component = Role.COMPONENT in named
    if not has_parent and not has_tree:
        is_a_bill = (has_component and is_per and is_called_a_bill) or (Role.LEVEL in columns and is_per)
        may_be = has_component and (is_per or is_called_a_bill)
        return Layout(columns, is_a_bill) if is_a_bill or may_be else None
    is_grouped = has_tree or sample.repeats(columns.get(Role.PARENT, columns.get(Role.NUMBER, 0)))
    signs = len(named) + is_per + is_called_a_bill + (has_component and is_grouped) + 2 * bool(chosen)
    return Layout(columns, signs + (is_per and (has_tree or Role.NUMBER in columns)) >= 2)


def _chosen(headers: list[str], options: Options) -> dict[Role, int]:
    """The columns that settings name, by header or by letter."""
    folded, chosen = [header.casefold() for header in headers], {}
    for name in BILL_ROLES.keys() & options.column.keys():
        wanted = options.column[name][0].strip().casefold()
        if wanted and wanted in folded:
            chosen[Role(name)] = folded.index(wanted)
    return chosen


def with_letters(options: Options, table_names: list[str], headers: list[str]) -> dict[str, list[str]]:
    """The --column settings, with a header in place of each that names a bill's column as "bill.csv!B"."""
    places = {
        f"{name}!{spelling}".casefold(): header
        for name in table_names
        for position, header in enumerate(headers)
        for spelling in (column_letters(position), header)
    }
    return {
        name: [places.get(header.casefold(), header) for header in named] if name in BILL_ROLES else named
        for name, named in options.column.items()
    }


def _one_for_each_role(found: dict[Role, list[int]], headers: list[str], chosen: dict[Role, int]) -> dict[Role, int]:
    columns = {}
    for role, positions in found.items():
        of_lines = [position for position in positions if words.is_of_a_line(headers[position])]
        of_bills = [position for position in positions if position not in of_lines]
        is_of_a_bill = role in (Role.REFERENCE, Role.VERSION, Role.SITE, Role.PRIORITY, Role.STATUS)
        if best := of_bills if is_of_a_bill else of_lines or of_bills:
            columns[role] = best[0]
    if chosen.keys() & set(QUANTITIES):
        columns = {role: position for role, position in columns.items() if role not in QUANTITIES}
    columns |= chosen
    first_of_line = min(found.get(Role.COMPONENT, [len(headers)]))
    for role, of_the_whole in _OF_THE_WHOLE.items():
        rivals = [
            *found.get(role, []),
            *(columns[each] for each in QUANTITIES if each in columns and role in QUANTITIES),
        ]
        before = [position for position in found.get(role, []) if position < first_of_line]
        after = [position for position in rivals if position > first_of_line]
        if before and after and not words.is_of_a_line(headers[before[0]]):
            columns.setdefault(of_the_whole, before[0])
            if columns.get(role) == before[0]:
                del columns[role]
                columns |= {role: after[0]} if after[0] in found[role] else {}
    # A description to the left of the component is the parent's.
    later = [position for position in found.get(Role.DESCRIPTION, []) if position > first_of_line]
    if Role.COMPONENT in found and not later:
        columns.pop(Role.DESCRIPTION, None)
    elif later:
        columns[Role.DESCRIPTION] = later[0]
    # With no base quantity, a "Base unit" is the component's.
    if Role.BASE_UNIT in columns and Role.BASE not in columns and Role.UNIT not in columns:
        columns[Role.UNIT] = columns.pop(Role.BASE_UNIT)
    return columns


def _place_items(columns: dict[Role, int], items: list[int], sample: Sample) -> None:
    """Makes a column that is only headed as an item the parent or the component, whichever is lacking."""
    if Role.PARENT not in columns and Role.TOP in columns:
        columns[Role.PARENT] = columns.pop(Role.TOP)
    if Role.COMPONENT not in columns and items:
        codes = [position for position in items if not sample.numbers_the_lines(position)] or items
        has_parent = columns.keys() & {Role.PARENT, Role.LEVEL}
        columns[Role.COMPONENT] = codes[0] if has_parent else codes[-1]
    before = [position for position in items if position < columns.get(Role.COMPONENT, 0)]
    if Role.LEVEL in columns or Role.NUMBER in columns:
        before = [
            position
            for position in before
            if sample.headers[position] not in words.POSITIONS or not sample.numbers_the_lines(position)
        ]
    if Role.PARENT not in columns and before:
        columns[Role.PARENT] = before[0]
