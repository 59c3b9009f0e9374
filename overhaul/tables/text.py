"""A file's bytes, and the text that they stand for."""

import codecs
import re
import unicodedata
from collections.abc import Sequence
from itertools import product
from pathlib import Path

from overhaul.errors import Fault, InputError, suggestion
from overhaul.tables.limits import MAX_FILE_BYTES, MEGABYTE
from overhaul.translation import tr

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_SAMPLE = 200_000
_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200e\u200f\u2060\ufeff"))
_PLAIN_MARKS = str.maketrans("’ʼ‘`–—‑", "''''---")
# A Latin letter in a Cyrillic word is a typing mistake, most often i for і.
_MIXED_WORD = re.compile(r"\b(?=[^\W\d_]*[а-яіїєґ])[^\W\d_]+")
_AS_CYRILLIC = str.maketrans("aceiopxy", "асеіорху")


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    try:
        if not path.exists():
            neighbours = (file.name for file in path.parent.glob("*"))
            raise refusal(path, tr("there is no such file.{hint}", hint=suggestion(path.name, neighbours)))
        with path.open("rb") as file:
            data = file.read(limit + 1) if path.stat().st_size <= limit else None
    except OSError as error:
        raise refusal(path, tr("it cannot be read: {strerror}.", strerror=error.strerror)) from None
    if data is None or len(data) > limit:
        raise refusal(path, tr("it is too large: the limit for such a file is {limit} MB.", limit=limit // MEGABYTE))
    if not data:
        raise refusal(path, tr("the file is empty."))
    return data


def refusal(file: Path | str | None, message: str, row: int | None = None) -> InputError:
    return InputError(Fault(message, file=None if file is None else str(file), row=row))


def decode(data: bytes, encoding: str | None, file: Path) -> str:
    """The text, with line ends made uniform. A byte-order mark outranks `encoding`, which outranks a guess."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or encoding or _guess_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise refusal(
            file,
            tr("line {line} is not {encoding} text. Name the encoding with --encoding.", line=line, encoding=encoding),
        ) from None
    if "\0" in text:
        raise refusal(
            file, tr("it is not text: it holds zero bytes. If it should be, name its encoding with --encoding.")
        )
    text = text.lstrip("\ufeff").removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if text.startswith("```"):  # Copied from a page with its fence. The line stays, so that rows keep their numbers.
        text = "\n" + text.partition("\n")[2].rstrip().removesuffix("```")
    return text


def _guess_encoding(data: bytes) -> str:
    sample = data[:_SAMPLE]
    if sample.count(0) > len(sample) / 100 + 1:
        return "utf-16-be" if sample[::2].count(0) > sample[1::2].count(0) else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        sample = data[max(0, error.start - _SAMPLE) : error.start + _SAMPLE]
    else:
        return "utf-8"
    as_utf8 = sample.decode("utf-8", "replace")
    if len(re.findall("[^\0-\x7f\ufffd]", as_utf8)) > 2 * as_utf8.count("\ufffd"):
        return "utf-8"  # With some bytes damaged: either code page would garble all the rest.
    # Cyrillic words are made of high bytes alone, whereas accented letters stand among plain ones.
    words = re.findall(rb"[A-Za-z\xa5\xaa\xaf\xb2-\xb4\xba\xbf-\xff]{2,}", sample)
    cyrillic = sum(len(word) for word in words if min(word) > 127)
    accented = sum(byte > 127 for word in words if min(word) < 128 for byte in word)
    return "cp1252" if accented > cyrillic else "cp1251"


def tidy_text(text: str) -> str:
    """Without stray, doubled, non-breaking or invisible spaces, and with accents composed."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.translate(_INVISIBLE))
    return " ".join(text.split())


def name_key(name: str) -> str:
    """The same for names that differ only in letter case, in spaces, or in characters that look alike."""
    key = tidy_text(name).casefold()
    if key.isascii() and "`" not in key:
        return key
    return _MIXED_WORD.sub(lambda word: word[0].translate(_AS_CYRILLIC), key.translate(_PLAIN_MARKS))


def folded(text: str) -> str:
    """What is left of a heading or keyword without its letter case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", name_key(text)) or text.strip()


def phrases(*lists: str) -> tuple[str, ...]:
    """Every phrase in lists divided by commas, where `a|b c` stands for both `a c` and `b c`."""
    return tuple(
        " ".join(words)
        for pattern in ", ".join(lists).split(", ")
        for words in product(*(word.split("|") for word in pattern.split()))
    )


def quoted(value: object) -> str:
    """A value as a message shows it: short, and with no control code."""
    if isinstance(value, int) and value.bit_length() > 200:
        return tr("this number")
    shown = repr(value).removesuffix(".0") if isinstance(value, str | float) else tidy_text(repr(str(value))[1:-1])
    return shown if len(shown) <= 80 else f"{shown[:77]}..."


def some_names(names: Sequence[str], most: int, separator: str = ", ") -> str:
    shown = separator.join(names[:most])
    return tr("{names} and {count:,} more", names=shown, count=len(names) - most) if len(names) > most else shown
