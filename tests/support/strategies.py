"""Hypothesis strategies for valid plans that are small enough for the oracle."""

from hypothesis import strategies as st

COUNTINGS = ("offered", "ignore_early_abandons", "credit_early_abandons", "answered", "virtual")

_PATIENCE = st.sampled_from([15, 60, 200, 900])


@st.composite
def forecasts(draw):
    """Plans with no agents, of at most 10 erlangs and 180 calls."""
    count, minutes = draw(st.integers(1, 3)), draw(st.sampled_from([1, 7.5, 30]))
    rates = draw(_lists(st.sampled_from([60, 0, 0.01, 12, 90, 120]), count + 1))
    calls = [rate * minutes / 60 for rate in rates[:-1]]
    handle = st.sampled_from([180, 20, 300])
    arrivals = [{"calls": calls}, {"calls": calls, "shape": "steps"}, {"rates_per_hour": rates}]
    plan = {
        "format": 1,
        "start": "07:00",
        "interval_minutes": minutes,
        "arrivals": draw(st.sampled_from(arrivals)),
        "handle_seconds": draw(handle | _lists(handle, count)),
        "lines": draw(st.none() | st.integers(1, 25)),
        "queue_places": draw(st.none() | st.integers(0, 10)),
        "shift_end": draw(st.sampled_from(["hand_back", "finish_call"])),
        "target": {
            "seconds": draw(st.sampled_from([20, 0, 90])),
            "counting": draw(st.sampled_from(COUNTINGS)),
        },
    }
    room = min(n for n in (plan["lines"], plan["queue_places"], 25) if n is not None)
    plan["opening"] = draw(st.sampled_from(["empty", "steady"]) | st.integers(0, room))
    return plan | draw(
        st.just({})
        | st.fixed_dictionaries({"patience_seconds": _PATIENCE})
        | st.fixed_dictionaries({"patience_by_position": _lists(_PATIENCE, 3)})
    )


@st.composite
def staffed_plans(draw):
    """Any agents, too few or none among them. Every one of these plans can be evaluated."""
    plan = draw(forecasts())
    arrivals = plan["arrivals"]
    count = len(arrivals.get("calls") or arrivals["rates_per_hour"][1:])
    agents = draw(_lists(st.sampled_from([5, 0, 1, 3, 8, 12]), count))
    if plan["opening"] == "steady":
        agents[0] = draw(st.integers(12, 15))
    return plan | {"agents": agents}


def _lists(values, length):
    return st.lists(values, min_size=length, max_size=length)
