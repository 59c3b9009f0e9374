import io
import json
import math

import openpyxl
import pytest

from overhaul.studies.catalogue import STUDIES
from overhaul.tables.documents import parse_document
from tests.logs.support import LOGS

ONE_PART = {
    "settings": {"horizon": 100},
    "elements": [{"name": "pump", "law": "weibull", "shape": 2, "scale": 50, "cost": 10, "failure_cost": 90}],
}


def test_check_says_what_was_understood(service):
    answer = service.api.post("check?format=display", json={"problem": ONE_PART}).json()
    assert answer["values"]["problem"]["elements"][0]["name"] == "pump"
    cells = [cell for table in answer["tables"] for row in table["rows"] for cell in row]
    assert f"{50 * math.gamma(1.5):.2f}" in cells  # The mean life.


def test_evaluate_agrees_with_the_closed_form_for_json_and_for_files(service):
    inline = service.api.post("evaluate", json={"problem": ONE_PART, "schedule": [{"at": 50, "scope": ["pump"]}]})
    files = {"problem": ("p.json", json.dumps(ONE_PART)), "schedule": ("s.csv", "at;scope\n50,0;pump\n")}

    assert inline.json() == service.api.post("evaluate", files=files).json()
    assert inline.json()["failures"] == pytest.approx(2)
    assert inline.json()["money"] == pytest.approx(10 + 2 * 100)


def test_evaluate_gives_what_the_command_line_does(service, cli, tmp_path):
    body = {"problem": ONE_PART, "schedule": [{"at": 50, "scope": ["pump"]}]}
    for key, content in body.items():
        (tmp_path / f"{key}.json").write_text(json.dumps(content))
    answer = service.api.post("evaluate", json=body).json()
    del answer["sentences"], answer["warnings"]
    assert answer == json.loads(cli("evaluate", tmp_path / "problem.json", tmp_path / "schedule.json", "--json").out)


def test_fit_gives_failures_over_total_usage_for_an_exponential_law(service):
    log = "пробіг;event\n100;F\n200;F\n300;F\n400;S\n".encode("cp1251")
    answer = service.api.post("fit", files={"records": ("log.csv", log)}, data={"law": "exponential"}).json()
    assert answer["fits"][0]["parameters"]["rate"] == pytest.approx(3 / 1000)


@pytest.mark.parametrize("name", STUDIES)
def test_every_study_answers_its_example_as_json_and_as_a_file(service, name):
    example = STUDIES[name].example
    inline = service.api.post(f"studies/{name}", json=parse_document(example, ".yaml"))
    shown = service.api.post(f"studies/{name}?format=display", files={"study": ("mine.yaml", example)})

    assert inline.status_code == shown.status_code == 200
    assert shown.json()["values"].items() <= inline.json().items()
    assert shown.json()["figures"]


def test_a_study_gives_its_worked_value_as_a_workbook_too(service):
    example = service.api.get("examples/interval?format=xlsx").content
    reply = service.api.post("studies/interval?format=xlsx", files={"study": ("interval.xlsx", example)})
    cells = [
        cell for sheet in openpyxl.load_workbook(io.BytesIO(reply.content)) for row in sheet.values for cell in row
    ]
    assert pytest.approx(493.047, rel=1e-5) in cells


def test_a_warning_is_in_the_answer_in_every_format(service):
    log = {"records": ("log.csv", "age,event,shelf\n100,F,a\n200,F,b\n300,F,c\n")}
    assert "shelf" in service.api.post("fit", files=log).json()["warnings"][0]
    assert "Warning: log.csv" in service.api.post("fit?format=html", files=log).text


def test_a_misspelt_study_is_not_found_and_the_nearest_is_offered(service):
    response = service.api.post("studies/intervl", json={})
    assert response.status_code == 404
    assert "Did you mean 'interval'?" in response.json()["detail"]


def test_a_depot_in_a_workbook_is_checked_and_evaluated(service):
    workbook = ("depot.xlsx", service.api.get("examples/de1-depot?format=xlsx").content)
    tables = service.api.post("check?format=display", files={"problem": workbook}).json()["tables"]
    assert "2028-06-16" in [cell for table in tables for row in table["rows"] for cell in row]

    files = {"problem": workbook, "schedule": ("s.csv", "date,scope\n2027-08-02,Repair traction motors\n")}
    assert {"closed", "booked"} <= set(service.api.post("evaluate", files=files).json()["broken_limits"])


def test_a_log_takes_its_flags_and_moves_a_problem(service):
    log = {"records": ("log.csv", (LOGS / "work-orders.csv").read_bytes())}
    flags = {"until": "2024-11-04", "column": '{"event": "Order Type"}', "event": '{"PM01": "failure"}'}
    fitted = service.api.post("fit", files=log, data=flags | {"law": "weibull"}).json()
    assert fitted["fits"][0]["parameters"] == pytest.approx({"shape": 3.2137, "scale": 764.11}, rel=1e-4)
    problem = service.api.post("import", files=log, data=flags).json()["problem"]
    moved = service.api.post("import", files=log, data={"into": json.dumps(problem), "until": "2024-11-14"}).json()
    assert [[unit["age"] for unit in each["units"]] for each in (problem, moved["problem"])] == [[1400] * 3, [1410] * 3]
