import pytest

from callcentre import load_plan
from callcentre.plan.scenario import Surge
from callcentre.queueing.cache import NoCache
from callcentre.queueing.evaluation import evaluate_day
from callcentre.queueing.walk import no_progress
from callcentre.stress.scenarios import day_under, describe, scenarios_of
from tests.support import oracle
from tests.support.figures import assert_figures_match
from tests.support.plans import plan

DAY = plan(arrivals={"calls": [30, 50, 80, 0, 40]}, agents=[6, 8, 11, 0, 7], opening="steady")
WAVE = {"share": 0.6, "period_minutes": 47}
SURGE = {"from_minute": -10, "to_minute": 140, "peak_calls_per_hour": 50}


def under(scenario):
    loaded = load_plan(DAY | {"scenarios": [{"name": "Test"} | scenario]})
    day = day_under(loaded, loaded.scenarios[0])
    return evaluate_day(loaded, day, loaded.agents, NoCache(), no_progress)


@pytest.mark.parametrize(
    "scenario",
    [
        {"demand_factor": 1.1},
        {"backlog": 25},
        {"wave": WAVE},
        {"surge": SURGE},
        {"demand_factor": 0.8, "wave": WAVE, "surge": SURGE},
    ],
    ids=lambda scenario: "+".join(scenario),
)
def test_a_scenario_agrees_with_the_oracle(scenario):
    assert_figures_match(under(scenario).to_dict(), oracle.solve(DAY, scenario))


def test_the_calls_shown_under_waves_are_those_that_arrive():
    result = under({"wave": WAVE, "surge": SURGE})
    arrived = [passage.calls.offered if passage else 0 for passage in result.passages]
    assert [figures.calls for figures in result.intervals] == pytest.approx(arrived, rel=1e-5)


def test_the_standard_surge_is_four_hours_wide_on_the_busiest_interval():
    surge = scenarios_of(load_plan(DAY))[4].surge
    assert surge == Surge(from_minute=-45, to_minute=195, peak_calls_per_hour=24)


@pytest.mark.parametrize(("lines", "backlog"), [(None, 28), (20, 20)])
def test_the_standard_backlog_is_twice_erlang_c_within_capacity(lines, backlog):
    assert scenarios_of(load_plan(plan([0, 100, 300], lines=lines)))[3].backlog == backlog


def test_each_standard_scenario_is_described():
    loaded = load_plan(DAY)
    assert [describe(loaded, scenario) for scenario in scenarios_of(loaded)] == [
        "The calls come as forecast",
        "10% more calls all day",
        "Calls swing 10% either way every 60 min",
        "10 callers in the system at opening",
        "Up to 24 more calls an hour between 07:00 and 09:30",
    ]
