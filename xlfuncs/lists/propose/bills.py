"""Tables that say what goes into what. They hold no demand."""

from ..files.sheets import Book, Sheet, text_of


def take_bills(books: list[Book]) -> tuple[list[Book], list[Sheet]]:
    """The books without their bills of materials, and those sheets."""
    bills = [sheet for book in books for sheet in book.sheets if _is_a_bill(sheet)]
    if not bills:
        return books, []
    trimmed = [book._replace(sheets=[sheet for sheet in book.sheets if not _is_a_bill(sheet)]) for book in books]
    return [book for book in trimmed if book.sheets], bills


def _is_a_bill(sheet: Sheet) -> bool:
    return bool(sheet.head) and list(map(text_of, sheet.head[0].cells)) == ["Parent", "Component", "Quantity"]
