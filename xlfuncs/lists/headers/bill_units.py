"""The units that a bill's quantities can be converted between."""

import functools

from .vocabulary import COUNTING_UNITS
from .words import folded

# By what they measure, and by their size. A ton and a gallon are left out, since each has several sizes.
_SIZES: dict[str, dict[float, str]] = {
    "count": {1: f"{COUNTING_UNITS[1]} unite unidad unidade unita item", 12: COUNTING_UNITS[12], 2: "pair paar paire"},
    "weight": {
        1e-6: "mg milligram",
        1e-3: "g gr grm gram gramm gramme gramo grama grammo grammi г",
        1: "kg kgm kilo kilogram kilogramm kilogramme kilogramo quilo кг",
        1e3: "t to tne tonne tonnen tonelada tonnellata",
        0.45359237: "lb pound",
        0.028349523125: "oz ounce",
    },
    "volume": {
        1e-3: "ml millilitre milliliter cc cm3 ccm мл",
        1e-2: "cl",
        1e-1: "dl",
        1: "l lt ltr litre liter litro litri л",
        1e2: "hl",
        1e3: "m3 cbm",
    },
    "length": {
        1e-3: "mm millimetre millimeter",
        1e-2: "cm centimetre centimeter",
        1: "m mtr metre meter metro metri lfm м",
        1e3: "km",
        0.0254: "in inch inches",
        0.3048: "ft foot feet",
        0.9144: "yd yard",
    },
    "area": {1e-6: "mm2", 1e-4: "cm2", 1: "m2 sqm qm", 0.09290304: "ft2 sqft"},
}
_KNOWN = {
    word: (measure, size)
    for measure, sizes in _SIZES.items()
    for size, words in sizes.items()
    for word in words.split()
}


@functools.lru_cache(maxsize=1024)
def size_of(unit: str) -> tuple[str, float] | None:
    """What a unit measures, and its size: "weight" and 0.001 for "grams". None for a box or the like."""
    word = "".join(filter(str.isalnum, folded(unit)))
    return _KNOWN.get(word) or _KNOWN.get(word.removesuffix("s")) or _KNOWN.get(word.removesuffix("es"))
