"""The values of every plan's charts, made small enough to embed. `unpack` in assets/report.js undoes it."""

import json
import zlib
from base64 import b64encode
from typing import Any

import numpy as np

_LARGEST_SINGLE = float(np.finfo(np.float32).max)


def packed(value: Any) -> str:
    """JSON, deflated, in base 64."""
    text = json.dumps(value, default=_array, separators=(",", ":"), ensure_ascii=False)
    return _base64(zlib.compress(text.encode(errors="replace"), level=1))


def _array(array: np.ndarray) -> Any:
    """Flags as bits, and numbers in plotly's own binary form: seven digits are more than a chart shows."""
    if array.dtype == bool:
        return _base64(np.packbits(array, bitorder="little").tobytes())
    dtype = "f4" if np.abs(array).max(initial=0) < _LARGEST_SINGLE else "f8"
    return {"dtype": dtype, "bdata": _base64(array.astype(f"<{dtype}").tobytes())}


def _base64(content: bytes) -> str:
    return b64encode(content).decode("ascii")
