"""The time that a proof may take."""

import time
from collections.abc import Callable


class Clock:
    def __init__(self, seconds: float, should_stop: Callable[[], bool] = lambda: False) -> None:
        self._end, self._should_stop = time.monotonic() + seconds, should_stop

    @property
    def left(self) -> float:
        """Seconds; none once the run is told to stop."""
        return 0.0 if self._should_stop() else max(0.0, self._end - time.monotonic())
