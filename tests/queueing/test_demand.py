import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from callcentre.queueing.demand import Demand, Ramp, Ripple

DEMAND = Demand((Ramp(0.25, 40, 100), Ramp(0.75, 80, 20)), Ripple(0.4, 9.0, 1.0))
HOURS = np.arange(0.5, 20_000) / 20_000
TIMES = st.integers(-10, 30).map(lambda twentieths: twentieths / 20)


def rates(demand, hours=HOURS):
    lengths, firsts, lasts = np.array(demand.ramps).T
    ends = lengths.cumsum()
    which = ends.searchsorted(hours)
    rate = lasts[which] - (lasts - firsts)[which] * (ends[which] - hours) / lengths[which]
    share, speed, phase = demand.ripple
    return rate * (1 - share * np.sin(speed * hours + phase))


def test_the_calls_and_the_range_are_those_of_the_rate():
    assert DEMAND.calls == pytest.approx(rates(DEMAND).mean())
    assert DEMAND.rate_range == pytest.approx((rates(DEMAND).min(), rates(DEMAND).max()), rel=1e-3)
    assert DEMAND.opening_rate == pytest.approx(rates(DEMAND, np.zeros(1))[0])


@given(TIMES, TIMES)
def test_scaling_between_two_times(first, last):
    first, last = sorted((first, last))
    expected = rates(DEMAND) * np.where((first < HOURS) & (last > HOURS), 3, 1)
    np.testing.assert_allclose(rates(DEMAND.scaled_between(first, last, 3)), expected)


@given(st.lists(TIMES, min_size=3, max_size=3, unique=True).map(sorted))
def test_adding_calls(knots):
    level = DEMAND._replace(ripple=Ripple())
    expected = rates(level) + np.interp(HOURS, knots, (5, 50, 10), left=0, right=0)
    np.testing.assert_allclose(rates(level.plus(knots, (5, 50, 10))), expected)


@pytest.mark.parametrize("hour", [0, 0.1, 0.25, 0.9])
def test_the_rest_of_an_interval(hour):
    later = HOURS[hour < HOURS]
    np.testing.assert_allclose(rates(DEMAND.after(hour), later - hour), rates(DEMAND, later))


def test_times_that_coincide_change_nothing():
    for demand in (DEMAND.scaled_between(0.5, 0.5, 3), DEMAND.plus([0.5] * 3, (0, 9, 0))):
        assert demand.calls == pytest.approx(DEMAND.calls)
