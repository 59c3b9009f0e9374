"""From kernels to machine code. numba compiles them once; after that they are loaded without importing it."""

from overhaul.optimizer.compiling.decorators import entry_point, inlined, kernel
from overhaul.optimizer.compiling.progress import reporting_compilation
