"""What earlier releases stored. If one of these fails, mend the code: the files stand for users' own."""

import contextlib
import lzma
import sqlite3
from pathlib import Path

import pytest

from blockdesk.engine.district_file import read_district
from blockdesk.games.models import LOG_FORMAT
from tests.games.stored.make import COOKIE, LAST_WORDS, SYSTEMS
from tests.remote import Remote
from tests.servers import ON_SQLITE, serving


@pytest.fixture(scope="module", params=range(1, LOG_FORMAT + 1))
def stored(request):
    return Path(__file__).with_name(f"format-{request.param}")


@pytest.fixture(scope="module")
def server(stored, tmp_path_factory):
    """On a backup, restored as docs/hosting.md says."""
    data = tmp_path_factory.mktemp("restored")
    (data / "blockdesk.sqlite3").write_bytes(lzma.decompress(stored.with_suffix(".sqlite3.xz").read_bytes()))
    with serving(data, **ON_SQLITE) as running:
        yield running
    assert not running.errors


def game_row(server, title):
    with contextlib.closing(sqlite3.connect(server.data / "blockdesk.sqlite3")) as database:
        return database.execute("SELECT key, sequence FROM games_game WHERE title = ?", [title]).fetchone()


def test_a_stored_district_file_opens(stored):
    district = read_district(stored.with_suffix(".toml").read_text(encoding="utf-8"))
    assert (district.name, len(district.stations), len(district.schedules)) == ("Wagoner District", 12, 18)


@pytest.mark.parametrize("system", SYSTEMS)
def test_a_stored_game_opens_with_its_seats_and_papers_and_plays_on(server, system):
    person = Remote(server, COOKIE)
    (person.key, entries), person.seat = game_row(server, system), "Vian"
    assert LAST_WORDS in person.request(person.desk).text
    for page in ("stations/Vian/record.csv", "train-sheet.csv", "debrief/"):
        assert "No 104" in person.request(f"/games/{person.key}/{page}").text, page
    assert person.request(f"{person.desk}hand-back", {}).status == 302
    assert person.control(skip="on").accepted
    assert game_row(server, system)[1] > entries + 1


def test_a_stored_district_and_scenario_can_be_edited_and_started(server):
    person = Remote(server)
    assert "Sallisaw" in person.request("/districts/saved-1/edit/").text
    assert person.start(district="saved-1")
    assert "late No 104 45 min" in person.request("/scenarios/saved-1/").text
    assert person.request("/scenarios/saved-1/start", {}).status == 302
