"""The worksheet functions as xlwings UDFs. They can be called from Python on any system.

>>> round(REUSE_TSTAR(1000, 2000, 1500, 10, 0.8, 0.8, 0.15, 2), 5)
0.59477
>>> EPQ_QSTAR([[100], ["many"]], 1000, 200, 1, 5, 0)
[[100.0], ['#VALUE!']]
"""

import atexit
import inspect
import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import xlwings

from .formulas.catalog import CATEGORY, FUNCTIONS

# At exit xlwings ends every EXCEL.exe that shows no workbook window, which can cost unsaved work.
if windows_engine := sys.modules.get("xlwings._xlwindows"):
    atexit.unregister(windows_engine.cleanup)


def _udf(name: str) -> Callable[..., Any]:
    """The catalog's function of this name, with the signature and the help that xlwings reads from a UDF."""
    function = FUNCTIONS[name]
    signature = inspect.Signature(
        [
            inspect.Parameter(
                argument.name,
                inspect.Parameter.POSITIONAL_OR_KEYWORD,
                default=None if argument.optional else inspect.Parameter.empty,
            )
            for argument in function.arguments
        ]
    )
    fewest = sum(not argument.optional for argument in function.arguments)

    def udf(*given: Any, **named: Any) -> Any:
        if named or not fewest <= len(given) <= len(function.arguments):
            bound = signature.bind(*given, **named)
            bound.apply_defaults()
            given = bound.args
        return function(*given)

    udf.__name__ = udf.__qualname__ = name
    udf.__doc__ = function.summary
    udf.__signature__ = signature  # type: ignore[attr-defined]
    udf.__annotations__ = {}  # xlwings would take a hint for a converter
    decorated: Callable[..., Any] = udf
    for argument in function.arguments:
        # Raw, because xlwings' converters turn errors into blanks and flatten columns.
        decorated = xlwings.arg(argument.name, "raw", doc=argument.help)(decorated)
    # Last, because xlwings.arg sets the category back to its own.
    return xlwings.func(category=CATEGORY)(decorated)


# xlwings looks for them among the module's own names.
globals().update({name: _udf(name) for name in FUNCTIONS})
__all__ = list(FUNCTIONS)

if TYPE_CHECKING:

    def __getattr__(name: str) -> Callable[..., Any]: ...
