from playwright.sync_api import expect

from tests.browser.journey import plan_a_day
from tests.support.servers import RoundRobin, Server


def test_a_manager_plans_a_day_and_a_colleague_sees_it_after_a_restart(new_tab, tmp_path):
    def restart():
        server.stop()
        server.start()

    with Server(tmp_path) as server:
        plan_a_day(server.url, lambda address: new_tab(url=server.url).visit(address), restart)
    assert "Traceback" not in server.log()


def test_the_same_on_two_servers_behind_a_proxy_a_sub_path_and_a_password(
    new_tab, tmp_path, postgresql
):
    def enter(address):
        tab = new_tab(url=url)
        tab.page.goto(address)
        expect(tab.headline).to_have_text("Sign in to callcentre")
        tab.page.get_by_label("Team password").fill("open sesame")
        assert all("401" in fault for fault in tab.faults)
        tab.faults.clear()
        with tab.page.expect_navigation():
            tab.page.keyboard.press("Enter")
        return tab.settle()

    settings = {"database_url": postgresql.new_database(), "password": "open sesame"}
    first, second = (Server(tmp_path, **settings, path_prefix="/planner") for _ in range(2))
    with first, second, RoundRobin([first, second]) as proxy:
        url = f"{proxy.url}/planner"
        plan_a_day(url, enter, restart=first.kill_workers)
    assert "Traceback" not in first.log()
