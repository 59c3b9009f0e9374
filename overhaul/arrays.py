"""Names for the array types that the package passes around."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Depths = NDArray[np.int8]  # [element, point]: the depth of its repair there, 0 for none.
Records = np.ndarray  # Of a structured type, whose fields compiled code reads as attributes.


def bitmask(flags: Bools) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")
