"""The Assumptions sheet's record of the reading: each table's source, and the columns and rows that are not used."""

from ...cellvalues import is_blank, quote
from ...messages import Message, assumption
from ..headers.fields import PRICE_UNIT, SHAPING_ROLES
from ..phrasing import counted
from ..propose.left_over import names_a_left_over_field
from ..propose.proposal import JoinedTable, Skipped, TableProposal

# The most rows that one topic may have for one table.
_MOST_LISTED = 500


def layout_of(proposal: TableProposal) -> str:
    """The table's layout in words, such as "a history, headers in row 1"."""
    table = proposal.table
    place = table.place(table.header_record)
    kind = "purchase orders" if proposal.is_purchases else proposal.kind.value
    return f"{'items across the columns' if table.across else kind}, headers in {place[0].lower()}{place[1:]}"


def of_source(source: JoinedTable) -> list[Message]:
    """The Assumptions rows that say how a table was read: its format, layout and decimal mark, and its key columns."""
    table, proposal = source.table, source.proposal
    of_table = f" of {table.name}" if table.name else ""
    if table.sheet.separator:
        rows = [assumption("Source", f"format{of_table}", table.sheet.description)]
    else:
        rows = [assumption("Source", "sheet", table.sheet.name)]
    rows.append(assumption("Source", f"layout{of_table}", layout_of(proposal)))
    if proposal.decimal_reason:
        rows.append(assumption("Source", f"decimal mark{of_table}", proposal.decimal_reason))
    for role, position in (
        ("item", source.names_at),
        ("description", proposal.description_at),
        ("unit", proposal.unit_at),
    ):
        if position is not None:
            rows.append(assumption("Column", role, table.header_label(position)))
    rows += [
        assumption("Column", column.target, table.header_label(column.position))
        for column in proposal.columns
        if column.target in SHAPING_ROLES and column.target != PRICE_UNIT
    ]
    if proposal.is_history:
        rows.append(
            assumption("Column", "demand_rate", f"{table.header_label(proposal.quantities_at[0])}; summed by item")
        )
    return rows


def of_what_is_left_out(source: JoinedTable, used_positions: set[int]) -> list[Message]:
    """The Assumptions rows for a table's unused columns, uncounted rows and unmatched codes."""
    uncounted = [
        assumption("Not counted", counted(left_out.count_of_rows, "row"), left_out.cause)
        for left_out in source.proposal.rows.left_out
    ]
    unmatched = [assumption("Not in the list", code, source.table.name) for code in source.unmatched_codes]
    return [
        *_cut_short(_ignored_columns(source, used_positions)),
        *uncounted,
        *_cut_short(_not_items(source)),
        *_cut_short(unmatched),
    ]


def _cut_short(rows: list[Message]) -> list[Message]:
    """The first _MOST_LISTED rows, and then one that says how many more there are."""
    if len(rows) <= _MOST_LISTED:
        return rows
    return [*rows[:_MOST_LISTED], assumption(rows[0].kind, "and so on", f"{len(rows) - _MOST_LISTED:,} more")]


def _ignored_columns(source: JoinedTable, used_positions: set[int]) -> list[Message]:
    """A row for each column that is not used. An empty one is left out if its header is blank or names a field."""
    table, proposal = source.table, source.proposal
    known = {column.position for column in proposal.columns}
    known |= {position for position, header in enumerate(table.plain_headers) if names_a_left_over_field(header)}
    unused = set(range(len(table.headers))) - used_positions - {source.names_at, *proposal.shaping_positions}
    ignored = {}
    for position in unused:
        header = table.headers[position]
        has_unknown_header = header and position not in known
        if has_unknown_header or not proposal.cells(position).blank.all():
            name, reason = quote(header) if header else "no header", proposal.set_aside.get(position)
            ignored[position] = f"{name}: {reason}" if reason else name
    for beyond in table.records.overflow.values():
        ignored |= {index: "no header" for index, cell in enumerate(beyond, len(table.headers)) if not is_blank(cell)}
    return [
        assumption(
            "Ignored",
            table.added.get(index) or table.qualified(table.address(table.header_record, index)),
            ignored[index],
        )
        for index in sorted(ignored)
    ]


def _not_items(source: JoinedTable) -> list[Message]:
    """A row for each of the sheet's rows that is no item, such as a title. Its text may name a person."""
    table = source.table
    left_out = [*(Skipped(record, "before the headers") for record in table.above), *source.proposal.skipped]
    return [assumption("Not an item", table.qualified(table.place(record)), kind) for record, kind in left_out]
