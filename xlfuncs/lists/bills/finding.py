"""Which sheets are bills of materials. They hold no demand, and are taken out before the list is proposed."""

from dataclasses import replace
from pathlib import PurePath

from ...options import Options
from ...remedies import Remedy
from ..files.sheets import Book, ListError, Row, Sheet, TooLarge, faults_in, text_of
from ..headers import bill_words as words
from ..headers.bill_words import BILL_ROLES, Role
from ..headers.bills import role_of
from ..headers.fields import DATE, LIST_FIELDS
from ..headers.meaning import meaning_of
from ..headers.periods import date_header, period_and_words
from ..headers.words import words_of
from ..propose.bill_table import BillTable
from ..propose.header_search import find_headers
from ..propose.table import Table
from ..questions import Question
from ..values.parsing import holds_number
from ..values.records import Records
from .columns import QUANTITIES, Layout, Sample, layout_of
from .pointing import chosen_columns

MOST_BILL_ROWS = 1_000_000
_ROWS_SEARCHED, _MOST_COLUMNS = 20, 300
# Fewer columns than this that are headed as periods may be so by chance.
_FEWEST_PERIODS = 3
_CHOOSING = (Role.VERSION, Role.NUMBER, Role.REFERENCE, Role.SITE, Role.PRIORITY)


def bills_in(books: list[Book], options: Options) -> list[BillTable]:
    """The tables that are bills, or may be. A hidden sheet counts only if it is named."""
    if options.column.get(Role.COMPONENT.value) == [""]:
        return []
    named = {name.strip().casefold() for name in options.sheet}
    sheets = [(book, sheet) for book in books for sheet in book.sheets if sheet.head]
    sheets = [(book, sheet) for book, sheet in sheets if not sheet.hidden or sheet.name.strip().casefold() in named]
    found = []
    for book, sheet in sheets:
        others = [other for _, other in sheets if other is not sheet]
        if bill := _bill_in(book, sheet, others, options):
            found.append(bill)
    if any(Role.PARENT not in bill.columns and Role.NUMBER in bill.columns for bill in found):
        rest = [(book, sheet) for book, sheet in sheets if all(sheet is not bill.table.sheet for bill in found)]
        found += filter(None, (_heads_in(book, sheet) for book, sheet in rest if len(rest) > 1))
    _require_chosen_columns(found, options)
    return found


def without_bills(books: list[Book], options: Options, bills: list[BillTable]) -> tuple[list[Book], Options]:
    """The books without these tables, and the options without the settings that are for them alone."""
    if not bills and not BILL_ROLES.keys() & options.column.keys():
        return books, options
    taken = [bill.table.sheet for bill in bills]
    books = [book._replace(sheets=[s for s in book.sheets if all(s is not each for each in taken)]) for book in books]
    books = [book for book in books if any(sheet.head for sheet in book.sheets)]
    if not books:
        raise ListError(
            "It is a bill of materials, which says what goes into each item but not how much is sold. Give the list "
            f"of items and their demand with it. If it is no bill, give {options.how_to_choose('component', '')}."
        )
    sheets = [sheet for book in books for sheet in book.sheets]
    gone = {sheet.name.strip().casefold() for sheet in taken} - {sheet.name.strip().casefold() for sheet in sheets}
    ours = {bill.table.headers[bill.columns[role]].casefold() for bill in bills for role in choosing_roles(bill)}
    ours -= {text_of(cell).casefold() for sheet in sheets for row in sheet.head[:_ROWS_SEARCHED] for cell in row.cells}
    return books, replace(
        options,
        sheet=[name for name in options.sheet if name.strip().casefold() not in gone],
        column={name: headers for name, headers in options.column.items() if name not in BILL_ROLES},
        only=[pair for pair in options.only if pair.partition("=")[0].casefold() not in ours],
    )


def choosing_roles(bill: BillTable) -> list[Role]:
    """The columns that tell one parent's bills apart."""
    return [role for role in _CHOOSING if role in bill.columns]


def _bill_in(book: Book, sheet: Sheet, others: list[Sheet], options: Options) -> BillTable | None:
    names = [sheet.name, *([PurePath(book.name).stem] if len(book.sheets) == 1 else [])]
    for index, row in enumerate(sheet.head[:_ROWS_SEARCHED]):
        sample = Sample(list(map(text_of, row.cells[:_MOST_COLUMNS])), sheet.head[index + 1 :])
        # A title's line of labels and values is no row of headers.
        if sum(map(bool, sample.headers)) < 2 or 2 * sum(map(holds_number, row.cells)) >= sum(
            map(bool, sample.headers)
        ):
            continue
        captions = [*(text_of(cell) for above in sheet.head[:index] for cell in above.cells), *names]
        chosen = chosen_columns(sample.headers, options, [book.name, sheet.name])
        layout = layout_of(sample, chosen, options, is_called_a_bill(captions))
        if layout and sample.rows:
            if _is_a_list(sample, layout, others, options):
                return None
            return BillTable(_table(book, sheet, row), layout.columns, captions, layout.is_sure)
    return None


def is_called_a_bill(captions: list[str]) -> bool:
    """Whether a title, or a sheet's or a file's name, has a word for a bill."""
    said = [set(words_of(caption[:200])) for caption in captions]
    return any(phrase <= each for each in said for phrase in words.CAPTIONS)


def _is_a_list(sample: Sample, layout: Layout, others: list[Sheet], options: Options) -> bool:
    """Whether the table is a master or a ledger after all, as its other columns show."""
    columns = layout.columns
    free = {at: header for at, header in enumerate(sample.headers) if header and at not in columns.values()}
    fields = {meaning.field for header in free.values() if not role_of(header) and (meaning := meaning_of(header))}
    chosen = {header.casefold() for header in options.column.get("demand_rate", [])}
    if chosen & {header.casefold() for header in sample.headers if header} and not others:
        return True
    if not columns.keys() & set(QUANTITIES):
        return not others or bool(fields & LIST_FIELDS.keys()) or any(map(date_header, free.values()))
    dates_at = [at for at, header in free.items() if date_header(header)]
    has_periods = sum(bool(period_and_words(header)[0]) for header in free.values()) >= _FEWEST_PERIODS
    is_a_master = has_periods or bool(fields & {"demand_rate", "setup_cost", "holding_cost", "holding_rate"})
    if not layout.is_sure:
        return is_a_master or bool(dates_at) or DATE in options.column or not others
    if is_a_master:
        return Role.QUANTITY_PER not in columns or not any(find_headers(other, options).has_demand for other in others)
    # "Usage" or "Consumption" is a demand, unless another table gives that.
    if Role.QUANTITY in columns and meaning_of(sample.headers[columns[Role.QUANTITY]]) and not dates_at:
        return not any(find_headers(other, options).has_demand for other in others)
    if Role.QUANTITY_PER in columns or not dates_at:
        return False
    # In a ledger of what each run took, a component comes again on other dates.
    keys = [sample.texts(columns[role]) for role in (Role.PARENT, Role.COMPONENT, Role.VERSION) if role in columns]
    dated = set(zip(*keys, sample.texts(dates_at[0]), strict=True))
    return not others or len(dated) > len(set(zip(*keys, strict=True)))


def _heads_in(book: Book, sheet: Sheet) -> BillTable | None:
    """A table with a row for each bill's number, and its item or its base quantity but nothing for a plan."""
    headers = list(map(text_of, sheet.head[0].cells[:_MOST_COLUMNS]))
    columns = {role: at for at, header in reversed(list(enumerate(headers))) if (role := role_of(header))}
    meanings = [meaning_of(header) for header in headers if role_of(header) is not Role.BASE]
    if Role.NUMBER not in columns or any(each and each.field in LIST_FIELDS for each in meanings):
        return None
    roles = (Role.NUMBER, Role.ITEM, Role.BASE, Role.BASE_UNIT, Role.PRIORITY)
    kept = {role: columns[role] for role in roles if role in columns}
    # A master of codes and descriptions is still wanted as one.
    if not kept.keys() & {Role.ITEM, Role.BASE} or (Role.DESCRIPTION in columns and Role.BASE not in kept):
        return None
    return BillTable(_table(book, sheet, sheet.head[0]), kept, [])


def _table(book: Book, sheet: Sheet, header_row: Row) -> Table:
    name = book.name if len(book.sheets) == 1 else sheet.name
    headers = list(map(text_of, header_row.cells))
    with faults_in(name):
        records = Records.of((row for row in sheet.rows() if row.number > header_row.number), len(headers))
        if len(records) > MOST_BILL_ROWS:
            raise TooLarge(MOST_BILL_ROWS, "rows of a bill of materials")
    above = [row for row in sheet.head if row.number < header_row.number]
    return Table(sheet, False, headers, header_row, records, above, [], name)


def _require_chosen_columns(bills: list[BillTable], options: Options) -> None:
    for name in BILL_ROLES:
        if any(options.column.get(name, [])) and not any(Role(name) in bill.columns for bill in bills):
            choose = options.how_to_choose
            raise Question(
                f"No bill of materials is found with {choose(name, options.column[name][0])}. Check that header, and "
                f"name the bill's others with {choose('parent')}, {choose('component')} and {choose('quantity_per')}.",
                *(Remedy("column", role, "HEADER") for role in ("parent", "component", "quantity_per")),
            )
