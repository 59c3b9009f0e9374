"""JSON, YAML and TOML as plain data: dictionaries, lists, text, numbers, truth values and None."""

import json
import re
import tomllib
from pathlib import Path
from typing import Any

from overhaul.errors import InputError
from overhaul.tables.document_rules import TOO_DEEP, without_repeats
from overhaul.tables.limits import MAX_DEPTH, MAX_DOCUMENT_BYTES, MAX_VALUES
from overhaul.tables.options import NO_OPTIONS, ReadOptions
from overhaul.tables.text import decode, read_bytes, refusal
from overhaul.translation import tr


def read_document(path: Path, options: ReadOptions = NO_OPTIONS) -> Any:
    suffix = path.suffix.lower()
    text = decode(read_bytes(path, MAX_DOCUMENT_BYTES[suffix]), options.encoding, path)
    return parse_document(text, suffix, str(path))


def parse_document(text: str, suffix: str, file: str | None = None) -> Any:
    language, parse = {".json": ("JSON", _json), ".toml": ("TOML", _toml)}.get(suffix, ("YAML", _yaml))
    try:
        data = parse(text.replace("\xa0", " "))
        check_extent(data)
    except InputError as error:
        raise refusal(file, str(error)) from None
    except RecursionError:
        raise refusal(file, tr(TOO_DEEP, most=MAX_DEPTH)) from None
    except ValueError as error:
        explanation = str(error).partition("\n")[0][:200]
        message = tr("it is not valid {language}: {explanation}.", language=language, explanation=explanation)
        raise refusal(file, message) from None
    return data


def check_extent(data: Any) -> None:
    """Refuse data that is too deep or too large to go through."""
    level, count = [data], 0
    for _ in range(MAX_DEPTH + 1):
        groups = [item.values() if isinstance(item, dict) else item for item in level if isinstance(item, dict | list)]
        if not groups:
            return
        if (count := count + sum(map(len, groups))) > MAX_VALUES:
            raise InputError(tr("it is too large: the limit is {max_values:,} values.", max_values=MAX_VALUES))
        level = [item for group in groups for item in group]
    raise InputError(tr(TOO_DEEP, most=MAX_DEPTH))


def _json(text: str) -> Any:
    return json.loads(text, object_pairs_hook=without_repeats)


def _toml(text: str) -> Any:
    # The parser's time and memory grow with the square of a dotted key's length.
    if re.search(rf"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){{{5 * MAX_DEPTH}}}""", text):
        raise InputError(tr(TOO_DEEP, most=MAX_DEPTH))
    return tomllib.loads(text)


def _yaml(text: str) -> Any:
    from overhaul.tables.yaml_documents import parse_yaml  # Slow to import, and few files need it.

    return parse_yaml(text)
