"""Real server processes, on loopback."""

import contextlib
import os
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus

from tests.remote import Remote, hear
from tests.servers import ROOT, serving

ASK, GIVE = "to Birch 1 for No 62", "to Ash 2 for No 62"


def blockdesk(data, *arguments, **environment):
    inherited = {name: value for name, value in os.environ.items() if name != "DATABASE_URL"}
    return subprocess.run(
        [sys.executable, "-m", "blockdesk", *map(str, arguments)],
        cwd=ROOT,
        env=inherited | {"BLOCKDESK_DATA": str(data), **environment},
        capture_output=True,
        encoding="utf-8",
        timeout=60,
    )


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server")) as running:
        yield running


def test_a_tap_reaches_the_neighbours_socket(server):
    code = Remote(server).start()
    ash, birch = Remote(server).sit(code, "Ash"), Remote(server).sit(code, "Birch")
    with birch.socket() as socket:
        assert hear(socket)["clock"][1] == 1
        assert ash.say(ASK).accepted
        assert "No 62" in hear(socket, "No 62")["panels"]["waiting"]


def test_a_socket_refuses_another_site_another_browser_and_a_large_message(server):
    ash, stranger = Remote(server).sit(Remote(server).start(), "Ash"), Remote(server)
    with pytest.raises(InvalidStatus), ash.socket(origin="http://elsewhere.test"):
        pass
    stranger.key, stranger.seat = ash.key, "Ash"
    with stranger.socket() as socket, pytest.raises(ConnectionClosed, match="4403"):
        hear(socket)
    with ash.socket() as socket, pytest.raises(ConnectionClosed, match="1009"):
        socket.send("x" * 2000)
        hear(socket, "never said")


def test_a_request_too_large_is_refused_before_it_is_read(server):
    assert Remote(server).request("/start/", {}, **{"Content-Length": str(2**30)}).status == 413


def test_a_port_in_use_is_explained(server, tmp_path):
    result = blockdesk(tmp_path, "--port", server.port)
    assert (result.returncode, "another program is using it" in result.stderr) == (1, True)


def test_a_backup_taken_while_serving_holds_the_game_and_overwrites_nothing(server, tmp_path):
    code, copy = Remote(server).start(), tmp_path / "copy.sqlite3"
    assert [blockdesk(server.data, "backup", copy).returncode for _ in range(2)] == [0, 1]
    with contextlib.closing(sqlite3.connect(copy)) as database:
        assert (code,) in database.execute("SELECT code FROM games_game").fetchall()


def test_the_public_configuration_passes_djangos_deployment_check(tmp_path):
    public = {"BLOCKDESK_PUBLIC_URL": "https://depot.test"}
    result = blockdesk(tmp_path, "check", "--deploy", "--fail-level", "WARNING", **public)
    assert result.returncode == 0, result.stderr


def test_a_killed_server_resumes_with_its_seats_in_mid_exchange(tmp_path):
    with serving(tmp_path) as first:
        code = Remote(first).start()
        ash, birch = Remote(first).sit(code, "Ash"), Remote(first).sit(code, "Birch")
        assert ash.say(ASK).accepted
    with serving(tmp_path) as second:
        birch.server = second
        assert birch.say(GIVE).accepted


def test_two_servers_share_a_game_through_a_race_a_database_restart_and_a_kill(postgresql, tmp_path):
    shared = {"DATABASE_URL": postgresql.url}
    with serving(tmp_path, **shared) as one, serving(tmp_path, **shared) as two:
        code = Remote(one).start()
        ash, birch = Remote(one).sit(code, "Ash"), Remote(two).sit(code, "Birch")
        with birch.socket() as socket:
            hear(socket)
            postgresql.stop()
            assert ash.say(ASK).status == 503
            postgresql.start()
            assert ash.say(ASK).accepted
            hear(socket, "No 62")
        assert birch.say(GIVE).accepted

        def take_cedar(person):
            return person.request(f"/games/{person.key}/", {"seat": "Cedar"}).status

        with ThreadPoolExecutor() as pool:
            assert sorted(pool.map(take_cedar, [ash, birch])) == [302, 409]
        one.process.kill()
        ash.server = two
        assert ash.say("signal east clear for No 62").accepted
