"""Which rows of a table of demand by period are sales, and which may be what went into other items."""

import numpy as np

from ...arrays import Indexes
from ..headers.row_kinds import names_a_type
from ..headers.uses import Use, names_all_usage, use_of
from ..propose.proposal import TableProposal
from ..propose.row_choice import has_few_values
from ..propose.today import is_a_forecast


def uses_of(table: TableProposal) -> Indexes:
    """The `Use` of each record. Where no label tells, it is a sale unless the table is a stock ledger."""
    rows, headers = table.rows, table.table.plain_headers
    uses = np.full(len(table.records), Use.EITHER)
    of_movements = [*([rows.movements.position] if rows.movements else []), *rows.asked_at]
    of_types = [position for position in table.unknown_positions if names_a_type(headers[position])]
    is_ledger = bool(rows.movements) or rows.sign < 0 or names_all_usage(headers[table.quantities_at[0]])
    for position in dict.fromkeys([*of_movements, *of_types]):
        if has_few_values(table.cells(position)):
            labels = table.cells(position).labels
            told = np.array([use_of(label, position in of_movements) for label in labels.values], int)
            uses = np.where(uses == Use.EITHER, told[labels.codes], uses)
            is_ledger |= any(map(names_all_usage, labels.values))
    return uses if is_ledger and not is_a_forecast(table) else np.where(uses == Use.EITHER, Use.SOLD, uses)
