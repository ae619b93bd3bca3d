import pytest
from playwright.sync_api import sync_playwright

from callcentre.web.server import compile_engine
from tests.browser.driver import Tab, launch_chromium, new_profile
from tests.support.servers import Server

# A test's page is gone before collecting its garbage, or optimising its scripts, would pay.
SHORT_LIVED = (
    "--js-flags=--min-semi-space-size=64 --initial-old-space-size=512 --no-turbofan --no-maglev"
)


@pytest.fixture(scope="session")
def browser():
    compile_engine()  # or else a server would spend its first seconds on it
    with sync_playwright() as playwright:
        yield launch_chromium(playwright, SHORT_LIVED)


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running
    assert "Traceback" not in running.log()


@pytest.fixture
def new_tab(browser, server):
    """Opens a tab, in a new profile or beside another tab. Any console error fails the test."""
    tabs = []

    def open_tab(beside=None, url=server.url, **options):
        tabs.append(Tab(beside.page.context if beside else new_profile(browser, **options), url))
        return tabs[-1]

    yield open_tab
    faults = [fault for tab in tabs for fault in tab.faults]
    for tab in tabs:
        tab.page.context.close()
    assert faults == []


@pytest.fixture(scope="session")
def _kept_tabs():
    return []


@pytest.fixture
def tab(browser, server, _kept_tabs, request):
    """On the first example. Loading the app takes longer than most tests, so they share one tab."""
    failures = request.session.testsfailed
    tab = (
        _kept_tabs.pop().start_again()
        if _kept_tabs
        else Tab(new_profile(browser), server.url).visit()
    )
    yield tab
    assert tab.faults == []
    if request.session.testsfailed == failures:
        _kept_tabs.append(tab)
