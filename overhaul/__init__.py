"""Overhaul plans preventive maintenance. What `__init__.pyi` lists is the public API.

Each name is imported on first use, so that `overhaul --help` need not wait for numpy and its kin.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
