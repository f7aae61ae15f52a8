"""A designer is warned while typing, and answers a pile that stopped short."""

from playwright.sync_api import expect


def test_a_form_warns_of_a_doubtful_figure_before_it_is_saved(visit):
    page = visit("designer", phone=True)
    page.goto("/projects/1/design/pile-sections/1/")
    page.fill("[name=moment_kNm]", "240000")
    expect(page.locator(".remarks")).to_contain_text("no such section", timeout=30_000)


def test_a_designer_states_the_resistance_of_a_short_pile(visit):
    page = visit("designer", language="zh-CN")
    (made,) = page.request.get("/api/v1/projects/1/rechecks/?bent=21&stale=false").json()["results"]
    page.goto(f"/projects/1/rechecks/{made['id']}/")
    expect(page.locator(".outcome")).to_contain_text("无法判定")
    page.get_by_role("link", name="核定桩的承载力").click()
    for name, value in (("compression_kN", "4200"), ("uplift_kN", "1000"), ("moment_kNm", "780"), ("reason", "复打")):
        page.fill(f"[name={name}]", value)
    page.get_by_role("button", name="保存").click()
    expect(page.get_by_text("设计核定承载力").first).to_be_visible(timeout=60_000)
