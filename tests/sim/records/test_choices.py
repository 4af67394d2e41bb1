"""The drills in tests/drills/choices play each choice both ways. Here they are counted."""

import re
from pathlib import Path

import pytest

from blockdesk.engine.district_file import shipped_district
from blockdesk.sim.drills.script import DrillError, read_script
from blockdesk.sim.records.scenarios import shipped_scenarios

CHOICES = Path(__file__).parents[2] / "drills" / "choices"


def recommended(scenario):
    advice = re.search(r"\b(Best with|[Tt]ake) [^.]*", scenario.about)[0]
    seats = ["dispatcher", *(station.name for station in shipped_district(scenario.district).stations)]
    return [seat for seat in seats if seat in advice]


@pytest.mark.parametrize("key", shipped_scenarios())
def test_each_recommended_seat_has_two_moments_whose_choices_part_a_trains_times(key):
    seats = recommended(shipped_scenarios()[key])
    assert len(seats) >= 3
    for seat in seats:
        moments, results = set(), set()
        for number in (1, 2):
            pair = sorted((CHOICES / key).glob(f"{seat.lower().replace(' ', '-')}-{number}?.drill"))
            one, other = ([line.text for line in read_script(p.read_text("utf-8")).lines] for p in pair)
            assert one[0] == other[0]
            assert one[-1] != other[-1]
            assert one[-1].replace("before", "after") == other[-1].replace("before", "after")
            moments.add(one[0])
            results.add(one[-1])
        assert len(moments) == len(results) == 2


@pytest.mark.parametrize(
    ("text", "complaint"),
    [("scenario nowhere", "is not one of"), ("scenario late-limited\nseed 3", "its own set-up")],
)
def test_a_scenario_line_that_cannot_be_followed_is_refused(text, complaint):
    with pytest.raises(DrillError, match=complaint):
        read_script(text)
