"""The inspect command: how each column of a list would be read, and that reading saved as settings."""

import filecmp
import textwrap
from itertools import zip_longest
from pathlib import Path

from ..books import reading
from ..books.backups import work_kept
from ..cellvalues import printable, shorten
from ..lists.inspection import Inspection, TableView
from ..options import Options
from . import output, terminal
from .sources import Sources, as_typed

_WIDTH = 118
# The most that a column's letter, header, samples and role may take. The reason has the rest of the line.
_WIDEST = (11, 24, 28, 21)
_LONGEST_HEADER = 120
_GAP = "  "


def run(sources: Sources, flags: Options) -> terminal.Outcome:
    """Prints the reading. An open question is no problem here, since nothing is planned."""
    if flags.output:
        output.output_path(sources, flags, flags, "settings.xlsx")  # a slip in the name need not wait for a long list
    found = sources.inspect(flags)
    if not flags.output:
        output.print_lines(described(found))
        return terminal.Outcome([], has_problems=False)
    # Again, now that every input is known.
    path = output.output_path(sources, flags, flags, "settings.xlsx")
    if path == output.STANDARD_OUTPUT:
        _write_csv(found, path)
        return terminal.Outcome([], has_problems=False)
    output.print_lines(described(found))
    return terminal.Outcome(list(map(printable, _save(found, sources, path))), has_problems=False)


def described(found: Inspection) -> list[str]:
    """The reading as lines for a terminal."""
    lines = []
    for table in found.tables:
        lines += [*_wrapped(f"{table.name}: {table.layout}"), *_table(table), ""]
    for sentence in found.summary:
        lines += _wrapped(sentence)
    for warning in found.warnings:
        lines += _wrapped(f"Warning: {warning}")
    if found.questions:
        lines += ["", "To answer before it can be planned:"]
    for number, question in enumerate(found.questions, 1):
        lines += _wrapped(f"{number}. {question}")
    return lines


def _wrapped(text: str) -> list[str]:
    # A flag is not split at its hyphens, so that it can be copied.
    return textwrap.wrap(printable(text), _WIDTH, subsequent_indent="   ", break_on_hyphens=False)


def _table(table: TableView) -> list[str]:
    """A cell that is too long for its column runs on to further lines."""
    rows: list[tuple[str, ...]] = [reading.COLUMN_TITLES]
    for line, header, *rest in reading.column_rows(table):
        rows.append((line, shorten(header, _LONGEST_HEADER), *rest))
    widths = [min(most, max(len(row[at]) for row in rows)) for at, most in enumerate(_WIDEST)]
    widths.append(_WIDTH - sum(widths) - len(_GAP) * len(reading.COLUMN_TITLES))
    lines = []
    for row in rows:
        cells = [textwrap.wrap(text, width, break_on_hyphens=False) for text, width in zip(row, widths, strict=True)]
        for pieces in zip_longest(*cells, fillvalue=""):
            lines.append((_GAP + _GAP.join(map(str.ljust, pieces, widths))).rstrip())
    return lines


def _save(found: Inspection, sources: Sources, path: Path) -> list[str]:
    """Writes the settings, and returns what to tell the user."""
    words = ["xlfuncs", "report", *map(str, sources.paths), "--settings", str(path)]
    command = " ".join(map(as_typed, words))
    with work_kept(path) as backup:
        if output.is_workbook(path):
            reading.write_reading(found, sources.names, path, command)
        else:
            _write_csv(found, path)
    # A CSV file bears no mark of being unedited, so only now is it known whether it held any work.
    if backup and filecmp.cmp(backup, path, shallow=False):
        backup.unlink()
        backup = None
    kept = [f"Kept your earlier {path.name} as {backup.name}."] if backup else []
    advice = "Answer the questions in it, and then run:" if found.questions else "To plan with it, run:"
    return [*kept, f"Wrote {path}. {advice}", f"  {command}"]


def _write_csv(found: Inspection, path: Path) -> None:
    output.write_csv(path, reading.SETTINGS_TITLES, [(each.label, each.value, each.meaning) for each in found.settings])
