"""Machine code on disk. A file's name covers all that its code depends on, so there is no index to damage.

numba's own cache hangs in a read-only folder on Windows (numba issue 8755), fails for good once one of its files is
damaged, and needs the whole compiler only to load a file.
"""

import hashlib
import inspect
import marshal
import os
import sys
import warnings
import zlib
from collections.abc import Callable
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

import llvmlite
import platformdirs

from overhaul.errors import InputError
from overhaul.files import write_files
from overhaul.optimizer.compiling.machine_code import MachineCode, processor
from overhaul.translation import tr

_FOLDER_VARIABLE = "NUMBA_CACHE_DIR"
_VERSIONS = version("numba"), llvmlite.__version__, sys.implementation.cache_tag


def read(function: Callable[..., Any], key: str) -> MachineCode | None:
    for path in _paths(function, key):
        # zlib's checksum finds any damage, before machine code that would crash the process is loaded.
        with suppress(OSError, zlib.error):
            return MachineCode(*marshal.loads(zlib.decompress(path.read_bytes())))
    return None


def write(function: Callable[..., Any], key: str, code: MachineCode) -> None:
    content, paths = zlib.compress(marshal.dumps(tuple(code)), level=1), _paths(function, key)
    for path in paths:
        with suppress(OSError, InputError):
            write_files({path: content}, force=True)
            return
    message = tr(
        "the compiled search cannot be stored in {folder}, so every run will compile it again. "
        "Set {variable} to a folder that you may write in.",
        folder=paths[-1].parent,
        variable=_FOLDER_VARIABLE,
    )
    warnings.warn(message, stacklevel=1)


def _paths(function: Callable[..., Any], key: str) -> list[Path]:
    """Beside the source or where the user chose, and else in the user's own cache."""
    settings = {name: value for name, value in sorted(os.environ.items()) if name.startswith("NUMBA_")}
    folder = settings.pop(_FOLDER_VARIABLE, "") or Path(inspect.getfile(function)).parent / "__pycache__"
    digest = hashlib.sha256(repr((function.__qualname__, key, _VERSIONS, processor(), settings)).encode())
    name = f"{function.__name__}-{digest.hexdigest()[:20]}.nbc"
    return [Path(folder, name), platformdirs.user_cache_path("overhaul", appauthor=False) / name]
