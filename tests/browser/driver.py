"""Drives the dashboard in Chromium, as a user would."""

import shutil

from playwright.sync_api import expect

LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 390, "height": 844}
PATIENCE_MS = 60_000
_NAMES = ("chromium-headless-shell", "chromium", "chromium-browser")
CHROMIUM = next(filter(None, map(shutil.which, _NAMES)), None)

expect.set_options(timeout=45_000)


def launch_chromium(playwright, *flags):
    """The one on PATH, or else Playwright's own."""
    return playwright.chromium.launch(executable_path=CHROMIUM, args=flags)


class Tab:
    """One tab. It notes every console error, and every request to another host."""

    def __init__(self, context, url):
        self.page, self.url, self.faults = context.new_page(), url, []
        self.page.set_default_timeout(PATIENCE_MS)
        self.page.on("console", lambda m: m.type == "error" and self.faults.append(m.text))
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("request", self._check_host)

    def _check_host(self, request):
        if not request.url.startswith((self.url, "data:", "blob:")):
            self.faults.append(f"a request to {request.url}")

    def visit(self, path="/"):
        self.page.goto(path if path.startswith("http") else self.url + path)
        return self.settle()

    def start_again(self):
        self.page.evaluate(
            """() => new Promise((onDone) => {
                localStorage.clear();
                sessionStorage.clear();
                callcentre.page.closeDialog();
                callcentre.form.dismiss();
                callcentre.workspace.goTo("/nowhere");
                callcentre.workspace.open({ kind: "example" }, { onDone });
            })"""
        )
        return self.click("Go to your plan", "link")

    def settle(self):
        """Wait until the page has shown the results of the open plan, and stayed so."""
        self.page.evaluate("window.quietSince = null")
        self.page.wait_for_function(
            """() => {
                const isBusy = !document.querySelector("h1") || document.querySelector(
                    "[data-saving], .is-pending, [data-dash-is-loading]");
                window.quietSince = isBusy ? null : window.quietSince ?? Date.now();
                return !isBusy && Date.now() - window.quietSince > 250;
            }""",
            polling=25,
        )
        return self

    def go(self, title):
        if title == "Import":  # reached from the Forecast page, not from the navigation
            return self.click(title, "link")
        self.page.get_by_role("navigation").get_by_role("link", name=title, exact=True).click()
        expect(self.page.locator("nav :is(.current, .chosen)", has_text=title)).to_be_visible()
        return self.settle()

    def click(self, name, role="button"):
        self.page.get_by_role(role, name=name, exact=True).click()
        return self.settle()

    def new(self, name="Blank plan"):
        return self.click("New").click(name)

    def unfold(self, title):
        self.page.get_by_text(title, exact=True).click()

    def box(self, label):
        return self.page.get_by_role("textbox", name=label, exact=True)

    def type(self, label, text):
        self.box(label).fill(text)
        self.box(label).press("Enter")
        return self.settle()

    def choose(self, label, choice):
        self.box(label).click()
        return self.click(choice, "option")

    def cell(self, row, column):
        return self.page.locator(f'.ag-row[row-index="{row}"] [col-id="{column}"]').first

    def type_in_cell(self, row, column, text):
        self.cell(row, column).click()
        self.page.keyboard.press("Enter")
        self.page.keyboard.press("Control+a")
        self.page.keyboard.type(text)
        self.page.keyboard.press("Enter")
        return self.settle()

    def paste(self, row, column, text):
        self.cell(row, column).click()
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.page.keyboard.press("Control+v")
        return self.settle()

    def open_file(self, content, name="plan.json", settle=True):
        if not self.page.locator("#open-dialog").is_visible():
            self.click("Open")
        with self.page.expect_file_chooser() as chooser:
            self.page.get_by_role("button", name="Choose a plan file").click()
        file = {"name": name, "mimeType": "application/json", "buffer": content.encode()}
        chooser.value.set_files(file)
        return self.settle() if settle else self

    def choose_table(self, file):
        with self.page.expect_file_chooser() as chooser:
            self.page.get_by_role("button", name="Choose a file").click()
        name = file["name"] if isinstance(file, dict) else file.name
        chooser.value.set_files(file)
        expect(self.page.locator(".question")).to_have_text(name)
        return self.settle()

    def download(self):
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name="Download").click()
        return download.value

    def share(self):
        self.click("Share").click("Copy link")
        link = self.page.evaluate("navigator.clipboard.readText()")
        self.click("Close")
        return link

    @property
    def headline(self):
        return self.page.locator("h1")

    def stat(self, label):
        tile = self.page.locator(".stat", has=self.page.locator(".stat-label", has_text=label))
        return tile.locator(".stat-value")


def new_profile(browser, **options):
    """A browser profile that has never seen the app."""
    defaults = {
        "viewport": LAPTOP,
        "locale": "en-GB",
        "permissions": ["clipboard-read", "clipboard-write"],
    }
    return browser.new_context(**defaults | options)
