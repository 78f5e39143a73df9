"""One Chromium for all tests, none of which may log an error."""

import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.dashboard import Dashboard

PATIENCE_MS = 15_000


def open_tab(browser, **options):
    context = browser.new_context(reduced_motion="reduce", **options)
    context.set_default_timeout(PATIENCE_MS)
    return Dashboard(context.new_page())


@pytest.fixture(scope="package")
def browser():
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=["--disable-gpu"]
        )


@pytest.fixture(scope="package")
def shared_tab(browser):
    """A new profile for each test would take longer than most tests do."""
    return open_tab(browser)


@pytest.fixture
def visit(browser, shared_tab, start_daemon):
    """Opens an address. With options for Playwright's new_context, it does so in a new profile.

    It asks for `start_daemon` so that the tabs leave before the test's daemons stop.
    """
    opened = []

    def go_to(url, **options):
        tab = open_tab(browser, **options) if options else shared_tab
        opened.append(tab)
        tab.page.goto(url)
        return tab

    yield go_to
    assert [error for tab in opened for error in tab.leave()] == []


@pytest.fixture
def home(visit, daemon):
    return visit(daemon.url)
