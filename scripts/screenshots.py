"""Takes the README's screenshot. With --all, every page too: laptop and phone, light and dark."""

import argparse
import itertools
import tempfile

from playwright.sync_api import sync_playwright

from callcentre.web.pages import PAGES
from tests.browser.driver import LAPTOP, PHONE, Tab, launch_chromium, new_profile
from tests.support.servers import ROOT, Server


def take_readme_picture(browser, url):
    tab = Tab(new_profile(browser), url).visit("/service")
    tab.page.screenshot(path=ROOT / "docs" / "service.png")


def take_every_page(browser, url):
    screens = {"laptop": LAPTOP, "phone": PHONE}
    for (size, viewport), scheme in itertools.product(screens.items(), ("light", "dark")):
        tab = Tab(new_profile(browser, viewport=viewport, color_scheme=scheme), url).visit()
        for page in PAGES.values():
            path = ROOT / "screenshots" / f"{page.title.lower()}-{size}-{scheme}.png"
            tab.go(page.title).page.screenshot(path=path, full_page=True)
        for fault in tab.faults:
            print(f"{size}, {scheme}: {fault}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--all", action="store_true", help="write every page to screenshots/")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as data, Server(data) as server, sync_playwright() as tool:
        browser = launch_chromium(tool)
        take_readme_picture(browser, server.url)
        if options.all:
            take_every_page(browser, server.url)


if __name__ == "__main__":
    main()
