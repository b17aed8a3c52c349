"""What is said of a saving so large that the current lot is probably misread."""

from collections.abc import Iterator

from ..arrays import indexes
from ..lists.apply.item_list import ItemList
from ..messages import Message, warning
from ..remedies import Remedy
from .plan import has_doubtful_saving
from .plan_columns import Figures
from .words.wording import amount


def of_doubtful_savings(items: ItemList, figures: Figures) -> Iterator[Message]:
    """A warning for each such item of a plan."""
    for index in indexes(has_doubtful_saving(figures)):
        saving, cost = (amount(figures[name][index], items) for name in ("annual_saving", "annual_cost"))
        yield misread_current_lot(items, index, f"{saving} a year, against a whole planned cost of {cost}")


def misread_current_lot(items: ItemList, index: int, saving_against_cost: str) -> Message:
    """The warning for one item, with what to do: set the column aside, or check the setting."""
    text = (
        "The current lot looks misread, so its saving is left out of the totals: a current lot of "
        f"{items.values['current_lot'][index]:,.10g} gives a saving of {saving_against_cost}."
    )
    if origin := items.origins.get("current_lot"):
        remedy = Remedy("column", "current_lot", "", when=f"If {origin.header_label} is not the lot made today")
        return warning("current_lot_misread", text, [index], remedy)
    return warning("current_lot_misread", f"{text} Check the value given for current_lot.", [index])
