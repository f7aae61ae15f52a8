"""From an empty site to an open finding, with a schedule and a driving summary just as the site has them."""

import cmath
import math
from datetime import date

from playwright.sync_api import expect

from qc.demo.build import NAME
from tests.browser.steps import choose_file, follow, press
from tests.support import files
from tests.support.driving_forms import summary_form

_ = None
AXIS = cmath.rect(1, math.radians(37.5))
# Number, B, and rake, lean, twist and its side.
BENT = (
    (1, 0.0, "直桩", "/", "/", "/"),
    (2, 4.4, "4:1", "仰", 18, "右"),
    (3, 5.6, "4:1", "俯", 18, "右"),
    (4, 10.5, "直桩", "/", "/", "/"),
)


def drawn_schedule():
    rows = [
        ["示例码头桩位表"],
        ["桩号", "桩规格", "X", "Y", "桩顶高程", "桩尖高程", "斜度", "仰俯", "平面扭角(°)", "扭向"],
    ]
    for bent in (1, 2, 3):
        for number, b_m, *axis in BENT:
            point = complex(3_312_500, 487_200) + complex(7 * (bent - 1), b_m) * AXIS
            rows.append(
                [f"{bent}-{number}", "Φ800×110 PHC(B)", round(point.real, 3), round(point.imag, 3), 2.4, -44, *axis]
            )
    return files.xlsx(rows)


def driving_summary():
    offsets = (("上游", 30, "海侧", 45), ("下游", 60, "岸侧", 150), ("上游", 12, "海侧", 70), ("下游", 35, "岸侧", 142))
    lines = []
    for (number, _b_m, rake, *_words), offset in zip(BENT, offsets, strict=True):
        toe_m = -44 - number / 10
        design = ["PHC", "Φ800", 49, rake, -44]
        lines.append(
            [1, number, date(2026, 3, 4), f"P0{number}", *design, toe_m, -11, -11 - toe_m, 2.5, 1200, *offset, rake]
        )
    return files.xlsx(*summary_form(lines))


def upload(page, name, content):
    follow(page, "上传文件")
    choose_file(page, name, content)
    press(page, "预览")


def answer(page, words):
    page.locator(".question").get_by_role("button", name=words).first.click()


def test_a_drawn_schedule_and_a_filled_summary_give_an_open_finding(visit):
    page = visit("admin", language="zh-CN")
    page.locator("[name=name]").fill("四号泊位")
    press(page, "创建")
    follow(page, "选择水域类别")
    page.locator("[name=waters]").select_option("sheltered")
    press(page, "保存")

    upload(page, "桩位表.xlsx", drawn_schedule())
    expect(page.locator(".question")).to_contain_text("3 个排架、4 列")
    answer(page, "采用此坐标系")
    expect(page.locator(".question svg")).to_have_count(4)
    answer(page, "由桩 1-4 指向桩 1-1")
    answer(page, "两种桩均为顺时针")
    expect(page.get_by_text("桩位表：新增 12")).to_be_visible()
    press(page, "保存")

    upload(page, "沉桩综合记录.xlsx", driving_summary())
    expect(page.locator(".sheet .taken")).to_contain_text("实际桩尖标高")
    answer(page, "由桩 1-1 指向桩 3-1")
    answer(page, "由桩 1-1 指向桩 1-4")
    expect(page.get_by_text("合格 3 条，超限 1 条")).to_be_visible()
    press(page, "保存")
    expect(page.locator("tbody tr")).to_have_count(4)

    follow(page, "总览")
    follow(page, "F1")
    expect(page.get_by_role("heading", level=1)).to_contain_text("F1")
    expect(page.locator("main")).to_contain_text("1-4")
    expect(page.locator("main")).to_contain_text("142")


def test_a_click_on_a_heading_changes_what_its_column_is(visit):
    page = visit("site-engineer", phone=True)
    page.get_by_text(NAME).click()
    follow(page, "Upload a file")
    choose_file(page, "day.csv", "桩号,纵向偏位(mm),横向偏位(mm),i(%)\n1-1,20,-30,1.6\n".encode())
    press(page, "Preview")
    expect(page.locator(".sheet .faulty")).to_have_text("i(%)")
    page.locator(".sheet label", has_text="i(%)").click()
    expect(page.locator(".sheet select").nth(3)).to_be_focused()
    page.locator(".sheet select").nth(3).select_option("verticality_mm_per_m")
    expect(page.get_by_text("0 within their limits, 1 over")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth <= window.innerWidth")
    press(page, "Discard this upload")
