"""What every study gives back: the answer in words, as values, as tables and as plots."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from overhaul.files import PathLike, write_files
from overhaul.tables.table import Table
from overhaul.translation import current_language, in_language, tr

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


@dataclass(frozen=True)
class Answer:
    """`values` is what `--json` prints: plain Python values, with None and never NaN or infinity.

    `answer["key"]` is short for `answer.values["key"]`. `figures()` draws the plots only when it is called.
    """

    name: str  # The stem of the exported files.
    title: str
    sentences: Sequence[str]
    values: Any
    tables: Sequence[Table] = field(default=(), repr=False)
    figures: Callable[[], Sequence["Figure"]] = field(default=tuple, repr=False, compare=False)
    details: Sequence[Table] = field(default=(), repr=False)  # Too long for a terminal or a page: workbook only.
    premises: Sequence[str] = field(default=(), repr=False)  # The first sentences, if they say how input was read.
    language: str = field(default_factory=current_language, repr=False)

    def __getitem__(self, key: str | int) -> Any:
        return self.values[key]

    def __str__(self) -> str:
        return "\n".join(self.sentences)

    def to_html(self) -> str:
        """One page that needs no network."""
        from overhaul.results.writers.html.page import page_html

        with in_language(self.language):
            return page_html(self.title, self.sentences, self.tables, self.figures())

    def to_workbook(self) -> bytes:
        from overhaul.tables.workbook_writer import workbook_bytes

        with in_language(self.language):
            summary = Table(tr("Answer"), [self.title], [[sentence] for sentence in self.sentences])
            return workbook_bytes([summary, *self.tables, *self.details])

    def export(self, folder: PathLike, *, force: bool = False) -> list[Path]:
        """Write the workbook and the page, and return their paths.

        Args:
            folder: Where to write them. It is made if it does not exist.
            force: Replace files of the same names.
        """
        contents = {
            Path(folder, f"{self.name}.xlsx"): self.to_workbook(),
            Path(folder, f"{self.name}.html"): self.to_html().encode(),
        }
        write_files(contents, force=force)
        return list(contents)
