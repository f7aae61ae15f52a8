from playwright.sync_api import expect

from qc.demo.control import level_file


def test_a_level_network_from_a_phone_to_its_acceptance(visit):
    page = visit("site-engineer", phone=True, language="zh-CN")
    page.goto("/projects/1/control/")
    page.get_by_role("link", name="新建控制网").click()
    page.get_by_label("名称").fill("SZ-9")
    page.locator("[name=measured_on]").fill("2026-03-01")
    page.locator("[name=method]").select_option("levelling")
    page.locator("[name=grade]").select_option("fourth-order")
    page.get_by_role("button", name="保存").first.click()
    page.get_by_role("link", name="上传控制测量观测值").click()
    page.set_input_files("[name=file]", {"name": "水准.in1", "mimeType": "text/plain", "buffer": level_file().encode()})
    page.click("main button")
    page.locator("button[name=save]").first.click()
    expect(page.get_by_text("达到等级要求").first).to_be_visible(timeout=30_000)

    supervisor = visit("supervisor")
    supervisor.goto(page.url)
    supervisor.get_by_role("button", name="Accept the network").click()
    with supervisor.expect_download() as download:
        supervisor.get_by_role("link", name="CSV").click()
    assert "BM1,,,4.2150" in download.value.path().read_text(encoding="utf-8-sig")
