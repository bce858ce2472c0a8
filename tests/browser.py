"""A real browser for tests. Import both fixtures: `from tests.browser import browser, page`."""

import shutil

import pytest

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")


@pytest.fixture(scope="module")
def browser():
    """For one module at a time, since a thread can run only one Playwright."""
    program = next(filter(None, map(shutil.which, _NAMES)), None)
    if program is None:
        pytest.skip("no chromium is on the PATH")
    api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    with api.sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=program)
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    """A tab with storage of its own. A script error, or anything that a policy blocks, fails the test."""
    context = browser.new_context()
    faults = []

    def note_blocked(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    context.on("weberror", lambda fault: faults.append(str(fault.error)))
    context.on("console", note_blocked)
    yield context.new_page()
    context.close()
    assert faults == []
