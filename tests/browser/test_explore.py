"""Levels, the tree, names, rows and the comparison."""

import csv
import io

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.browser import tables

MARKUP = "<img id=x src=y>&amp;"


@pytest.fixture
def open_table(visit, daemon):
    def run(table, **params):
        job = daemon.post("/v2/cluster", table.encode(), params=params).json()
        dashboard = visit(f"{daemon.url}/#/jobs/{job['id']}")
        dashboard.wait_for_plot(job["result"]["clusters"])
        return dashboard

    return run


@pytest.fixture
def nested(open_table):
    return open_table(tables.nested(), clusters=4, ignore="left", scale="none")


def drawn(dashboard, clusters):
    return [pixels > 0 for pixels in dashboard.pixels_by_cluster(clusters)]


def test_another_level_needs_no_job_and_no_new_map(nested):
    page, job_id = nested.page, nested.job_id()
    nested.requested.clear()
    for clusters in (3, 2):
        nested.button("One cluster fewer").click()
        nested.wait_for_plot(clusters)
    assert drawn(nested, 4) == [True, True, False, False]
    expect(nested.cards).to_contain_text(["160 rows", "90 rows"])
    expect(page.locator(".verdict")).to_contain_text("The verdict is for 4 clusters")
    calls = [url for url in nested.requested if "/v2/" in url]
    assert calls and not [url for url in calls if job_id not in url or "/points" in url]

    rows = csv.DictReader(io.StringIO(nested.download("Download labelled table")[1]))
    assert [row["cluster"] for row in rows] == ["0"] * 160 + ["1"] * 90
    page.reload()
    nested.wait_for_plot(2)
    nested.button("Show 4 clusters").click()
    nested.wait_for_plot(4)
    assert all(drawn(nested, 4))


def test_a_cluster_opens_into_its_parts_and_can_be_clustered_alone(nested, daemon):
    page, job_id = nested.page, nested.job_id()
    page.goto(f"{page.url}?clusters=2")
    expect(nested.cards).to_have_count(2)
    nested.cards.first.get_by_role("button", name="Parts").click()
    expect(page.locator(".levels")).to_contain_text("2 parts of")
    expect(nested.cards).to_contain_text(["90 rows", "70 rows"])
    assert drawn(nested, 4).count(True) == 2
    nested.button("Back").click()
    expect(nested.cards).to_contain_text(["160 rows", "90 rows"])

    nested.cards.nth(1).get_by_role("button", name="Cluster within").click()
    inner = daemon.job(nested.open_job(after=job_id))
    assert inner["result"]["labels"] == [None] * 160 + [0] * 50 + [1] * 40
    expect(page.locator(".heading")).to_contain_text("90 of 250 rows")
    nested.button("Run again").click()
    assert daemon.job(nested.open_job(after=inner["id"]))["result"]["sizes"] == [50, 40]


def test_the_tree_unfolds_and_leads_to_the_map(nested):
    page = nested.page
    branch = page.locator(".outline li", has=page.locator("> .branch.current")).first
    expect(branch.locator("li")).to_have_count(0)
    branch.locator(".fold").click()
    part = branch.locator("li .title").first
    name = part.text_content()
    part.click()
    expect(page.locator(".legend [aria-pressed=true]")).to_contain_text(name)
    assert drawn(nested, 16).count(True) == 1


def test_own_names_stay_text_and_show_everywhere(nested, daemon):
    page = nested.page
    before = nested.picture("names")
    found = daemon.job(nested.job_id())["result"]["names"][1]
    nested.pick(1)
    nested.button("Rename").click()
    nested.answer("Name", MARKUP)
    for place in [".legend", ".clusters", ".comparison", ".outline"]:
        expect(page.locator(place)).to_contain_text(MARKUP)
    nested.pick(1)
    assert nested.picture("names") != before
    nested.title.get_by_role("button").click()
    nested.answer("Title", MARKUP)
    expect(nested.title).to_have_text(f"4 clusters in {MARKUP}")
    page.reload()
    expect(nested.cards.nth(1)).to_contain_text(MARKUP)
    expect(page.locator("#x")).to_have_count(0)

    nested.cards.nth(1).get_by_role("button", name="Rename").click()
    nested.expected_statuses = {400}
    nested.answer("Name", "long " * 100)
    expect(nested.alert).to_contain_text("at most")
    nested.answer("Name", "")
    expect(nested.cards.nth(1)).to_contain_text(found)


def test_the_report_opens_from_a_file(nested, tmp_path):
    page = nested.page
    (tmp_path / "report.html").write_text(nested.download("Download report")[1])
    page.goto((tmp_path / "report.html").as_uri())
    expect(nested.cards).to_contain_text(["90 rows", "70 rows", "50 rows", "40 rows"])
    expect(nested.cards.first).to_have_css("border-radius", "10px")
    expect(page.get_by_role("img")).to_be_visible()


def test_an_outcome_shows_on_the_cards_and_side_by_side(nested):
    expect(nested.cards.nth(1)).to_contain_text("Not used to clusterleft: yes↑100%")
    line = nested.page.locator(".comparison tr", has_text="left: yes")
    expect(line.locator("td")).to_have_text(["0%", "100%", "0%", "0%", "28%"])


def test_rows_come_in_pages(open_table):
    dashboard = open_table(tables.people(person="<i id=x>{}</i>"))
    dashboard.cards.nth(1).get_by_role("button", name="Rows").click()
    dialog = dashboard.page.get_by_role("dialog")
    expect(dialog.locator("tbody tr").first).to_contain_text("<i id=x>91</i>Rome")
    dashboard.button("Next").click()
    expect(dialog.get_by_role("status")).to_have_text("51 to 60 of 60")
    expect(dialog.locator("tbody tr")).to_have_count(10)
    expect(dashboard.page.locator("#x")).to_have_count(0)
    dashboard.button("Close").click()
    expect(dialog).to_have_count(0)


def test_a_topic_has_keywords_and_texts(open_table):
    dashboard = open_table(tables.tickets("refund"), text="ticket", clusters=2)
    expect(dashboard.cards.first.get_by_label("Keywords")).to_contain_text("refund")
    expect(dashboard.cards.first.locator("blockquote").first).to_contain_text("<i id=x>refund</i>")
    dashboard.plot.press("Enter")
    expect(dashboard.tooltip).to_contain_text("ticketmy ")
    expect(dashboard.page.locator("#x")).to_have_count(0)


def test_many_clusters_are_listed_in_batches_and_can_be_sorted(open_table):
    centers = np.repeat([(x, y) for x in range(15) for y in range(10)], 12, axis=0)
    points = np.random.default_rng(0).normal(centers, 0.03)
    dashboard = open_table("x,y\n" + "".join(f"{x},{y}\n" for x, y in points), clusters=150)
    page = dashboard.page
    expect(page.locator(".legend [data-number]")).to_have_count(150)
    expect(dashboard.cards).to_have_count(12)
    page.locator(".comparison").get_by_role("button", name="y", exact=True).click()
    column = page.locator(".comparison thead th").all_text_contents().index("↓ y") + 1
    cells = page.locator(f".comparison tbody td:nth-child({column})").all_text_contents()[1:]
    assert [round(float(cell)) for cell in cells] == sorted(centers[::12, 1], reverse=True)


def test_a_method_without_a_tree_offers_a_new_job(open_table):
    dashboard = open_table(tables.people(), method="paper", clusters=3, columns="3-5")
    expect(dashboard.cards).to_have_count(3)
    expect(dashboard.page.locator(".outline, .verdict")).to_have_count(0)
    dashboard.button("Try 4 clusters").click()
    dashboard.wait_for_plot(4)


def test_a_median_like_that_of_all_rows_is_hardly_shaded(open_table):
    page = open_table(tables.people(), clusters=3, ignore="town").page
    ages = page.locator(".comparison tr", has_text="age").locator("td.above, td.below")
    expect(ages).to_have_count(4)
    shades = ages.evaluate_all("cells => cells.map((it) => +it.style.getPropertyValue('--shade'))")
    assert shades[1] < 0.2 and min(shades[0], shades[2]) > 0.5
