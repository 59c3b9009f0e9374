"""The page, in Chromium, against the real service."""

import re
import warnings

import openpyxl
import pytest
from playwright.sync_api import expect

from overhaul import import_log, load_schedule
from overhaul.examples import records_bytes
from overhaul.loading.load import load
from overhaul.problems.files.as_tables import problem_document
from overhaul.problems.files.saving import save
from tests.fleet.fleets import small_fleet
from tests.logs.support import simulated
from tests.service.live import PATIENCE

MARKUP = "<img src=x onerror=alert(1)> Депо"
FORESEEN = re.compile("status of 4|ERR_INTERNET_DISCONNECTED")
expect.set_options(timeout=PATIENCE * 1000)


@pytest.fixture
def page(browser):
    """Fails the test on any script error, alert, broken content policy or request beyond loopback."""
    context, trouble = browser.new_context(viewport={"width": 1366, "height": 768}, reduced_motion="reduce"), []
    context.set_default_timeout(PATIENCE * 1000)
    opened = context.new_page()
    opened.on("pageerror", trouble.append)
    opened.on("dialog", lambda alert: (trouble.append(alert.message), alert.dismiss()))
    opened.on("console", lambda line: line.type == "error" and not FORESEEN.search(line.text) and trouble.append(line))
    context.route(
        lambda url: not url.startswith("http://127.0.0.1:"),
        lambda route: (trouble.append(route.request.url), route.abort()),
    )
    yield opened
    context.close()
    assert not trouble


def downloaded(page, role, name, folder):
    with page.expect_download() as download:
        page.get_by_role(role, name=name).click()
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def drop(page, name, content):
    script = """([name, bytes]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], name));
        return transfer;
    }"""
    page.dispatch_event(".drop", "drop", {"dataTransfer": page.evaluate_handle(script, [name, list(content)])})


def cells(path):
    return [cell for sheet in openpyxl.load_workbook(path) for row in sheet.values for cell in row]


def test_the_whole_journey(page, service, tiny, tmp_path):
    save(load(tiny), tmp_path / "depot.xlsx")
    page.goto(service.address)
    assert "horizon" in cells(downloaded(page, "link", "Download the template", tmp_path))

    drop(page, "depot.xlsx", (tmp_path / "depot.xlsx").read_bytes())
    expect(page.get_by_role("cell", name="E3")).to_be_visible()
    page.get_by_label("Name of the run").fill(MARKUP)
    page.get_by_label("Cap on the failure rate").fill("0,2")
    page.get_by_label("Horizon").fill("90")
    page.get_by_text("Search options").click()
    expect(page.get_by_text("covers 90 thousand km")).to_be_visible()
    page.get_by_label("Time limit").fill("600")
    page.get_by_role("button", name="Launch").click()

    expect(page.get_by_role("heading", name=MARKUP)).to_be_visible()
    run_id = page.url.rpartition("/")[2]
    settings = service.searching(run_id)["settings"]
    assert (settings["horizon"], settings["max_failure_rate"]) == (90, 0.2)
    expect(page.locator(".pairs .point").first).to_be_visible()
    page.context.set_offline(True)
    expect(page.get_by_text("The service is not answering")).to_be_visible()
    page.context.set_offline(False)
    expect(page.get_by_text("The service is not answering")).to_have_count(0)
    page.get_by_role("button", name="Stop and keep the result").click()

    report = page.frame_locator("iframe")
    expect(report.get_by_text("The search was stopped early")).to_be_visible()
    for _ in range(2):
        page.get_by_label("Schedule").select_option("2")
        expect(report.locator("body")).to_have_attribute("data-shown", "2")
        report.locator("select").select_option("3")
        expect(page.get_by_label("Schedule")).to_have_value("3")
    assert "Work plan for schedule 3" in cells(downloaded(page, "button", "Download work plan", tmp_path))
    workbook = downloaded(page, "link", "Download workbook", tmp_path)
    assert workbook.read_bytes() == service.api.get(f"runs/{run_id}/files/front.xlsx").content

    page.get_by_role("link", name="Repeat").click()
    expect(page.get_by_label("Horizon")).to_have_value("90")
    page.get_by_label("Name of the run").fill("In cycles")
    page.get_by_label("Cyclic").check()
    page.get_by_text("Search options").click()
    page.get_by_label("Generations").fill("2")
    page.get_by_role("button", name="Launch").click()
    expect(page.get_by_role("link", name="levels.csv")).to_be_visible()

    page.get_by_role("link", name="Runs").click()
    page.get_by_role("group", name="In cycles").get_by_role("button", name="Rename").click()
    page.get_by_role("textbox", name="Name").fill("Cycles")
    page.keyboard.press("Enter")
    page.get_by_label("Compare Cycles").check()
    page.get_by_label(f"Compare {MARKUP}").check()
    page.get_by_role("button", name="Compare").click()
    expect(page.get_by_role("row", name="Kind of schedule").get_by_role("cell")).to_have_text(
        ["Kind of schedule", "Cyclic", "Free"]
    )
    expect(page.locator(".pairs .trace")).to_have_count(6)

    page.go_back()
    page.get_by_role("group", name=MARKUP).get_by_role("button", name="Delete").click()
    page.get_by_role("dialog").get_by_role("button", name="Delete").click()
    expect(page.get_by_role("link", name=MARKUP)).to_have_count(0)
    assert service.api.get(f"runs/{run_id}").status_code == 404


def test_a_workbook_with_errors_shows_each_cell_and_can_be_mended(page, service, tiny, tmp_path):
    path = tmp_path / "depot.xlsx"
    save(load(tiny), path)
    book = openpyxl.load_workbook(path)
    sheet = next(sheet for sheet in book if sheet.title.lower() == "elements")
    law, scale = (next(cell.column_letter for cell in sheet[1] if cell.value == name) for name in ("law", "scale"))
    sheet[f"{law}2"], sheet[f"{scale}4"] = "weibul", MARKUP
    book.save(path)

    page.goto(service.address)
    page.locator("input[type=file]").set_input_files(path)

    expect(page.get_by_role("alert")).to_contain_text("2 things to mend in depot.xlsx")
    expect(page.get_by_role("row", name=f"{law}2")).to_contain_text("Did you mean 'weibull'?")
    expect(page.get_by_role("row", name=f"{scale}4")).to_contain_text(MARKUP)
    expect(page.get_by_role("button", name="Launch")).to_have_count(0)

    save(load(tiny), path, force=True)
    page.locator("input[type=file]").set_input_files(path)
    expect(page.get_by_role("button", name="Launch")).to_be_visible()


def test_a_private_service_works_by_keyboard_on_a_tablet(page, private, tmp_path):
    def tab_to(target):
        expect(target).to_be_visible()
        for _ in range(40):
            page.keyboard.press("Tab")
            if target.evaluate("element => element === document.activeElement"):
                return
        pytest.fail(f"Tab never reaches {target}")

    page.set_viewport_size({"width": 768, "height": 1024})
    page.goto(private.address)
    for token, answer in (("a guess", "That is not the token"), ("open-sesame", "start from an example")):
        expect(page.get_by_label("Token")).to_be_focused()
        page.keyboard.type(f"{token}\n")
        expect(page.get_by_text(answer)).to_be_visible()

    for target in (page.get_by_role("link", name="pump-station", exact=True), page.get_by_text("Search options")):
        tab_to(target)
        page.keyboard.press("Enter")
    tab_to(page.get_by_label("Generations"))
    page.keyboard.type("1\n")

    expect(page.frame_locator("iframe").get_by_role("heading", level=1)).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= 768
    assert cells(downloaded(page, "link", "Download workbook", tmp_path))


def test_a_number_that_could_be_read_in_two_ways_is_not_launched(page, service):
    page.goto(f"{service.address}/#/new/example/pump-station")
    page.get_by_label("Horizon").fill("2,400")
    page.get_by_role("button", name="Launch").click()
    expect(page.get_by_label("Horizon")).to_be_focused()
    assert "2400 or 2.400" in page.get_by_label("Horizon").evaluate("input => input.validationMessage")


def test_a_file_that_could_be_read_in_two_ways_is_settled_on_the_page_and_for_that_file_alone(page, service):
    page.goto(f"{service.address}/#/fit")
    drop(page, "first.csv", b"age\tevent\n1,250\tF\n")
    expect(page.get_by_role("alert")).to_contain_text("1.25 with “Decimal mark” set to “Comma: 1,25”")
    page.get_by_label("Decimal mark").select_option("comma")
    expect(page.get_by_role("heading", name="Failure laws fitted")).to_be_visible()

    drop(page, "second.csv", b"age\tevent\n2,500\tF\n")
    expect(page.get_by_role("alert")).to_contain_text("to mend in second.csv")


def test_on_a_tablet_a_changed_horizon_keeps_the_files_warnings_and_launch_takes_one_press(
    page, service, tiny, tmp_path
):
    save(load(tiny), path := tmp_path / "depot.xlsx")
    book = openpyxl.load_workbook(path)
    book["elements"]["AZ1"], book["elements"]["AZ2"] = "warehouse shelf", "B7"
    book.save(path)
    page.set_viewport_size({"width": 768, "height": 1400})
    page.goto(service.address)
    drop(page, path.name, path.read_bytes())

    page.get_by_label("Horizon").fill("90")
    page.keyboard.press("Tab")
    expect(page.get_by_text("covers 90 thousand km")).to_be_visible()
    expect(page.get_by_text("warehouse shelf")).to_be_visible()

    page.get_by_label("Horizon").fill("80")
    page.route("**/api/check*", lambda _: None)  # The press ends while the change is still being checked.
    page.get_by_role("button", name="Launch").click()
    expect(page.get_by_text("horizon 80 thousand km")).to_be_visible()


def test_a_failure_log_a_study_and_the_api_description(page, service, tmp_path):
    (log := tmp_path / "log.csv").write_text("age,event\n100,F\n200,F\n300,F\n400,S\n")
    page.goto(f"{service.address}/#/fit")
    page.locator("input[type=file]").set_input_files(log)
    page.get_by_label("Law", exact=True).select_option("exponential")
    expect(page.get_by_text("the fitted law is")).to_contain_text("0.003")
    expect(page.locator(".figure .trace").first).to_be_attached()
    page.get_by_label("Law", exact=True).select_option("weibull")
    page.get_by_label("Shape, if it is known").fill("2,0")
    page.keyboard.press("Enter")
    expect(page.get_by_text("the fitted law is")).to_contain_text("316.2")  # The root of the squared ages' sum over 3.

    page.get_by_role("link", name="Studies").click()
    page.get_by_role("link", name="interval").first.click()
    figures = page.get_by_label("Your figures")
    figures.fill(figures.input_value().replace("1000", "2000"))
    page.get_by_role("button", name="Work it out").click()
    expect(page.locator(".notice")).to_contain_text("986.1")  # Twice the life gives twice the worked interval, 493.047.
    assert pytest.approx(986.094, rel=1e-5) in cells(downloaded(page, "button", "Download workbook", tmp_path))

    page.goto(f"{service.address}/docs")
    expect(page.get_by_text("POST /api/studies/{name}")).to_be_visible()


def test_a_log_is_settled_from_lists_and_becomes_a_workbook(page, service, tmp_path):
    log = simulated(machines=4).replace({"planned": MARKUP}).rename(columns={"Locomotive": "Anlage"})
    log.to_csv(path := tmp_path / "log.csv", index=False)
    page.goto(f"{service.address}/#/import")
    page.locator(".drop input").set_input_files(path)
    expect(page.get_by_role("alert")).to_contain_text("“Machine” over that column")
    page.get_by_label("Role of Anlage").select_option("asset")
    expect(page.get_by_role("alert")).to_contain_text("is not a known event")
    page.get_by_label(MARKUP).select_option("repair")
    expect(page.get_by_text("machines: 4")).to_be_visible()
    page.get_by_label("Plan for").select_option("L-102")
    expect(page.get_by_text("machines: 1")).to_be_visible()
    assert load(downloaded(page, "button", "Download workbook", tmp_path)).name == "L-102"


def test_a_fleet_is_planned_in_days_and_bays(page, service, tmp_path):
    save(load(small_fleet({"bays": 2})), tmp_path / "fleet.xlsx")
    page.goto(service.address)
    drop(page, "fleet.xlsx", (tmp_path / "fleet.xlsx").read_bytes())
    expect(page.get_by_role("cell", name="U2", exact=True)).to_be_visible()
    expect(page.get_by_text("Kind of schedule")).to_have_count(0)
    page.get_by_label("Horizon (days)").fill("126")
    page.get_by_label("Bays").fill("1")
    page.get_by_text("Search options").click()
    expect(page.get_by_text("in 18 steps of 7 days")).to_be_visible()
    page.get_by_label("Generations").fill("1")
    page.get_by_role("button", name="Launch").click()
    expect(page.get_by_text("126 days, 2 units")).to_be_visible()
    bays = openpyxl.load_workbook(downloaded(page, "button", "Download work plan", tmp_path))["Bays"]
    assert [cell.value for cell in bays["D"]] == ["Bays", *[1] * 18]
    assert service.run(page.url.rpartition("/")[2])["options"]["max_schedules"] == 30


def test_a_folder_of_csv_files_is_a_problem(page, service, tiny, tmp_path):
    save(load(tiny), folder := tmp_path / "depot")
    (folder / "elements.csv").rename(elements := folder / "2. Елементи.csv")
    page.goto(service.address)
    with page.expect_file_chooser() as dialog:
        page.get_by_role("button", name="Choose a folder of CSV files").click()
    dialog.value.set_files(folder)
    expect(page.get_by_role("cell", name="E3")).to_be_visible()

    elements.write_text("name,law,shape,scale\nE1,weibull,two,5\n", encoding="utf-8")
    page.locator(".drop input[type=file]").set_input_files([elements, folder / "settings.csv"])
    expect(page.get_by_role("cell", name="2. Елементи")).to_be_visible()


def finished_run(page, service, problem):
    run = service.api.post("runs", json={"problem": problem, "generations": 1, "max_schedules": 4}).json()
    page.goto(f"{service.address}/#/runs/{run['id']}")
    expect(page.locator("iframe.report")).to_be_visible()


def test_a_visit_is_moved_added_and_dropped_and_the_limits_follow(page, service, tmp_path):
    data = small_fleet({"bays": 1})
    finished_run(page, service, data)
    page.get_by_role("button", name="Edit its visits").click()
    expect(page.get_by_role("heading", name="Every limit is kept")).to_be_visible()
    taken = page.locator(".visit input[type=date]").first.input_value()

    page.get_by_label("Unit", exact=True).select_option("U2")
    page.get_by_role("button", name="Add a visit").click()
    added = page.locator(".visit").last
    added.get_by_label("Date").fill(taken)
    added.get_by_label("B", exact=True).check()
    expect(page.get_by_text("but bays is 1").first).to_be_visible()
    added.get_by_role("button", name="Drop").click()
    expect(page.get_by_role("heading", name="Every limit is kept")).to_be_visible()

    page.locator(".visit input[type=date]").first.fill("2027-11-03")
    saved = load_schedule(load(data), downloaded(page, "button", "Download work plan", tmp_path))
    assert saved["U2"][0].at == pytest.approx(2 * 2)  # Two days, at 2 a day.


def test_a_run_is_updated_from_a_new_log_with_two_presses(page, service, tmp_path):
    (log := tmp_path / "log.csv").write_bytes(records_bytes(".csv", "log"))
    with warnings.catch_warnings(action="ignore"):
        earlier = import_log(log, unit="L-101", until="2024-06-30").problem
    finished_run(page, service, problem_document(earlier) | {"name": "L-101"})
    page.get_by_role("button", name="Update it from a new log").click()
    expect(page.get_by_role("heading", name="Update “L-101”")).to_be_visible()
    drop(page, log.name, log.read_bytes())
    page.get_by_role("button", name="Plan again").click()
    expect(page.frame_locator("iframe.report").get_by_text("against the old plan:")).to_be_visible()


def test_the_page_follows_a_ukrainian_browser_and_its_switch(browser, service, tmp_path):
    context = browser.new_context(locale="uk-UA")
    page = context.new_page()
    page.goto(service.address)
    assert "Горизонт (horizon)" in cells(downloaded(page, "link", "Завантажити шаблон", tmp_path))
    page.get_by_role("link", name="compressor", exact=True).click()
    page.get_by_text("Параметри пошуку").click()
    page.get_by_label("Покоління").fill("1")
    page.get_by_role("button", name="Запустити").click()
    expect(page.frame_locator("iframe.report").get_by_text("Затверджую")).to_be_visible()
    expect(page.get_by_text("Переклад виконала мовна модель")).to_be_visible()
    page.get_by_label("Мова").select_option("en")
    expect(page.get_by_role("button", name="Download work plan")).to_be_visible()
    context.close()
