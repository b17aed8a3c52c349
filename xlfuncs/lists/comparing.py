"""Where a list can be read in several ways: reads it in each, and asks only if they give different demand or items."""

from collections.abc import Callable
from copy import deepcopy

from ..options import Options
from ..remedies import Remedy
from . import settings
from .apply.item_list import ItemList
from .control_totals import ControlTotals, control_totals
from .questions import Choice, Question

# Two readings agree if they have as many items, and neither has more than this many times the other's demand.
# A lot goes with the root of the demand, so it then moves by about a tenth, and its cost by under 1%.
_MUCH_THE_SAME = 1.25

ReadUnder = Callable[[Options], ItemList | None]


def compared(questions: list[Question], options: Options, read_under: ReadUnder) -> list[Question]:
    """The questions, in which each Choice says what its readings give, or is left out if they agree."""
    worded = (_asked(each, options, read_under) if isinstance(each, Choice) else each for each in questions)
    return [question for question in worded if question]


def _asked(choice: Choice, options: Options, read_under: ReadUnder) -> Question | None:
    lists = {reading: read_under(_with(reading, options)) for reading in choice.readings}
    totals = {reading: control_totals(items) for reading, items in lists.items() if items}
    if choice.stands_alone and _agree(list(totals.values())):
        return None
    ways = [
        f"With {reading.written(options.voice)}: {totals[reading].in_words}. {totals[reading].largest}".rstrip()
        if reading in totals
        else f"Or give {reading.written(options.voice)}."
        for reading in choice.readings
    ]
    return Question(f"{choice} Say which is right. {' '.join(ways)}", *choice.answers)


def _with(reading: Remedy, options: Options) -> Options:
    changed = deepcopy(options)
    if reading.field:
        settings.give_pair(changed, reading.setting, reading.field, reading.value)
    else:
        settings.give(changed, reading.setting, reading.value)
    return changed


def _agree(totals: list[ControlTotals]) -> bool:
    units = [each.units_a_year for each in totals]
    return len({each.items for each in totals}) <= 1 and max(units, default=0) <= _MUCH_THE_SAME * min(units, default=0)
