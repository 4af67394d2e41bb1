import pytest

from blockdesk.games import limits


@pytest.fixture(autouse=True)
def _fresh_process_state():
    for limit in (limits.GUESSES, limits.NEW_GAMES, limits.ACTIONS):
        limit.clear()
