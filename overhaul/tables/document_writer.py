"""Plain data as JSON, YAML or TOML."""

import json
from typing import Any

import tomli_w


def document_bytes(data: Any, suffix: str) -> bytes:
    """The suffix is ".json", ".toml", ".yaml" or ".yml". For TOML the data must be a mapping that holds no None."""
    if suffix == ".json":
        return f"{_line_a_row(data)}\n".encode()
    if suffix == ".toml":
        return tomli_w.dumps(data).encode()
    import yaml  # Slow to import, and few files need it.

    return yaml.safe_dump(data, allow_unicode=True, sort_keys=False, default_flow_style=None, width=120).encode()


def _line_a_row(value: Any, indent: str = "") -> str:
    """JSON with each row of a table on one line, which is both short and easy to read."""
    inner = f"{indent}  "
    if isinstance(value, dict) and value:
        lines = (f"{inner}{_one_line(key)}: {_line_a_row(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list | tuple) and value:
        return "[\n" + ",\n".join(inner + _one_line(item) for item in value) + f"\n{indent}]"
    return _one_line(value)


def _one_line(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, allow_nan=False)
