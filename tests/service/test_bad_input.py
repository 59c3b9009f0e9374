import json

import pytest

from overhaul.studies.catalogue import STUDIES
from overhaul.tables.documents import parse_document
from tests.support import PROBLEMS, problem_data

TINY = json.dumps(problem_data("tiny"))
ROUTES = ["runs", "check", "evaluate", "fit", "studies/interval"]
NOT_A_REQUEST = {
    "empty": b"",
    "cut short": b'{"problem": {',
    "a list": b"[]",
    "null": b"null",
    "no keys": b"{}",
    "not UTF-8": b'{"name": "\xff"}',
    "half a character": rb'{"\ud800": 1}',
    "deep": b"[" * 100_000,
    "endless number": b'{"seed": ' + b"9" * 10_000 + b"}",
    "a key twice": b'{"law": 1, "law": 2}',
}


def refused(response):
    assert response.status_code == 422, response.text
    assert response.json()["faults"]
    return response.json()["faults"]


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("content", NOT_A_REQUEST.values(), ids=NOT_A_REQUEST)
def test_what_is_not_a_request_gets_422(service, route, content):
    refused(service.api.post(route, content=content, headers={"Content-Type": "application/json"}))


@pytest.mark.parametrize("number", ["NaN", "Infinity", "1e999", "-1", "9" * 400, '"many"', "[]"])
@pytest.mark.parametrize("field", ["horizon", "seed", "time_limit"])
def test_a_bad_number_is_named(service, field, number):
    problem = TINY.replace('"horizon": 70', f'"horizon": {number}') if field == "horizon" else TINY
    option = "" if field == "horizon" else f', "{field}": {number}'
    faults = refused(service.api.post("runs", content=f'{{"problem": {problem}{option}}}'))
    assert field in [fault["field"] for fault in faults]


def test_faults_are_those_of_the_command_line(service, cli, tiny, tmp_path, monkeypatch):
    tiny["elements"][0]["scale"] = -5
    tiny["elements"][1]["law"] = "weibul"
    monkeypatch.chdir(tmp_path)
    (tmp_path / "depot.json").write_text(json.dumps(tiny))

    response = service.api.post("runs", files={"problem": ("depot.json", json.dumps(tiny))})

    assert len(refused(response)) == 2
    assert [f"Error: {line}" for line in response.json()["detail"].splitlines()] == cli(
        "check", "depot.json"
    ).err.splitlines()


def test_faults_in_the_options_and_in_the_problem_come_at_once(service, tiny):
    tiny["settings"]["horizon"] = 0
    faults = refused(service.api.post("runs", json={"problem": tiny, "time_limt": 1}))
    assert {fault["field"] for fault in faults} == {"time_limt", "horizon"}


def test_a_problem_too_large_to_search_is_refused_at_once(service, tiny):
    tiny["settings"]["step"] = 0.01
    assert refused(service.api.post("runs", json={"problem": tiny}))[0]["field"] == "step"


@pytest.mark.parametrize("option", ["scheduler", "checkpoint", "jobs"])
def test_what_belongs_to_the_server_is_not_an_option(service, tiny, option):
    assert refused(service.api.post("runs", json={"problem": tiny, option: "1"}))[0]["field"] == option


@pytest.mark.parametrize("route", ["runs", "check"])
def test_an_option_in_the_address_is_not_passed_over(service, route):
    response = service.api.post(f"{route}?decimal=comma", files={"file": ("tiny.json", TINY)})
    assert "Options go in the body" in refused(response)[0]["message"]


def test_a_csv_files_faults_are_placed_as_on_the_command_line(service, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (log := tmp_path / "log.csv").write_text("age,event\nsoon,F\n")
    response = service.api.post("fit", files={"file": (log.name, log.read_bytes())})
    assert f"Error: {response.json()['detail']}\n" == cli("fit", log.name).err


def test_true_is_not_a_shape(service):
    assert refused(service.api.post("fit", json={"records": [{"age": 1, "event": "F"}], "fix": {"shape": True}}))


def test_a_path_in_a_request_is_never_read(service, tiny, tmp_path):
    (table := tmp_path / "table.csv").write_text(
        "at,scope,age,event,a,b\n10,E1,5,F,1,2\n20,E1,7,F,3,1\n30,E1,9,F,2,7\n"
    )
    problem, path = str(PROBLEMS / "tiny.json"), str(table)
    study = parse_document(STUDIES["index"].example, ".yaml")
    study |= {key: path for key, value in study.items() if "\n" in str(value)}  # Its table.

    refused(service.api.post("check", json={"problem": problem}))
    refused(service.api.post("check", files={"problem": (None, problem)}))
    refused(service.api.post("check", json={"problem": tiny | {"records": path}}))
    refused(service.api.post("check", files={"problem": ("p.json", json.dumps(tiny | {"records": path}))}))
    refused(service.api.post("evaluate", json={"problem": tiny, "schedule": path}))
    refused(service.api.post("fit", json={"records": path}))
    refused(service.api.post("fit", files={"records": ("r.json", json.dumps({"records": path}))}))
    refused(service.api.post("studies/index", json=study))
    refused(service.api.post("studies/index", files={"study": ("s.json", json.dumps(study))}))


def test_an_uploads_name_never_becomes_a_path(service, tmp_path):
    for name in (str(tmp_path / "planted.json"), "../../planted.json", "x" * 3000 + ".json"):
        assert service.api.post("check", files={"problem": (name, TINY)}).status_code == 200
    assert not [*tmp_path.iterdir(), *service.data.parent.rglob("planted*"), *(service.data / ".uploads").iterdir()]


@pytest.mark.parametrize("name", ["a.xlsx", "a.xls", "a.yaml", "a.exe", "a"])
@pytest.mark.parametrize("route", ["runs", "fit", "studies/index"])
def test_a_file_of_noise_is_refused_under_its_own_name(service, route, name):
    response = service.api.post(route, files={"file": (name, bytes(range(256)))})
    assert refused(response)[0]["file"] == name
    assert "upload-" not in response.text


@pytest.mark.parametrize("boundary", ["", "; boundary=x"])
def test_a_broken_form_gets_422(service, boundary):
    headers = {"Content-Type": f"multipart/form-data{boundary}"}
    refused(service.api.post("runs", content=b"--x\r\nnonsense\r\n\r\n", headers=headers))


@pytest.mark.parametrize("query", ["limit=0", "limit=x", f"offset={10**30}"])
def test_a_bad_page_gets_422(service, query):
    refused(service.api.get(f"runs?{query}"))
