"""What a header means in a bill of materials. bill_words.py has the phrases."""

import functools
import re

from .bill_units import size_of
from .bill_words import HEADERS_OF_CODES, OTHER_HEADERS, Role
from .fields import CODE_WORDS, ITEM_NOUNS
from .words import Phrases, word_set, words_of

_LONGEST_HEADER = 100
_CODES = {role: Phrases(listed).word_sets for role, listed in HEADERS_OF_CODES.items()}
_REST = {words: role for role, listed in OTHER_HEADERS.items() for words in Phrases(listed).word_sets}
_NOUNS = word_set(f"{ITEM_NOUNS} good matnr artikelnummer artikelnr materialnummer teilenummer teil materiale")
_OF_A_CODE = word_set(f"{CODE_WORDS} variant template tmpl")
_OF_A_NAME = word_set("name nom nombre nome")
_OF_A_BILL = word_set("bom recipe stuckliste nomenclature ldm receta distinta")
_OF_A_PARENT = word_set("parent assembly header finished fg padre pai compose")
_OF_A_LINE = word_set("component comp child ingredient line composant komponente komponenten componente")
# Odoo writes "BoM Lines/Quantity", and ERPNext "Qty (Items)".
_NESTED = re.compile(
    r"(?i)^(?:bom[ _]lines?(?:_ids)?|components?|lignes de nomenclature|stücklistenpositionen|l[ií]neas de [^/]+)/"
    r"|\((?:items|bom item)\)$"
)
_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
_FOR_SO_MANY = re.compile(r"(?i)(?:\b(?:per|for|pour|par|pro|je|por)\b|/)\s*(10+)\b\s*([^\W\d]*)")


def is_of_a_line(header: str) -> bool:
    """Whether the header says that its column is about the component, and not about the whole bill."""
    return bool(_NESTED.search(header)) or not _OF_A_LINE.isdisjoint(words_of(header[:_LONGEST_HEADER]))


def unit_in(header: str) -> str:
    """The unit in a header such as "Quantity (kg)", or ""."""
    texts = _BRACKETS.findall(_FOR_SO_MANY.sub("", header))
    return next((text.strip() for text in texts if size_of(text)), "")


def base_in(header: str) -> tuple[float, str]:
    """How much of the parent a header's quantities are for: 100 and "kg" for "Quantity per 100 kg"."""
    match = _FOR_SO_MANY.search(header)
    return (float(match[1]), match[2] if size_of(match[2]) else "") if match else (1, "")


@functools.lru_cache(maxsize=4096)
def role_of(header: str) -> Role | None:
    """What a column with this header would be in a bill, or None."""
    if len(header) > _LONGEST_HEADER:
        return None
    # As words, "Valid to" and "Valid" are the same.
    if header.casefold() == "valid":
        return Role.ACTIVE
    plain = _FOR_SO_MANY.sub("per", _NESTED.sub("", header))
    plain = _BRACKETS.sub(lambda match: "" if size_of(match[1]) else match[0], plain)
    words = frozenset(words_of(plain)) - {"(", ")"}
    role = _role_of_codes(words) if words not in _REST else None
    if role is Role.ITEM and _NESTED.search(header):
        return Role.COMPONENT
    return role or _other_role(words)


def role_of_a_name(header: str) -> Role | None:
    """The role of the code whose name this column holds: the component, for "Ingredient name"."""
    words = frozenset(words_of(header[:_LONGEST_HEADER]))
    return _role_of_codes(words - _OF_A_NAME) if words & _OF_A_NAME else None


def _role_of_codes(words: frozenset[str]) -> Role | None:
    rest = words - _NOUNS - _OF_A_CODE
    if not rest or (words & _NOUNS and rest <= _OF_A_BILL):
        return Role.ITEM if words & _NOUNS or words == {"no"} or words == {"nr"} or words == {"code"} else None
    spellings = (rest, rest - _OF_A_BILL, words - _OF_A_CODE)
    return next((role for each in spellings for role, known in _CODES.items() if each in known), None)


def _other_role(words: frozenset[str]) -> Role | None:
    bare = words - _OF_A_BILL - _OF_A_LINE
    if (role := _REST.get(bare - {"percent"})) in (Role.SCRAP, Role.YIELD):
        return role
    role = _REST.get(words) or _REST.get(bare)
    if role is None:
        of_the_parent = _REST.get(bare - _OF_A_PARENT) if bare & _OF_A_PARENT else None
        return {Role.QUANTITY: Role.BASE, Role.UNIT: Role.BASE_UNIT, Role.LINE_TYPE: Role.BILL_TYPE}.get(
            of_the_parent or Role.ITEM
        )
    is_of_the_bill = words & _OF_A_BILL and not words & _OF_A_LINE
    return Role.BILL_TYPE if role is Role.LINE_TYPE and is_of_the_bill else role


def names_a_bill(header: str) -> bool:
    """Whether the header holds a word for a bill, as "BOM Quantity" does."""
    return not _OF_A_BILL.isdisjoint(words_of(header[:_LONGEST_HEADER]))
