"""JSON, YAML and TOML as plain data: dictionaries, lists, text, numbers, truth values and None."""

import json
import re
import tomllib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from overhaul.errors import InputError
from overhaul.tables.limits import MAX_ALIASED_VALUES, MAX_DEPTH, MAX_DOCUMENT_BYTES, MAX_VALUES
from overhaul.tables.options import NO_OPTIONS, ReadOptions
from overhaul.tables.text import decode, quoted, read_bytes, refusal
from overhaul.translation import tr, translatable

_TOO_DEEP = translatable("it is nested more than {most} levels deep.")
_YAML_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}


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
        raise refusal(file, tr(_TOO_DEEP, most=MAX_DEPTH)) from None
    except (ValueError, yaml.YAMLError) as error:
        raise refusal(
            file, tr("it is not valid {language}: {explanation}.", language=language, explanation=_explanation(error))
        ) from None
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
    raise InputError(tr(_TOO_DEEP, most=MAX_DEPTH))


def _explanation(error: Exception) -> str:
    if isinstance(error, yaml.MarkedYAMLError) and (mark := error.problem_mark):
        hint = tr('. A * for all elements needs quotation marks: "*"') if "alias" in str(error.context) else ""
        return tr(
            "{problem} at line {line}, column {column}{hint}",
            problem=error.problem,
            line=mark.line + 1,
            column=mark.column + 1,
            hint=hint,
        )
    return str(error).partition("\n")[0][:200]


def _json(text: str) -> Any:
    return json.loads(text, object_pairs_hook=_without_repeats)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        first, second, *_ = (quoted(value) for other, value in pairs if other == key)
        raise InputError(
            tr(
                "the key {key} is given twice in one place: as {first} and as {second}.",
                key=quoted(key),
                first=first,
                second=second,
            )
        )
    return mapping


def _toml(text: str) -> Any:
    # The parser's time and memory grow with the square of a dotted key's length.
    if re.search(rf"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){{{5 * MAX_DEPTH}}}""", text):
        raise InputError(tr(_TOO_DEEP, most=MAX_DEPTH))
    return tomllib.loads(text)


def _yaml(text: str) -> Any:
    _check_yaml_events(yaml.parse(text, Loader=_YamlLoader))
    return _from_node(yaml.compose(text, Loader=_YamlLoader))


_YamlLoader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def _check_yaml_events(events: Iterator[yaml.Event]) -> None:
    """Measure the document as if its aliases were written out, without writing them out."""
    sizes: dict[str | None, int] = {}
    opened: list[tuple[str | None, int]] = []
    count = aliased = 0
    for event in events:
        if isinstance(event, yaml.AliasEvent):
            size = sizes.get(event.anchor, 1)
            count, aliased = count + size, aliased + size
            if aliased > MAX_ALIASED_VALUES or any(anchor == event.anchor for anchor, _ in opened):
                raise InputError(
                    tr(
                        "it is too large: its aliases expand to more than {max_aliased_values:,} values.",
                        max_aliased_values=MAX_ALIASED_VALUES,
                    )
                )
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, start = opened.pop()
            sizes[anchor] = count - start
        elif isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, count))
            count += 1
            if len(opened) > MAX_DEPTH:
                raise InputError(tr(_TOO_DEEP, most=MAX_DEPTH))
        elif isinstance(event, yaml.ScalarEvent):
            sizes[event.anchor] = size = 1 + len(event.value) // 100
            count += size


def _from_node(node: yaml.Node | None) -> Any:
    if node is None:
        return None
    if not node.tag.removeprefix("tag:yaml.org,2002:").isalpha():
        raise InputError(
            tr("the tag {tag} at line {line} is not supported.", tag=quoted(node.tag), line=node.start_mark.line + 1)
        )
    if isinstance(node, yaml.ScalarNode):
        return node.value if node.style else _plain_scalar(node.value)
    if isinstance(node, yaml.SequenceNode):
        return [_from_node(item) for item in node.value]
    if not all(isinstance(key, yaml.ScalarNode) for key, _ in node.value):
        raise InputError(tr("a key at line {line} or below is not plain text.", line=node.start_mark.line + 1))
    mapping = _without_repeats([(key.value, _from_node(value)) for key, value in node.value])
    merged = mapping.pop("<<", [])
    for defaults in merged if isinstance(merged, list) else [merged]:
        if not isinstance(defaults, dict):
            raise InputError(
                tr("<< at line {line} or below must be given keys and values.", line=node.start_mark.line + 1)
            )
        mapping = defaults | mapping
    return mapping


def _plain_scalar(text: str) -> Any:
    """Text becomes a number only if it can be told back from it, so `no`, `007`, `1.10` and `2024-01-01` stay names.

    Where a number or a truth value is wanted, the model that takes the data reads the text as one.
    """
    if text.lower() in _YAML_WORDS:
        return _YAML_WORDS[text.lower()]
    if re.fullmatch(r"-?\d[\d.e+-]{0,30}", text):
        for kind in (int, float):
            try:
                if repr(number := kind(text)) == text:
                    return number
            except ValueError:
                continue
    return text
