"""How a command hands over an `Answer`: as text, as JSON, and with --out as files."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from overhaul.cli.printing import print_json, print_notice, print_sentences, print_table
from overhaul.cli.saving import SavedElsewhereError, save
from overhaul.files import FileInUseError, check_writable
from overhaul.translation import in_language, tr

if TYPE_CHECKING:
    from overhaul.studies.answer import Answer


def deliver(answer: "Answer", *, as_json: bool, out: Path | None, force: bool) -> None:
    written: list[Path] = []
    reasons: tuple[str, ...] = ()
    if out:
        with suppress(FileInUseError):  # It is too late to refuse for that: the work is done.
            check_folder(out, answer.name, force=force)
        reasons = save(lambda folder: written.extend(answer.export(folder, force=force)), out).reasons
    if as_json:
        for premise in answer.premises:
            print_notice(premise)
        print_json(answer.values)
    else:
        print_sentences([answer.title, "", *answer.sentences])
        with in_language(answer.language):
            for table in answer.tables:
                print_table(table)
    for path in written:
        print_notice(tr("Wrote {path}", path=path))
    if reasons:
        raise SavedElsewhereError(*reasons)


def check_folder(out: Path | None, name: str, *, force: bool) -> None:
    """Refuse before long searches, rather than after them, a folder that the answer cannot be written to."""
    if out:
        check_writable([out / f"{name}.xlsx", out / f"{name}.html"], force=force)


def announce_search(phrase: str) -> None:
    print_notice(tr("Searching {phrase}", phrase=phrase))
