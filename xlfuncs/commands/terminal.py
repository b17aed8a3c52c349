"""What every command prints after its answer: how the list was read, what to check and, if asked, the rest."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from ..cellvalues import printable, shorten
from ..lists.apply.item_list import ItemList
from ..lists.briefing import Briefing
from ..lists.phrasing import counted, how_many_to_show
from ..messages import Message, Rank

WIDTH = 120
ITEMS_SHOWN = 4
_LINES_SHOWN, _WARNINGS_SHOWN = 8, 5
_WIDEST_NAME = 32
# A space is outside quotes if an even number of them follow it.
_BETWEEN_CLAUSES = re.compile(r'(?:(?<=;) |(?<=\.) (?=[A-Z]))(?=(?:[^"]*"[^"]*")*[^"]*$)')


class Outcome(NamedTuple):
    """What a command has to say, and whether any item could not be planned."""

    lines: list[str]
    has_problems: bool


def outcome(answer: list[str], briefing: Briefing, written: Sequence[Path]) -> Outcome:
    """The command's own answer, followed by what every command says."""
    items = briefing.items
    lines = [f"Warning: {warning.text}" for warning in briefing.warnings if warning.leads]
    lines += [*answer, *in_lines(briefing.sentences(Rank.READING)), *_problems(items), *_warnings(briefing)]
    if items.options.verbose:
        lines += [*briefing.sentences(Rank.ROUTINE), *_assumptions(briefing), *_notes(briefing)]
    lines += [f"Wrote {path}" for path in written if str(path) != "-"]
    return Outcome([printable(line) for line in lines], bool(items.problems))


def in_lines(sentences: Iterable[str]) -> list[str]:
    """Short sentences side by side, and a long one broken between its clauses. No flag or quotation is broken."""
    lines: list[str] = []
    for sentence in sentences:
        clauses = [sentence] if len(sentence) <= WIDTH else _BETWEEN_CLAUSES.split(sentence)
        for number, clause in enumerate(clauses):
            may_follow = lines and (number > 0 or len(clauses) == 1)
            if may_follow and len(lines[-1]) + 1 + len(clause) <= WIDTH:
                lines[-1] += f" {clause}"
            else:
                lines.append(f"  {clause}" if number else clause)
    return lines


def table(titles: Sequence[str], rows: Iterable[Sequence[str]], count: int) -> list[str]:
    """The first few of `count` items' rows under their titles."""
    shown = list(islice(rows, how_many_to_show(count, ITEMS_SHOWN)))
    if not shown:
        return []
    lines = aligned([titles, *([shorten(" ".join(name.split()), _WIDEST_NAME), *figures] for name, *figures in shown)])
    if count > len(shown):
        lines.append(f"  and {count - len(shown):,} more")
    return lines


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """Rows of cells as lines, with the first column to the left and the figures to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for name, *figures in rows:
        cells = [figure.rjust(width) for figure, width in zip(figures, widths[1:], strict=True)]
        lines.append("  " + "  ".join([name.ljust(widths[0]), *cells]))
    return lines


def units(amount: float) -> str:
    """A figure for a table: whole from 100 up, and to three digits below that."""
    if math.isnan(amount):
        return ""
    return f"{amount:,.0f}" if amount >= 100 else f"{amount:.3g}"


def _warnings(briefing: Briefing) -> list[str]:
    lines = [f"Warning: {warning.text}" for warning in briefing.warnings if not warning.leads]
    shown = len(lines) if briefing.items.options.verbose else how_many_to_show(len(lines), _WARNINGS_SHOWN)
    if shown == len(lines):
        return lines
    return [*lines[:shown], f"{len(lines) - shown:,} more warnings have less at stake. --verbose prints them."]


def _problems(items: ItemList) -> list[str]:
    if not items.problems:
        return []
    heading = f"Not planned, and left out of the totals: {counted(items.count_with_problems)}"
    return [heading, *_first_few(_each_problem(items), len(items.problems))]


def _each_problem(items: ItemList) -> Iterator[str]:
    for problem in items.problems:
        place = f"{problem.sheet}!{problem.cell}" if len(items.sources) > 1 or items.bill else problem.cell
        yield f"  {place} ({items.names[problem.item][:40]}): {problem.cause} {problem.fix}"


def _assumptions(briefing: Briefing) -> Iterator[str]:
    topics: dict[str, list[Message]] = {}
    for assumption in briefing.of_rank(Rank.ASSUMPTION):
        topics.setdefault(assumption.kind, []).append(assumption)
    yield "; ".join(f"{each.subject}: {each.text}" for each in topics.pop("Source"))
    for each in topics.pop("Column", []):
        yield f"  {each.subject:<16} from {each.text}"
    for topic, entries in topics.items():
        listed = [f"{each.subject}: {each.text}".rstrip(": ") for each in entries]
        yield f"{topic}: " + "; ".join(listed if topic == "Default" else _first_few(listed, len(listed)))


def _notes(briefing: Briefing) -> list[str]:
    """Each note once, under the names of its items. The warnings have been printed already."""
    notes = briefing.of_rank(Rank.NOTE)
    lines = (f"Note on {briefing.items.names_in_words(each.items or ())}: {briefing.worded(each)}" for each in notes)
    return _first_few(lines, len(notes), most=5 * _LINES_SHOWN)


def _first_few(lines: Iterable[str], count: int, most: int = _LINES_SHOWN) -> list[str]:
    """The first of `count` lines, and then how many more there are."""
    shown = list(islice(lines, how_many_to_show(count, most)))
    if count > len(shown):
        shown.append(f"and {count - len(shown):,} more")
    return shown
