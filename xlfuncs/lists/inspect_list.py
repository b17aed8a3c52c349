"""A list's proposal as `xlfuncs inspect` shows it, and as settings that give the same reading again.

This builds the `Inspection` that inspection.py declares. commands/inspect.py prints it or saves it.
"""

from collections.abc import Iterator
from typing import NamedTuple

from ..cellvalues import Cell, shorten
from ..messages import Rank
from ..options import SETTINGS, Form, Options
from .apply.assumptions import layout_of
from .apply.open_time import unit_of
from .briefing import Briefing
from .files.sheets import Percent, column_letters, text_of
from .headers.bill_words import BILL_ROLES
from .headers.fields import DATE, DESCRIPTION, ITEM, LIST_FIELDS, SHAPING_ROLES, UNIT, target_of
from .inspection import ColumnView, Inspection, SettingView, TableView
from .phrasing import counted
from .propose.bill_table import BillTable
from .propose.open_time import OpenTimeTable
from .propose.proposal import BY_A_SETTING, Column, JoinedTable, Kind, Proposal, TableProposal
from .propose.splits import splitting_columns
from .questions import Question
from .reader import Examined
from .values.cells import shown

# A column is shown by a few different values from among its first cells, each cut to a length.
_SAMPLES, _CELLS_SAMPLED, _LONGEST_SAMPLE = 3, 100, 40
# These always get a row with a drop-down, so that a column which was missed can be named.
_ALWAYS_OFFERED = (
    *(ITEM, DESCRIPTION, DATE, "demand_rate", "unit_cost", "setup_cost", "holding_cost"),
    *("production_rate", "min_lot", "max_lot", "pack_size", "current_lot", "lead_time", "on_hand", "on_order"),
)
_VALUES_OFFERED = ("setup_cost", "holding_cost", "holding_rate", "discount_rate")
_SETTINGS_OFFERED = ("only", "except", "by", "since", "until", "today", "write_back", "changes_only")
# These belong to one run, or name other files.
_NOT_SAVED = ("output", "settings", "verbose", "table", "set", "column", "per", "join")


def inspection_of(examined: Examined) -> Inspection:
    """Everything that `inspect` shows of a list: its tables, its open questions, and its reading as settings."""
    proposal, items, questions = examined
    joined = {source.proposal: source for source in proposal.sources}
    tables = [_table_view(table, joined.get(table)) for table in proposal.tables]
    read = [table.table for table in proposal.tables]
    tables += [_table_view(table, None) for table in proposal.deliveries if table.table not in read]
    tables += [_open_time_view(table, proposal.options) for table in proposal.open_time]
    tables += [_bill_view(bill, proposal.options) for bill in proposal.bill_tables]
    # A question's row stands first, in place of the usual row for that setting.
    answer_rows = _answer_rows(proposal, questions)
    asked = {row.label for row in answer_rows}
    usual_rows = [*_column_rows(proposal, questions), *_other_rows(proposal.options)]
    rows = [*answer_rows, *(row for row in usual_rows if row.label not in asked)]
    if items is None:
        return Inspection(tables, [], questions, [], rows)
    briefing = Briefing.of(items)
    return Inspection(tables, briefing.sentences(Rank.READING, Rank.ROUTINE), questions, briefing.warning_texts, rows)


def _table_view(proposal: TableProposal, source: JoinedTable | None) -> TableView:
    table, roles = proposal.table, _roles(proposal, source)
    columns = []
    for position, header in enumerate(table.headers):
        samples = _samples(proposal.rows.every_row.columns[position].values)
        if header or samples:
            role = roles.get(position, _Role(reason="no field is known by this header"))
            columns.append(ColumnView(table.line_name(position), header, samples, *role))
    count = counted(len(proposal.rows.counted), "column" if table.across else "row")
    return TableView(table.name or table.sheet.name, f"{layout_of(proposal)}, {count}", columns)


def _open_time_view(table: OpenTimeTable, options: Options) -> TableView:
    rows, roles = table.rows, {table.lines_at: ("line", "", "its header names it")}
    roles |= dict.fromkeys(table.figures_at, ("open time", *unit_of(table, options)))
    if table.dates_at is not None:
        roles[table.dates_at] = (DATE, "", "it holds dates or periods")
    columns = []
    for position, header in enumerate(map(text_of, table.header_row.cells)):
        role = roles.get(position, ("", "", "a table of open time has no use for it"))
        samples = _samples([row.at(position) for row in rows])
        columns.append(ColumnView(column_letters(position), header, samples, *role))
    layout = f"the lines' open time by period, headers in row {table.header_row.number}, {counted(len(rows), 'row')}"
    return TableView(table.name, layout, columns)


def _bill_view(bill: BillTable, options: Options) -> TableView:
    table, roles = bill.table, {position: role.value for role, position in bill.columns.items()}
    columns = []
    for position, header in enumerate(table.headers):
        role = roles.get(position, "")
        reason = BY_A_SETTING if role in BILL_ROLES and role in options.column else "its header names it"
        samples = _samples(table.records.columns[position].values)
        if header or samples:
            columns.append(
                ColumnView(
                    table.line_name(position), header, samples, role, "", reason if role else "a bill has no use for it"
                )
            )
    layout = f"a bill of materials, headers in row {table.header_record.number}, {counted(len(table.records), 'row')}"
    return TableView(table.name, layout, columns)


def _samples(cells: list[Cell]) -> list[str]:
    texts = (
        shown(cell) if isinstance(cell, Percent) else " ".join(text_of(cell).split()) for cell in cells[:_CELLS_SAMPLED]
    )
    return [shorten(text, _LONGEST_SAMPLE) for text in dict.fromkeys(filter(None, texts))][:_SAMPLES]


class _Role(NamedTuple):
    """The last three fields of a ColumnView. A column that is not used has only a reason."""

    name: str = ""
    unit: str = ""
    reason: str = ""


def _roles(proposal: TableProposal, source: JoinedTable | None) -> dict[int, _Role]:
    """The role of each column, by position. Where a column has several, the one that is merged in last is shown."""
    return (
        _unused_roles(proposal, source)
        | _field_roles(proposal)
        | _row_kind_roles(proposal)
        | _shaping_roles(proposal, source)
    )


def _unused_roles(proposal: TableProposal, source: JoinedTable | None) -> dict[int, _Role]:
    reasons = proposal.set_aside | dict.fromkeys(proposal.names_at, "another column names the items better")
    if source:
        reasons |= dict.fromkeys(splitting_columns(source), "an item's rows are summed over it")
    return {position: _Role(reason=reason) for position, reason in reasons.items()}


def _field_roles(proposal: TableProposal) -> dict[int, _Role]:
    scales = {
        column.scale.position: _Role("pack", reason=f"{proposal.table.header_label(column.position)} is scaled by it")
        for column in proposal.columns
        if column.scale
    }
    return scales | {
        column.position: _Role(column.meaning.field, _unit(column), column.reason) for column in proposal.columns
    }


def _row_kind_roles(proposal: TableProposal) -> dict[int, _Role]:
    reasons = {}
    if proposal.rows.movements:
        reasons[proposal.rows.movements.position] = "it names kinds of movement"
    for rows in proposal.rows.left_out:
        if rows.position is not None:
            reasons[rows.position] = f"{counted(rows.count_of_rows, 'row')} left out, where {rows.cause}"
    return {position: _Role("kind of row", reason=reason) for position, reason in reasons.items()}


def _shaping_roles(proposal: TableProposal, source: JoinedTable | None) -> dict[int, _Role]:
    """The roles that give the table its shape: its periods, sites, prices and names."""
    periods, prices = proposal.periods, proposal.prices
    # A role that no column has is entered under None, and dropped at the end.
    roles: dict[int | None, _Role] = {}
    if periods:
        roles |= dict.fromkeys(periods.positions, _Role("demand_rate", "by period", periods.reason))
    roles |= dict.fromkeys(proposal.sites_at, _Role("site", reason="a setting names it"))
    roles[proposal.description_at] = _Role(DESCRIPTION, reason="it describes the item")
    roles[proposal.unit_at] = _Role(UNIT, reason="it holds units of measure")
    if periods:
        roles[periods.years_at] = _Role("year", reason="the periods have no year of their own")
        roles[periods.dates_at] = _Role(DATE, reason="it holds dates or periods")
    if prices:
        roles[prices.quantities_at] = _Role("break_quantity", reason="an item has a row for each")
        roles[prices.prices_at] = _Role("break_price", reason="it falls as the quantity rises")
    names_at = source.names_at if source else next(iter(proposal.names_at), None)
    roles[names_at] = _Role(ITEM, reason="it tells the items apart best")
    return {position: role for position, role in roles.items() if position is not None}


def _unit(column: Column) -> str:
    meaning = column.meaning
    parts = [meaning.currency, meaning.measure, f"per {meaning.per_units}" if meaning.per_units > 1 else None]
    return " ".join(filter(None, [*parts, f"by the {meaning.period}" if meaning.period else None]))


def _column_names(proposal: Proposal) -> list[str]:
    """Every headed column as a setting would name it, each name once."""
    names = (
        _name_of(proposal, table, position)
        for table in proposal.tables
        for position, header in enumerate(table.table.headers)
        if header
    )
    of_bills = (header for bill in proposal.bill_tables for header in bill.table.headers if header)
    return list(dict.fromkeys([*names, *of_bills]))


def _name_of(proposal: Proposal, table: TableProposal, position: int) -> str:
    """The column's header, or its letter if that is ambiguous. A bare header still works when the file is renamed."""
    header = table.table.headers[position]
    is_alone = all(other.table.headers.count(header) <= 1 for other in proposal.tables) and header.lower() != "none"
    return header if is_alone and header else table.table.qualified(table.table.line_name(position))


def _answer_rows(proposal: Proposal, questions: list[Question]) -> list[SettingView]:
    """A row for each setting that would settle an open question, with the question as its meaning."""
    rows = {}
    for question in questions:
        for answer in question.answers:
            choices = [*_column_names(proposal), "none"] if answer.setting == "column" else _choices(answer.setting)
            rows[answer.label] = SettingView(
                answer.label, "" if answer.is_placeholder else answer.value, str(question), choices
            )
    return list(rows.values())


def _choices(setting: str) -> list[str]:
    """What the drop-down of a setting offers. It is empty where any text may be typed."""
    form = SETTINGS[setting].form
    if setting == "per":
        return ["year", "quarter", "month", "week", "day", "hour"]
    if form is Form.SWITCH:
        return ["yes", "no"]
    return SETTINGS[setting].example.split("|") if form is Form.CHOICE else []


def _column_rows(proposal: Proposal, questions: list[Question]) -> Iterator[SettingView]:
    """The "column ..." rows. Each holds the header that the user gave, or else one that is safe to save.

    A row that is left blank lets the field be found by its header again.
    """
    choices = [*_column_names(proposal), "none"]
    # Saving a column confirms it, and that must not answer an open question which the user has not seen.
    is_in_doubt = any({answer.setting for answer in question.answers} != {"set"} for question in questions)
    for name in _fields_offered(proposal):
        headers = [header or "none" for header in proposal.options.column.get(name, [])]
        if not headers and not is_in_doubt:
            headers = _header_to_save(proposal, name)
        meaning = SHAPING_ROLES.get(name) or BILL_ROLES.get(name) or LIST_FIELDS[name].spec.help
        if not headers:
            yield SettingView(f"column {name}", "", f"{meaning} Blank: found by its header.", choices)
        for header in headers:
            yield SettingView(f"column {name}", header, meaning, choices)


def _fields_offered(proposal: Proposal) -> list[str]:
    """The fields that get a "column ..." row: the usual ones, those that were found, and those that the user named.

    Of two fields that give one input, as holding_cost and holding_rate do, only the one in use is offered.
    """
    named = proposal.options.column
    in_use = [*(column.meaning.field for table in proposal.tables for column in table.columns), *named]
    field_by_target = {target_of(name): name for name in in_use}
    fields = [
        name for name in dict.fromkeys([*_ALWAYS_OFFERED, *in_use]) if not name.startswith("break_") or name in named
    ]
    return [name for name in fields if field_by_target.get(target_of(name), name) == name]


def _header_to_save(proposal: Proposal, name: str) -> list[str]:
    """The field's header, if naming it in a setting would leave the reading as it is. Otherwise the list is empty."""
    columns = [(source.proposal, position) for source in proposal.sources for position in _positions(source, name)]
    is_a_series = name == "demand_rate" and any(table.kind is Kind.PERIODS_ACROSS for table in proposal.tables)
    if len(columns) != 1 or is_a_series:
        return []
    owner, position = columns[0]
    is_in_one_table = sum(owner.table.headers[position] in other.table.headers for other in proposal.tables) == 1
    if owner.decides_lots and is_in_one_table and position not in owner.table.added:
        return [_name_of(proposal, owner, position)]
    return []


def _positions(source: JoinedTable, name: str) -> list[int]:
    """The columns of this table that give the field, or that play the role, with this name."""
    proposal = source.proposal
    if name in (ITEM, DESCRIPTION):
        position = source.names_at if name == ITEM else proposal.description_at
        return [] if position is None else [position]
    if name in (DATE, "demand_rate") and proposal.is_history and proposal.periods:
        return [proposal.periods.dates_at or 0] if name == DATE else proposal.quantities_at
    return [column.position for column in proposal.columns if column.target == target_of(name)]


def _other_rows(options: Options) -> Iterator[SettingView]:
    """The rows that name no column: values for the whole list, units of time, and the other settings."""
    for name in dict.fromkeys([*_VALUES_OFFERED, *options.set]):
        given = options.set.get(name)
        # Its own label may hold its unit, as "Holding cost per month" does.
        value = "" if given is None else shown(given.value)
        yield SettingView(given.label if given else name, value, LIST_FIELDS[name].spec.help, [])
    for name, period in options.per.items():
        yield SettingView(f"per {name}", period, f"The unit of time of {name}.", _choices("per"))
    for name, setting in SETTINGS.items():
        stated = options.said(name)
        if name in _NOT_SAVED or (stated in (None, []) and name not in _SETTINGS_OFFERED):
            continue
        meaning = f"{setting.help[0].upper()}{setting.help[1:]}."
        if setting.form is Form.ROWS:
            meaning += " Write a header, = and a value."
        for value in (stated if isinstance(stated, list) else [stated]) or [None]:
            yield SettingView(name, _as_typed(name, value), meaning, _choices(name))


def _as_typed(name: str, value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if SETTINGS[name].form is Form.CHOICE:
        return next(word for word, meant in SETTINGS[name].allows.items() if meant == value)
    return text_of(value)
