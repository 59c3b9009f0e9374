"""Messages, numbers and dates in the language in use."""

from datetime import date
from functools import cache
from numbers import Real
from string import Formatter
from typing import Any, Literal

from overhaul.translation.catalogues import ENGLISH, locale_of, translator_of
from overhaul.translation.choice import current_language


def tr(message: str, /, **values: Any) -> str:
    """The message, with `values` in its braces. Give whole sentences: each language has its own order of words."""
    if (language := current_language()) != ENGLISH and message:
        message = translator_of(language).gettext(message)
    return _filled(message, values) if values else message


def trn(singular: str, plural: str, count: int, /, **values: Any) -> str:
    """As `tr`, in the form that suits `count`, which is also the value of {count}."""
    if (language := current_language()) == ENGLISH:
        return _filled(singular if count == 1 else plural, values | {"count": count})
    return _filled(translator_of(language).ngettext(singular, plural, int(count)), values | {"count": count})


def tr_in(context: str, message: str, /) -> str:
    """For a word with several meanings, or one that `translations_in` must find."""
    return (
        message if (language := current_language()) == ENGLISH else translator_of(language).pgettext(context, message)
    )


def translatable(message: str, /) -> str:
    """Marks a constant, which `tr` translates where it is used."""
    return message


def translatable_in(context: str, message: str, /) -> str:
    return message


def number_text(english: str) -> str:
    """A number written as 1,234.5, with the language's own marks."""
    return english if (language := current_language()) == ENGLISH else english.translate(_number_marks(language))


def day_text(day: date) -> str:
    if (language := current_language()) == ENGLISH:
        return str(day)
    return locale_of(language).datetime_skeletons["yMd"].apply(day, locale_of(language))


def day_pattern() -> str:
    """What `day_text` does, as a spreadsheet's format."""
    if (language := current_language()) == ENGLISH:
        return "yyyy-mm-dd"
    return locale_of(language).datetime_skeletons["yMd"].pattern.lower().replace("y", "yyyy")


@cache
def _number_marks(language: str) -> dict[int, str]:
    symbols = locale_of(language).number_symbols["latn"]
    return {ord(","): symbols["group"], ord("."): symbols["decimal"]}


class _LocalFormatter(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, date) and not format_spec:
            return day_text(value)
        return number_text(format(value, format_spec)) if isinstance(value, Real) else format(value, format_spec)


def _filled(message: str, values: dict[str, Any]) -> str:
    return (
        message.format_map(values) if current_language() == ENGLISH else _LocalFormatter().vformat(message, (), values)
    )


def translation_notice() -> list[str]:
    """What a reader of a translation must know."""
    notice = translatable("The translation was made by a language model. Where it is unclear, the English text holds.")
    return [] if current_language() == ENGLISH else [tr(notice)]


def month_names(width: Literal["wide", "abbreviated"]) -> list[str]:
    """From January. The wide ones are as they stand in a date."""
    months = locale_of(current_language()).months["format" if width == "wide" else "stand-alone"][width]
    return [months[number] for number in range(1, 13)]
