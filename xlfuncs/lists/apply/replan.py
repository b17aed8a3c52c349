"""The setting replan: how long the reorder points that are loaded must stand."""

import re

from ...cellvalues import quote
from ...options import Options
from ..files.sheets import ListError
from ..values.units import split_period, working_times_a_year

_PERIODS = ("day", "week", "month", "quarter", "year")
_LONGEST_YEARS = 2


def years_to_stand(options: Options) -> float | None:
    """The setting in years, from such as "1 month", "2 weeks" or "quarterly". None if it is not given."""
    if options.replan is None:
        return None
    # A period on its own, such as "monthly", is one of them.
    number, period = split_period(options.replan) or split_period(f"1 {options.replan}") or ("", "")
    if period in _PERIODS and re.fullmatch(r"\d+([.,]\d+)?", number):
        years = float(number.replace(",", ".")) / working_times_a_year(period, "replan", options)
        if 0 < years <= _LONGEST_YEARS:
            return years
    raise ListError(
        f'replan is {quote(options.replan)}, but must be a time of up to {_LONGEST_YEARS} years, such as "1 month" or '
        '"2 weeks".'
    )
