"""The roles of a table's columns, if it is a bill, and how sure that is."""

from typing import NamedTuple

from ...options import Options
from ..files.sheets import Row, text_of
from ..headers import bill_words as words
from ..headers.bill_words import Role
from ..headers.bills import is_of_a_line, names_a_bill, role_of, role_of_a_name
from ..headers.words import words_of
from .levels import depths_of, is_a_tree, is_an_outline

QUANTITIES = (Role.QUANTITY_PER, Role.QUANTITY, Role.BATCH_QUANTITY, Role.TOTAL_QUANTITY)
# SAP numbers a bill's lines 0010, 0020 and so on, under the header "Item".
_LONGEST_LINE_NUMBER = 4
# Where a header comes twice, the one that is not about the line is about the whole bill.
_OF_THE_WHOLE = {Role.QUANTITY: Role.BASE, Role.UNIT: Role.BASE_UNIT}
_NEVER_OF_A_LINE = (Role.REFERENCE, Role.VERSION, Role.SITE, Role.PRIORITY, Role.STATUS)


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


def layout_of(sample: Sample, chosen: dict[Role, int], options: Options, is_called_a_bill: bool) -> Layout | None:
    """The roles under these headers, or None if they are not a bill's. It may yet lack its quantity."""
    found: dict[Role, list[int]] = {}
    for position, header in enumerate(sample.headers):
        role = role_of(header) if header and position not in chosen.values() else None
        if header in words.POSITIONS and is_an_outline(sample.texts(position)):
            role = Role.LEVEL
        if role and options.column.get(role.value) != [""]:
            found.setdefault(role, []).append(position)
    _names_in_place_of_codes(found, sample.headers)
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
    is_per = quantity is Role.QUANTITY_PER or names_a_bill(header) or header in words.MAY_BE_TOTAL
    has_component = Role.COMPONENT in named
    if not has_parent and not has_tree:
        is_a_bill = (has_component and is_per and is_called_a_bill) or (Role.LEVEL in columns and is_per)
        may_be = has_component and (is_per or is_called_a_bill)
        return Layout(columns, is_a_bill) if is_a_bill or may_be else None
    is_grouped = has_tree or sample.repeats(columns.get(Role.PARENT, columns.get(Role.NUMBER, 0)))
    signs = (
        len(named)
        + is_per
        + is_called_a_bill
        + (has_component and (is_grouped or Role.NUMBER in columns))
        + 2 * bool(chosen)
    )
    return Layout(columns, signs + (is_per and (has_tree or Role.NUMBER in columns)) >= 2)


def _names_in_place_of_codes(found: dict[Role, list[int]], headers: list[str]) -> None:
    """Takes "Product name" and "Ingredient name" as the codes, in a table that has none."""
    for roles in ((Role.COMPONENT,), (Role.PARENT, Role.TOP, Role.NUMBER, Role.ITEM)):
        if Role.COMPONENT in roles and Role.ITEM in found and found.keys() & {Role.PARENT, Role.LEVEL, Role.NUMBER}:
            continue
        if not found.keys() & set(roles) and (Role.COMPONENT in roles or Role.COMPONENT in found):
            for position, header in enumerate(headers):
                if (role := role_of_a_name(header)) and role in roles:
                    found.setdefault(role, []).append(position)


def _one_for_each_role(found: dict[Role, list[int]], headers: list[str], chosen: dict[Role, int]) -> dict[Role, int]:
    columns = {}
    # "Amount" may be money, and "Usage" a kind of bill.
    if counts := [at for at in found.get(Role.QUANTITY, []) if "quantity" in words_of(headers[at])]:
        found[Role.QUANTITY] = counts
    for role, positions in found.items():
        of_lines = [position for position in positions if is_of_a_line(headers[position])]
        of_bills = [position for position in positions if position not in of_lines]
        if best := of_bills if role in _NEVER_OF_A_LINE else of_lines or of_bills:
            columns[role] = best[0]
    per = words_of(headers[columns[Role.QUANTITY_PER]]) if Role.QUANTITY_PER in columns else ()
    if Role.QUANTITY in columns and per == ("per",):
        columns.setdefault(Role.BASE, columns.pop(Role.QUANTITY_PER))
    if chosen.keys() & set(QUANTITIES):
        columns = {role: position for role, position in columns.items() if role not in QUANTITIES}
    columns |= chosen
    components_at = columns.get(Role.COMPONENT, len(headers))
    _part_the_bills_from_the_lines(columns, found, headers, components_at)
    # A description to the left of the component is the parent's.
    if later := [position for position in found.get(Role.DESCRIPTION, []) if position > components_at]:
        columns[Role.DESCRIPTION] = later[0]
    elif Role.COMPONENT in columns:
        columns.pop(Role.DESCRIPTION, None)
    # With no base quantity, a "Base unit" is the component's.
    if Role.BASE_UNIT in columns and Role.BASE not in columns and Role.UNIT not in columns:
        columns[Role.UNIT] = columns.pop(Role.BASE_UNIT)
    # Beside "Quantity per unit", a batch's size is only for information.
    if words.FOR_ONE.intersection(per) and chosen.keys().isdisjoint((Role.BASE, *QUANTITIES)):
        columns.pop(Role.BASE, None)
    return columns


def _part_the_bills_from_the_lines(
    columns: dict[Role, int], found: dict[Role, list[int]], headers: list[str], components_at: int
) -> None:
    """Where a quantity or a unit stands on both sides of the component, the first is the parent's."""
    for role, of_the_whole in _OF_THE_WHOLE.items():
        own = found.get(role, [])
        others = [columns[each] for each in QUANTITIES if each in columns] if role in QUANTITIES else []
        before = [at for at in own if at < components_at and not is_of_a_line(headers[at])]
        after = [at for at in [*own, *others] if at > components_at]
        if before and after:
            columns.setdefault(of_the_whole, before[0])
            if columns.get(role) == before[0]:
                del columns[role]
                columns |= {role: after[0]} if after[0] in own else {}


def _place_items(columns: dict[Role, int], items: list[int], sample: Sample) -> None:
    """Makes a column that is only headed as an item the parent or the component, whichever is lacking."""
    if Role.PARENT not in columns and Role.TOP in columns:
        columns[Role.PARENT] = columns.pop(Role.TOP)
    if Role.COMPONENT not in columns and items:
        codes = [position for position in items if not sample.numbers_the_lines(position)] or items
        has_parent = columns.keys() & {Role.PARENT, Role.LEVEL}
        columns[Role.COMPONENT] = codes[0] if has_parent else codes[-1]
    before = [position for position in items if position < columns.get(Role.COMPONENT, 0)]
    if Role.LEVEL in columns or (Role.NUMBER in columns and before):
        has_codes = Role.LEVEL not in columns and sample.numbers_the_lines(columns[Role.COMPONENT])
        before = [position for position in before if has_codes or not sample.numbers_the_lines(position)]
    if Role.PARENT not in columns and before:
        columns[Role.PARENT] = before[0]
