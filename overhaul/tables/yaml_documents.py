"""YAML as plain data, in which names stay text and aliases cannot grow without end."""

import re
from collections.abc import Iterator
from typing import Any

import yaml

from overhaul.errors import InputError
from overhaul.tables.document_rules import TOO_DEEP, without_repeats
from overhaul.tables.limits import MAX_ALIASED_VALUES, MAX_DEPTH
from overhaul.tables.text import quoted
from overhaul.translation import tr

_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False}
_Loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def parse_yaml(text: str) -> Any:
    """Raises `ValueError` for text that is not YAML."""
    try:
        _check_events(yaml.parse(text, Loader=_Loader))
        return _from_node(yaml.compose(text, Loader=_Loader))
    except yaml.YAMLError as error:
        raise ValueError(_explanation(error)) from None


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
    return str(error)


def _check_events(events: Iterator[yaml.Event]) -> None:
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
                raise InputError(tr(TOO_DEEP, most=MAX_DEPTH))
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
    mapping = without_repeats([(key.value, _from_node(value)) for key, value in node.value])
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
    if text.lower() in _WORDS:
        return _WORDS[text.lower()]
    if re.fullmatch(r"-?\d[\d.e+-]{0,30}", text):
        for kind in (int, float):
            try:
                if repr(number := kind(text)) == text:
                    return number
            except ValueError:
                continue
    return text
