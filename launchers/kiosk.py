"""Serves Blockdesk and shows /exhibit/ in a full-screen browser, until the browser is closed.

It needs only the standard library, like run.py, which sets Blockdesk up the first time.
"""

import contextlib
import os
import runpy
import shutil
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PORT = 8029  # always the same, so that a firewall's rule and a bookmark keep working
PATIENCE = 180  # seconds for the server to start
BROWSERS = (
    r"%ProgramFiles%\Google\Chrome\Application\chrome.exe",
    r"%ProgramFiles(x86)%\Google\Chrome\Application\chrome.exe",
    r"%LocalAppData%\Google\Chrome\Application\chrome.exe",
    r"%ProgramFiles(x86)%\Microsoft\Edge\Application\msedge.exe",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
    "chromium",
    "chromium-browser",
    "google-chrome",
    "microsoft-edge",
)
SWITCHES = (
    "--kiosk",
    "--edge-kiosk-type=fullscreen",
    "--kiosk-printing",
    "--no-first-run",
    "--no-default-browser-check",
    "--noerrdialogs",
    "--disable-pinch",
    "--disable-features=Translate,TouchpadOverscrollHistoryNavigation,OverscrollHistoryNavigation",
    "--autoplay-policy=no-user-gesture-required",
)


def find_browser() -> "str | None":
    names = (os.environ.get("BLOCKDESK_BROWSER", ""), *BROWSERS)
    return next(filter(None, (shutil.which(os.path.expandvars(name)) for name in names)), None)


def answers(port: int) -> bool:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        direct.open(f"http://127.0.0.1:{port}/healthz", timeout=5).close()
    except OSError:
        return False
    return True


def start_server(python: str, port: int) -> "subprocess.Popen[bytes]":
    return subprocess.Popen([python, "-m", "blockdesk", "serve", "--port", str(port)], cwd=ROOT)


def wait_for(server: "subprocess.Popen[bytes]", port: int) -> None:
    """The browser is not opened before this, because it would stay on its error page."""
    give_up = time.monotonic() + PATIENCE
    while not answers(port):
        if server.poll() is not None or time.monotonic() > give_up:
            sys.exit("Blockdesk did not start. The reason is above.")
        time.sleep(0.2)


def show(python: str, browser: "list[str]", port: int = PORT) -> None:
    server = start_server(python, port)
    try:
        wait_for(server, port)
        # A new profile each time has no history, and no offer to restore pages after a power cut.
        with tempfile.TemporaryDirectory(prefix="blockdesk-kiosk-", ignore_cleanup_errors=True) as profile:
            address = f"http://127.0.0.1:{port}/exhibit/"
            screen = subprocess.Popen([*browser, *SWITCHES, f"--user-data-dir={profile}", address])
            while screen.poll() is None:
                with contextlib.suppress(subprocess.TimeoutExpired):
                    screen.wait(5)
                if screen.poll() is None and server.poll() is not None and not answers(port):
                    server = start_server(python, port)  # The page finds it again by itself.
    finally:
        server.terminate()
        server.wait()


def main() -> None:
    browser = find_browser()
    if browser is None:
        sys.exit("The exhibit needs Chrome, Edge or Chromium. Install one, then try again.")
    run = runpy.run_path(str(ROOT / "run.py"))
    if sys.version_info < run["OLDEST_PYTHON"]:
        sys.exit(f"Blockdesk needs Python 3.11 or later. This is {sys.version.split()[0]}.")
    run["make_environment"]()
    run["install"]("requirements.txt")
    with contextlib.suppress(KeyboardInterrupt):
        show(str(run["PYTHON"]), [browser])


if __name__ == "__main__":
    main()
