import re

from playwright.sync_api import expect

from tests.support.site import pdf_text, photo


def test_a_lot_from_its_first_reading_on_a_phone_to_its_signed_pdf(visit):
    phone = visit("site-engineer", phone=True, language="zh-CN")
    phone.goto("/projects/1/quality/elements/new/")
    for name, value in {"name": "ZL27-1", "length_mm": "6400", "height_mm": "1400", "width_mm": "600"}.items():
        phone.fill(f"[name={name}]", value)
    phone.select_option("[name=kind]", "beam")
    phone.select_option("[name=bent]", "27")
    phone.get_by_role("button", name="保存", exact=True).click()
    phone.get_by_role("link", name="长度").click()
    phone.get_by_label("实测值").fill("6411")
    expect(phone.locator(".remarks")).to_contain_text("超限")
    for item, value in (
        ("长度", 6410),
        ("高度", 1402),
        ("宽度", 599),
        ("侧面竖向倾斜", 3),
        ("弯曲矢高", 4),
        ("保护层", 62),
    ):
        if item == "保护层":
            phone.get_by_label("设计值").fill("60")
        phone.get_by_label("实测值").fill(str(value))
        expect(phone.locator(".remarks")).to_contain_text(re.compile(f"合格.*{item}"))
        with phone.expect_navigation():
            phone.get_by_role("button", name="保存", exact=True).click()
    phone.set_input_files("[name=photo]", {"name": "a.jpg", "mimeType": "image/jpeg", "buffer": photo().read()})
    phone.get_by_role("button", name="添加").click()
    expect(phone.locator(".note img")).to_be_visible()

    phone.goto("/projects/1/quality/lots/new/")
    phone.fill("[name=name]", "YZ-27")
    phone.select_option("[name=work]", "precasting")
    phone.select_option("[name=bent]", "27")
    phone.get_by_role("button", name="保存", exact=True).click()
    phone.get_by_label("我已检查").check()
    phone.get_by_role("button", name="签认并报验").click()
    expect(phone.locator("h1")).to_contain_text("已报验")

    desk = visit("supervisor")
    desk.goto("/projects/1/quality/measurements/new/?element=ZL27-1&item=bow")
    desk.get_by_label("Measured value").fill("7")
    with desk.expect_navigation():
        desk.get_by_role("button", name="Save", exact=True).click()
    desk.get_by_role("link", name="Quality").click()
    desk.get_by_role("link", name="YZ-27").click()
    desk.get_by_label("I have inspected").check()
    desk.get_by_role("button", name="Sign and accept").click()
    expect(desk.locator("h1")).to_contain_text("Accepted")
    with desk.expect_download() as download:
        desk.get_by_role("link", name="PDF", exact=True).click()
    text = pdf_text(download.value.path().read_bytes())
    assert all(
        part in text for part in ("tolerance: 7. Within it: 7", "demo-site-engineer", "demo-supervisor", "Accepted")
    )
