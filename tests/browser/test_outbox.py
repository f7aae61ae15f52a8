"""A phone on a barge: the signal drops, the page is reloaded, the login runs out, and an answer is lost."""

import re
import time
from datetime import date

from django.utils import timezone
from playwright.sync_api import expect

NEW = "/projects/1/readings/new/"


def type_reading(page, pile, b_m):
    page.get_by_label("Pile", exact=True).fill(pile)
    page.evaluate("document.querySelector('details').open = true")
    for name, value in (("a_m", "176.5"), ("b_m", b_m), ("level_m", "2.2")):
        page.fill(f"[name={name}]", value)


def saved(page, pile):
    return page.request.get(f"/api/v1/projects/1/readings/?pile={pile}").json()["results"]


def test_readings_outlast_a_reload_a_lost_signal_and_an_expired_login(visit, site):
    page = visit("site-engineer", phone=True)
    page.goto(NEW)
    type_reading(page, "26-1", "2.01")
    page.reload()
    expect(page.locator("[name=b_m]")).to_have_value("2.01")
    expect(page.get_by_text("This is what you typed earlier")).to_be_visible()

    page.context.set_offline(True)
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#outbox li")).to_contain_text(["26-1"])
    for pile, b_m in (("26-4", "12.52"), ("no-such", "3")):
        type_reading(page, pile, b_m)
        page.get_by_role("button", name="Save").click()
    expect(page.locator("#outbox li")).to_have_count(3)

    page.context.clock.set_fixed_time(time.time() + 2 * 86400)  # as the phone sees it, they have waited two days
    page.context.clear_cookies(name="sessionid")
    page.context.set_offline(False)
    page.get_by_role("link", name="Log in to send it").click()
    page.fill("[name=username]", "demo-site-engineer")
    page.fill("[name=password]", site[1]["demo-site-engineer"])
    page.click("main button")
    expect(page.locator("#outbox li")).to_contain_text(["refused"])
    for pile in ("26-1", "26-4"):
        (reading,) = saved(page, pile)
        assert (timezone.localdate() - date.fromisoformat(reading["measured_on"])).days in (2, 3)

    page.get_by_role("button", name="Correct it").click()
    expect(page.get_by_label("Pile", exact=True)).to_have_value("no-such")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("main .alert-danger, main .alert-warning:not(#outbox)").first).to_contain_text("no-such")
    expect(page.locator("#outbox")).to_be_hidden()


def test_a_comment_whose_answer_was_lost_is_saved_once(visit):
    page, other = visit("site-engineer", phone=True), visit("supervisor")

    def lose_the_answer(route):
        route.fetch()
        route.abort()

    def comment(on, text):
        on.goto("/projects/1/piles/3/")
        on.fill("[name=text]", text)
        on.get_by_role("button", name="Add", exact=True).click()

    page.route("**/notes/**", lose_the_answer)
    comment(page, "桩顶有裂缝")
    expect(page.locator("#outbox li")).to_have_count(1)
    comment(other, "seen")
    expect(other.locator(".note")).to_have_count(2)
    page.unroute("**/notes/**")
    page.reload()
    expect(page.locator("#outbox")).to_be_hidden()
    page.reload()
    expect(page.locator(".note")).to_have_count(2)


def test_a_link_that_is_clicked_during_a_save_is_still_followed(visit):
    page, held = visit("site-engineer", phone=True), []
    page.goto("/projects/1/piles/5/")
    for address in ("**/notes/**", "**/findings/"):
        page.route(address, lambda route: held.append(route))
    page.fill("[name=text]", "已复测")
    page.get_by_role("button", name="Add", exact=True).click()
    with page.expect_request("**/findings/"):
        page.locator("a[href$='/findings/']").first.dispatch_event("click")
    page.wait_for_timeout(100)
    for route in held:
        route.fulfill(response=route.fetch())
        page.wait_for_timeout(300)
    expect(page).to_have_url(re.compile("/findings/$"))
    page.goto("/projects/1/piles/5/")
    expect(page.locator(".note")).to_have_count(1)


def test_a_reading_that_waited_shows_its_verdict_until_it_is_seen(visit):
    page = visit("site-engineer", phone=True)
    page.goto(NEW)
    type_reading(page, "26-7", "23.15")
    page.context.set_offline(True)
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#outbox li")).to_have_count(1)
    page.context.set_offline(False)
    expect(page.locator("#sent .alert-danger")).to_contain_text("Over limit")
    page.reload()
    page.get_by_role("button", name="Seen").click()
    expect(page.locator("#sent .alert")).to_have_count(0)
