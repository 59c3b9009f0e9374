"""Which language is in use: the one that was asked for, or else the problem's setting, or else English."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import wraps
from typing import ParamSpec, TypeVar

from overhaul.translation.catalogues import ENGLISH, LANGUAGES, language_code

Parameters = ParamSpec("Parameters")
Value = TypeVar("Value")


@dataclass
class _Choice:
    chosen: str | None = None
    adopted: str | None = None


_choice: ContextVar[_Choice | None] = ContextVar("language", default=None)


def current_language() -> str:
    choice = _choice.get()
    return (choice and (choice.chosen or choice.adopted)) or ENGLISH


def chosen_language() -> str | None:
    """Only one that was asked for."""
    choice = _choice.get()
    return choice.chosen if choice else None


@contextmanager
def in_language(language: str | None) -> Iterator[None]:
    """Within this block, sentences, messages and files for people are in that language.

    Args:
        language: "en" or "uk". With None, a problem's setting `language` decides.
    """
    if language is None and _choice.get():
        yield
        return
    token = _choice.set(_Choice())
    try:
        choose_language(language)
        yield
    finally:
        _choice.reset(token)


def choose_language(language: str | None) -> None:
    """For the rest of the enclosing `in_language`. Raises `ValueError` for one that is not known."""
    if language is not None and (choice := _choice.get()):
        if (code := language_code(language)) is None:
            raise ValueError(f"{language!r} is not one of the languages: {', '.join(LANGUAGES)}.")
        choice.chosen = code


def adopt_language(setting: object) -> None:
    """Follow a problem's setting for the rest of the enclosing `in_language`, unless a language was asked for."""
    if choice := _choice.get():
        choice.adopted = None if setting is None else language_code(setting)


def in_problems_language(function: Callable[Parameters, Value]) -> Callable[Parameters, Value]:
    """For a public function whose first argument is a problem or has one, or that reads one and adopts its language."""

    @wraps(function)
    def call(*arguments: Parameters.args, **keywords: Parameters.kwargs) -> Value:
        first = arguments[0] if arguments else keywords.get("problem")
        with in_language(None):
            if (settings := getattr(getattr(first, "problem", first), "settings", None)) is not None:
                adopt_language(getattr(settings, "language", None))
            return function(*arguments, **keywords)

    return call
