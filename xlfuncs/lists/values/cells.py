"""A column's cells as numbers, with the reason for each one that is of no use."""

import math
import unicodedata
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...cellvalues import Cell, error_in, is_blank, quote
from ...model.fields import Field, Mask, Numbers
from ..files.sheets import Percent, Unusable
from ..headers.fields import LIST_FIELDS, ListField
from ..headers.meaning import Meaning
from .parsing import PLAIN, Number, decimal_votes, parse
from .records import Cells

# Past this a float has no units left, let alone decimals.
LARGEST_FIGURE = 1e15

# A column is in percentages (17, not 0.17) if it has no more than this many small numbers for each large one.
_MOST_SMALL_TO_A_LARGE = 3
# Under "Scrap %", 0.5 is half a per cent.
_TOO_MUCH_TO_LOSE = 0.5

_DASHES = {"-", "–", "—"}
_NOTHING = _DASHES | {"n/a", "na", "none", "null", "no limit", "inf", "unlimited"}
_SERVICE_TARGETS = ("service_level", "fill_rate")
_MAY_BE_NOTHING = ("min_lot", "unit_cost")
# Other spellings of the words that some fields take in place of a number.
_SAME_WORDS = {
    "instant": [
        "instantaneous",
        "inf",
        "infinite",
        "infinity",
        "∞",
        "instantané",
        "sofort",
        "instantáneo",
        "instantâneo",
        "istantaneo",
    ],
    "never": ["inf", "infinite", "infinity", "∞", "jamais", "nie", "nunca", "mai"],
    "all units": ["all-units", "all unit", "all_units", "all"],
    "incremental": ["incremental units", "marginal"],
    "planned": ["planifiée", "prévue", "geplant", "planificado", "planejado", "pianificata"],
    "sudden": ["soudaine", "plötzlich", "repentino", "súbito", "improvvisa"],
}


@dataclass
class Figures:
    """A column's number for each row, with NaN where the cell is blank or at fault. Faults are keyed by row."""

    values: Numbers
    blank: Mask
    faults: dict[int, Unusable] = field(default_factory=dict)
    conversion: str = ""
    # Small numbers in a column that is read as percentages.
    doubtful: list[int] = field(default_factory=list)


class ColumnCells:
    """A column's cells, ready to be read as numbers.

    Most cells are numbers, or text that float reads rightly. Those are taken at once, and only the rest parsed.
    """

    def __init__(self, cells: Cells) -> None:
        self.cells = cells

    @cached_property
    def _plain(self) -> tuple[Numbers, Mask]:
        """For each different cell: its value, or NaN if it needs parsing; and whether it is text with a point."""
        cells, is_plain = self.cells.values, PLAIN.fullmatch
        if set(map(type, cells)) == {float}:
            return np.array(cells), np.zeros(len(cells), bool)
        values = np.array(
            [float(cell) if type(cell) is float or (type(cell) is str and is_plain(cell)) else np.nan for cell in cells]
        )
        return values, np.array([type(cell) is str and "." in cell for cell in cells], bool) & np.isfinite(values)

    @cached_property
    def _counts(self) -> Numbers:
        """How many rows hold each different cell."""
        return np.bincount(self.cells.codes, minlength=len(self.cells.values))

    @cached_property
    def _rest(self) -> list[tuple[Cell, int]]:
        """Each cell that is not a plain number, with how many rows hold it."""
        codes = np.flatnonzero(~np.isfinite(self._plain[0])).tolist()
        return [(self.cells.values[code], int(self._counts[code])) for code in codes]

    @cached_property
    def parsed(self) -> dict[str, Number | None]:
        """Each text that is not a plain number."""
        return {cell: parse(cell) for cell, _ in self._rest if isinstance(cell, str)}

    @property
    def currencies(self) -> set[str]:
        """The currencies that are written in the cells themselves."""
        return {number.currency for number in self.parsed.values() if number and number.currency}

    @property
    def depends_on_mark(self) -> bool:
        """Whether any cell reads differently under a decimal point and a decimal comma."""
        differ = (number and number.with_point != number.with_comma for number in self.parsed.values())
        return bool(self._plain[1].any()) or any(differ)

    @property
    def votes(self) -> Counter[str]:
        """How many rows can be read only with a decimal point, and only with a comma."""
        votes = Counter({".": int(self._counts[self._plain[1]].sum())})
        for cell, count in self._rest:
            for mark in decimal_votes([self.parsed.get(cell)]):
                votes[mark] += count
        return +votes

    def are_percentages(self) -> bool:
        """Whether at least half of the numbers, zeros aside, have a % sign or format."""
        percentages = numbers = 0
        for cell, count in self._rest:
            number = self.parsed.get(cell)
            value = (number.with_point or number.with_comma) if number else cell
            if isinstance(value, float) and (value or not number):
                numbers += count
                percentages += count if isinstance(value, Percent) else 0
        numbers += int(self._counts[np.nan_to_num(self._plain[0]) != 0].sum())
        return percentages > 0 and 2 * percentages >= numbers

    def read(self, meaning: Meaning, decimal: str | None, how_to_give: str, any_number: bool = False) -> Figures:
        """The cells as values of the meaning's field, with a fault for each that cannot be used.

        `how_to_give` tells the user how to name the decimal mark. With `any_number`, as for the parts of a sum, the
        field's range is not checked and a dash is blank.
        """
        declared = LIST_FIELDS[meaning.field]
        spec = declared.spec
        figures, marked = self._figures(declared, decimal, how_to_give, any_number)
        if declared.share:
            self._read_shares(figures, marked, meaning)
        else:
            self._refuse(figures, marked, "is a percentage", f"Give it in {spec.unit}, without the % sign or format.")
        if declared.extra:
            huge = np.isfinite(figures.values) & (np.abs(figures.values) > LARGEST_FIGURE)
            self._refuse(figures, huge, "is {value}, which is too large", "Check its units.")
        if any_number:
            return figures
        if declared.zero_is_none:
            figures.values[figures.values == 0] = np.inf
        fix = f"Give {spec.expects}{', or leave it blank' if spec.optional else ''}."
        outside = ~spec.domain.holds(figures.values) & ~np.isnan(figures.values)
        self._refuse(figures, outside, "is {value}, which is out of range", fix)
        return figures

    def _figures(
        self, declared: ListField, decimal: str | None, how_to_give: str, dash_is_blank: bool
    ) -> tuple[Figures, Mask]:
        """The cells as numbers, and a mask of those that are written as percentages."""

        def from_text(text: str) -> float | Unusable | None:
            if dash_is_blank and text.strip() in _DASHES:
                return None
            return _from_text(text, self.parsed.get(text) or parse(text), declared, decimal, how_to_give)

        (plain, has_point), spec = self._plain, declared.spec
        rest = np.flatnonzero(~np.isfinite(plain) | (has_point & (decimal != ".")) | (not spec.takes_numbers))
        cells = map(self.cells.values.__getitem__, rest.tolist())
        read = [from_text(cell) if isinstance(cell, str) else _from_cell(cell, spec) for cell in cells]
        faults = {code: value for code, value in zip(rest.tolist(), read, strict=True) if isinstance(value, Unusable)}
        values, (blank, marked) = plain.copy(), np.zeros((2, len(plain)), bool)
        values[rest] = [value if isinstance(value, float) else np.nan for value in read]
        blank[rest] = [value is None for value in read]
        marked[rest] = [isinstance(value, Percent) for value in read]
        codes = self.cells.codes
        faulty_rows = np.flatnonzero(np.isin(codes, list(faults))).tolist() if faults else []
        return Figures(values[codes], blank[codes], {row: faults[codes[row]] for row in faulty_rows}), marked[codes]

    def _read_shares(self, figures: Figures, marked: Mask, meaning: Meaning) -> None:
        """Decides whether unmarked numbers are percentages (17) or fractions (0.17), and mends `figures` in place."""
        values = figures.values
        # 1 is a likely yield or salvage, but not a likely rate.
        one_is_a_percentage = meaning.percent and meaning.field not in ("reuse_rate", "salvage", *_SERVICE_TARGETS)
        large = ~marked & (values >= 1 if one_is_a_percentage else values > 1)
        small = ~marked & ~large & (values > 0)
        # No service level is above 1, so there 95 can only be 95%.
        may_be_percentages = meaning.percent or meaning.field in _SERVICE_TARGETS
        if meaning.field == "scrap_rate" and meaning.percent and (values[~marked] >= _TOO_MUCH_TO_LOSE).any():
            values[~marked] /= 100
            figures.conversion = "percent: 2 is 2%"
        elif may_be_percentages and large.any() and _MOST_SMALL_TO_A_LARGE * large.sum() >= small.sum():
            values[~marked] /= 100
            figures.conversion, figures.doubtful = "percent: 17 is 17%", np.flatnonzero(small).tolist()
        elif meaning.percent:
            figures.conversion = "percent: 0.17 is 17%" if small.any() else ""
            self._refuse(
                figures,
                large,
                "is {value}, ambiguous among fractions such as 0.17",
                "Add a % sign, or give a fraction.",
            )
        elif meaning.field != "horizon_rate":
            self._refuse(
                figures,
                large,
                "is {value}, which is ambiguous: a percentage or a multiple",
                "Add a % sign, or give a fraction.",
            )

    def _refuse(self, figures: Figures, rows: Mask, cause: str, fix: str) -> None:
        """Gives each of these rows a fault and the value NaN, in `figures` itself. `cause` may hold {value}."""
        for index in np.flatnonzero(rows).tolist():
            cell = self.cells[index]
            figures.faults[index] = Unusable(shown(cell), cause.format(value=shown(cell)), fix)
        figures.values[rows] = np.nan


def shown(cell: Cell) -> str:
    """A cell as a message shows it, with a percentage as "5%"."""
    if isinstance(cell, Percent):
        return f"{cell * 100:.12g}%"
    return str(cell).strip() if isinstance(cell, str | Unusable) and not is_blank(cell) else quote(cell)


def _from_cell(cell: Cell, spec: Field) -> float | Unusable | None:
    if cell is None or isinstance(cell, Unusable):
        return cell
    if isinstance(cell, float) and spec.takes_numbers and math.isfinite(cell):
        return cell
    return Unusable(shown(cell), f"is {quote(cell)}", f"Give {spec.expects}.")


def _from_text(
    text: str, number: Number | None, declared: ListField, decimal: str | None, how_to_give: str
) -> float | Unusable | None:
    """The value of a text cell: a number, None if it stands for a blank, or why it cannot be used."""
    spec = declared.spec
    read = number.under(decimal) if number and spec.takes_numbers else None
    if number and read is not None and (declared.money or not number.currency):
        if math.isfinite(read):
            return read
        return Unusable(text, f"is {quote(text)}, which is too large", "Check its units.")
    word = unicodedata.normalize("NFKC", text).strip().lower()
    if _stands_for_a_blank(word, declared):
        return None
    if error := error_in(word.upper()):
        return Unusable(error, f"is the error {error}", "Fix the formula in that cell, or type the value.")
    if (value := _value_of_word(word, spec)) is not None:
        return value
    return _fault_of_text(text, number, declared, decimal, how_to_give)


def _stands_for_a_blank(word: str, declared: ListField) -> bool:
    """Whether this text is empty, or is "n/a" or the like in a field that an item can do without."""
    may_be_nothing = declared.zero_is_none or declared.extra or declared.name in _MAY_BE_NOTHING
    return not word or (word in _NOTHING and may_be_nothing)


def _value_of_word(word: str, spec: Field) -> float | None:
    """The value of a word that this field takes, such as "instant" for a production rate, or None."""
    for name, value in spec.words.items():
        if word.rstrip(".") == name or word in _SAME_WORDS.get(name, ()):
            return value
    return None


def _fault_of_text(
    text: str, number: Number | None, declared: ListField, decimal: str | None, how_to_give: str
) -> Unusable:
    """Why this text gives no value: it is no number, it is money, or its decimal mark is in doubt."""
    spec = declared.spec
    if number is None or not spec.takes_numbers:
        return Unusable(
            text,
            f"is {quote(text)}" + (", which is not a number" if spec.takes_numbers else ""),
            f"Give {spec.expects}.",
            is_words=True,
        )
    if number.currency and not declared.money:
        return Unusable(
            text, f"is {quote(text)}, which is money", f"Give {spec.name} ({spec.unit}), or rename the column."
        )
    if decimal is None:
        fix = f"Say which decimal mark the list uses, with {how_to_give}."
        why = (
            "the list mixes decimal points and commas"
            if None in (number.with_point, number.with_comma)
            else "its mark may be decimal or for thousands"
        )
        return Unusable(text, f"is {quote(text)}, which is ambiguous: {why}", fix)
    mark = "point" if decimal == "." else "comma"
    return Unusable(text, f"is {quote(text)}, but the list uses a decimal {mark}", "Write it like the other numbers.")
