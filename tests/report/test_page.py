"""The HTML pages in headless Chromium."""

import os
import shutil
from dataclasses import replace
from datetime import date

import pytest
from helpers import CAFE, HOSTILE, NAMES, WEBSHOP

from gpu_aco import (
    Calendar,
    Evaluator,
    Project,
    front,
    generate,
    grid,
    read,
    run_study,
    solve,
    write,
)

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


SHOWN = "#tasks tbody tr:not([hidden], .detail) .name"


def test_names_stay_text(visit, tmp_path):
    write(Evaluator(HOSTILE).schedule(range(len(NAMES))), tmp_path / "s.html")
    page = visit(tmp_path / "s.html", SHOWN)
    assert page.title() == page.text_content("h1") == HOSTILE.name
    for where in (SHOWN, "#people th", "#load th", "#person option"):
        assert set(NAMES) <= set(page.locator(where).all_text_contents())
    page.locator(SHOWN).first.click()
    assert all(name in page.text_content("tr.detail") for name in NAMES[5:])


@pytest.fixture
def cafe_page(visit, tmp_path):
    project = read(CAFE)
    tasks = [replace(t, due=t.due and date(2027, 3, 2)) for t in project.tasks]
    found = solve(replace(project, tasks=tasks, currency="€"), time_limit=0.3)
    write(found, tmp_path / "plan.html")
    return visit(tmp_path / "plan.html", SHOWN), found


def test_a_plans_page(cafe_page):
    page, found = cafe_page
    kinds = ("phase", "milestone", "due", "overdue")
    assert [page.locator(f"#tasks i.{kind}").count() for kind in kinds] == [3, 1, 2, 1]
    assert page.locator("#people .away").count() == 1
    assert page.locator("#tasks .no-slack").count() == list(found.schedule.slack.values()).count(0)
    assert page.locator("#load .week").count() == len(found.schedule.load)
    text = page.inner_text("body")
    assert all(words in text for words in ("Mon 2027-03-01", "Late tasks", f"€{found.cost:,.0f}"))
    assert "Lower bound" not in text and "Lower bound" in page.text_content("details")


def test_search_filter_fold_and_reasons(cafe_page):
    page, found = cafe_page
    page.fill("#search", "rewi")
    assert page.locator(SHOWN).all_text_contents()[1:] == ["Rewire"]
    page.locator(SHOWN).last.focus()
    page.keyboard.press("Enter")
    assert "It waits for" in page.inner_text("tr.detail") and "start to start" in page.inner_text(
        "tr.detail"
    )
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert page.inner_text(".chosen .name") == "Strip the old fittings"
    page.select_option("#person", label="Plumber")
    own = {row.task for row in found.schedule if row.resource == "Plumber"}
    assert page.locator("#tasks tbody tr:not([hidden], .summary, .detail)").count() == len(own)
    page.select_option("#person", "")
    page.click("#fold")
    assert page.locator(SHOWN).count() == sum(
        not task.parent for task in found.schedule.project.tasks
    )


def test_after_planning_again_it_shows_what_is_done_and_what_moved(visit, tmp_path):
    old, project = solve(CAFE, time_limit=0.3), read(CAFE)
    changes = {"2": {"finished": date(2027, 3, 8)}, "8": {"hours": 80}}
    tasks = [replace(task, **changes.get(task.id, {})) for task in project.tasks]
    write(solve(replace(project, tasks=tasks), start=old, time_limit=0.3), tmp_path / "plan.html")
    page = visit(tmp_path / "plan.html", SHOWN)
    assert page.locator("#tasks i.done").count() == 1 and page.locator("#tasks i.old").count()
    assert all(
        words in page.inner_text("body") for words in ("status date", "old end", "What moved")
    )


def test_a_large_plan_fits_a_phone_and_a_sheet_of_paper(visit, tmp_path):
    project = replace(generate(2000, 40, rules="all"), calendar=Calendar(date(2027, 3, 1)))
    write(solve(project, time_limit=0.01), tmp_path / "plan.html")
    page = visit(tmp_path / "plan.html", SHOWN)
    assert page.locator(SHOWN).count() == 2000
    page.click("[data-zoom=day]")
    page.locator("#tasks i").nth(2000).scroll_into_view_if_needed()
    page.evaluate("scrollBy(3000, 0)")
    for kept in ("#tasks th.task", "#search"):
        box = page.locator(kept).bounding_box()
        assert 0 <= box["x"] < 30 and 0 <= box["y"] < 80
    page.click("[data-zoom=fit]")
    page.set_viewport_size({"width": 375, "height": 700})
    page.wait_for_function("() => document.documentElement.scrollWidth <= 375")
    clipped = "spans => spans.filter(s => s.getBoundingClientRect().right > 375 - 16).length"
    assert page.eval_on_selector_all(".axis.live span", clipped) == 0
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 1030, "height": 700})  # A4 across, within its margins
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
