"""A setting that puts something right, and how it is written for each kind of user.

The command's --help imports this, so it uses the standard library alone.
"""

import json
import keyword
import re
from enum import Enum, auto
from typing import NamedTuple

# Each stands for what only the user knows.
_PLACEHOLDERS = ("VALUE", "HEADER", "PERIOD", "NAME", "NUMBER", "ORDER", "DATE", "CHOICE", "N", "LETTER", "FIRST:LAST")
_PLAIN_NUMBER = re.compile(r"(0|[1-9]\d*)(\.\d+)?")


class Voice(Enum):
    """How the user gives settings."""

    FLAGS = auto()
    # Rows of a Settings sheet, for a button or REUSE_PLAN.
    SHEET = auto()
    # Keyword arguments in Python.
    KEYWORDS = auto()


class Remedy(NamedTuple):
    """A setting with its value. A switch has the value "yes" or "no"."""

    setting: str
    # For the settings that take FIELD=something or HEADER=something.
    field: str = ""
    # What the list itself shows to be right. Otherwise a word in capitals, for what only the user knows.
    value: str = ""
    # When to give it, as the start of a sentence, such as "If it is a selling price".
    when: str = ""

    @property
    def label(self) -> str:
        """The name of its row on a Settings sheet, such as "column demand_rate" or "setup_cost"."""
        return self.field if self.setting == "set" else f"{self.setting} {self.field.lower()}".strip()

    @property
    def is_placeholder(self) -> bool:
        """Whether the value is a word in capitals, which the user has to replace."""
        return self.value in _PLACEHOLDERS

    def written(self, voice: Voice) -> str:
        """The setting as this user would give it, such as `--set setup_cost=75` or `setup_cost=75`."""
        if voice is Voice.FLAGS:
            return self._as_a_flag()
        return self._as_a_row() if voice is Voice.SHEET else self._as_a_keyword()

    def _as_a_flag(self) -> str:
        flag = flag_of(self.setting)
        if self.setting in ("set", "per"):
            return f"{flag} {self.field}={self.value}"
        if self.field:
            return f'{flag} "{self.field}={self.value}"'
        if (self.setting == "sheet" and not self.is_placeholder) or " " in self.value:
            return f'{flag} "{self.value}"'
        if self.value == "no":
            return flag_of(f"no_{self.setting}")
        return flag if self.value in ("", "yes") else f"{flag} {self.value}"

    def _as_a_row(self) -> str:
        label = f"{self.setting} {self.field}" if self.setting in ("only", "except") else self.label
        value = "none" if self.setting == "column" and not self.value else self.value
        return f'the setting "{label}" as {value}' if value and not self.is_placeholder else f'the setting "{label}"'

    def _as_a_keyword(self) -> str:
        value = json.dumps(self.value, ensure_ascii=False)
        if self.is_placeholder or (_PLAIN_NUMBER.fullmatch(self.value) and self.setting != "column"):
            value = self.value
        if self.setting == "set":
            return f"{self.field}={value}"
        name = f"{self.setting}_" if keyword.iskeyword(self.setting) else self.setting
        if self.field:
            return f"{name}={{{json.dumps(self.field, ensure_ascii=False)}: {value}}}"
        return {"": f"the keyword {name}", "yes": f"{name}=True", "no": f"{name}=False"}.get(
            self.value, f"{name}={value}"
        )


def flag_of(name: str) -> str:
    """The flag of a setting: --header-row for header_row."""
    return "--" + name.replace("_", "-")
