"""Rewrites xlfuncs/lists/headers/month_names.py from Unicode's CLDR, as the Babel package holds it.

python -m pip install babel
python tools/month_names.py
"""

import textwrap
from pathlib import Path

import babel

# The languages in which headers are known.
MAIN = "en fr de de_AT es pt it"
# Croatian is left out, since its names are those of other months in Czech and Polish. So is Lithuanian, whose April,
# "bal", heads a balance in English.
OTHERS = "nl sv da nb fi is pl cs sk sl hu ro bg ru uk sr sr_Latn el tr et lv ca id ms sq mk kk az he ar"
TARGET = Path(__file__).parents[1] / "xlfuncs/lists/headers/month_names.py"
HEADING = '''"""The names of the months in {count} locales, from January on. tools/month_names.py writes this file.

Source: version {version} of Unicode's Common Locale Data Repository (cldr.unicode.org), Unicode License v3.
"""
'''


def names(codes: str, month: int, width: str) -> list[str]:
    """The month's names of one word, as it stands alone and as it stands in a date."""
    locales = [babel.Locale.parse(code) for code in codes.split()]
    found = (locale.months[use][width][month] for locale in locales for use in ("stand-alone", "format"))
    words = (name.lower().rstrip(".") for name in found)
    return list(dict.fromkeys(word for word in words if word.isalpha() and len(word) > 2))


def constant(title: str, codes: str, width: str) -> str:
    """The source of a tuple with one text for each month."""
    texts = ("\n    ".join(textwrap.wrap(" ".join(names(codes, month, width)), 108)) for month in range(1, 13))
    return f"\n{title} = (\n" + "".join(f'    """{text}""",\n' for text in texts) + ")\n"


if __name__ == "__main__":
    heading = HEADING.format(count=len(f"{MAIN} {OTHERS}".split()), version=babel.core.get_cldr_version())
    tables = [("MAIN", MAIN, "wide"), ("OTHERS", OTHERS, "wide"), ("ABBREVIATED", f"{MAIN} {OTHERS}", "abbreviated")]
    TARGET.write_text(heading + "".join(constant(*table) for table in tables), "utf-8")
