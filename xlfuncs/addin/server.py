"""The process that Excel talks to: xlwings' COM server, with our functions and buttons loaded.

A button, or a formula over a table, is started by one call and its answer is fetched by others. Each call waits for
at most `seconds`.
"""

import shutil
import sys
import tempfile
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import xlwings

from .. import udfs  # noqa: F401 (loaded first, so a broken installation fails to start instead of cell by cell)
from ..formulas.catalog import FUNCTIONS
from .jobs import Worker

# One each, so that a formula does not wait for a button's work.
_buttons, _formulas = Worker(), Worker()
_folders: set[str] = set()


@xlwings.func
def new_folder() -> Any:
    """A folder for a button's copy of the workbook, and for its result."""
    folder = tempfile.mkdtemp(prefix="xlfuncs-")
    _folders.add(folder)
    return folder


@xlwings.func
@xlwings.arg("details", "raw")
def start_button(seconds: Any, details: Any) -> Any:
    """`details` are the arguments of `buttons.press`."""
    _buttons.start(partial(_press, *details))
    return _buttons.answer(seconds)


@xlwings.func
@xlwings.arg("details", "raw")
def continue_button(seconds: Any, details: Any) -> Any:
    """`details` are the arguments of `buttons.press_on_list`."""
    from . import buttons

    _buttons.start(partial(buttons.press_on_list, *details))
    return _buttons.answer(seconds)


@xlwings.func
def button_answer(seconds: Any) -> Any:
    """What the button's work came to, or how far it is."""
    return _buttons.answer(seconds)


@xlwings.func
def end_button(folder: Any, kept: Any) -> Any:
    """Stop the button's work if it is not done, and remove its folder. `kept` is a file there that must stay, or ""."""
    _buttons.stop(then=partial(_remove, folder, kept))
    return ""


@xlwings.func
@xlwings.arg("request", "raw")
def start_formula(seconds: Any, request: Any) -> Any:
    """`request` is a worksheet function's name, and then its arguments."""
    name, *arguments = request
    _formulas.start(partial(FUNCTIONS[name], *arguments))
    return _formulas.answer(seconds)


@xlwings.func
def formula_answer(seconds: Any) -> Any:
    """The formula's cells, or that they are not ready."""
    return _formulas.answer(seconds)


def _press(*details: str) -> str:
    # On the first click, so that a formula does not wait for the code that writes workbooks.
    from . import buttons

    return buttons.press(*details)


def _remove(folder: str, kept: str | None) -> None:
    if folder not in _folders:
        return
    _folders.remove(folder)
    if not kept:
        shutil.rmtree(folder, ignore_errors=True)
        return
    with suppress(OSError):
        for path in set(Path(folder).iterdir()) - {Path(kept)}:
            path.unlink()


if __name__ == "__main__":
    xlwings.serve(sys.argv[1])  # type: ignore[attr-defined, no-untyped-call]
