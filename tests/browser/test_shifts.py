from playwright.sync_api import expect


def test_from_a_forecast_to_shifts_changed_by_hand_and_shared(tab, new_tab):
    tab.new().paste(0, "calls", "\n".join(["40", "60", "80", "50"] * 5)).go("Shifts")
    expect(tab.headline).to_contain_text("than the ideal staffing")

    tab.click("Edit Half-time")
    tab.box("Break 1").fill("300")
    expect(tab.click("Save type").page.get_by_role("dialog")).to_contain_text("Break 1: a shift of")
    tab.box("Break 1").fill("30")
    tab.page.get_by_role("checkbox", name="Break 1 is paid").check()
    tab.click("Save type")
    expect(tab.page.locator("#shift-types")).to_contain_text("4 h, 30 min paid break")
    expect(tab.page.locator(".answer")).to_contain_text("meets the target")

    cheapest = tab.headline.inner_text()
    tab.type_in_cell(0, "people", "0")
    expect(tab.page.locator(".answer")).to_contain_text("misses")
    level = tab.stat("Service level").inner_text()

    colleague = new_tab().visit(tab.share())
    expect(colleague.cell(0, "people")).to_have_text("0")
    expect(colleague.headline).to_have_text(tab.headline.inner_text())
    colleague.click("Use this staffing").go("Summary")
    expect(colleague.stat("Service level")).to_have_text(level)
    expect(colleague.page.locator("#summary-shifts-words")).to_contain_text("As shifts")
    expect(tab.click("Find the cheapest shifts").headline).to_have_text(cheapest)
