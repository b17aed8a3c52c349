"""Rewrites what is generated and committed: workbooks/ and the reference pages. Tests fail when one is stale.

With --pages, it writes the reference pages alone.
"""

import argparse
import re
import sys
from collections.abc import Iterable
from pathlib import Path

# The checkout that holds this file comes first, so that an installed xlfuncs is never the one described.
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from xlfuncs.api import plan, schedule_list
from xlfuncs.cli import main
from xlfuncs.formulas.arguments import MOST_RESULT_CELLS
from xlfuncs.formulas.catalog import FUNCTIONS
from xlfuncs.lists.headers.bill_words import BILL_ROLES
from xlfuncs.lists.headers.fields import LIST_FIELDS, SHAPING_ROLES
from xlfuncs.model.fields import Field
from xlfuncs.options import SETTINGS, TABLES, TABLES_OF, Form, Setting, Topic
from xlfuncs.planning.plan_columns import COLUMNS
from xlfuncs.remedies import flag_of

ROOT = Path(__file__).resolve().parents[1]
WORKBOOKS = {
    "items.xlsx": ["items"],
    "paper_examples.xlsx": ["examples"],
    "what_if.xlsx": ["what-if"],
    "what_if_standalone.xlsx": ["what-if", "--standalone"],
}

_INTRODUCTION = f"""# Worksheet functions

<!-- Written by tools/regenerate.py from xlfuncs/formulas/catalog.py. -->

Which formula gives the answer in a cell? Once [the add-in](install.md) is installed, type any of these in any
workbook, or click **fx** and choose the category xlfuncs. Most also work
[without the add-in](what-if.md#the-functions-without-the-add-in). Every rate is yearly. [Terms](terms.md) explains
the words, and [The model](model.md) says what Model 1 and Model 2 are.

**Ranges.** Where a function gives one value, any argument may be a range, and the answers spill. A column of demands
gives a column of answers; a column of demands with a row of set-up costs gives a two-way table. A bad input cell
gives an error only in the answers that use it.

| result | cause |
|---|---|
| `#VALUE!` | text, TRUE, FALSE or a blank where a number is needed; ranges whose sizes clash |
| `#NUM!` | a number out of range; inputs that have no answer; a result of more than {MOST_RESULT_CELLS:,} cells |
| another error | an argument holds that error |

`REUSE_CHECK` explains an error in an item's inputs. A blank optional argument takes its default. Text that is a
plain number, such as "1500" or "15%", counts as that number; text with a thousands separator does not.
"""

_LIST_INTRODUCTION = """# Settings, fields and columns

<!-- Written by tools/regenerate.py from the declarations. -->

What can I set, what can my list hold, and what does each column of the Plan mean? This page lists them all.
[Getting your export read](lists.md) shows how to use them, and [Terms](terms.md) explains the words.

## Settings

Give a setting as a flag on the command line, as a row of a [Settings sheet](lists.md#settings), or as a row of
`REUSE_PLAN`'s second argument. A flag that takes no value, such as `--together`, is `yes` or `no` on a sheet, and is
turned off on the command line with `--no-together`."""

_FIELDS_INTRODUCTION = """
## Fields

A field is one input of an item. It comes from a column of your list, which may have
[another header or unit](list-rules.md#headers), or from a setting.

| field | unit | without a column | meaning |
|---|---|---|---|"""

_TABLES_INTRODUCTION = """# Results as tables

<!-- Written by tools/regenerate.py, with the columns that the code gives. -->

How do I get a result into my own sheet, or into another program? Name one of [the tables](#the-tables).

**In a cell**, `=REUSE_PLAN(A1:P200)` spills the Plan from a range that holds your list and its headers. A second
argument is a range of two columns, like a [Settings sheet](lists.md#settings). With these two rows in R1:S2,
`=REUSE_PLAN(A1:P200, R1:S2)` is a list of orders that follows your stock figures:

| Setting | Value |
|---|---|
| `table` | `orders` |
| `columns` | `item, order_now, order_by` |

If the list cannot give orders or a replay, you get `#VALUE!` beside the reason. Unlike on a Settings sheet, a blank
beside `column FIELD` means that no column is used for that field.

**As a CSV file**, this writes `master_orders.csv`. `-o FILE.csv` gives another name, and `-o -` prints it.

    xlfuncs report master.csv ledger.csv --settings settings.csv --table orders

So that Excel never takes a name for a formula, text that starts with `=`, `+`, `-` or `@` gets a leading apostrophe.
Control characters become spaces. The file is UTF-8, with a byte-order mark unless it is plain ASCII.

**In [Python](python.md#a-whole-list)**, `plan` and `schedule_list` return their own table, with the others as
attributes, such as `.orders`. A blank is NaN, or `""` in a column of text or dates.

## The tables

A date is ISO text, such as `2027-01-31`; in a cell, `DATEVALUE` makes it an Excel date. A table always has all its
columns, though its sheet leaves out the empty ones.

| table | command | a row for each | columns |
|---|---|---|---|"""

_ROWS_OF_TABLES = {
    "plan": "item. It is the default, and its reorder point is not rounded.",
    "changes": "item on [Changes](changes.md)",
    "orders": "item on [Orders](orders.md), the most urgent first",
    "forecast": "item that is [forecast](forecast.md)",
    "replay": "item that is [replayed](replay.md), the most units short first",
    "messages": "[message](terms.md#kinds-of-message) and item, problems and warnings first. Go by `kind`, since the "
    "words may change.",
    "schedule": "item and period of [the schedule](schedule.md). It is that command's default.",
    "runs": "run or open work order, the earliest start first",
}
_COLUMNS_IN_WORDS = {"plan": "[the Plan's](reference.md#plan-columns)", "forecast": "`item`, and one for each period"}


def function_reference() -> str:
    """docs/functions.md: every worksheet function with its example, and then every argument."""
    lines = [_INTRODUCTION]
    for function in FUNCTIONS.values():
        lines.append(
            f"## {function.name}\n\n{_escaped(function.summary)}\n\n    {function.usage}\n\n"
            f"`={function.name}({function.example})` gives {function.gives}.\n"
        )
    lines.append("## Arguments\n\n| name | symbol | unit | must be | meaning |\n|---|---|---|---|---|")
    for each in {each.name: each for function in FUNCTIONS.values() for each in function.arguments}.values():
        facts = (each.symbol, each.unit, each.expects) if isinstance(each, Field) else ("", "", "a range")
        lines.append(f"| `{each.name}` | {' | '.join(facts)} | {each.help} |")
    return "\n".join(lines) + "\n"


def list_reference() -> str:
    """docs/reference.md: the settings by topic, the fields of a list, and the Plan's columns."""
    lines = [_LIST_INTRODUCTION]
    for topic in Topic:
        lines.append(f"\n### {topic.value.capitalize()}\n\n| flag | on a sheet | does |\n|---|---|---|")
        lines += [_setting_row(name, setting) for name, setting in SETTINGS.items() if setting.topic is topic]
    lines.append(_FIELDS_INTRODUCTION)
    for name, each in LIST_FIELDS.items():
        if not re.search(r"_([2-9]|\d\d)$", name):
            without = f"stands for `{each.stands_for}`" if each.stands_for else "needed" if each.required else ""
            lines.append(
                f"| `{name}` | {each.spec.unit} | {each.without[1] if each.without else without} | {each.spec.help} |"
            )
    lines.append(
        "\n`--column` can also name these columns, which say what a row is about:\n\n| role | meaning |\n|---|---|"
    )
    lines += [f"| `{name}` | {meaning} |" for name, meaning in (SHAPING_ROLES | BILL_ROLES).items()]
    lines.append(
        "\n## Plan columns\n\nA plan that is written as CSV has them all, in this order. `REUSE_PLAN` gives those "
        "up to `note`, unless its `columns` setting picks others."
        "\n\n| name | title in the workbook | meaning |\n|---|---|---|"
    )
    lines += [f"| `{each.name}` | {each.title} | {each.help} |" for each in COLUMNS.values()]
    return "\n".join(lines) + "\n"


def table_reference() -> str:
    """docs/tables.md: how to get a result table, and the columns that each has for a list of one item."""
    one_item = [{"item": "Pallet", "Jan": 100, "Feb": 20, "Mar": 400, "setup_cost": 75, "holding_cost": 2}]
    results = {"report": plan(one_item), "schedule": schedule_list(one_item)}
    lines = [_TABLES_INTRODUCTION]
    for name in TABLES:
        commands = [command for command, names in TABLES_OF.items() if name in names]
        result = results[commands[0]]
        table = result if name == TABLES_OF[commands[0]][0] else getattr(result, name)
        columns = _COLUMNS_IN_WORDS.get(name) or _as_code(table)
        lines.append(f"| `{name}` | {_as_code(commands)} | {_ROWS_OF_TABLES[name]} | {columns} |")
    return "\n".join(lines) + "\n"


PAGES = {"functions.md": function_reference, "reference.md": list_reference, "tables.md": table_reference}


def _as_code(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _setting_row(name: str, setting: Setting) -> str:
    flag = ""
    if setting.commands:
        flag = "`" + f"{flag_of(name)} {setting.example}".rstrip().replace("|", "\\|") + "`"
    if name == "set":
        label = "FIELD"
    elif setting.form is Form.PAIRS:
        label = f"{name} FIELD"
    else:
        label = name
    return f"| {flag} | `{label}` | {setting.help} |"


def _escaped(text: str) -> str:
    return text.replace("*", r"\*")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pages", action="store_true", help="leave workbooks/ as it is")
    is_pages_only = parser.parse_args().pages
    for name, page in PAGES.items():
        (ROOT / "docs" / name).write_text(page(), encoding="utf-8", newline="\n")
    if not is_pages_only:
        for name, arguments in WORKBOOKS.items():
            main(["template", *arguments, "-o", str(ROOT / "workbooks" / name)])
