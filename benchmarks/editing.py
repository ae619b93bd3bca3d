"""From the Enter that ends a cell edit on `bank` to the redrawn chart, in Chromium."""

import json
import tempfile
from functools import partial
from itertools import count

from playwright.sync_api import sync_playwright

from benchmarks.yardstick import in_l, print_table, staffed_bank
from tests.browser.driver import Tab, launch_chromium, new_profile
from tests.support.servers import Server

EDITS = 9
CASES = (
    ("Forecast", "calls", "forecast-chart"),
    ("Service", "agents", "service-chart"),
)
# It ends at the first frame after plotly has drawn.
STOPWATCH = """chart => {
    window.took = new Promise((resolve) => {
        let began;
        const start = (event) => event.key === "Enter" && (began ??= performance.now());
        window.addEventListener("keydown", start, { capture: true });
        document.querySelector(`#${chart} .js-plotly-plot`).once("plotly_afterplot", () =>
            requestAnimationFrame(() => resolve(performance.now() - began)));
    });
}"""


def seconds_for_an_edit(tab, rows, column, chart):
    row = next(rows)
    tab.cell(row, column).click()
    tab.page.keyboard.type(str(int(tab.cell(row, column).inner_text()) + 3))
    tab.settle().page.evaluate(STOPWATCH, chart)
    tab.page.keyboard.press("Enter")
    milliseconds = tab.page.evaluate("window.took")
    tab.settle()
    return milliseconds / 1000


def main():
    bank, agents = staffed_bank()
    plan = bank.to_dict() | {"agents": agents}
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(folder) as server,
        sync_playwright() as tool,
    ):
        tab = (
            Tab(new_profile(launch_chromium(tool)), server.url).visit().open_file(json.dumps(plan))
        )
        rows = []
        for page, *where in CASES:
            tab.go(page)
            rows.append([page, in_l(partial(seconds_for_an_edit, tab, count(), *where), EDITS)])
    print_table("A cell edit", ["Page", "To the redrawn chart (target: 1.5 L)"], rows)


if __name__ == "__main__":
    main()
