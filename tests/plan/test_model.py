import json

import numpy as np
import pytest
from hypothesis import given, settings

from callcentre import PlanError, load_plan
from callcentre.plan.loading import revise
from tests.support.plans import plan
from tests.support.strategies import staffed_plans

SECOND = "interval 2 (07:30)"


@pytest.mark.parametrize(
    ("keys", "place", "cause"),
    [
        ({"calls": [9, "lots"]}, f"arrivals.calls, {SECOND}", '"lots" is not a number'),
        ({"calls": [9, "12"]}, f"arrivals.calls, {SECOND}", '"12" is not a number'),
        ({"calls": [9, True]}, f"arrivals.calls, {SECOND}", "true is not a number"),
        ({"calls": [9, None]}, f"arrivals.calls, {SECOND}", "null is not a number"),
        ({"calls": [9, -5]}, f"arrivals.calls, {SECOND}", "-5 is negative"),
        ({"calls": [9, float("nan")]}, f"arrivals.calls, {SECOND}", "not a finite number"),
        ({"calls": [9, 6e6]}, f"arrivals, {SECOND}", "limit of 10,000,000 an hour"),
        ({"calls": []}, "arrivals.calls", "empty"),
        ({"calls": [1] * 3001}, "arrivals.calls", "limit of 3,000 intervals"),
        ({"arrivals": {}}, "arrivals", "exactly one of calls and rates_per_hour"),
        ({"arrivals": {"rates_per_hour": [1]}}, "arrivals", "both ends"),
        (
            {"arrivals": {"rates_per_hour": [1, 1, -1]}},
            f"arrivals.rates_per_hour, {SECOND}",
            "at boundary 3, -1 is negative",
        ),
        ({"handle_seconds": 0}, "handle_seconds", "must be greater than 0"),
        ({"handle_seconds": [60, 0]}, f"handle_seconds, {SECOND}", "must be greater than 0"),
        ({"handle_seconds": [60] * 3}, "handle_seconds", "3 values for 2 intervals"),
        ({"agents": [1, 2.5]}, f"agents, {SECOND}", "2.5 is not a whole number"),
        ({"agents": [1, 5001]}, f"agents, {SECOND}", "limit of 5,000 agents"),
        ({"agents": 5}, "agents", "not a list"),
        ({"lines": 20_001}, "lines", "limit of 20,000 callers"),
        ({"lines": 0}, "lines", "the least is 1"),
        ({"opening": 20_001}, "opening", "limit of 20,000 callers"),
        ({"opening": "full"}, "opening", '"full" is not "empty", "steady" or a number'),
        ({"opening": 11, "lines": 10}, "opening", "11 callers do not fit"),
        ({"opening": 8, "queue_places": 2, "agents": [5, 9]}, "opening", "hold 7"),
        ({"patience_seconds": 0}, "patience_seconds", "greater than 0"),
        ({"patience_by_position": [60, -1]}, "patience_by_position", "at position 2"),
        ({"patience_by_position": [1], "patience_seconds": 1}, "patience_by_position", "not both"),
        ({"shift_end": "leave"}, "shift_end", "'hand_back' or 'finish_call'"),
        ({"shrinkage": [0, 1]}, f"shrinkage, {SECOND}", "nobody is ever on the phones"),
        ({"min_agents": [1, 6], "max_agents": 5}, f"min_agents, {SECOND}", "above the most"),
        ({"target": {"share": 80}}, "target.share", "0.8 for 80%"),
        ({"target": {"share": 1}}, "target.share", "no staffing reaches 100%"),
        ({"target": 0.8}, "target", "not an object"),
        ({"target": {"second": 20}}, "target.second", "unknown key; did you mean seconds?"),
        ({"agent": [1, 1]}, "agent", "unknown key; did you mean agents?"),
        ({"robustness": {"max_eigenvalue": 2}}, "robustness.max_eigenvalue", "must be negative"),
        ({"options": [{"name": "A", "agents": [1]}]}, "options[1].agents", "for 2 intervals"),
        ({"scenarios": [{"name": "A"}] * 2}, "scenarios", '"A" is used twice'),
        ({"name": "a\x1b[2J"}, "name", "control character"),
        ({"format": 2, "new_key": 1}, "format", "upgrade callcentre"),
        ({"interval_minutes": 0}, "interval_minutes", "greater than 0"),
        ({"start": "7am"}, "start", "not a time like 07:00"),
        ({"start": "2026-02-30T07:00"}, "start", "not a real date"),
        ({"start": "2026-03-29T01:30", "timezone": "Europe/London"}, "start", "the clocks skip"),
        ({"timezone": "Europe"}, "timezone", "not a time zone"),
    ],
)
def test_a_message_names_the_field_the_interval_and_the_cause(keys, place, cause):
    with pytest.raises(PlanError) as raised:
        load_plan(plan(**{"calls": [10, 10]} | keys))
    (message,) = str(raised.value).splitlines()
    assert message.startswith(f"{place}: ")
    assert cause in message


@pytest.mark.parametrize(
    "key", ["format", "start", "interval_minutes", "arrivals", "handle_seconds"]
)
def test_a_missing_key_is_named(key):
    with pytest.raises(PlanError, match=f"^{key}: is required"):
        load_plan({k: value for k, value in plan().items() if k != key})


def test_a_column_of_mistakes_gives_a_short_message():
    with pytest.raises(PlanError, match=r"\nand 95 more problems$"):
        load_plan(plan([-1] * 100))


def test_a_plan_at_the_limits_is_accepted():
    largest = plan([1] * 3000, [5000] * 3000, lines=20_000, opening=20_000)
    assert load_plan(largest).num_intervals == 3000


def test_the_defaults_are_those_of_format_1():
    loaded = load_plan(plan(arrivals={"calls": [1]}))
    target, robustness = loaded.target, loaded.robustness
    assert (loaded.arrivals.shape, loaded.opening) == ("smooth", "empty")
    assert (loaded.shift_end, loaded.agent_hour_cost, loaded.shrinkage) == ("hand_back", 1, 0)
    assert (target.share, target.seconds, target.floor_share) == (0.8, 20, 0.5)
    assert (target.over, target.counting) == ("interval", "offered")
    assert (robustness.demand_factor, robustness.max_eigenvalue) == (1, None)


@settings(max_examples=50)
@given(staffed_plans())
def test_a_plan_survives_a_round_trip_through_json(document):
    loaded = load_plan(document)
    assert load_plan(json.loads(json.dumps(loaded.to_dict()))) == loaded


def test_numpy_values_are_numbers():
    assert load_plan(plan(agents=np.array([14]), lines=np.int64(30))) == load_plan(
        plan(agents=[14], lines=30)
    )


def test_a_revision_changes_only_its_keys():
    revised = revise(load_plan(plan(target={"seconds": 30})), {"target.share": 0.9})
    assert revised == load_plan(plan(target={"seconds": 30, "share": 0.9}))


def test_a_revision_is_validated():
    with pytest.raises(PlanError, match="handle_seconds"):
        revise(load_plan(plan()), {"handle_seconds": 0})
