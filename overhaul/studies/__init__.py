"""The analyses around a maintenance plan. The stand-alone studies are public here, as `overhaul.studies.interval`."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
