"""The rows and sites that the user asks for: --only, --except and --by."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...model.fields import Mask
from ...options import Options
from ...remedies import Remedy
from ..headers.row_kinds import names_a_state
from ..phrasing import listed
from ..questions import Question
from ..values.records import Cells
from .roles import find_named
from .table import Table

_SIGNS = {"<0": np.less, ">0": np.greater}


@dataclass(frozen=True)
class Selection:
    """What is asked of one table. Values are by the column's position."""

    only: dict[int, list[str]] = field(default_factory=dict)
    excepted: dict[int, list[str]] = field(default_factory=dict)
    sites_at: list[int] = field(default_factory=list)

    def add(self, setting: str, position: int, value: str) -> None:
        """Records that the setting "only", "except" or "by" names this column, with this value."""
        if setting == "by":
            self.sites_at.append(position)
        elif setting == "only":
            self.only.setdefault(position, []).append(value)
        else:
            self.excepted.setdefault(position, []).append(value)

    @property
    def values(self) -> dict[int, list[str]]:
        """By position, the values by which rows are kept or left out."""
        return {
            position: [*self.only.get(position, ()), *self.excepted.get(position, ())]
            for position in (*self.only, *self.excepted)
        }


def selections(tables: list[Table], options: Options) -> tuple[list[Selection], list[Question]]:
    """What is asked of each table; and a question for each header that is in none, or value that no row has."""
    selected = [Selection() for _ in tables]
    questions = []
    for request in _requests(options):
        try:
            positions_by_table = find_named(tables, request.header)
        except Question as question:
            questions.append(question)
            continue
        for selection, positions in zip(selected, positions_by_table, strict=True):
            if positions:
                selection.add(request.setting, positions[0], request.value)
    for table, selection in zip(tables, selected, strict=True):
        for position, values in list(selection.only.items()):
            if not rows_with(table.records.columns[position], values).any():
                # A master and a file of orders may each have a "Status", and the setting is meant for one of them.
                if not (names_a_state(table.headers[position]) and _is_in_some_table(tables, selected, values)):
                    questions.append(_no_such_rows(table, position, values, options))
                # The rows are kept, so that the later steps can still ask their own questions.
                del selection.only[position]
    return selected, questions


def _is_in_some_table(tables: list[Table], selected: list[Selection], values: list[str]) -> bool:
    return any(
        rows_with(table.records.columns[position], values).any()
        for table, selection in zip(tables, selected, strict=True)
        for position, asked in selection.only.items()
        if asked == values
    )


class _Request(NamedTuple):
    # "only", "except" or "by". The last has no value.
    setting: str
    header: str
    value: str = ""


def _requests(options: Options) -> list[_Request]:
    requests = []
    for setting in ("only", "except"):
        for text in options.said(setting):
            header, _, value = text.partition("=")
            requests.append(_Request(setting, header, value.strip()))
    return [*requests, *(_Request("by", header) for header in options.by)]


def rows_with(cells: Cells, values: list[str]) -> Mask:
    """The rows that hold one of these values, whatever its case. "<0" and ">0" stand for figures of that sign."""
    wanted = {" ".join(value.casefold().split()) for value in values}
    rows = cells.labels.each(lambda text: text.casefold() in wanted)
    if numbers := [float(value) for value in wanted if value.isascii() and value.isdecimal() and value[0] != "0"]:
        # Some exports write the code 261 as 261.0.
        rows |= cells.labels.each(lambda text: text.endswith(".0")) & np.isin(cells.numbers, numbers)
    for sign in wanted & _SIGNS.keys():
        rows |= _SIGNS[sign](cells.numbers, 0)
    return rows


def _no_such_rows(table: Table, position: int, values: list[str], options: Options) -> Question:
    header, present = table.way_to_select(position), table.records.columns[position].labels.values
    return Question(
        f"No row has {listed(values, 'or')} under {table.header_label(position)}, which holds "
        f"{listed(present, most=12)}. "
        f"Give one of those, with {options.how_to_select('only', header)}.",
        Remedy("only", header, "VALUE"),
    )
