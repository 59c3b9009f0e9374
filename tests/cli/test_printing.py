import json

from overhaul.cli import printing
from overhaul.cli.printing import print_json, print_sentences, print_table
from overhaul.tables.table import Table

HOSTILE = "[bold]Їжак[/x] :smile: \x1b[2J\x07\u202e"


def test_users_text_takes_no_effect(capsys):
    print_sentences([HOSTILE])
    print_table(Table(HOSTILE, [HOSTILE], [[HOSTILE]]))
    out = capsys.readouterr().out
    assert out.count("[bold]Їжак[/x] :smile:") == 4
    assert not set(out) & set("\x1b\x07\u202e")


def test_json_keeps_users_text_whole(capsys):
    print_json([HOSTILE])
    assert json.loads(capsys.readouterr().out) == [HOSTILE]


def test_a_narrow_terminal_cuts_no_number(capsys, monkeypatch):
    monkeypatch.setattr(printing, "_width", lambda: 20)
    print_table(Table("t", ["A long name", "Money spent", "Time"], [["Some long words here", 123456789.0, 98765432.0]]))
    assert {"123,456,789", "98,765,432"} <= set(capsys.readouterr().out.split())
