"""Ukrainian: the catalogue is whole, nothing is left in English, and what is written loads again."""

import ast
import json
import re
import warnings
from datetime import date
from string import Formatter

import openpyxl
import pytest

import overhaul
from overhaul.translation import in_language, tr, translations_in, trn
from overhaul.translation.catalogues import FILES, catalogue_of
from tests.fleet.fleets import small_fleet
from tests.messages import messages
from tests.support import ROOT

# What may stay in English: keys and flags, which users type, and names.
KEY = re.compile(r"--[\w-]+( [a-z-]+(=\w*)?)?|\([a-z0-9_]+\)|`[^`]*`|'[^']*'|\S*[_/.=]\w\S*|overhaul \w+")
NAMES = set("overhaul excel csv aic javascript json png numpy scipy numba pymoo moocore python".split())  # noqa: SIM905
CHOICES = {
    "weibull",
    "shape",
    "scale",
    "serial",
    "element",
    "merged",
    "nested",
    "rolling",
    "minimal",
    "bays",
    "handover",
}


def english_words(text, also=()):
    return set(re.findall(r"[a-z]{3,}", KEY.sub(" ", text).lower())) - NAMES - CHOICES - set(also)


def fields(message):
    return {name for _, name, _, _ in Formatter().parse(message) if name}


@pytest.mark.parametrize("language", FILES)
def test_every_message_is_translated_with_the_same_fields(language):
    catalogue, wanted = catalogue_of(language), messages()
    assert len(catalogue) == len(wanted), "Run: python -m tests.messages"
    for message in filter(lambda message: message.id, wanted):
        found = catalogue.get(message.id, message.context)
        assert found, f"{message.id!r} is new. Run: python -m tests.messages"
        english = message.id[0] if message.pluralizable else message.id
        for translation in found.string if found.pluralizable else [found.string]:
            assert translation and fields(translation) == fields(english), english
        if message.context:
            assert found.string in translations_in(message.context, message.id)


def test_no_sentence_in_the_code_escapes_translation():
    """It looks for what begins and ends as a sentence does, where people may read it."""
    in_english = (
        "standalone",
        "kernels",
        "catalogue.py",
        "guards.py",
        "serve.py",
        "study.py",
        "server.py",
        "listener.py",
    )
    in_english += ("config.py", "database.py", "remote.py", "requests.py", "run.py", "app.py", "routes", "choice.py")
    known, found = {message.id for message in messages()}, []
    known |= {form for forms in known if isinstance(forms, tuple) for form in forms}
    for path in (ROOT / "overhaul").rglob("*.py"):
        if set(path.parts).intersection(in_english) or path.name in ("worker.py", "supervisor.py", "example.py"):
            continue
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        unread = {
            node.value
            for node in nodes
            if isinstance(node, ast.Expr)
            or (getattr(node, "arg", "") in ("help", "description") and isinstance(node, ast.keyword))
        }
        texts = [node.value for node in nodes if isinstance(node, ast.Constant) and node not in unread]
        found += [
            (path.name, t)
            for t in texts
            if isinstance(t, str) and re.search(r"[a-z]+ [a-z]+[.?]$", t) and t not in known
        ]
    assert not found


def test_numbers_dates_and_plurals():
    with in_language("uk"):
        assert (
            tr("{a:,} {b:.2f} {day}", a=12345, b=0.5, day=date(2027, 3, 1)) == "12\N{NO-BREAK SPACE}345 0,50 01.03.2027"
        )
        forms = [trn("{count:,} visit", "{count:,} visits", count) for count in (1, 3, 11, 21)]
    assert forms == ["1 постановка", "3 постановки", "11 постановок", "21 постановка"]


def ukrainian(data):
    """The same problem with no Latin letter in any name."""
    text = json.dumps(data).replace('"A"', '"Вал"').replace('"B"', '"Насос"').replace('"U', '"Л')
    return json.loads(text) | {"name": "Депо", "current": [{"level": "ТО", "every": 40, "elements": "*"}]}


FLEET = ukrainian(small_fleet({"bays": 1, "monthly_labour": 90, "unit": "км", "currency": "грн", "language": "uk"}))
MACHINE = {key: value for key, value in FLEET.items() if key != "units"} | {
    "dependencies": [{"primary": "Вал", "dependent": "Насос", "probability": 0.5}],
    "settings": {
        "start": "2027-11-01",
        "horizon": 200,
        "step": 5,
        "usage_per_year": 365,
        "unit": "км",
        "language": "uk",
    },
}


def cells(path):
    book = openpyxl.load_workbook(path)
    return [
        *book.sheetnames,
        *(cell for sheet in book for row in sheet.values for cell in row if isinstance(cell, str)),
    ]


def page_text(path):
    html = path.read_text(encoding="utf-8")
    figures = " ".join(re.findall(r'-spec">(.*?)</script>', html))
    labels = re.findall(r'"(?:text|name)":"([^"]*)"', figures.replace(r"\u003c", "<").replace(r"\u003e", ">"))
    return re.sub(r"(?s)<(script|style).*?</\1>|<[^>]*>|&\w+;", " ", " ".join([html, *labels]))


@pytest.mark.parametrize("data", [MACHINE, FLEET], ids=["machine", "fleet"])
def test_the_setting_alone_puts_every_output_in_ukrainian_and_it_loads_again(cli, hasty_fleet_search, tmp_path, data):
    problem, run, plan = tmp_path / "задача.json", tmp_path / "план", tmp_path / "роботи.xlsx"
    problem.write_text(json.dumps(data))
    commands = [
        ["check", problem],
        ["optimize", problem, "--out", run, "--generations", 2, "--prove", 0.2, "--max-schedules", 4],
        ["pick", run, "--out", plan],
        ["pick", run, "--out", tmp_path / "роботи.html"],
        ["evaluate", problem, plan],
        ["simulate", problem, plan, "--runs", 50],
        ["life-cycle", problem, plan],
        ["optimize", problem, "--out", run, "--generations", 1, "--from", plan, "--freeze-days", 30, "--force"],
    ]
    printed = [cli(*command) for command in commands]
    assert [ran.status for ran in printed] == [0] * len(commands)
    texts = [ran.out + ran.err for ran in printed] + cells(plan) + cells(run / "front.xlsx")
    texts += [page_text(run / "report.html"), page_text(tmp_path / "роботи.html")]
    assert not english_words(" ".join(texts), also=["ownership", "history"])

    stated = overhaul.load(problem)
    with warnings.catch_warnings(action="error"):
        assert overhaul.load(run / "front.xlsx") == stated
        assert cli("pick", run, "--out", plan, "--force").status == 0
        assert overhaul.load_schedule(stated, plan) == overhaul.load_front(run).pick().schedule
    assert (run / "front.csv").read_text(encoding="utf-8-sig").startswith("schedule,money,time,eco,")


@pytest.mark.parametrize("name", ["de1-depot", "de1-fleet", "pump-station"])
def test_an_example_in_ukrainian_loads_again(cli, tmp_path, name):
    assert cli("example", name, "--out", tmp_path / "приклад.xlsx", "--language", "uk").status == 0
    loaded, example = overhaul.load(tmp_path / "приклад.xlsx"), overhaul.example(name)
    assert loaded.settings == example.settings.model_copy(update={"language": "uk"})
    assert loaded.model_copy(update={"settings": example.settings}) == example


def test_the_template_is_filled_in_and_its_faults_are_told_in_ukrainian(cli, tmp_path):
    path = tmp_path / "шаблон.xlsx"
    cli("new", path, "--language", "uk")
    book = openpyxl.load_workbook(path)
    book["Налаштування (settings)"]["B2"] = 20000
    book["Елементи (elements)"].append(["Вал", "weibull", 2, 9000, None, -1])
    book.save(path)
    ran = cli("check", path)
    assert ran.status == 2 and ran.err.count("Помилка") == 1
    assert "рядок 3, клітинка F3, cost: -1 має бути не меншим за 0" in ran.err
    assert "row 3, cell F3, cost: -1 must be at least 0" in cli("check", path, "--language", "en").err


def test_a_log_is_explained_in_ukrainian(cli, tmp_path):
    cli("example", "log", "--out", tmp_path / "журнал.csv")
    ran = cli("import", tmp_path / "журнал.csv", "--out", tmp_path / "депо.xlsx", "--language", "uk")
    assert "Стовпці: " in ran.out and "Записано" in ran.out + ran.err
    with warnings.catch_warnings(action="error"):
        assert overhaul.load(tmp_path / "депо.xlsx").settings.language == "uk"


def test_a_language_does_not_outlast_its_call():
    assert "охоплює" in overhaul.check(overhaul.load(MACHINE)).sentences[0]
    assert "covers" in overhaul.check(overhaul.example("de1")).sentences[0]
    with overhaul.in_language("en"):
        assert "covers" in overhaul.check(overhaul.load(MACHINE)).sentences[0]


def test_an_unknown_language_is_refused(cli):
    ran = cli("check", "any.json", "--language", "de")
    assert (ran.status, ran.err) == (2, "Error: --language: 'de' is not one of the languages: en, uk.\n")
