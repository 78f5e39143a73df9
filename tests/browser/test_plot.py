"""The scatter plot, by mouse and by keyboard, on a phone and in the dark."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser import tables


@pytest.fixture
def job_url(daemon):
    job = daemon.cluster(tables.people(), id="person")
    return f"{daemon.url}/#/jobs/{job['id']}"


def point_near_middle(dashboard):
    dashboard.plot.press("Enter")
    marker = dashboard.page.locator(".marker").bounding_box()
    dashboard.plot.press("Escape")
    expect(dashboard.tooltip).to_be_hidden()
    return marker["x"] + marker["width"] / 2, marker["y"] + marker["height"] / 2


def pinch(page, x, y):
    """Keeps one finger on (x, y) and draws another away from it."""
    screen = page.context.new_cdp_session(page)
    away = 1 if x < page.viewport_size["width"] / 2 else -1
    for kind, gap in [("touchStart", 10), ("touchMove", 40), ("touchMove", 120)]:
        fingers = [{"x": x, "y": y}, {"x": x + away * gap, "y": y}]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


def test_pointer(visit, job_url):
    dashboard = visit(job_url)
    page = dashboard.page
    page.get_by_label("Across").select_option("visits")
    page.get_by_label("Up", exact=True).select_option("spend")
    expect(page.locator(".y-name")).to_have_text("spend")
    page.get_by_label("Across").select_option("age")
    expect(page.locator(".x-name")).to_have_text("age")
    whole = dashboard.picture()

    x, y = point_near_middle(dashboard)
    page.mouse.move(x, y)
    expect(dashboard.tooltip).to_contain_text("confidence")
    row = dashboard.tooltip.text_content()
    number = int(re.search(r"row (\d+)", row)[1])
    assert row.startswith(f"{tables.labels()[number - 1]}")
    assert f"age{float(tables.people().splitlines()[number].split(',')[2]):g}spend" in row

    page.mouse.wheel(0, -600)
    expect(dashboard.tooltip).to_be_hidden()
    assert dashboard.pixels_by_cluster(3).count(0) == 2
    page.mouse.down()
    page.mouse.move(x + 40, y + 30)
    page.mouse.up()
    dashboard.wait_for_plot()
    page.mouse.move(x + 40, y + 30)
    expect(dashboard.tooltip).to_have_text(row)
    dashboard.button("Fit all rows").click()
    assert dashboard.picture() == whole

    blank = dashboard.picture("edges")
    page.get_by_label("Show links").check()
    expect(page.locator(".caption")).to_contain_text("lines")
    assert dashboard.picture("edges") != blank
    dashboard.pick(1)
    assert [pixels > 0 for pixels in dashboard.pixels_by_cluster(3)] == [False, True, False]


def tab_to(page, target):
    expect(target).to_be_visible()
    for _ in range(120):
        page.keyboard.press("Tab")
        if target.evaluate("target => target === document.activeElement"):
            return
    pytest.fail(f"The Tab key does not reach {target}.")


def test_keyboard_alone(home):
    page = home.page
    tab_to(page, home.button("Rings"))
    page.keyboard.press("Enter")
    whole = home.picture()
    clusters = int(home.title.text_content().split()[0])

    tab_to(page, home.plot)
    pictures = [whole]
    for key in ["+", "ArrowLeft", "ArrowUp", "0"]:
        page.keyboard.press(key)
        pictures.append(home.picture())
    assert len(set(pictures)) == 4
    assert pictures[-1] == whole

    tab_to(page, home.button("One cluster more"))
    for more in (1, 2):
        page.keyboard.press("Enter")
        home.wait_for_plot(clusters + more)
    tab_to(page, home.button("Labelled table CSV"))
    with page.expect_download() as started:
        page.keyboard.press("Enter")
    assert started.value.suggested_filename == "rings-clusters.csv"


def test_phone_width_and_both_themes(visit, daemon, job_url):
    phone = {"viewport": {"width": 340, "height": 700}, "has_touch": True}
    dashboard = visit(job_url, color_scheme="dark", **phone)
    page = dashboard.page
    dark = dashboard.picture()
    assert min(dashboard.pixels_by_cluster(3)) > 0
    page.emulate_media(color_scheme="light")
    expect(page.locator("body")).to_have_css("background-color", "rgb(246, 247, 249)")
    page.evaluate("new Promise(requestAnimationFrame)")
    assert dashboard.picture() != dark

    x, y = point_near_middle(dashboard)
    page.touchscreen.tap(x, y)
    expect(dashboard.tooltip).to_contain_text("confidence")
    pinch(page, x, y)
    assert dashboard.pixels_by_cluster(3).count(0) == 2

    pages = {job_url: ".cluster", daemon.url: ".entries li", f"{daemon.url}/docs": ".route"}
    for address, last in pages.items():
        page.goto(address)
        expect(page.locator(last).first).to_be_visible()
        page.locator("details").evaluate_all("all => all.forEach((one) => (one.open = true))")
        assert dashboard.overflow() <= 0
