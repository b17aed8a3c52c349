"""Asking Excel to recalculate on opening, by one attribute in the XML of the workbook's own part."""

from xml.parsers import expat

from .cells import CannotKeep
from .sheet_xml import attributes_without, start_tag_at

_FLAG = b"fullCalcOnLoad"
# The schema puts calcPr after the sheets and these, and before all else.
_AFTER_THE_SHEETS = ("functionGroups", "externalReferences", "definedNames")


def with_recalculation(xml: bytes) -> bytes:
    """The same XML, with fullCalcOnLoad set in its calcPr element. That is added if there is none."""
    children = _children(xml)
    names = [name for name, _ in children]
    if "calcPr" in names:
        tag = start_tag_at(xml, children[names.index("calcPr")][1])
        start, end = tag.span("attributes")
        return b'%b%b %b="1"%b' % (xml[:start], attributes_without(tag, [_FLAG]), _FLAG, xml[end:])
    sheets = names.index("sheets")
    prefix = start_tag_at(xml, children[sheets][1])["prefix"]
    start = next(offset for name, offset in children[sheets + 1 :] if name not in _AFTER_THE_SHEETS)
    return b'%b<%bcalcPr %b="1"/>%b' % (xml[:start], prefix, _FLAG, xml[start:])


def _children(xml: bytes) -> list[tuple[str, int]]:
    """The name and offset of each element under the root, and last "" and the offset of the root's end tag."""
    if b"\0" in xml[:100] or b"<!DOCTYPE" in xml:
        raise CannotKeep("its XML is not in the usual form")
    parser, depth = expat.ParserCreate(), 0
    found: list[tuple[str, int]] = []

    def start(tag: str, _: dict[str, str]) -> None:
        nonlocal depth
        if depth == 1:
            found.append((tag.rpartition(":")[2], parser.CurrentByteIndex))
        depth += 1

    def end(_: str) -> None:
        nonlocal depth
        depth -= 1
        if depth == 0:
            found.append(("", parser.CurrentByteIndex))

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.Parse(xml, True)
    return found
