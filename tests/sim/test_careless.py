"""Whatever people press, the enforced rules keep trains apart."""

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.careless import Careless


@settings(max_examples=6, deadline=None, derandomize=True)
@given(seed=st.integers(0, 10**6), system=st.sampled_from(["manual", "controlled-manual", "none"]))
def test_careless_people_cannot_wreck_a_train_in_enforced_mode(seed, system):
    people = Careless(seed, system, extras_a_day=8)
    # With no block, only a crew's own flagman protects it, and no rule can make a person send him.
    people.play(hours=2, crews=system != "none")
    assert people.accepted > 0
    assert not people.world.wrecked
