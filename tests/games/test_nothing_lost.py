"""Real servers on loopback, with the worst done to them."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from tests.killing import kill_under_play
from tests.remote import Remote, hear
from tests.servers import ON_SQLITE, serving

ASK, GIVE = "to Birch 1 for No 62", "to Ash 2 for No 62"
BOTH_ENDS_ASK = b"""district practice
trains No 62, No 63
start 10:00 am
seats Ash, Birch
at 10:22 am
Ash: to Birch 1 for No 62
Birch: to Ash 1 for No 63
"""


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture(scope="module")
def on_sqlite(request, tmp_path_factory):
    if connection.vendor == "sqlite":
        yield request.getfixturevalue("server")
    else:
        with serving(tmp_path_factory.mktemp("sqlite"), **ON_SQLITE) as running:
            yield running


def race_for_the_block(one, two):
    """Each end has asked for it, and both give it at the same instant."""
    code, together = Remote(one).open(BOTH_ENDS_ASK), threading.Barrier(2)
    ash, birch = Remote(one).sit(code, "Ash"), Remote(two).sit(code, "Birch")

    def give(person, line):
        together.wait()
        return person.say(line)

    with ThreadPoolExecutor(2) as pool:
        answers = list(pool.map(give, [ash, birch], ["to Birch 2 for No 63", GIVE]))
    return sorted(
        "given" if answer.accepted else "/rules/317/" in answer.text and "refused" for answer in answers
    )


def test_two_people_racing_for_one_block_get_one_winner(server):
    assert [race_for_the_block(server, server) for _ in range(3)] == [["given", "refused"]] * 3


def test_a_full_disk_is_explained_and_play_resumes(on_sqlite):
    server = on_sqlite
    resource = pytest.importorskip("resource")
    if not hasattr(resource, "prlimit"):
        pytest.skip("Only Linux can stop a running process from writing.")
    code = Remote(server).start()
    ash, birch = Remote(server).sit(code, "Ash"), Remote(server).sit(code, "Birch")
    with birch.socket() as socket:
        hear(socket)
        room = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (0, room[1]))
        answer = ash.say(ASK, ticket="t")
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, room)
        assert (answer.status, "disk may be full" in answer.text) == (503, True)
        assert ash.say(ASK, ticket="t").accepted
        hear(socket, "No 62")
    assert birch.say(GIVE).accepted


def test_nothing_is_acknowledged_while_the_database_file_is_gone(on_sqlite):
    server = on_sqlite
    ash, file = Remote(server).sit(Remote(server).start(), "Ash"), server.data / "blockdesk.sqlite3"
    aside = server.data.with_name("aside")
    try:
        file.parent.rename(aside)
    except PermissionError:
        pytest.skip("Windows lets nobody take an open file away.")
    answer, health = ash.say(ASK), ash.request("/healthz")
    aside.rename(file.parent)
    assert (answer.status, "could not be saved" in answer.text, health.status) == (503, True, 503)
    assert ash.say(ASK).accepted


def test_a_server_killed_under_play_loses_and_repeats_nothing(tmp_path):
    found = kill_under_play(tmp_path, kills=2)
    assert found["holds"] == dict.fromkeys(found["holds"], True)


def test_two_servers_lose_and_repeat_nothing_when_either_is_killed(postgresql, tmp_path):
    found = kill_under_play(tmp_path, kills=2, servers=2, DATABASE_URL=postgresql.url)
    assert found["holds"] == dict.fromkeys(found["holds"], True)


def test_two_servers_share_a_game_through_races_and_a_database_restart(postgresql, tmp_path):
    shared = {"DATABASE_URL": postgresql.url}
    with serving(tmp_path, **shared) as one, serving(tmp_path, **shared) as two:
        assert [race_for_the_block(one, two) for _ in range(3)] == [["given", "refused"]] * 3
        code = Remote(one).start()
        ash, birch = Remote(one).sit(code, "Ash"), Remote(two).sit(code, "Birch")
        with birch.socket() as socket:
            hear(socket)
            postgresql.stop()
            assert ash.say(ASK).status == 503
            postgresql.start()
            assert ash.say(ASK).accepted
            hear(socket, "No 62")

        def take_cedar(person):
            return person.request(f"/games/{person.key}/", {"seat": "Cedar"}).status

        with ThreadPoolExecutor() as pool:
            assert sorted(pool.map(take_cedar, [ash, birch])) == [302, 409]
        two.process.kill()
        birch.server = one
        with birch.socket() as socket:
            hear(socket, "No 62")
            assert birch.say(GIVE).accepted
