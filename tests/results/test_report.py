"""The report and the general page, in real Chromium."""

import re
from contextlib import contextmanager
from dataclasses import replace

import plotly.graph_objects as go
import pytest

from overhaul.results.selection import leading_plan
from overhaul.results.writers.figures.style import plain
from overhaul.results.writers.html.page import page_html
from overhaul.results.writers.html.report import report_bytes
from overhaul.tables.table import Table
from tests.fronts import best_front, cyclic_front, with_bounds
from tests.support import problem_data

HOSTILE = [
    "</script><script>alert(1)</script>",
    "<img src=x onerror=alert(2)>",
    '<a href="x.html">link</a><br><b>',
    "%{x} $a^2$ &amp; {{7*7}} <!--",
    "__proto__",
    "Електропневматичний контактор силового кола тягового двигуна № 12",
]
UNIT = "<i>%{y}</i>"


@contextmanager
def opened(browser, path, html):
    """The page, which must raise no error or dialog and ask for no file but those of the test."""
    path.write_text(html, encoding="utf-8")
    own_files, troubles = {file.as_uri() for file in path.parent.iterdir()}, []
    page = browser.new_page(viewport={"width": 1100, "height": 900})
    page.set_default_timeout(120_000)
    page.on("console", lambda message: message.type in ("error", "warning") and troubles.append(message.text))
    page.on("pageerror", lambda error: troubles.append(error))
    page.on("dialog", lambda dialog: (troubles.append(dialog.message), dialog.dismiss()))
    page.on("request", lambda request: request.url in own_files or troubles.append(request.url))
    page.goto(path.as_uri())
    yield page
    page.close()
    assert troubles == []


def wait_for(page, number):
    page.wait_for_selector(f"body[data-shown='{number}']")


def point_at(page, figure, trace, index):
    """Move the mouse to a point of the first trace that has the given attributes."""
    page.locator(f"#{figure}").evaluate("plot => plot.scrollIntoView({block: 'center'})")
    x, y = page.locator(f"#{figure}").evaluate(
        """(plot, [wanted, index]) => {
            const trace = plot._fullData.findLast((t) => Object.entries(wanted).every(([key, v]) => t[key] === v));
            const [box, { xaxis: x, yaxis: y }] = [plot.getBoundingClientRect(), plot._fullLayout];
            return [box.x + x._offset + x.d2p(trace.x[index]), box.y + y._offset + y.d2p(trace.y[index])];
        }""",
        [trace, index],
    )
    page.mouse.move(x, y)
    return x, y


def hover_text(page, figure, trace, index):
    point_at(page, figure, trace, index)
    return page.locator(f"#{figure} .hovertext").text_content()


def assert_shows(page, front, plan):
    wait_for(page, plan.number)
    drawn = page.evaluate(
        """() => Object.fromEntries(["repairs", "rate", "costs"].map((id) => [
            id, document.getElementById(id)._fullData.map(({ x, y, xaxis }) => ({ x: [...x], y: [...y], xaxis })),
        ]))"""
    )
    repairs = drawn["repairs"][0]
    assert {(at, front.problem.names[row]) for at, row in zip(repairs["x"], repairs["y"], strict=True)} == {
        (visit.at, name) for visit in plan.schedule for name in visit.scope
    }
    assert max(drawn["rate"][-1]["y"]) == pytest.approx(plan.evaluation.peak_rate)
    money = sum(sum(bars["x"]) for bars in drawn["costs"] if bars["xaxis"] == "x")
    assert money == pytest.approx(plan.evaluation.money)
    top_label = page.evaluate("document.getElementById('costs')._fullLayout.yaxis._categories[0]")
    assert int(top_label) == drawn["costs"][0]["y"][0]  # The rows are sorted anew for each schedule.
    shown = page.locator(".tiles .value").first.text_content()
    assert float(shown.replace(",", "")) == pytest.approx(plan.evaluation.money, rel=1e-3)


@pytest.fixture(scope="module")
def hostile_front():
    names = [element["name"] for element in problem_data("de1")["elements"]]
    front = best_front(
        rename=dict(zip(names, HOSTILE, strict=False)) | {"de1": HOSTILE[0]},
        settings={"unit": UNIT, "currency": UNIT},
        current=[{"level": HOSTILE[1], "every": 333, "elements": "*"}],
        note=HOSTILE[2],
        fitted=[{"element": HOSTILE[0], "summary": HOSTILE[1]}],
    )
    return with_bounds(front)


@pytest.fixture(scope="module")
def report(browser, hostile_front, tmp_path_factory):
    with opened(
        browser, tmp_path_factory.mktemp("report") / "report.html", report_bytes(hostile_front).decode()
    ) as page:
        assert_shows(page, hostile_front, leading_plan(hostile_front))
        yield page


def test_clicking_a_point_shows_its_schedule(report, hostile_front):
    for name, plan in (("Cheapest", hostile_front[0]), ("Today's practice", hostile_front.current)):
        report.mouse.click(*point_at(report, "front", {"name": name, "xaxis": "x"}, 0), delay=400)
        assert_shows(report, hostile_front, plan)
    assert HOSTILE[1] in report.locator("#overview td").all_text_contents()  # The level of today's cycle.


def test_the_keyboard_alone_chooses_a_schedule(report, hostile_front):
    report.get_by_role("button", name="Cheapest").press("Enter")
    report.get_by_role("combobox").press("ArrowDown")
    wait_for(report, 2)
    report.keyboard.press("Tab")
    report.keyboard.press("Space")
    assert_shows(report, hostile_front, hostile_front[2])


def test_users_text_stays_text(report):
    assert report.title() == report.locator("h1").text_content() == HOSTILE[0]
    assert HOSTILE[2] in report.locator(".assumed li").all_text_contents()
    assert set(HOSTILE) <= set(report.locator("details td").all_text_contents())
    for figure in ("repairs", "costs"):
        labels = report.locator(f"#{figure} .ytick").all_text_contents()
        assert set(HOSTILE[:-1]) <= set(labels)
        assert any(label.startswith("Електропневматичний") and label.endswith("№ 12") for label in labels)
    assert report.locator("#rate .xtitle").text_content() == f"Usage ({UNIT})"
    assert report.locator("main :is(a, img, i, b)").count() == 0


def test_users_text_stays_text_in_hovers(report):
    report.get_by_role("button", name="Today").click()
    wait_for(report, 0)
    for row, name in enumerate(HOSTILE[:-1]):
        point_at(report, "repairs", {}, row)
        report.locator("#repairs .hovertext", has_text=f"{name}repaired at 333 {UNIT}").wait_for()
    assert UNIT in hover_text(report, "front", {"name": "Cheapest", "xaxis": "x"}, 0)
    assert UNIT in hover_text(report, "cascade", {"mode": "markers", "yaxis": "y"}, 0)


def test_print_shows_the_inputs_and_no_buttons(report):
    report.emulate_media(media="print")
    report.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert report.locator("details table:visible").count() == report.locator("details").count() > 3
    assert report.locator("button:visible").count() == 0
    report.evaluate("dispatchEvent(new Event('afterprint'))")
    report.emulate_media(media="screen")


def test_a_sandboxed_frame_tells_its_parent_the_choice(browser, tmp_path):
    front = best_front("system-shift")
    (tmp_path / "report.html").write_bytes(report_bytes(front))
    host = """<script>const heard = []; addEventListener("message", (event) => heard.push(event.data));</script>
        <iframe sandbox="allow-scripts" src="report.html#schedule-2" width="1050" height="800"></iframe>"""
    with opened(browser, tmp_path / "host.html", host) as page:
        frame = page.frames[1]
        assert_shows(frame, front, front[1])
        frame.get_by_role("button", name="Cheapest").press("Enter")
        page.wait_for_function("heard.length > 1")
        assert page.evaluate("heard") == [{"type": "overhaul:schedule", "number": number} for number in (2, 1)]


def test_one_point_with_no_time_eco_cap_dependencies_or_history(browser, tmp_path):
    front = best_front("fixed-lives")
    front = replace(front, run=replace(front.run, history=()))
    with opened(browser, tmp_path / "report.html", report_bytes(front).decode()) as page:
        assert_shows(page, front, front[0])
        text = page.locator("main").inner_text()
    assert not any(words in text for words in ("Dependent", "Eco", "Greenest", "Quickest", "pairs of objectives"))
    assert "No lower bound was sought" in text
    assert "NaN" not in text


def test_nothing_is_cut_off_or_scrolls_by_itself_on_a_phone(report):
    report.set_viewport_size({"width": 390, "height": 800})
    report.evaluate("for (const details of document.querySelectorAll('details')) details.open = true")
    report.wait_for_function("document.documentElement.scrollWidth <= 390")
    report.wait_for_function(
        """[...document.querySelectorAll("td, p, li, .plot, select, button")]
            .every((part) => part.getBoundingClientRect().right <= 390)"""
    )
    assert not report.evaluate(
        "[...document.querySelectorAll('main *')].some((part) => /auto|scroll/.test(getComputedStyle(part).overflow))"
    )
    report.set_viewport_size({"width": 1100, "height": 900})


def test_the_page_to_sign_comes_first_and_prints_on_one_sheet(report):
    assert report.locator("main > :first-child .signature").count() == 1
    report.evaluate(
        """document.querySelector(".assumed li").append("A long note. ".repeat(550));
        fitDecisionOnOneSheet()"""
    )
    style = report.add_style_tag(content="main > :not(#decision) { display: none; } #decision { break-after: auto; }")
    report.emulate_media(media="print")
    sheets = [len(re.findall(rb"/Type /Page\b", report.pdf(format=paper))) for paper in ("A4", "Letter")]
    report.emulate_media(media="screen")
    style.evaluate("tag => tag.remove()")
    assert sheets == [1, 1]


def test_the_general_page(browser, tmp_path):
    figure = go.Figure(go.Bar(x=[plain(HOSTILE[2])], y=[3]), layout={"title": plain(HOSTILE[1])})
    tables = [Table(HOSTILE[0], ["Name", "Cost"], [[HOSTILE[1], 1234567.0]]), Table("Empty", ["Name"], [])]
    with opened(browser, tmp_path / "page.html", page_html(HOSTILE[0], HOSTILE, tables, [figure])) as page:
        assert page.locator(".xtick").text_content() == HOSTILE[2]
        assert page.locator(".answer p").all_text_contents() == HOSTILE
        assert page.locator("h3").all_text_contents() == [HOSTILE[1], HOSTILE[0], "Empty"]
        assert page.locator("td").all_text_contents() == [HOSTILE[1], "1,234,567"]


def test_the_same_front_gives_the_same_bytes():
    first, second = (report_bytes(cyclic_front()).decode() for _ in range(2))
    assert "What regularity costs" in first
    assert first == second
