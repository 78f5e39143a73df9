"""Keys, other origins, and markup in the user's text."""

import functools
import http.server
import threading
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from tests.browser import tables
from tests.support.daemon import ROOT

KEY = "a-key-for-the-browser-tests"


@pytest.fixture
def other_site():
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=ROOT / "examples")
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.02]).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def test_it_asks_for_a_key(visit, start_daemon):
    daemon = start_daemon(env={"KITH_API_KEYS": KEY})
    dashboard = visit("about:blank")
    dashboard.expected_statuses = {401}
    page = dashboard.page
    page.goto(daemon.url)
    page.get_by_label("API key").fill("wrong")
    dashboard.button("Continue").click()
    expect(dashboard.alert).to_have_text("That key was not accepted.")
    page.get_by_label("API key").fill(KEY)
    dashboard.button("Continue").click()

    dashboard.upload(tables.people())
    dashboard.wait_for_plot(clusters=3)
    assert dashboard.download("Download labelled table")[1].count("\n") == sum(tables.SIZES) + 1
    expect(page.locator(".copyable")).to_contain_text("Bearer $KITH_KEY")
    assert KEY not in page.content() + " ".join(dashboard.requested)

    dashboard.button("Forget key").click()
    expect(page.get_by_label("API key")).to_be_visible()


def test_the_example_calls_kith_from_another_origin(visit, start_daemon, other_site):
    daemon = start_daemon(env={"KITH_API_KEYS": KEY, "KITH_CORS_ORIGINS": other_site})
    site = visit(f"{other_site}/dashboard.html")
    site.page.get_by_label("address").fill(daemon.url)
    site.page.get_by_label("Key").fill(KEY)
    table = {"name": "people.csv", "mimeType": "text/csv", "buffer": tables.people().encode()}
    site.page.get_by_label("Table").set_input_files(table)
    site.button("Find clusters").click()
    expect(site.page.get_by_role("status")).to_have_text("3 clusters, of 90, 60, 40 rows")


def test_markup_shows_as_text(visit, daemon):
    name, column, cell = "<b id=x>name</b>", "<img id=x src=y>&amp;", "<i id=x>{}</i>"
    table = tables.people(header=f"person,town,{column},spend,visits", person=cell)
    job = daemon.cluster(table, name=name, id="person", columns="3,4", clusters=3)
    dashboard = visit(f"{daemon.url}/#/jobs/{job['id']}")
    page = dashboard.page
    dashboard.wait_for_plot(clusters=3)
    dashboard.plot.press("Enter")
    expect(dashboard.title).to_contain_text(name)
    for place in [".x-name", ".tooltip", ".clusters", ".comparison", "#columns"]:
        expect(page.locator(place)).to_contain_text(column)
    for place in [".tooltip", ".clusters"]:
        expect(page.locator(place)).to_contain_text("<i id=x>")
    expect(page.locator("#x")).to_have_count(0)

    svg = ElementTree.fromstring(dashboard.download("Picture")[1])
    assert name in "".join(svg.itertext())
    assert column in "".join(svg.itertext())

    page.get_by_role("link", name="Tables").click()
    expect(page.get_by_role("region", name="Earlier jobs")).to_contain_text(name)
    expect(page.locator("#x")).to_have_count(0)


def test_the_security_policy_stops_inline_script(home):
    with home.page.expect_console_message():
        home.page.evaluate(
            """() => document.body.append(
                Object.assign(document.createElement('script'), { text: 'window.ran = true' }))"""
        )
    assert home.page.evaluate("window.ran") is None
    assert "Content Security Policy" in home.errors.pop()
