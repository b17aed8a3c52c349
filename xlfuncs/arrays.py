"""The types of the arrays that pass between the layers. Inside model/, a formula takes a scalar as well as an array."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

# Quantities, money and times. NaN is a blank.
Floats = NDArray[np.float64]
# Positions in a list, and counts.
Indexes = NDArray[np.intp]
# True for each item that is meant.
Bools = NDArray[np.bool_]
# Python strings. "" is a blank.
Texts = NDArray[np.object_]
Array = TypeVar("Array", bound=NDArray[Any])


def indexes(chosen: Bools) -> list[int]:
    """The positions at which the mask is true."""
    return np.flatnonzero(chosen).tolist()


def read_only(array: Array) -> Array:
    """The same array, which from now on raises an error if it is written to."""
    array.flags.writeable = False
    return array
