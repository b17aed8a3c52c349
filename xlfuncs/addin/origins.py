"""Finds the list that a report, or another workbook of ours, was made from.

What the add-in remembers of this Excel session is trusted. What a workbook says is not: it is only compared with the
names of the workbooks that are open, and of the files in one folder, and is never made into a path.
"""

import os
from contextlib import suppress
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from ..cellvalues import shorten
from ..errors import XlfuncsError
from . import onedrive
from .results import Result

_LONGEST_NAME = 100


class Origin(NamedTuple):
    """A list. vba/Origins.bas keeps one for each result, as a line with tabs between its parts."""

    # The path or address of the user's file, or the name of a workbook that was never saved.
    full_name: str
    sheet: str = ""
    # The names of the other files that the result was made from.
    further: tuple[str, ...] = ()

    @classmethod
    def from_line(cls, line: str) -> "Origin":
        """The reverse of `line`."""
        full_name, sheet, *further = line.split("\t")
        return cls(full_name, sheet, tuple(further))

    @property
    def line(self) -> str:
        """The origin as the VBA keeps it."""
        return "\t".join([self.full_name, self.sheet, *self.further])

    @property
    def name(self) -> str:
        """The list's file name, without its folder."""
        return (local_file(self.full_name) or PureWindowsPath(self.full_name)).name


def local_file(full_name: str) -> Path | None:
    """The file on this PC behind a workbook's full name, if it has one."""
    if onedrive.is_address(full_name):
        with suppress(XlfuncsError):
            return onedrive.local_file(full_name)
    return Path(full_name) if Path(full_name).is_absolute() else None


def file_beside(neighbour: Path | None, name: str) -> Path | None:
    """The ordinary file of this name in the neighbour's folder. A link could lead anywhere, so it does not count."""
    if neighbour is None:
        return None
    with suppress(OSError), os.scandir(neighbour.parent) as entries:
        for entry in entries:
            if os.path.normcase(entry.name) == os.path.normcase(name) and entry.is_file(follow_symlinks=False):
                return Path(entry.path)
    return None


def named_by(result: Result, result_full_name: str, open_books: dict[str, str]) -> Origin:
    """The list that a result names: the file beside it, or else an open workbook that was saved under that name.

    `open_books` has the full name that each open workbook stands for, by its own name.
    """
    if not result.files:
        raise XlfuncsError(
            "This workbook is not a list, and does not record one: go to your list, and click the button there."
        )
    name, *further = result.files
    if beside := file_beside(local_file(result_full_name), name):
        return Origin(str(beside), result.list_sheet, tuple(further))
    for full_name in open_books.values():
        # Today's Book1 is not the Book1 of the day on which the report was made.
        is_saved = onedrive.is_address(full_name) or Path(full_name).is_absolute()
        if is_saved and full_name != result_full_name and Origin(full_name).name.casefold() == name.casefold():
            return Origin(full_name, result.list_sheet, tuple(further))
    raise _not_found(name, "is neither open nor in this workbook's folder")


def book_holding(origin: Origin, open_books: dict[str, str]) -> str:
    """The name of the open workbook that holds the list, or "" if its file is to be read. Raises if there is none."""
    file = local_file(origin.full_name)
    # The last, because a CSV file's unsaved copy comes after it and has its settings.
    for name, full_name in reversed(open_books.items()):
        if full_name == origin.full_name or _are_one_file(file, local_file(full_name)):
            return name
    if file is None or not os.path.isfile(file):
        raise _not_found(origin.name, "is no longer open, and cannot be found")
    return ""


def _are_one_file(one: Path | None, other: Path | None) -> bool:
    # Names first, so that no open workbook's network drive is waited for without need.
    with suppress(OSError):
        return bool(one and other and one.name.casefold() == other.name.casefold() and one.samefile(other))
    return False


def further_files(origin: Origin, joined: list[str]) -> list[Path]:
    """The files to read with the list, as the command that made the result did, less those that its settings join."""
    if not set(joined) <= set(origin.further):
        # The list now joins other files, which take the place of the result's.
        return []
    paths = []
    for name in (name for name in origin.further if name not in joined):
        path = file_beside(local_file(origin.full_name), name)
        if path is None:
            raise XlfuncsError(
                f"This workbook was also made from {shorten(name, _LONGEST_NAME)}, which is not in the folder of "
                f"{origin.name}: put it there, and click again."
            )
        paths.append(path)
    return paths


def _not_found(name: str, cause: str) -> XlfuncsError:
    return XlfuncsError(
        f"This workbook was made from {shorten(name, _LONGEST_NAME)}, which {cause}: open that list, and click the "
        "button there."
    )
