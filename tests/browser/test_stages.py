from playwright.sync_api import expect

from tests.support.site import pdf_text


def sheet(page):
    with page.expect_download() as download:
        page.get_by_role("button", name="PDF").click()
    return pdf_text(download.value.path().read_bytes())


def test_each_of_the_three_questions_ends_in_a_sheet(visit):
    page = visit("site-engineer")
    page.goto("/projects/1/calculators/")
    page.get_by_role("link", name="May this crane").click()
    page.locator(".placing text", has_text="A 15.5").wait_for()
    first, second = (page.locator(".placing .built").nth(index).bounding_box() for index in (2, 3))
    page.mouse.click((first["x"] + second["x"]) / 2, first["y"] + first["height"] / 2)
    assert (
        abs(float(page.input_value("[name=a_m]")) - 19) < 0.5
        and abs(float(page.input_value("[name=b_m]")) - 12.5) < 0.5
    )
    page.get_by_role("button", name="Calculate").click()
    expect(page.locator(".outcome")).to_contain_text("Adequate")
    assert "Bent 4" in (text := sheet(page)) and "Slab MB: sagging" in text

    page.goto("/projects/1/calculators/saved/")
    page.get_by_role("link", name="未夹桩").click()
    page.get_by_role("link", name="Start another").click()
    page.get_by_label("Mean speed of the current").fill("4")
    page.get_by_role("button", name="Calculate").click()
    expect(page.locator(".outcome")).to_contain_text("Not adequate")
    assert "Clamping, most urgent first" in sheet(page)

    page.goto("/projects/1/findings/?element=BZ-4")
    page.locator("tbody a").first.click()
    page.get_by_role("link", name="Read the working").click()
    expect(page.locator(".outcome")).to_contain_text("Adequate")
    assert "Kick-out of the toe" in sheet(page)
