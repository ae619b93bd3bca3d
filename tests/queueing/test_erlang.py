import pytest
from scipy.stats import poisson

from callcentre.queueing import erlang
from tests.support.plans import interval

SIZES = [(1, 0.5), (14, 10), (1000, 980), (5000, 4950)]


@pytest.mark.parametrize(("agents", "load"), [*SIZES, (5000, 5500)])
def test_erlang_b_is_the_last_term_of_a_truncated_poisson(agents, load):
    exact = poisson.pmf(agents, load) / poisson.cdf(agents, load)
    assert erlang.erlang_b(agents, float(load)) == pytest.approx(exact, rel=1e-9)


@pytest.mark.parametrize(("agents", "load"), SIZES)
def test_erlang_c_is_the_weight_of_the_geometric_tail(agents, load):
    tail = poisson.pmf(agents, load) * agents / (agents - load)
    exact = tail / (tail + poisson.cdf(agents - 1, load))
    assert erlang.erlang_c(agents, load) == pytest.approx(exact, rel=1e-9)


@pytest.mark.parametrize("agents", [0, 8, 10])
def test_everybody_waits_when_the_agents_cannot_keep_up(agents):
    assert erlang.erlang_c(agents, 10) == 1


@pytest.mark.parametrize(("agents", "load"), [*SIZES, (4000, 4400)])
def test_erlang_a_is_poisson_when_patience_equals_handle_time(agents, load):
    call = erlang.erlang_a(interval(10 * load, patience_seconds=180, target={"seconds": 0}), agents)
    waiting = load * poisson.sf(agents - 1, load) - agents * poisson.sf(agents, load)
    assert call.service_level == pytest.approx(poisson.cdf(agents - 1, load), abs=1e-9)
    assert call.abandon_share == pytest.approx(waiting / load, abs=1e-9)


@pytest.mark.parametrize("calls", [1, 100, 170, 45_000])
@pytest.mark.parametrize("share", [0.5, 0.8, 0.999])
def test_erlang_c_staffing_is_the_fewest_that_pass(calls, share):
    busy = interval(calls)
    agents = erlang.erlang_c_agents(busy, share)
    fewer, chosen = (erlang.erlang_c_service_level(busy, s) for s in (agents - 1, agents))
    assert fewer < share <= chosen


@pytest.mark.parametrize(("calls", "handle_seconds"), [(49_999, 180), (5e6, 1e9)])
def test_erlang_c_staffing_stops_at_the_limit_on_agents(calls, handle_seconds):
    assert erlang.erlang_c_agents(interval(calls, handle_seconds=handle_seconds), 0.8) == 5000
