"""The columns of a bill that --column names."""

from ...options import Options
from ..files.sheets import column_letters
from ..headers.bill_words import BILL_ROLES, Role


def chosen_columns(headers: list[str], options: Options, table_names: list[str]) -> dict[Role, int]:
    """The columns that settings name: by header, or after one of the table's names, as in "bill.csv!B"."""
    if BILL_ROLES.keys().isdisjoint(options.column):
        return {}
    positions: dict[str, int] = {}
    for position, header in reversed(list(enumerate(headers))):
        places = [f"{name}!{each}" for name in table_names for each in (column_letters(position), header)]
        positions |= dict.fromkeys([spelling.casefold() for spelling in (header, *places) if header], position)
    wanted = {name: options.column[name][0].strip().casefold() for name in BILL_ROLES if name in options.column}
    return {Role(name): positions[header] for name, header in wanted.items() if header in positions}
