"""From an empty project to a signed-off finding, as four people in four browsers."""

from datetime import date

from playwright.sync_api import expect

from qc.demo import wharf
from qc.demo.files import design_workbook, survey_workbook
from tests.browser.steps import choose_file, follow, press


def test_upload_finding_recheck_and_sign_off(visit):
    admin = visit("admin")
    admin.get_by_label("Project name").fill("Berth 3")
    press(admin, "Create")
    follow(admin, "Set the construction grid")
    admin.get_by_label("Origin X").fill("3305820")
    admin.get_by_label("Origin Y").fill("512460")
    admin.get_by_label("Azimuth").fill("62°30′")
    press(admin, "Save")
    follow(admin, "Choose the water area")
    admin.get_by_label("Water area").select_option("sheltered")
    admin.get_by_label("Soil modulus m").fill("4000")
    admin.get_by_label("Fixity factor").fill("2")
    press(admin, "Save")
    follow(admin, "Import the pile schedule")
    tables = {name: rows for name, rows in wharf.design_tables(2).items() if name not in ("grid", "wharf")}
    choose_file(admin, "design.xlsx", design_workbook(tables))
    press(admin, "Preview")
    expect(admin.get_by_text("Piles: 14 new, 0 changed.")).to_be_visible()
    press(admin, "Save")
    follow(admin, "Add the team")
    for role in ("site-engineer", "designer", "supervisor"):
        admin.get_by_label("Account name").fill(f"demo-{role}")
        admin.get_by_label("Role").select_option(role)
        press(admin, "Add")

    supervisor = visit("supervisor")
    supervisor.get_by_text("Berth 3").click()

    engineer = visit("site-engineer", phone=True, language="zh-CN")
    engineer.get_by_text("Berth 3").click()
    follow(engineer, "上传第一份测量成果")
    piles = wharf.piles(1)
    piles[6]["name"] = "1-T"
    choose_file(engineer, "偏位.xlsx", survey_workbook(piles, {"1-4": (35, -142)}, date(2026, 3, 4)))
    press(engineer, "预览")
    engineer.get_by_role("button", name="是桩 1-7").click()
    expect(engineer.get_by_text("合格 6 条，超限 1 条")).to_be_visible()
    press(engineer, "保存")

    # The supervisor's open dashboard catches up by itself.
    expect(supervisor.get_by_text("Designer: confirm the recheck")).to_be_visible(timeout=30_000)
    supervisor.locator('.plan use[href="#plan-over"]').click()
    expect(supervisor.get_by_role("heading", name="Pile 1-4")).to_be_visible()
    follow(supervisor, "Finding F1")
    accept = supervisor.get_by_label("Accepted on the designer's recalculation")
    expect(accept).to_be_disabled()

    designer = visit("designer")
    designer.get_by_text("Berth 3").click()
    follow(designer, "F1")
    follow(designer, "Read the working")
    expect(designer.locator(".outcome")).to_have_text("Adequate")
    designer.get_by_text("Cap ZM3: bending along B").click()
    expect(designer.locator(".check[open]").get_by_text("Mu = 0.85·As·fy·h0").first).to_be_visible()
    press(designer, "Confirm the recheck")

    supervisor.reload()
    accept.check()
    press(supervisor, "Sign and close")
    expect(supervisor.get_by_role("heading", name="Finding F1")).to_contain_text("Closed")
    follow(supervisor, "Audit trail")
    expect(supervisor.locator("tbody tr").first).to_contain_text("Route: — → recalculation")
