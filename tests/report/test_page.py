"""The HTML pages in headless Chromium."""

import os
import shutil

import pytest
from helpers import HOSTILE, NAMES, WEBSHOP

from gpu_aco import Evaluator, Project, front, grid, run_study, write

playwright = pytest.importorskip("playwright.sync_api", reason="needs Playwright and Chromium")


@pytest.fixture(scope="module")
def browser():
    with playwright.sync_playwright() as driver:
        try:
            yield driver.chromium.launch(executable_path=shutil.which("chromium"))
        except playwright.Error:
            if os.environ.get("CI"):
                raise
            pytest.skip("needs Chromium: playwright install chromium")


@pytest.fixture
def visit(browser):
    """Opens a page. It must cause no error, dialog or request."""
    page, faults = browser.new_page(viewport={"width": 1200, "height": 1400}), []
    page.on("console", lambda line: line.type in ("error", "warning") and faults.append(line.text))
    page.on("pageerror", faults.append)
    page.on("dialog", faults.append)
    page.on("request", lambda r: r.url.startswith(("file:", "data:")) or faults.append(r.url))

    def go(path):
        page.goto(path.as_uri())
        page.wait_for_selector("#gantt .bars .point")
        return page

    yield go
    page.close()
    assert not faults


def point_at(page, selector, index):
    target = page.locator(selector).nth(index)
    target.scroll_into_view_if_needed()
    box = target.bounding_box()
    page.mouse.move(*(middle := (box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)))
    return middle


def test_names_stay_text_and_hover_gives_details(visit, tmp_path):
    write(Evaluator(HOSTILE).schedule(range(len(NAMES))), tmp_path / "s.html")
    page = visit(tmp_path / "s.html")
    assert page.title() == page.text_content("h1") == HOSTILE.name
    assert sorted(page.locator("#gantt .ytick").all_text_contents()) == sorted(NAMES)
    assert set(NAMES) <= set(page.locator("td").all_text_contents())
    point_at(page, "#gantt .bars .point", 0)
    assert page.text_content(".hovertext").startswith("<script> resource <script>hours 0 to 8")


def test_a_click_on_the_front_shows_that_schedule(visit, cli, tmp_path, native):
    write(found := front(WEBSHOP, time_limit=1), tmp_path)
    cli("report", ".")
    page = visit(tmp_path / "report.html")
    last = found.points[-1]
    assert page.text_content("#caption").startswith(f"{found.knee.duration} hours")
    middle = point_at(page, "#front .scatterlayer .trace:first-child .point", len(found.points) - 1)
    page.wait_for_selector("#front .hovertext")
    page.mouse.click(*middle)
    playwright.expect(page.locator("#caption")).to_contain_text(f"{last.duration} hours")
    tasks = zip(found.project.tasks, last.schedule.starts.tolist(), strict=True)
    drawn = page.evaluate("document.getElementById('gantt').data[0].base")
    assert drawn == [start for task, start in tasks if task.hours]


def test_a_studys_page(visit, cli, tmp_path, small):
    projects = [HOSTILE, Project(small.tasks, small.resources, "$x^$")]
    run_study(projects, grid(method=["aco", "tabu"], mode=["duration", "cost"]), out=tmp_path)
    cli("report", ".")
    page = visit(tmp_path / "report.html")
    assert page.evaluate("[...document.images].filter(image => image.naturalWidth).length") == 3
    assert "Unpaired t test" in page.locator("h3").all_text_contents()
    page.select_option("#choice", index=3)
    assert page.text_content("#caption").endswith("cost 240")
