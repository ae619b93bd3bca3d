"""What a user sees when something breaks, and that their work outlives it."""

import json

from playwright.sync_api import expect

from callcentre.web.store.database import FILE_NAME
from tests.support.plans import plan
from tests.support.servers import Server

SLOW = plan([30_000, 45_000] * 1500, interval_minutes=60)


def test_a_killed_worker_a_lost_database_and_a_stopped_server(new_tab, tmp_path):
    with Server(tmp_path) as server:
        tab = new_tab(url=server.url).visit("/scenarios")
        notice, status = (
            tab.page.locator(s) for s in ("#notice", "#scenarios-view > .view-status")
        )

        tab.open_file(json.dumps(SLOW), settle=False)
        expect(status.get_by_role("progressbar")).to_be_visible()
        tab.page.wait_for_timeout(1000)  # by when the job is on the board
        server.kill_workers()
        expect(status).to_contain_text("The server lost this calculation, and is running it again")
        tab.click("Undo").go("Forecast").type("Plan name", "Kept")

        moved = (tmp_path / FILE_NAME).rename(tmp_path / "elsewhere")
        tab.click("Share")
        expect(notice).to_contain_text("No link was made. The server's database did not answer")
        tab.page.reload()
        expect(tab.settle().box("Plan name")).to_have_value("Kept")
        moved.rename(tmp_path / FILE_NAME)
        assert "/p/" in tab.share()

        server.stop()
        assert server.process.returncode == 0
        tab.box("Handle time").fill("200")
        tab.box("Handle time").press("Enter")
        expect(notice).to_contain_text("The server is not answering")
        server.start()
        expect(tab.settle().stat("Handle time")).to_have_text("200 s")
        tab.faults.clear()  # the broken connections
        tab.page.close()


def test_damaged_drafts_and_newer_plans_are_explained_and_left_as_they_are(new_tab):
    newer = json.dumps({"version": 1, "savedAt": 2, "plan": plan(format=2, name="From the future")})
    stored = {"callcentre.draft.cut": '{"version": 1, "plan": {"for', "callcentre.draft.new": newer}
    tab = new_tab()
    tab.page.goto(f"{tab.url}/healthz")
    tab.page.evaluate(
        """items => {
            Object.assign(localStorage, items);
            sessionStorage["callcentre.tab"] = '{"version": 1, "history": [null], "position": 0}';
        }""",
        stored,
    )
    expect(tab.visit().headline).to_contain_text("730 calls")
    notice = tab.page.locator("#notice")
    expect(notice).to_contain_text("upgrade callcentre to open it")

    tab.page.route("**/_edit", lambda route: route.fulfill(body=""))
    tab.box("Plan name").fill("New work")
    tab.box("Plan name").press("Enter")
    expect(notice).to_contain_text("The server is not answering")
    tab.page.unroute("**/_edit")
    expect(notice).to_contain_text("upgrade callcentre to open it")
    tab.settle().click("Open")
    with tab.page.expect_download() as download:
        tab.page.get_by_role("button", name="A draft that cannot be read Choose").click()
    assert download.value.path().read_text() == stored["callcentre.draft.cut"]
    assert tab.page.evaluate("({...localStorage})").items() >= stored.items()
