import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.support import server

ONLY_LOOPBACK = "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
DESKTOP, PHONE = {"width": 1280, "height": 850}, {"width": 360, "height": 740}


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """The demonstration, served. Yields its address and its passwords."""
    home = tmp_path_factory.mktemp("browser") / "home"
    passwords = server.demo(home)
    with server.serving(home) as (address, _):
        yield address, passwords


@pytest.fixture
def visit(site):
    """Log in as a role in a new browser. A script error, failed request, CSP breach or outside address fails."""
    chromium = os.environ.get("WHARFSITE_TEST_BROWSER") or shutil.which("chromium")
    if not chromium:
        pytest.skip("needs chromium on PATH, or a Chromium-based browser named in WHARFSITE_TEST_BROWSER")
    (address, passwords), troubles = site, []
    with sync_playwright() as playwright:
        offline = ["--disable-background-networking", "--no-proxy-server", f"--host-resolver-rules={ONLY_LOOPBACK}"]
        browser = playwright.chromium.launch(executable_path=chromium, args=offline)

        def log_in(role, phone=False, language="en-GB"):
            context = browser.new_context(base_url=address, viewport=PHONE if phone else DESKTOP, locale=language)
            context.on("request", lambda sent: sent.url.startswith(address) or troubles.append(sent.url))
            page = context.new_page()
            page.on("pageerror", troubles.append)
            page.on(
                "response", lambda answer: answer.status >= 400 and answer.status != 401 and troubles.append(answer.url)
            )
            page.on("console", lambda said: "Content Security Policy" in said.text and troubles.append(said.text))
            page.goto("/")
            page.fill("[name=username]", f"demo-{role}")
            page.fill("[name=password]", passwords[f"demo-{role}"])
            page.click("main button")
            return page

        yield log_in
        browser.close()
    assert not troubles
