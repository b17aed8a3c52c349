"""Where a command's result goes, and writing it as CSV."""

import csv
import functools
import io
import os
import sys
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from itertools import chain, islice
from pathlib import Path

from .. import __version__
from ..cellvalues import Cell, printable
from ..errors import XlfuncsError
from ..files import atomic_output
from ..lists.phrasing import listed
from ..messages import Message, assumption
from ..options import TABLES_OF, Options
from ..planning.tables.table import Table, as_rows, count_of_rows
from ..progress import watched
from ..xlsx.save import UNEDITED_MARK
from .sources import Sources

STANDARD_OUTPUT = Path("-")
_BLOCK_ROWS = 4096
# How each of the result tables begins.
_OUR_HEADERS = (
    *(b"item,status,lot", b"item,description,abc,demand_rate,current_lot,", b"item,order_in_days,"),
    *(b"item,description,demand,units_short,", b"item,period,", b"item,start_by,days_late,", b"rank,kind,item,"),
    b"item,supplier,order_by,",
)


def result_path(sources: Sources, flags: Options, options: Options, command: str) -> Path:
    """Where the report or the schedule goes. A table that a flag asks for needs a CSV, and is one by default."""
    if flags.table is None:
        return output_path(sources, flags, options, f"{TABLES_OF[command][0]}.xlsx")
    how = flags.how_to_give("table", flags.table)
    if flags.table not in TABLES_OF[command]:
        raise XlfuncsError(f"A {command} has no table for {how}. Choose {listed(TABLES_OF[command], 'or')}.")
    path = output_path(sources, flags, flags, f"{flags.table}.csv")
    if is_workbook(path):
        raise XlfuncsError(f"{how} chooses what a CSV holds, and {path} is a workbook. Give a name that ends in .csv.")
    return path


def refuse_a_bad_result(sources: Sources, flags: Options, command: str) -> None:
    """Checks the output's name before the list is read, so that a slip need not wait for a long list."""
    result_path(sources, flags, flags, command)


def output_path(sources: Sources, flags: Options, options: Options, ending: str) -> Path:
    """Where the result goes: the name in the flags, else the one in the settings, else LIST_`ending`.

    `flags` is what the command said, and `options` adds what the workbook said. A name that is unsafe is refused.
    """
    if flags.output:
        path = Path(flags.output)
    elif options.output:
        path = sources.beside(options.output, "output")
        if os.path.exists(path) and not _is_ours(path):
            raise XlfuncsError(
                f"Cannot write {path}: the Settings sheet names it, but it holds other work. Choose another name."
            )
    else:
        path = sources.first.parent / f"{sources.first.stem}_{ending}"
    require_not_an_input(path, [*sources.paths, *sources.opened])
    if path != STANDARD_OUTPUT and path.suffix.lower() not in (".xlsx", ".csv"):
        raise XlfuncsError(f"Cannot write {path}: give a name that ends in .xlsx or .csv, or - for standard output.")
    return path


def require_not_an_input(output: Path, inputs: list[Path]) -> None:
    """Refuses an output that is one of the inputs, under any name or link."""
    if os.path.exists(output) and any(os.path.exists(each) and output.samefile(each) for each in inputs):
        raise XlfuncsError(f"Cannot write {output}: it is the input. Choose another name.")


def is_workbook(output: Path) -> bool:
    """Whether this name asks for a workbook, and not for CSV."""
    return output.suffix.lower() == ".xlsx"


def provenance(sources: Sources) -> list[Message]:
    """The first lines of the Assumptions sheet: which files were read, by which version, and when."""
    made = f"xlfuncs {__version__}, {datetime.now():%Y-%m-%d %H:%M}"
    return [assumption("Source", "file", sources.names), assumption("Source", "made by", made)]


def write_table(output: Path, table: Table) -> None:
    """Writes a result table as CSV."""
    write_csv(output, table, watched("Writing", as_rows(table), count_of_rows(table)))


def write_csv(output: Path, header: Iterable[str], rows: Iterable[Sequence[Cell]]) -> None:
    """Writes the rows to a file, or prints them if `output` is "-". Text that looks like a formula stays text."""
    blocks = _csv_blocks(header, rows)
    if output == STANDARD_OUTPUT:
        _print(blocks)
        return
    with atomic_output(output) as stream:
        # Without the mark Excel garbles accents; plain ASCII needs none.
        stream.write(b"" if all(map(bytes.isascii, blocks)) else "\ufeff".encode())
        stream.writelines(blocks)


def print_lines(lines: list[str]) -> None:
    """Text for a person to read, on standard output."""
    with _standard_output_guarded():
        print("\n".join(lines), flush=True)


def _is_ours(path: Path) -> bool:
    """Whether a file is a plan that xlfuncs wrote, and so may be replaced by the next."""
    if not zipfile.is_zipfile(path):
        with path.open("rb") as file:
            return file.read(60).removeprefix("\ufeff".encode()).startswith(_OUR_HEADERS)
    with zipfile.ZipFile(path) as archive:
        return archive.comment == UNEDITED_MARK


def _csv_blocks(header: Iterable[str], rows: Iterable[Sequence[Cell]]) -> list[bytes]:
    """All of the CSV, made before any is written, so that a failure prints nothing."""

    @functools.lru_cache(maxsize=1024)
    def inert(text: str) -> str:
        text = printable(text)
        return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text

    lines, blocks = chain([list(header)], rows), []
    while block := list(islice(lines, _BLOCK_ROWS)):
        stream = io.StringIO()
        csv.writer(stream).writerows([inert(cell) if type(cell) is str else cell for cell in row] for row in block)
        blocks.append(stream.getvalue().encode())
    return blocks


def _print(blocks: list[bytes]) -> None:
    with _standard_output_guarded():
        sys.stdout.buffer.writelines(blocks)
        sys.stdout.buffer.flush()


@contextmanager
def _standard_output_guarded() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        # Python would try the flush again at exit, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise XlfuncsError(f"Cannot write to standard output: {error.strerror}.") from None
