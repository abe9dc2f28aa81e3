"""The HTML pages in headless Chromium."""

import os
import shutil
from dataclasses import replace
from datetime import date

import pytest
from helpers import CAFE, HOSTILE, NAMES, WEBSHOP

from gpu_aco import Evaluator, Project, front, generate, grid, read, run_study, solve, write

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

    def go(path, drawn="#gantt .bars .point"):
        page.goto(path.as_uri())
        page.wait_for_selector(drawn)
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


def test_names_stay_text(visit, tmp_path):
    write(Evaluator(HOSTILE).schedule(range(len(NAMES))), tmp_path / "s.html")
    page = visit(tmp_path / "s.html", "#tasks rect")
    assert page.title() == page.text_content("h1") == HOSTILE.name
    for where in ("#tasks text", "#people text", "td"):
        assert set(NAMES) <= set(page.locator(where).all_text_contents())


def test_a_plans_page(visit, tmp_path):
    project = read(CAFE)
    rushed = replace(
        project, tasks=[replace(t, due=t.due and date(2027, 3, 2)) for t in project.tasks]
    )
    write(found := solve(rushed, time_limit=0.3), tmp_path / "plan.html")
    page = visit(tmp_path / "plan.html", "#tasks rect")
    counts = {
        kind: page.locator(f"#tasks svg .{kind}").count()
        for kind in ("phase", "milestone", "due", "link", "overdue")
    }
    links = sum(len(task.predecessors) for task in project.tasks)
    assert counts == {"phase": 3, "milestone": 1, "due": 2, "link": links, "overdue": 1}
    assert page.locator("#people .away").count() == 1 and page.locator("#tasks .critical").count()
    text = page.text_content("body")
    assert all(
        words in text
        for words in ("Mon 2027-03-01", "Late tasks", "Lower bound", f"{found.cost}", "load")
    )


def test_a_large_plan_has_every_task_and_prints_in_whole_blocks(visit, tmp_path):
    write(solve(generate(2000, 100, rules="all"), time_limit=0.01), tmp_path / "plan.html")
    page = visit(tmp_path / "plan.html", "#tasks rect")
    assert page.locator("#tasks rect").count() == 2000
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 1030, "height": 700})  # A4 across, within its margins
    assert (
        page.evaluate(
            "Math.max(...[...document.querySelectorAll('.block')].map(b => b.clientHeight))"
        )
        < 700
    )
    assert page.evaluate("document.documentElement.scrollWidth") <= 1030


def test_the_slider_shows_a_colony(visit, cli, tmp_path):
    write(HOSTILE, tmp_path / "p.json")
    cli("watch", "p.json", "--method", "aco", "--mode", "cost")
    page = visit(tmp_path / "colony.html", "#table image")
    assert page.text_content("#caption") == "Iteration 0: entropy 1.00"
    page.focus("#slider")
    page.keyboard.press("End")
    playwright.expect(page.locator("#caption")).to_contain_text("best cost")
    assert sorted(page.locator("#table .ytick text").all_text_contents()) == sorted(NAMES)


def test_a_click_on_the_front_shows_that_schedule(visit, cli, tmp_path, native):
    write(found := front(WEBSHOP, time_limit=1, exact=False), tmp_path)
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
    assert page.evaluate("[...document.images].filter(image => image.naturalWidth).length") == 5
    assert page.text_content("h2") == "Results"
    assert "Unpaired t test" in page.locator("h3").all_text_contents()
    page.select_option("#choice", index=3)
    assert page.text_content("#caption").endswith("cost 240.0")
