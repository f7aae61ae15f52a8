import re

import pytest
from playwright.sync_api import expect


@pytest.mark.thorough
@pytest.mark.parametrize(("role", "language"), [("designer", "zh-CN"), ("supervisor", "en-GB")])
def test_no_page_overflows_a_phone(visit, role, language):
    """Follows every kind of link from the demonstration's dashboard."""
    page, waiting, seen = visit(role, phone=True, language=language), ["/projects/1/"], set()
    while waiting:
        address = waiting.pop()
        kind = re.sub(r"\d+", "N", address)
        if kind in seen or re.search("template|workbook|/file/|/api/|/print/|/photos/", address):
            continue
        seen.add(kind)
        page.goto(address)
        page.evaluate("document.querySelectorAll('details').forEach((part) => { part.open = true; })")
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, address
        links = page.evaluate("[...document.querySelectorAll('a[href^=\"/\"]')].map((a) => a.getAttribute('href'))")
        waiting += [link.split("?")[0] for link in links]
    assert len(seen) > 35


def test_the_plan_zooms_and_pans_and_a_drag_opens_nothing(visit):
    page = visit("viewer")
    page.goto("/projects/1/?segment=2")
    pile = page.locator('.plan use[href="#plan-over"]')
    start = pile.bounding_box()
    x, y = start["x"] + start["width"] / 2, start["y"] + start["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x - 80, y, steps=5)
    page.wait_for_timeout(200)
    page.mouse.up()
    assert pile.bounding_box()["x"] < start["x"] - 60 and "segment=2" in page.url
    page.get_by_role("button", name="Zoom in").click()
    expect(page.locator(".pile-name", has_text="15-4")).to_be_visible()


def test_a_reading_typed_on_a_phone(visit):
    page = visit("site-engineer", phone=True, language="zh-CN")
    page.goto("/projects/1/readings/new/")
    page.get_by_label("桩号").fill("27-1")
    page.get_by_text("施工坐标、斜度").click()
    page.get_by_label("A（m）").fill("183.53")
    page.get_by_label("B（m）").fill("1.9")
    page.get_by_role("button", name="保存").click()
    expect(page.locator(".facts.large dd")).to_have_text(["30", "-100", "100"])
    page.get_by_role("button", name="English").click()
    expect(page.get_by_text("Within limit").first).to_be_visible()


def test_the_api_reference_works_offline(visit):
    page = visit("viewer")
    page.goto("/api/v1/docs/")
    expect(page.get_by_text("findings", exact=True)).to_be_visible(timeout=30_000)
