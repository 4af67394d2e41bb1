from types import SimpleNamespace

import pytest

from blockdesk.engine.clock import DAY, read_time
from blockdesk.engine.district_file import shipped_district
from blockdesk.games.desks import Desk
from blockdesk.games.models import Game
from blockdesk.sim.setup import Setup
from blockdesk.sim.world import World
from stations.desk.window import light_at, window
from tests.factories import GameFactory


@pytest.fixture
def world():
    setup = Setup(start=read_time("10:05 am"), layout=True)
    return World.begin(shipped_district("practice"), setup, people=["Ash", "Birch"])


def look(world, *lines, seat="Birch"):
    for line in lines:
        world.act("host", line)
    return window(Desk(SimpleNamespace(world=world, game=Game()), seat))


def test_a_train_at_another_station_is_not_in_the_window(world):
    assert look(world)["trains"] == []


def test_a_train_comes_in_one_side_pane_and_goes_in_the_other(world):
    def ends(line):
        return [[train["stage"] for train in end["trains"]] for end in look(world, line)["ends"]]

    assert ends("see No 62 approaching at Birch") == [["approaching"], []]
    assert ends("see No 62 arrived at Birch") == [[], []]
    assert ends("see No 62 passed at Birch") == [[], ["passed"]]


@pytest.mark.parametrize(
    ("trouble", "words", "drawn"),
    [
        ("markers", "no lamps", lambda train: not train["markers"]),
        ("hot box", "Smoke", lambda train: any(car.smoking for car in train["cars"])),
        ("shifted load", "hangs over", lambda train: "lumber" in [car.kind for car in train["cars"]]),
        ("parted", "gap", lambda train: train["length"] > 300 + 14 * 140 + 112),
    ],
)
def test_trouble_is_drawn_and_described(world, trouble, words, drawn):
    sound = look(world, "see No 62 arrived at Birch")
    assert not drawn(sound["trains"][0])
    seen = look(world, f"trouble {trouble} No 62", "see No 62 passed at Birch")
    assert drawn(seen["trains"][0])
    assert words in seen["scene"][-1]


@pytest.mark.parametrize(
    ("trouble", "seen"), [("parted", 1), ("hot box", 1), ("shifted load", 1), ("markers", 0)]
)
def test_trouble_in_a_train_at_the_signal_shows_in_the_pane_behind_it(world, trouble, seen):
    behind, ahead = look(world, "see No 62 arrived at Birch", f"trouble {trouble} No 62")["ends"]
    assert (len(behind["trains"]), ahead["trains"]) == (seen, [])


def test_trouble_that_begins_down_the_line_cannot_be_seen(world):
    seen = look(world, "see No 62 passed at Birch", "trouble markers No 62")
    assert "markers are showing" in seen["scene"][-1]


def test_a_sticking_arm_stays_off_when_its_lever_goes_back(world):
    world.act("Ash", "to Birch 1 for No 62")
    world.act("Birch", "to Ash 2 for No 62")
    world.act("Ash", "signal east clear for No 62")
    world.act("host", "trouble lever Ash east")
    world.act("Ash", "signal east stop")
    assert "The eastward arm shows Clear." in look(world, seat="Ash")["scene"]


def test_an_extra_carries_white_flags(world):
    world.act("host", "call Eng 1201 at Birch")
    world.act("dispatcher", "order 19 to Eng 1201 at Birch: Eng 1201 run extra Birch to Elm")
    assert [(train["engine"], train["flags"]) for train in look(world)["trains"]] == [(1201, "white")]


def test_a_train_with_a_section_following_carries_green_flags(world):
    world.act("host", "call Eng 20 at Ash")
    order = "No 62 display signals Ash to Elm for Eng 20"
    world.act("dispatcher", f"order 19 to No 62 at Ash, Eng 20 at Ash: {order}")
    for seat, line in (("Ash", "repeat 1"), ("dispatcher", "complete 1"), ("Ash", "deliver 1 to No 62")):
        world.act(seat, line)
    seen = look(world, "see First 62 arrived at Birch")
    assert [train["flags"] for train in seen["trains"]] == ["green"]
    assert "green flags" in seen["scene"][-1]


def test_the_light_follows_the_clock_on_any_day():
    times = ("12:00 am", "5:30 am", "12:00 pm", "7:00 pm", "11:59 pm")
    assert [light_at(9 * DAY + read_time(time)) for time in times] == [
        "night",
        "dawn",
        "day",
        "dusk",
        "night",
    ]


def test_an_idle_sill_names_the_next_train_in_the_time_table(sit):
    screen = sit(GameFactory(start="8:00 am"), "Birch").look()
    assert "Next in the time-table: No 2, 9:1" in screen.panels["trains"]
