"""Ways toward a wreck that only the long search covers, each played to the move that cannot be made."""

import pytest

from blockdesk.engine.rules.registry import switched_off
from tests.safety import track
from tests.safety.cases import Case
from tests.safety.plain import Plain, tell

FREIGHTS = ("freight", "freight")
WAYS = {
    "a train whose block is given back while it stands is not still cleared when it starts": (
        Case("manual", opposing=True),
        """Cedar: to Birch 1 for No 2; Birch: to Cedar 2 for No 2; Cedar: clearance No 2; No 2: go;
        (No 2 left: Cedar); Cedar: to Birch 4 No 2; Birch: to Ash 1 for No 2; Ash: to Birch 2 for No 2;
        Birch: clearance No 2; (No 2 cleared: Cedar); (No 2 approaching: Birch); (No 2 stopped: Birch);
        No 2: go; Birch: to Ash cancel No 2; (No 2 arrived: Birch); (No 2 overran: Birch)""",
    ),
    "a train that stands past the signal when the office opens keeps the block ahead": (
        Case("manual", opposing=True, middle="closing"),
        """Dispatcher: authorize close Birch; Birch: to Ash 9; Birch: to Cedar 9; Ash: to Birch 13;
        Cedar: to Birch 13; Birch: close; Ash: to Cedar 1 for No 1; Cedar: to Ash 2 for No 1;
        Cedar: to Ash 17 for No 2; Ash: to Cedar 5 of No 1 13 for No 2;
        Dispatcher: authorize permissive No 2 at Cedar; Cedar: permissive No 2; Cedar: clearance No 2;
        No 2: go; (No 2 left: Cedar); (No 2 cleared: Cedar); (No 2 approaching: Birch); No 2: go;
        No 2: waiting; (No 2 arrived: Birch); (No 2 overran: Birch); (No 2 stopped: Birch);
        Birch: to Ash 8; Birch: to Cedar 8; Ash: to Birch record; Cedar: to Birch record; Birch: open;
        Ash: clearance No 1""",
    ),
}


def attempt(plain, line):
    moves = [*track.steps(plain.state, plain.places), *plain.case.commands(plain.state)]
    return plain.attempt(next(move for move in moves if tell(plain.state, move) == line.strip()))


@pytest.mark.parametrize("name", WAYS)
def test_the_last_move_cannot_be_made(name):
    case, way = WAYS[name]
    plain, (*lines, last) = Plain(case, FREIGHTS), way.split(";")
    with switched_off(case.is_off):
        for line in lines:
            assert attempt(plain, line), line
        assert not attempt(plain, last)
