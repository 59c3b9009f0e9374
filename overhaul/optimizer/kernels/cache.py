"""Compiled kernels on disk, in place of numba's own cache.

numba's cache hangs in a read-only folder on Windows (numba issue 8755), fails for good once one of its files is
damaged, and imports the whole compiler only to load a file.
"""

import hashlib
import inspect
import os
import pickle
import sys
import warnings
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import llvmlite.binding as llvm
import numba
import platformdirs
from numba.core import serialize
from numba.core.caching import Cache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys

from overhaul.errors import InputError
from overhaul.files import write_files


class KernelCache(Cache):
    """One file for each signature. Its name covers all that the code depends on, so there is no index to damage."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._py_func, self._name = function, function.__qualname__
        self._beside_source = Path(inspect.getfile(function)).parent / "__pycache__"

    @property
    def cache_path(self) -> str:
        return str(self._folders()[0])

    def load_overload(self, signature: Any, context: Any) -> Any:
        """The compiled function, or None if it must be compiled."""
        name = self._file_name(signature, context.codegen())
        for folder in self._folders():
            # zlib's checksum finds any damage, before machine code that would crash the process is loaded.
            with suppress(OSError, zlib.error):
                parts = pickle.loads(zlib.decompress((folder / name).read_bytes()))
                (_, _, (machine_code, _)), *_ = parts
                if b"NRT_" in machine_code:  # numba's runtime is slow to start, and no kernel of ours should need it.
                    rtsys.initialize(context)
                return CompileResult._rebuild(context, *parts)
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        if result.library.has_dynamic_globals:  # It holds addresses that are true only in this process.
            return
        name = self._file_name(signature, result.codegen)
        content = zlib.compress(serialize.dumps(_without_bitcode(result)), level=1)
        for folder in self._folders():
            with suppress(OSError, InputError):
                write_files({folder / name: content}, force=True)
                return
        warnings.warn(
            f"the compiled search cannot be stored in {self._folders()[-1]}, so every run will compile it again. "
            "Set NUMBA_CACHE_DIR to a folder that you may write in.",
            stacklevel=1,
        )

    def _folders(self) -> list[Path]:
        chosen = os.environ.get("NUMBA_CACHE_DIR")
        return [Path(chosen or self._beside_source), platformdirs.user_cache_path("overhaul", appauthor=False)]

    def _file_name(self, signature: Any, codegen: Any) -> str:
        versions = numba.__version__, sys.implementation.cache_tag
        key = repr((self._index_key(signature, codegen), self._py_func.__qualname__, versions))
        return f"{self._py_func.__name__}-{hashlib.sha256(key.encode()).hexdigest()[:20]}.nbc"


def _without_bitcode(result: Any) -> tuple[Any, ...]:
    """Bitcode is slow to load. It serves only to link a function into other kernels, and an entry point never is.

    numba also looks in it for the name of the function that Python calls, so an empty function of that name stays.
    """
    (name, kind, (machine_code, _)), *others = result._reduce()
    stub = llvm.parse_assembly(f'define void @"{result.fndesc.llvm_cpython_wrapper_name}"() {{ ret void }}')
    return (name, kind, (machine_code, stub.as_bitcode())), *others
