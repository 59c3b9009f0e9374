"""report.html: a front as one page, on which any schedule can be chosen and looked into."""

from overhaul.results.report.document import report_html

__all__ = ["report_html"]
