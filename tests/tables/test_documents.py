import pytest

from overhaul.errors import InputError
from overhaul.tables.documents import parse_document, read_document

LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]\n" for n in range(12))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
@pytest.mark.parametrize(("suffix", "text"), [(".json", '{"a": "Вал"}'), (".yaml", "a: Вал"), (".toml", 'a = "Вал"')])
def test_encodings(tmp_path, encoding, suffix, text):
    (path := tmp_path / f"file{suffix}").write_text(text, encoding=encoding)
    assert read_document(path) == {"a": "Вал"}


def test_yaml_loses_nothing_of_what_was_typed():
    text = "[no, on, 007, 1.10, 1e3, 1:30, 2024-01-01, 2.5, -3, '4', true, ~]"
    assert parse_document(text, ".yaml") == [*text[1:].split(", ")[:7], 2.5, -3, "4", True, None]


def test_yaml_merges():
    assert parse_document("[&a {x: 1, y: 2}, {<<: *a, y: 3}]", ".yaml")[1] == {"x": 1, "y": 3}


@pytest.mark.parametrize(
    ("suffix", "text", "message"),
    [
        (".json", '{"a": 1, "a": 2}', "'a' is given twice"),
        (".yaml", "a: 1\na: 2", "'a' is given twice"),
        (".json", '{\n"a": }', "not valid JSON.*line 2"),
        (".yaml", "elements: *", "needs quotation marks"),
        (".yaml", "a: !!python/name:len", "not supported"),
        (".yaml", LAUGHS, "aliases expand"),
        (".yaml", "&a [*a]", "aliases expand"),
        (".yaml", "[" * 100_000, "nested|nesting depth"),
        (".yaml", "[" * 30 + "]" * 30, "nested"),
        (".json", "[" * 100_000, "nested"),
        (".json", "[" * 30 + "]" * 30, "nested"),
        (".json", "1" * 10_000, "not valid JSON"),
        (".toml", "a." * 100_000 + "a = 1", "nested"),
        (".toml", "a = " + "[" * 100_000, "nested"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(suffix, text, message):
    with pytest.raises(InputError, match=message):
        parse_document(text, suffix)
