"""What holds for every study: its files, its command and its plots."""

import inspect
import io
import json
import subprocess
import sys

import openpyxl
import pytest
from pytest import approx

from overhaul import InputError, studies
from overhaul.studies.catalogue import STUDIES, example_bytes
from overhaul.studies.standalone import keywords
from tests.studies.standalone.examples import example, example_data

pytestmark = pytest.mark.filterwarnings("ignore:these causes do not grow")
every_study = pytest.mark.parametrize("name", STUDIES)


@every_study
def test_the_example_gives_one_answer_in_every_format(name, cli, tmp_path):
    expected = getattr(studies, name)(**example_data(name)).values
    for suffix in (".yaml", ".json", ".toml", ".xlsx"):
        (path := tmp_path / f"example{suffix}").write_bytes(example_bytes(name, suffix))
        ran = cli("study", name, path, "--json")
        assert (ran.status, json.loads(ran.out or "null")) == (0, expected), ran.err


@every_study
def test_out_writes_a_workbook_and_a_page_with_a_plot(name, cli, tmp_path):
    (path := tmp_path / "example.yaml").write_bytes(example_bytes(name, ".yaml"))
    answer, ran = example(name), cli("study", name, path, "--out", tmp_path)
    assert answer.sentences[0] in ran.out
    book = openpyxl.load_workbook(tmp_path / f"{name}.xlsx")
    assert book.worksheets[0]["A2"].value == answer.sentences[0]
    assert dict(book["Input settings"].values)["note"] == example_data(name)["note"]
    assert answer.figures()[0].layout.title.text in (tmp_path / f"{name}.html").read_text(encoding="utf-8")


@every_study
def test_each_is_a_function_of_typed_keywords(name):
    parameters = inspect.signature(getattr(studies, name)).parameters
    assert set(parameters) == STUDIES[name].model.model_fields.keys() - {"format"}
    required = {key for key, each in parameters.items() if each.default is each.empty}
    assert getattr(keywords, name.title()).__required_keys__ == required
    assert all(each.kind is each.KEYWORD_ONLY and each.annotation is not each.empty for each in parameters.values())


def test_the_command_alone_lists_the_questions(cli):
    out = cli("study").out
    assert len(STUDIES) == 10
    assert all(name in out and each.question in out for name, each in STUDIES.items())


def test_importing_the_package_loads_no_study():
    code = "import sys, overhaul.studies; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_a_bare_table_with_its_norms_set_on_the_command_line(cli, tmp_path):
    table, norms = tmp_path / "repairs.csv", tmp_path / "norms.csv"
    table.write_text("Ремонти\n\nрік;ТО;ПР;км\n2006;9;3;1 200,0\n", encoding="cp1251")
    assert "--set norms=" in cli("study", "compliance", table).err
    norms.write_text("level,every\nТО,100\nПР,400\n", encoding="utf-8")
    for changes in ([f"norms={norms}"], ["norms={ТО: 100, ПР: 400}"], ["norms.ТО=100", "--set", "norms.ПР=400"]):
        ran = cli("study", "compliance", table, "--json", "--set", *changes)
        assert [level["overall"] for level in json.loads(ran.out)["levels"]] == approx([1, 1])


def test_only_a_document_on_disk_may_name_a_file(tmp_path):
    (table := tmp_path / "assets.csv").write_text("name,severity,likelihood\nPump,2,4\n")
    (document := tmp_path / "study.yaml").write_text("assets: assets.csv")
    assert studies.run_study("criticality", document)["ranking"][0]["priority"] == 8
    for named in (str(table), table):
        with pytest.raises(InputError, match="a file cannot be named here"):
            studies.run_study("criticality", {"assets": named})
        with pytest.raises(InputError, match="a file cannot be named here"):
            studies.run_study("criticality", {}, changes={"assets": named})
    (tmp_path / "settings.csv").write_text(f"setting,value\nassets,{table}\n")
    with pytest.raises(InputError, match="'assets' is not known here"):
        studies.run_study("criticality", tmp_path / "settings.csv")


def test_every_fault_in_a_sheet_is_told_with_its_cell(cli, tmp_path):
    (path := tmp_path / "assets.csv").write_text("name,severity,likelihood\nPump,7,4\nFan,2,often\n")
    ran = cli("study", "criticality", path)
    assert ran.status == 2
    assert "cell B2" in ran.err and "cell C3" in ran.err and "assets.csv" in ran.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["intervals", "x.yaml"], "Did you mean 'interval'"),
        (["risk"], "overhaul example risk"),
        (["risk", "x.yaml", "--set", "seed"], "KEY=VALUE"),
    ],
)
def test_slips_on_the_command_line(cli, arguments, message):
    ran = cli("study", *arguments)
    assert ran.status == 2 and message in ran.err


def test_a_name_stays_text_in_the_workbook_and_the_plot():
    answer = studies.criticality(assets=[{"name": "=1+<b>1</b>", "severity": 1, "likelihood": 1}])
    assert openpyxl.load_workbook(io.BytesIO(answer.to_workbook()))["Ranking"]["B2"].data_type == "s"
    assert "<b>" not in answer.figures()[1].layout.yaxis.ticktext[0]
