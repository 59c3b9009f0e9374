"""plotly.js goes into a page last, and as bytes. Otherwise its five megabytes would be copied many times over."""

from functools import cache
from importlib.resources import files

_PLACE = b"<script>/* plotly.js */</script>"  # No user's text can match it, since its < is escaped.


def with_plotly(page: str) -> bytes:
    return page.encode().replace(_PLACE, plotly_script(), 1)


@cache
def plotly_script() -> bytes:
    return b"<script>%b</script>" % (files("plotly") / "package_data" / "plotly.min.js").read_bytes()
