"""Whatever people press, the enforced rules keep trains apart, and robots can carry on afterward."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from blockdesk.engine.district import SYSTEMS
from tests.careless import trick


@pytest.mark.parametrize("system", SYSTEMS)
@settings(max_examples=2, deadline=None, derandomize=True, database=None)
@given(seed=st.integers(0, 10**5))
def test_careless_people_cannot_wreck_a_train_in_enforced_mode(system, seed):
    people = trick(seed * len(SYSTEMS) + SYSTEMS.index(system), hours=1.5, afterward=1)
    assert people.accepted > 0
    assert not people.world.wrecked
