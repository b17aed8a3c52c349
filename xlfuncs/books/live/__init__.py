"""The live report: the plan as LAMBDA formulas over the list's inputs, with levers that move every item."""

from dataclasses import replace
from pathlib import Path

from ...arrays import indexes
from ...errors import XlfuncsError
from ...lists.apply.item_list import ItemList
from ...lists.phrasing import counted
from ...messages import Message
from ...planning.plan import Plan
from ...xlsx.page import new_book
from ...xlsx.save import save
from .. import common
from ..report import method_notes

# docs/technical/performance.md has the time that this many take to recalculate.
MOST_ITEMS = 2000

_METHOD = (
    ("Base case", "The Inputs sheet as it stands, with every lever at 0."),
    ("Demand lever", "It moves the deviation of demand, a forecast and the history's correction in proportion."),
    (
        "Reorder points",
        "A history or a forecast is not live. Four inputs carry it into the formulas, so that the base case is the "
        "plain report's: the history's correction to the normal formula, today's point, and two ratios to steady "
        "demand. After a large change to a lead time or a target, plan the list again.",
    ),
    ("Notes", "Notes, warnings and problems are those of the list as it was read. They do not follow the levers."),
)
_OF_A_BILL = (
    "Bill of materials",
    "It is not live. A component's demand includes its parents' need as the list gave it: it follows the demand lever, "
    "but not a parent's inputs or the reuse rate.",
)


def require_possible(items: ItemList) -> None:
    """Refuses a list that formulas cannot plan: one with shared limits, price breaks or too many items."""
    options = items.options
    without = f"Leave out {options.how_to_give('live')}"
    if options.shared:
        raise XlfuncsError(
            f"A live report cannot keep {options.how_to_give(options.shared[0])} live, since it ties the "
            f"items together. {without}, or that."
        )
    if items.has_breaks.any():
        raise XlfuncsError(
            f"A live report cannot keep price breaks live, and {items.names_in_words(indexes(items.has_breaks))} "
            f"have them. {without}, or the breaks."
        )
    if len(items) > MOST_ITEMS:
        raise XlfuncsError(
            f"A live report takes at most {counted(MOST_ITEMS)}, and the list has "
            f"{len(items):,}. {without}, or split it."
        )


def write_live_report(plan: Plan, source: list[Message], path: Path) -> None:
    """Writes the live report to `path`. `source` says where the list came from."""
    # Imported here, since every plain report imports this module and has no use for the worksheet functions.
    from ..functions import LIBRARY
    from ..standalone import add_lambdas
    from .rows import add_rows
    from .summary import add_summary

    book = new_book("Lot-size plan, live")
    add_summary(book, plan, source)
    add_rows(book, replace(plan, figures=plan.figures | {"note": plan.briefing.own_note_texts}))
    problems = common.add_problems(book, plan.items)
    method = [*method_notes(["annual_cost", "annual_saving", "stock_value_change"]), *_METHOD]
    common.add_assumptions(book, plan.briefing, source, [*method, _OF_A_BILL] if plan.items.bill else method)
    add_lambdas(book)
    save(book, path, [problems], LIBRARY)
