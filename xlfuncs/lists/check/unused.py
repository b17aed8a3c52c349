"""One warning on the unused columns that look as if they could change what is ordered."""

import re
from collections.abc import Iterator, Mapping

import numpy as np

from ...arrays import Bools
from ...messages import warning
from ...remedies import Remedy
from ..apply.conversion import Converted
from ..headers import row_kinds, states
from ..headers.fields import IGNORED, is_core, target_of
from ..headers.meaning import fields_resembled
from ..headers.purchases import OPEN_QUANTITIES
from ..headers.words import folded, words_of
from ..phrasing import how_many_to_show, listed
from ..propose.by_period import holds_days
from ..propose.proposal import Kind, Proposal, TableProposal
from ..propose.row_choice import has_few_values
from ..propose.states import unknown_states
from ..questions import Doubt

_MOST_NAMED = 4
# A column sets some rows apart if it has at most this many values, and one of them in at least this share of its rows.
_MOST_VALUES, _USUAL_SHARE = 4, 0.6
# Words of the headers that are close to ours, or that restrict an item, its stock or an order.
_CLOSE_TO_OURS = re.compile(
    r"lead|transit|custom(s|s_)\b|inspect|handling (time|day)|(processing|safety|buffer|shipping|transport) (time|day)|"
    r"consign|damag|reject|defect|unusable|quarant|block|\bhold\b|\bheld\b|\block|\bstop|restrict|sperr|bloq|"
    r"back.?order|reserv|allocat|commit|incoming|inbound|outstanding|on order|ordered|\bopen\b|receiv|expir|"
    r"supers|replac|obsolet|discontin|end.of.life|phase|to.order|drop.?ship|non.?stock|owner(ship)?$|owned"
)
_OF_A_LOSS = re.compile(r"scrap|\bloss|waste|wastage|shrink|spoil")
# These sort or describe the rows, or record the past, and restrict nothing.
_HARMLESS = re.compile(
    r"categor|group|grupp|grupo|class|famil|\babc|xyz|brand|marke|marca|colou?r|size|buyer|planner|dispon|currenc|"
    r"\btax|\bvat\b|hazard|origin|manufactur|\bunit|uom|descr|name|note|comment|remark|\btype|\bkind|method|"
    r"^(has|include|maintain|allow (sale|neg|alt))|exist|\bbom\b|tracking|adjusted|required|^reserve$|warning|asset|"
    r"polic|procedure|system|terms|priorit|creat|modif|updat|chang|\blast\b|count|\bas of\b|snapshot|export|\bytd\b|"
    r"(receipt|received|production|mfg|manufacturing|order|stock|posting) date|date received|^date$|\bby$|\b(no|id)\.?$"
)


def columns_that_may_matter(converted: Converted, proposal: Proposal) -> Iterator[Doubt]:
    """Yields the warning, if there is such a column."""
    found = [
        (table, position, values)
        for table in proposal.tables
        if table.kind in (Kind.MASTER, Kind.PERIODS_ACROSS)
        for position, values in _doubtful_columns(table, converted.items.given)
    ]
    if not found:
        return
    shown = found[: how_many_to_show(len(found), _MOST_NAMED)]
    named = [_named(*each) for each in shown] + ([f"{len(found) - len(shown)} more"] if len(found) > len(shown) else [])
    table, position, _ = found[0]
    yield warning(
        "column_may_matter",
        f"Not used, but may change what to order: {'; '.join(named)}. Name its field with "
        f"{proposal.options.how_to_choose('FIELD')}, or leave rows out with "
        f"{proposal.options.how_to_select('except', 'HEADER')}.",
        remedy=Remedy("column", IGNORED, table.table.way_to_name(position), when="If it does not matter"),
    )


def _named(table: TableProposal, position: int, values: list[str]) -> str:
    label = table.table.header_label(position)
    may_be_quoted = values and row_kinds.may_be_quoted(table.table.plain_headers[position], values)
    return f"{listed(values, most=3)} under {label}" if may_be_quoted else label


def _doubtful_columns(table: TableProposal, given: Mapping[str, Bools]) -> Iterator[tuple[int, list[str]]]:
    """The position of each, with the values that are not understood if it is a column of states."""
    gives_orders = bool(given["on_hand"].any() or given["lead_time"].any())
    for position in table.unknown_positions:
        header = folded(table.table.plain_headers[position]).replace("_", " ")
        # A header that resembles a field of the lot has a warning of its own, which says how to use it.
        is_said = any(
            (is_core(name) or name == "safety_stock") and not given[target_of(name)].any()
            for name in fields_resembled(header)
        )
        if is_said or position in table.rows.asked_at or row_kinds.names_money(header) or _is_empty(table, position):
            continue
        may_restrict = gives_orders and (
            _may_restrict(table, position, header) or _is_part_of_an_order(table, position)
        )
        if _OF_A_LOSS.search(header) or may_restrict:
            yield position, []
    if gives_orders:
        yield from ((position, values) for position, values in unknown_states(table).items() if values)


def _is_empty(table: TableProposal, position: int) -> bool:
    cells = table.table.sample[position]
    return bool((cells.blank | (cells.numbers == 0)).all())


def _is_part_of_an_order(table: TableProposal, position: int) -> bool:
    """Whether, beside the quantities that were ordered, this may be what has come, is left, or was cancelled."""
    column, headers = table.column("on_order"), table.table.plain_headers
    if not table.is_purchases or column is None or headers[column.position] in OPEN_QUANTITIES:
        return False
    if not table.table.holds_numbers(position):
        return False
    own, ordered = (np.nan_to_num(table.cells(each).numbers) for each in (position, column.position))
    # In any language, such a column is 0 for some orders, and the whole quantity for others.
    has_both_ends = (own == 0).any() and (own == ordered).any()
    is_named_so = "quantity" in words_of(headers[position]) and not re.search(r"invoic|bill", folded(headers[position]))
    return bool((has_both_ends or is_named_so) and (own <= ordered).all() and (own < ordered).any())


def _may_restrict(table: TableProposal, position: int, header: str) -> bool:
    cells = table.cells(position)
    values = cells.labels.values if has_few_values(cells) else None
    if _HARMLESS.search(header) or row_kinds.names_a_place(header) or header in states.BATCHES:
        return False
    if values is not None and states.are_ticks(values) and len(values) == 1:
        return False
    if _CLOSE_TO_OURS.search(header):
        return True
    if holds_days(table.table, position):
        return table.column("on_hand") is not None
    return values is not None and _sets_rows_apart(table, position, values)


def _sets_rows_apart(table: TableProposal, position: int, values: list[str]) -> bool:
    """Whether a column of words or ticks has one usual value, and a few others."""
    if not 1 < len(values) <= _MOST_VALUES or not (table.table.holds_text(position) or states.are_ticks(values)):
        return False
    counts = np.bincount(table.cells(position).labels.codes)
    return bool(counts.max() >= _USUAL_SHARE * counts.sum())
