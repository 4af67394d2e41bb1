"""A real server and the system's browser. `visit()` is one more person, with cookies of their own."""

import os
import shutil
from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from tests.servers import INSECURE_NAME, missing, serving

BROWSERS = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "microsoft-edge",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)
PHONE, LAPTOP, PROJECTOR = (390, 844), (1280, 800), (1920, 1080)
PATIENCE = 20_000  # milliseconds; only a failing test waits this long

expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture(scope="module")
def browser():
    """One for each module: Playwright keeps an event loop running, and Django will not query under one."""
    found = next(filter(None, map(shutil.which, (os.environ.get("BLOCKDESK_BROWSER", ""), *BROWSERS))), None)
    with sync_playwright() as playwright:
        path = found or playwright.chromium.executable_path
        if not Path(path).exists():
            missing("No Chromium, Chrome or Edge is installed.")
        # Every other name fails to resolve, so no page can reach past this machine.
        rules = f"MAP {INSECURE_NAME} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
        arguments = [f"--host-resolver-rules={rules}", "--no-proxy-server"]
        chromium = playwright.chromium.launch(executable_path=path, args=arguments)
        yield chromium
        chromium.close()


@pytest.fixture
def visit(browser, server):
    """Opens a path in a new browser context. A script error or a breach of the policy fails the test."""
    contexts, faults = [], []

    def note_breach(message):
        if "Content Security Policy" in message.text:
            faults.append(message.text)

    def open_page(path="/", size=PHONE, **options):
        viewport = {"width": size[0], "height": size[1]}
        context = browser.new_context(base_url=server.url, viewport=viewport, has_touch=True, **options)
        context.set_default_timeout(PATIENCE)
        context.on("weberror", lambda error: faults.append(str(error.error)))
        context.on("console", note_breach)
        contexts.append(context)
        page = context.new_page()
        page.goto(path)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def axe():
    """Gives a page's serious and critical accessibility faults."""

    def faults(page):
        page.wait_for_load_state()
        found = Axe().run(page).response["violations"]
        grave = [fault for fault in found if fault["impact"] in ("serious", "critical")]
        return [(fault["id"], node["html"][:200]) for fault in grave for node in fault["nodes"]]

    return faults
