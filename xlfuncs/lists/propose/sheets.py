"""Which sheets hold the list, which are joined to it, and which hold settings."""

from typing import NamedTuple

from ...cellvalues import quote
from ...options import Given, Options
from ...remedies import Remedy, Voice
from ..files.sheets import HEAD_ROWS, Book, ListError, Row, Sheet, column_letters, faults_in, text_of
from ..headers.fields import DATE, ITEM, LIST_FIELDS, REQUIRED, target_of
from ..headers.nested import plain_headers
from ..headers.periods import period_cell
from ..questions import Question
from ..values.parsing import holds_number
from . import labels
from .header_search import BY_PERIOD, PRICE_BREAKS, PURCHASES, Headers, find_headers, first_line_of_text
from .left_over import names_a_left_over_field

_MOST_SHOWN = 8


class HeadedSheet(NamedTuple):
    """A sheet, with its book and the line that reads best as its headers."""

    book: Book
    sheet: Sheet
    headers: Headers
    # Whether the user named it, or its file, as a thing to join.
    asked_for: bool = False

    @property
    def header_texts(self) -> list[str]:
        """The headers, if they are in a row."""
        rows = (row for row in self.sheet.head if row.number == self.headers.number and not self.headers.across)
        return plain_headers([text_of(cell) for row in rows for cell in row.cells])

    @property
    def is_purchases(self) -> bool:
        """Whether its headers are those of purchase orders."""
        return PURCHASES in self.headers.fields

    @property
    def gives(self) -> set[str]:
        """The inputs that its headers name. A demand beside a date counts as demand by period."""
        if self.is_purchases:
            return {PURCHASES}
        named = {target_of(name) for name in self.headers.fields if name in (*LIST_FIELDS, BY_PERIOD, PRICE_BREAKS)}
        is_dated = DATE in self.headers.fields and "demand_rate" in named
        return named - {"demand_rate"} | {BY_PERIOD} if is_dated else named

    @property
    def is_settings(self) -> bool:
        """Whether it holds names with one value each, or no table at all."""
        headers = self.headers
        is_list = (
            headers.has_demand
            or self.is_purchases
            or (ITEM in headers.fields and (not headers.across or headers.lines > 1))
        )
        return (
            not is_list
            and len(self.sheet.head) < HEAD_ROWS
            and (headers.lines <= 1 or not headers.fields or headers.across)
        )


class SheetChoice(NamedTuple):
    """What each sheet of the files is used for."""

    # The list first.
    tables: list[HeadedSheet]
    # Whether the list needs nothing from another sheet.
    is_self_sufficient: bool
    # The labelled values on sheets that hold no table.
    nearby_values: list[Given]
    # The names of the sheets that give nothing.
    unread: list[str]
    # Sheets of items that are not among `tables`, but have a field such as the safety stock.
    policy_sheets: list[HeadedSheet]


def choose(books: list[Book], options: Options, flags: Options) -> SheetChoice:
    """What each sheet is used for. The first book holds the list, and each later one a table to join to it.

    `flags` are the settings from outside the workbook. Only they count towards a sheet being self-sufficient.
    """
    _refuse_unknown_sheets(books, options)
    tables: list[HeadedSheet] = []
    policy_sheets: list[HeadedSheet] = []
    unused: list[HeadedSheet] = []
    nearby_values: list[Given] = []
    for book in books:
        sheets = _headed_sheets(book, options)
        named = _named_in_order(sheets, options)
        if tables:
            with faults_in(book.name):
                taken = named or [_joinable(sheets, options)._replace(asked_for=True)]
        else:
            may_be_bare = len(books) > 1 or len(named) > 1
            taken = [_the_list(named[:1] or sheets, options, flags, may_be_bare), *named[1:]]
        others = _without(sheets, taken)
        visible = [other for other in others if not other.sheet.hidden]
        # If the sheets that the user named give all that a lot needs, no other is joined to them.
        if not (named and _covers([*tables, *taken], options)):
            needs_nothing = not tables and _is_self_sufficient(taken[0], flags)
            taken += _worth_joining(visible, [*tables, *taken], options, needs_nothing)
        tables += taken
        if not named:
            policy_sheets += filter(_holds_policy, _without(visible, taken))
        for other in others:
            nearby_values += _settings_on(other)
        unused += _without(others, taken)
    return SheetChoice(tables, _is_self_sufficient(tables[0], flags), nearby_values, _unread(unused), policy_sheets)


def _headed_sheets(book: Book, options: Options) -> list[HeadedSheet]:
    wanted = _wanted_names(options)
    return [
        HeadedSheet(book, sheet, find_headers(sheet, options), _folded_name(sheet) in wanted) for sheet in book.sheets
    ]


def _wanted_names(options: Options) -> list[str]:
    return [name.strip().casefold() for name in options.sheet]


def _named_in_order(sheets: list[HeadedSheet], options: Options) -> list[HeadedSheet]:
    """The sheets that --sheet names, in the order in which it names them."""
    wanted = _wanted_names(options)
    named = [headed for headed in sheets if headed.asked_for]
    return sorted(named, key=lambda headed: wanted.index(_folded_name(headed.sheet)))


def _unread(unused: list[HeadedSheet]) -> list[str]:
    """The names of the sheets that give neither a table nor a setting."""
    return [headed.sheet.name for headed in unused if not _settings_on(headed)]


def _refuse_unknown_sheets(books: list[Book], options: Options) -> None:
    sheets = [sheet for book in books for sheet in book.sheets]
    for name in options.sheet:
        if name.strip().casefold() not in map(_folded_name, sheets):
            raise Question(
                f"There is no sheet {quote(name)}. Choose from: {_names(sheets)}.", Remedy("sheet", "", "NAME")
            )


def _without(sheets: list[HeadedSheet], taken: list[HeadedSheet]) -> list[HeadedSheet]:
    return [candidate for candidate in sheets if all(candidate.sheet is not one.sheet for one in taken)]


def _settings_on(headed: HeadedSheet) -> list[Given]:
    """The labelled values of a visible sheet that holds no list."""
    if headed.sheet.hidden or not headed.is_settings:
        return []
    givens = labels.on_their_own(headed.sheet.head)
    return [given._replace(place=f"{headed.sheet.name}!{given.place}") for given in givens]


def _holds_policy(headed: HeadedSheet) -> bool:
    """Whether the sheet lists items with a field such as the safety stock, and no demand."""
    headers = headed.headers
    if headers.across or ITEM not in headers.fields or headers.has_demand or not headers.lines:
        return False
    return any(map(names_a_left_over_field, headed.header_texts))


def _folded_name(sheet: Sheet) -> str:
    return sheet.name.strip().casefold()


def _names(sheets: list[Sheet]) -> str:
    return ", ".join(quote(sheet.name) for sheet in sheets)


def _needs_met(fields: set[str], options: Options) -> bool:
    """Whether these fields and the settings give all that a lot needs. A holding rate needs a unit cost too."""
    given = fields | options.set.keys()
    targets = set(map(target_of, given))
    by_rate = "holding_rate" in given and "holding_cost" not in given
    return targets.issuperset(REQUIRED) and ("unit_cost" in targets or not by_rate)


def _is_self_sufficient(headed: HeadedSheet, flags: Options) -> bool:
    return bool(headed.headers.lines) and _needs_met(headed.headers.fields, flags)


def _covers(tables: list[HeadedSheet], options: Options) -> bool:
    """Whether these tables together give all that a lot needs."""
    tables = [table for table in tables if not table.is_purchases]
    fields = {"demand_rate" if name == BY_PERIOD else name for table in tables for name in table.headers.fields}
    return _needs_met(fields, options)


def _the_list(sheets: list[HeadedSheet], options: Options, flags: Options, may_be_bare: bool) -> HeadedSheet:
    """The sheet that the others are joined to. With `may_be_bare`, it may hold item codes and nothing else."""
    if options.header_row is not None:
        best = max(sheets, key=lambda headed: (not headed.sheet.hidden, headed.headers.score, bool(headed.sheet.head)))
        return best._replace(headers=find_headers(best.sheet, options, int(options.header_row)))
    if options.periods or options.count_rows:
        sheets = [_by_its_first_words(headed) for headed in sheets]
    useful = [headed for headed in sheets if headed.gives or (may_be_bare and ITEM in headed.headers.fields)]
    useful = useful or [headed for headed in sheets if ITEM in headed.headers.fields and headed.headers.lines]
    if not useful:
        return _with_unknown_headers(sheets, options, is_first=True)
    best_merit = max(_merit(sheet, flags) for sheet in useful)
    rivals = [sheet for sheet in useful if _merit(sheet, flags) == best_merit]
    if best_merit.is_complete_list and len(rivals) > 1:
        raise _several(rivals, "hold a list", options)
    return _leading(rivals)


def _by_its_first_words(headed: HeadedSheet) -> HeadedSheet:
    """The sheet under its first row of words, unless a row names its items. Its dates could pass for headers."""
    first = first_line_of_text(headed.sheet)
    return headed if ITEM in headed.headers.fields or not first.lines else headed._replace(headers=first)


class _Merit(NamedTuple):
    """What makes a sheet the list, the weightiest first."""

    is_complete_list: bool
    has_figures: bool
    is_visible: bool


def _merit(headed: HeadedSheet, flags: Options) -> _Merit:
    is_complete_list = _is_self_sufficient(headed, flags) and BY_PERIOD not in headed.gives
    return _Merit(is_complete_list, bool(headed.headers.lines), not headed.sheet.hidden)


def _leading(rivals: list[HeadedSheet]) -> HeadedSheet:
    """The list among sheets of equal merit. An item master leads, since it has every item and a history may not."""
    with_items = [sheet for sheet in rivals if ITEM in sheet.headers.fields and not sheet.is_settings]
    if with_items:
        masters = [sheet for sheet in with_items if sheet.gives.isdisjoint((BY_PERIOD, PURCHASES))]
        # A bare price list comes after the other masters.
        masters.sort(key=lambda sheet: PRICE_BREAKS in sheet.gives and not sheet.headers.has_demand)
        return (masters or sorted(with_items, key=lambda sheet: sheet.is_purchases))[0]
    with_demand = [sheet for sheet in rivals if sheet.headers.has_demand]
    return max(with_demand or rivals, key=lambda sheet: sheet.headers.score)


def _with_unknown_headers(sheets: list[HeadedSheet], options: Options, is_first: bool) -> HeadedSheet:
    """The first table in words that are not known, so that its columns can be shown and named."""
    tables = (headed._replace(headers=first_line_of_text(headed.sheet)) for headed in sheets if not headed.sheet.hidden)
    if table := next((headed for headed in tables if headed.headers.lines), None):
        return table
    raise _no_table(sheets, options, is_first)


def _joinable(sheets: list[HeadedSheet], options: Options) -> HeadedSheet:
    """The sheet of a further file that is best to join: a visible one with item codes, figures and inputs."""
    useful = [
        headed
        for headed in sheets
        if headed.is_purchases or (ITEM in headed.headers.fields and (len(sheets) == 1 or not headed.is_settings))
    ]
    if not useful:
        return _with_unknown_headers(sheets, options, is_first=False)
    return max(useful, key=lambda headed: (not headed.sheet.hidden, bool(headed.headers.lines), bool(headed.gives)))


def _worth_joining(
    candidates: list[HeadedSheet], taken: list[HeadedSheet], options: Options, is_self_sufficient: bool
) -> list[HeadedSheet]:
    """The candidates with item codes and something that the sheets before them lack.

    Raises a Question if one gives demand that its book gives already, unless it is clear which is meant.
    """
    joined: list[HeadedSheet] = []
    for candidate in filter(_has_items, candidates):
        earlier = [*taken, *joined]
        if rivals := _with_same_demand(earlier, candidate):
            is_chosen = any(rival.asked_for and rival.sheet.name in options.sheet for rival in rivals)
            if not is_self_sufficient and not is_chosen:
                raise _several([*rivals, candidate], "hold demand", options)
            continue
        new_inputs = candidate.gives.difference(*(headed.gives for headed in earlier))
        if new_inputs or not candidate.gives.isdisjoint((PRICE_BREAKS, PURCHASES)):
            joined.append(candidate)
    return joined


def _has_items(headed: HeadedSheet) -> bool:
    if headed.is_purchases:
        return True
    return ITEM in headed.headers.fields and bool(headed.headers.lines) and not headed.is_settings


def _with_same_demand(sheets: list[HeadedSheet], candidate: HeadedSheet) -> list[HeadedSheet]:
    """Those of the candidate's own book that give demand as it does: in one column, or by period."""
    demand = candidate.gives & {"demand_rate", BY_PERIOD}
    return [headed for headed in sheets if headed.gives & demand and headed.book is candidate.book]


def _several(rivals: list[HeadedSheet], what: str, options: Options) -> Question:
    return Question(
        f"Several sheets {what}: {_names([rival.sheet for rival in rivals])}. "
        f"Choose one with {options.how_to_give('sheet', 'NAME')}.",
        Remedy("sheet", "", "NAME"),
    )


def _no_table(sheets: list[HeadedSheet], options: Options, is_first: bool) -> ListError:
    if not any(headed.sheet.head for headed in sheets):
        if options.voice is not Voice.SHEET:
            return ListError("It is empty. Start from: xlfuncs template items -o items.xlsx")
        return ListError("It is empty. Type or paste a list, or click Item list for one to start from.")
    first_rows = next(headed.sheet.head for headed in sheets if headed.sheet.head)[:2]
    figures_at = [list(map(holds_number, row.cells)) for row in first_rows]
    if len(first_rows) > 1 and figures_at[0] == figures_at[1] and any(figures_at[0]):
        return _no_headers(first_rows[0], options) if is_first else ListError("It has no headers. Add a row of them.")
    return ListError(
        "No header names a set-up cost, a demand or a holding cost. Add headers such as setup_cost, demand_rate and "
        f"holding_cost, or name yours with {options.how_to_choose('demand_rate')} and, if it is still not found, "
        f"their row with {options.how_to_give('header_row', 'N')}."
    )


def _no_headers(first: Row, options: Options) -> Question:
    """The question for a table whose first row is like its second."""
    cells = ", ".join(
        f"{column_letters(at)} {quote(text_of(cell))}" for at, cell in enumerate(first.cells[:_MOST_SHOWN])
    )
    is_dated = any(not holds_number(cell) and period_cell(text_of(cell), "") for cell in first.cells)
    roles = [ITEM, *([DATE] if is_dated else []), "demand_rate"]
    return Question(
        f"No header names a demand, and the first row looks like data: {cells}. If there are no headers, give "
        f"{options.how_to_give('header_row', '0')}, and name each column by its letter, as in "
        f"{options.how_to_choose(ITEM, 'A')}.",
        Remedy("header_row", value="0"),
        *(Remedy("column", role, "LETTER") for role in roles),
    )
