import csv
import io
import json
import re

import openpyxl
import pytest

from overhaul.loading.load import load
from overhaul.planning import optimize
from overhaul.problems.files.saving import save
from tests.service.live import ENDLESS, eventually


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def test_a_run_gives_the_same_files_as_the_python_api(service, finished, tiny, tmp_path):
    optimize(load(tiny), generations=3, seed=7).export(tmp_path)

    assert (finished["status"], finished["name"]) == ("done", "tiny")
    assert sorted(finished["result"]["files"]) == names(tmp_path)
    assert sorted(finished["result"]["files"]) == names(service.data / "runs" / finished["id"])
    for name in finished["result"]["files"]:
        assert service.api.get(f"runs/{finished['id']}/files/{name}").content == (tmp_path / name).read_bytes(), name


def test_points_are_in_the_order_of_the_schedules(service, finished):
    text = service.api.get(f"runs/{finished['id']}/files/front.csv").content.decode("utf-8-sig")
    rows = list(csv.DictReader(io.StringIO(text)))
    assert finished["result"]["points"] == [[float(row[key]) for key in ("money", "time", "eco")] for row in rows]


def test_an_upload_takes_its_options_from_the_form_and_keeps_its_warnings(service, tiny, tmp_path):
    save(load(tiny), tmp_path / "depot.xlsx")
    book = openpyxl.load_workbook(tmp_path / "depot.xlsx")
    sheet = next(sheet for sheet in book if sheet.title.lower() == "elements")
    sheet.cell(1, sheet.max_column + 1, "warehouse shelf")
    sheet.cell(2, sheet.max_column, "B7")
    book.save(content := io.BytesIO())

    form = {"generations": "2", "cyclic": "true", "name": "Депо №1"}
    response = service.api.post("runs", files={"file": ("депо.xlsx", content.getvalue())}, data=form)

    assert response.status_code == 202
    assert response.headers["location"] == f"/api/runs/{response.json()['id']}"
    run = service.ended(response.json()["id"])
    assert (run["name"], run["result"]["generations"]) == ("Депо №1", 2)
    assert "levels.csv" in run["result"]["files"]
    assert any("warehouse shelf" in warning and "депо.xlsx" in warning for warning in run["warnings"])


def test_stopping_keeps_the_front_found_so_far(service, tiny):
    run_id = service.launch(tiny, generations=ENDLESS)
    assert service.searching(run_id)["progress"]["points"]
    assert service.api.get(f"runs/{run_id}/files/front.csv").status_code == 409

    assert service.api.post(f"runs/{run_id}/stop").json()["stopping"]

    run = service.ended(run_id)
    assert (run["status"], run["result"]["stopped_by"]) == ("done", "interrupted")
    assert service.api.post(f"runs/{run_id}/cancel").status_code == 409


def test_cancelling_and_deleting_free_the_worker_and_leave_no_files(service, tiny):
    running, queued = (service.launch(tiny, generations=ENDLESS) for _ in range(2))
    after = service.launch(tiny, generations=1)
    service.searching(running)

    assert service.api.post(f"runs/{queued}/cancel").json()["status"] == "cancelled"
    assert service.api.delete(f"runs/{running}").status_code == 204

    assert service.ended(after)["status"] == "done"
    assert service.run(queued)["started"] is None
    assert service.api.get(f"runs/{running}").status_code == 404
    assert not (service.data / "runs" / running).exists()


def test_an_infeasible_problem_fails_with_the_limit_in_the_way(service, tiny):
    tiny["settings"]["max_failure_rate"] = 1e-6
    run = service.ended(service.launch(tiny, generations=2))
    assert run["status"] == "failed"
    assert "max_failure_rate" in run["error"]


def test_the_list_is_paged_from_the_newest(service, tiny):
    ids = [service.launch(tiny, generations=1, name=name) for name in "abc"]
    page = service.api.get("runs", params={"limit": 2, "offset": 1}).json()
    assert [run["id"] for run in page["runs"]] == [ids[1], ids[0]]
    assert page["total"] == len(service.api.get("runs", params={"limit": 1000}).json()["runs"])
    eventually(lambda: service.run(ids[-1])["finished"])


def test_a_run_can_be_renamed_and_its_problem_had_back(service, tiny):
    run_id = service.launch(tiny, generations=1)
    name = "x'); DROP TABLE runs; --"
    service.api.patch(f"runs/{run_id}", json={"name": name})
    assert service.ended(run_id)["name"] == name
    assert service.api.patch(f"runs/{run_id}", json={"name": " "}).status_code == 422
    assert load(service.api.get(f"runs/{run_id}/problem").json()) == load(tiny)


def test_a_work_plan_is_the_schedule_asked_for(service, finished, tiny):
    query = {"number": 2, "format": "json", "start": "2030-01-01", "usage_per_year": 100}
    visits = service.api.get(f"runs/{finished['id']}/work-plan", params=query).json()

    costs = service.api.post("evaluate", json={"problem": tiny, "schedule": visits}).json()
    assert [costs["money"], costs["time"], costs["eco"]] == pytest.approx(finished["result"]["points"][1])
    assert all(visit["date"].startswith("2030-") for visit in visits)


@pytest.mark.parametrize(
    "query",
    ["number=0", "number=x", "numbr=2", "start=soon", "start=0&usage_per_year=9", "usage_per_year=nan", "format=exe"],
)
def test_a_bad_work_plan_request_is_refused(service, finished, query):
    assert service.api.get(f"runs/{finished['id']}/work-plan?{query}").status_code == 422


@pytest.mark.parametrize("name", ["checkpoint", "..%2F..%2Fruns.sqlite", "%2E%2E", "front.csv%00", "levels.csv"])
def test_only_a_runs_own_outputs_are_served(service, finished, name):
    assert service.api.get(f"runs/{finished['id']}/files/{name}").status_code == 404


def test_the_openapi_description_is_whole(service):
    text = service.api.get(f"{service.address}/openapi.json").text
    schemas = json.loads(text)["components"]["schemas"]
    referred = {part.partition('"')[0] for part in text.split('"$ref":"')[1:]}
    assert referred <= {f"#/components/schemas/{name}" for name in schemas}
    assert {"problem", "seed", "time_limit"} <= set(schemas["RunRequest"]["properties"])
    assert "horizon" in schemas["Settings"]["properties"]


@pytest.mark.parametrize("route", ["check", "evaluate", "fit"])
def test_a_request_made_from_the_description_gets_the_keys_that_it_names(service, route):
    description = service.api.get(f"{service.address}/openapi.json").json()
    fields = description["components"]["schemas"][f"{route.title()}Request"]["properties"]
    body = {key: field["examples"][0] for key, field in fields.items() if "examples" in field}

    answer = service.api.post(route, json=body).raise_for_status().text

    named = re.findall(r"`(\w+)`", description["paths"][f"/api/{route}"]["post"]["responses"]["200"]["description"])
    assert {key for key in named if f'"{key}":' not in answer} <= {"current"}
