"""The files of translations. Babel is slow to import, so English never waits for it."""

import io
import re
from collections import defaultdict
from functools import cache
from gettext import GNUTranslations
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from babel import Locale
    from babel.messages.catalog import Catalog

ENGLISH = "en"
FILES = {path.stem: path for path in sorted(Path(__file__).parent.glob("*.po"))}
LANGUAGES = (ENGLISH, *FILES)
_WITH_CONTEXT = re.compile(r'^msgctxt "(.+)"\nmsgid "(.+)"\nmsgstr "(.+)"$', re.MULTILINE)


def language_code(name: object) -> str | None:
    """From a code, or from a language's name in English or in itself."""
    text = str(name).strip().casefold()
    if text in LANGUAGES:
        return text
    names = {str(locale_of(code).get_language_name(of)).casefold(): code for code in LANGUAGES for of in LANGUAGES}
    return names.get(text)


@cache
def locale_of(language: str) -> "Locale":
    from babel import Locale

    return Locale.parse(language)


@cache
def catalogue_of(language: str) -> "Catalog":
    from babel.messages.pofile import read_po

    with FILES[language].open("rb") as file:
        return read_po(file, language)


@cache
def translator_of(language: str) -> GNUTranslations:
    from babel.messages.mofile import write_mo

    write_mo(compiled := io.BytesIO(), catalogue_of(language))
    return GNUTranslations(io.BytesIO(compiled.getvalue()))


def translations_in(context: str, message: str) -> list[str]:
    """In every language, so that a reader knows the headings that a writer may have used."""
    return _with_context().get((context, message), [])


@cache
def _with_context() -> dict[tuple[str, str], list[str]]:
    """Every reader needs these few short entries, so they are picked out without Babel."""
    found = defaultdict(list)
    for path in FILES.values():
        for context, message, translation in _WITH_CONTEXT.findall(path.read_text(encoding="utf-8")):
            found[context, message].append(translation)
    return dict(found)
