"""Which changed cells an ERP will ignore, each judged by the keys in its own row."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from ..cellvalues import quote
from ..lists.files.sheets import text_of
from ..lists.phrasing import counted
from .edits import TableEdits
from .policy_columns import Role
from .systems import Choice, Key, System

# The lot reaches a system by either of these, so it does no harm that the other is ignored.
_TWINS = {Role.LOT: Role.MAXIMUM, Role.MAXIMUM: Role.LOT}
_MOST_VALUES_SAID = 3


class _Value(NamedTuple):
    """What a key's column holds in some rows."""

    position: int
    text: str


class _Verdict(NamedTuple):
    """What a row's keys say of its figures. Any other figure is used."""

    ignored: dict[Role, _Value]
    # Under a value that is not among the key's choices, such as a company's own.
    doubtful: dict[Role, _Value]
    # The rule for each figure whose key is not in the file.
    unseen: dict[Role, str]

    def uses(self, role: Role) -> bool:
        """Whether the file shows that the system uses this figure."""
        return not any(role in each for each in self)


# For each value of a key: the records that hold it, each with the figures in question.
_Findings = dict[_Value, dict[int, set[Role]]]


def of_ignored_cells(changes: TableEdits, system: System) -> Iterator[str]:
    """Sentences on the changes that will not take effect, or may not. None if the file shows that all will."""
    ignored: _Findings = {}
    doubtful: _Findings = {}
    unseen: dict[Role, str] = {}
    without_a_maximum = []
    judge, left = _Judge(changes, system), {(cell.record, cell.role) for cell in changes.left_cells}
    for record, changed in changes.roles_by_record.items():
        verdict = judge.row(record)
        planned = {role for role in changes.policy.columns if (record, role) not in left}
        for role in changed:
            if role in verdict.ignored:
                twin = _TWINS.get(role)
                if not (twin and twin in planned and verdict.uses(twin)):
                    ignored.setdefault(verdict.ignored[role], {}).setdefault(record, set()).add(role)
            elif role in verdict.doubtful:
                doubtful.setdefault(verdict.doubtful[role], {}).setdefault(record, set()).add(role)
            elif role in verdict.unseen:
                unseen[role] = verdict.unseen[role]
        if verdict.uses(Role.MAXIMUM) and Role.MAXIMUM not in planned and changed - {Role.SAFETY_STOCK}:
            without_a_maximum.append(record)
    if ignored:
        yield f"{system.name} will ignore {_clauses(ignored, changes)}. The copy changes only figures."
    if without_a_maximum:
        how = "" if Role.MAXIMUM in changes.policy.columns else " Export that column too."
        rows = counted(len(without_a_maximum), "changed row")
        yield f"In {rows}, {system.name} orders up to the maximum stock, which the copy does not set.{how}"
    if doubtful:
        yield f"Check that {system.name} uses {_clauses(doubtful, changes)}."
    if unseen:
        rules = "; ".join(unseen[role] for role in Role if role in unseen).rstrip(".")
        yield f"{system.name} uses {rules}. The file does not show that, so check it."


class _Judge:
    """Reads a system's keys in the rows of one table."""

    def __init__(self, changes: TableEdits, system: System) -> None:
        self._table, self._keys = changes.policy.table, system.keys
        self._written = {column.position for column in changes.policy.columns.values()}
        self._positions: dict[int, int | None] = {}

    def row(self, record: int) -> _Verdict:
        """Where two keys rule a figure out, the first is named."""
        verdict, keys = _Verdict({}, {}, {}), list(self._keys)
        while keys:
            key = keys.pop(0)
            position = self._position_of(key)
            if position is None:
                verdict.unseen.update(key.rules)
                continue
            value = _Value(position, text_of(self._table.records.columns[position][record]))
            choice = _choice_for(value.text, key.choices)
            found = verdict.ignored if choice else verdict.doubtful
            for role in key.decides - choice.uses if choice else key.decides:
                found.setdefault(role, value)
            if choice and choice.then:
                keys.append(choice.then)
        return verdict

    def _position_of(self, key: Key) -> int | None:
        """A column that is written is no key, though "Lot size" may head either."""
        if id(key) not in self._positions:
            found = (at for at, header in enumerate(self._table.plain_headers) if header in key.headers)
            self._positions[id(key)] = next((at for at in found if at not in self._written), None)
        return self._positions[id(key)]


def _choice_for(text: str, choices: Iterable[Choice]) -> Choice | None:
    return next((choice for choice in choices if _letters(text) in _spellings(choice.values)), None)


@lru_cache
def _spellings(values: str) -> frozenset[str]:
    return frozenset(map(_letters, values.split(",")))


@lru_cache
def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def _clauses(findings: _Findings, changes: TableEdits) -> str:
    """Such as: the lot under "EX" in B2 and 4 more rows. The commonest values come first."""
    table = changes.policy.table
    commonest = sorted(findings, key=lambda value: (-len(findings[value]), min(findings[value]), value.position))
    clauses = []
    for value in commonest[:_MOST_VALUES_SAID]:
        records = findings[value]
        roles = set().union(*records.values())
        figures = " and ".join(", ".join(role.value for role in Role if role in roles).rsplit(", ", 1))
        place = table.address(table.records[min(records)], value.position)
        more = f" and {counted(len(records) - 1, 'more row')}" if len(records) > 1 else ""
        clauses.append(f"the {figures} under {quote(value.text) if value.text else 'the blank'} in {place}{more}")
    if rest := {record for value in commonest[_MOST_VALUES_SAID:] for record in findings[value]}:
        clauses.append(f"and some figures of {counted(len(rest), 'row')} under other keys")
    return "; ".join(clauses)
