import numpy as np
import pytest

from callcentre.queueing.distribution import Distribution
from tests.support import oracle


@pytest.mark.parametrize(("agents", "staying"), [(10, 9), (10, 0), (46, 20), (600, 350)])
def test_leavers_take_a_hypergeometric_number_of_calls(agents, staying):
    before = Distribution(agents - 8, np.full(20, 1 / 20))
    after = before.after_leavers_finish(agents, staying).on_states(0, before.stop_state)
    exact = oracle.after_leavers_finish(before.on_states(0, before.stop_state), agents, staying)
    assert after == pytest.approx(exact, abs=1e-12)


@pytest.mark.parametrize(
    ("capacity", "chances"),
    [(None, [0, 0, 0.5, 0.25, 0.25]), (3, [0, 0, 0.5, 0.5, 0]), (1, [0, 1, 0, 0, 0])],
)
def test_states_above_the_capacity_fold_into_the_last(capacity, chances):
    folded = Distribution(2, np.array([0.5, 0.25, 0.25])).folded_into(capacity)
    assert folded.on_states(0, 5).tolist() == chances
