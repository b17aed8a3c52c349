"""A copy of the user's own export with the plan's lots and stock levels in it, for the ERP to load.

`prepare` does all the work in memory, so whatever is refused is refused before any file is written.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..arrays import Indexes
from ..lists.files.sheets import Sheet
from ..messages import Message, warning
from ..planning.plan import Plan
from . import wording
from .edits import edits_in
from .export import open_export
from .figures import whole_figures
from .policy_columns import policy_tables
from .rows import only_the_listed
from .traps import traps_in


class Copy(NamedTuple):
    """The file to write, and what to tell the user about it."""

    content: bytes
    # What was changed, what was left alone, and what may go wrong in loading it.
    messages: list[Message]


def prepare(plan: Plan, listed: Indexes, sheets_read: list[Sheet], path: Path) -> Copy:
    """The copy that is to be saved as `path`.

    `listed` are the items on Changes, and `sheets_read` the sheets of the list's files, as they were read.
    """
    items = plan.items
    tables, about_columns = policy_tables(items)
    export = open_export([each.table.sheet for each in tables], sheets_read, items.options)
    export.require_fitting_name(path)
    with np.errstate(all="ignore"):
        figures = whole_figures(plan)
        if items.options.changes_only:
            figures = figures._replace(why_left=only_the_listed(figures.why_left, plan.planned, listed))
        changes = [edits_in(each, plan, figures, export) for each in tables]
    content = export.with_edits([edit for each in changes for edit in each.edits])
    messages = [
        wording.headline(changes, listed, export.path, path),
        *(warning("loading_the_copy", trap) for trap in traps_in(changes, plan, export)),
        *wording.left_alone(changes, about_columns, len(items)),
        *wording.assumptions(changes),
    ]
    return Copy(content, messages)
