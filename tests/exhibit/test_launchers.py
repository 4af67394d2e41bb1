import runpy
import socket
import sys

from tests.servers import ROOT

# Stands in for the browser: it fetches the address that it is given, notes its arguments, and closes.
BROWSER = """
import pathlib, sys, urllib.request
page = urllib.request.build_opener(urllib.request.ProxyHandler({})).open(sys.argv[-1]).read().decode()
pathlib.Path(sys.argv[1]).write_text(" ".join(sys.argv[2:]) + page, encoding="utf-8")
"""


def test_the_launcher_shows_the_kiosk_and_stops_the_server_when_it_is_closed(tmp_path, monkeypatch):
    monkeypatch.setenv("BLOCKDESK_DATA", str(tmp_path))
    monkeypatch.delenv("DATABASE_URL", raising=False)
    monkeypatch.setenv("DJANGO_SETTINGS_MODULE", "blockdesk.settings")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    launcher = runpy.run_path(str(ROOT / "launchers/kiosk.py"))
    launcher["show"](sys.executable, [sys.executable, "-c", BROWSER, str(tmp_path / "seen")], port)
    seen = (tmp_path / "seen").read_text(encoding="utf-8")
    assert "--kiosk-printing" in seen
    assert "Touch to try" in seen
    assert not launcher["answers"](port)
