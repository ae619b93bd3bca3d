"""Tiny plans with shift rules, and every rota that they allow, worked out from the rules' words."""

import itertools
import math

from hypothesis import strategies as st

from tests.support.plans import plan


@st.composite
def tiny_plans(draw):
    """Hours from 07:00, or a whole day in four-hour intervals, which wraps."""
    count, length = draw(st.sampled_from([(3, 60), (4, 60), (5, 60), (6, 240)]))
    types = []
    for name in "AB"[: draw(st.integers(1, 2))]:
        size = draw(st.integers(1, min(count, 4)))
        kind = {"name": name, "minutes": size * length, "step_minutes": length}
        kind["pay_per_hour"] = draw(st.sampled_from([None, None, 9, 14]))
        kind["min_people"] = draw(st.sampled_from([0, 0, 0, 2]))
        kind["max_people"] = draw(st.sampled_from([None, None, 3]))
        kind["breaks"] = [
            {
                "minutes": length,
                "is_paid": draw(st.booleans()),
                "earliest_minute": draw(st.integers(0, 1)) * length,
                "latest_minute": draw(st.integers(2, size)) * length,
            }
            for _ in range(draw(st.integers(0, size - 2)) if size > 2 else 0)
        ]
        types.append(kind)
    each = lambda *values: st.lists(st.sampled_from(values), min_size=count, max_size=count)  # noqa: E731
    return plan(
        [calls * length / 60 for calls in draw(each(2, 5, 9, 14))],
        interval_minutes=length,
        handle_seconds=draw(st.sampled_from([180, 420])),
        patience_seconds=draw(st.sampled_from([None, 30, 900])),
        agent_hour_cost=draw(each(10, 10, 15)),
        shrinkage=draw(st.sampled_from([0, 0, 0.3])),
        shift_rules={"types": types},
    )


def patterns(document):
    """Every way for one person to work: the type, the pay, and the intervals on the phones."""
    length, pay = document["interval_minutes"], document["agent_hour_cost"]
    count = len(pay)
    for kind in document["shift_rules"]["types"]:
        size = kind["minutes"] // length
        windows = [
            range(rule["earliest_minute"] // length, min(rule["latest_minute"] // length + 1, size))
            for rule in kind["breaks"]
        ]
        firsts = range(count if count * length == 1440 else count - size + 1)
        for first, rests in itertools.product(firsts, itertools.product(*windows)):
            if list(rests) == sorted(set(rests)):
                unpaid = [
                    r for r, rule in zip(rests, kind["breaks"], strict=True) if not rule["is_paid"]
                ]
                paid = [(first + i) % count for i in range(size) if i not in unpaid]
                cost = sum(kind["pay_per_hour"] or pay[i] for i in paid) * length / 60
                yield (
                    kind["name"],
                    cost,
                    {(first + i) % count for i in range(size) if i not in rests},
                )


def least_costs(document, most):
    """By the people in each interval, counted up to `most`, the least that they can cost."""
    types = {kind["name"]: kind for kind in document["shift_rules"]["types"]}
    best = {(0,) * len(most): 0.0}
    for name, kind in types.items():
        own = [pattern[1:] for pattern in patterns(document) if pattern[0] == name]
        layer, best, heads = best, {}, 0
        while layer and heads <= (kind["max_people"] or math.inf):
            if heads >= kind["min_people"]:
                layer = {people: c for people, c in layer.items() if c < best.get(people, math.inf)}
                best |= layer
            following = {}
            for (people, cost), (pay, works) in itertools.product(layer.items(), own):
                more = tuple(min(n + (i in works), most[i]) for i, n in enumerate(people))
                following[more] = min(cost + pay, following.get(more, math.inf))
            layer, heads = following, heads + 1
    return best


def agents_from(result, document, wraps):
    """From the shifts and breaks that a result lists, minute by minute."""
    length, count = document["interval_minutes"], len(result["intervals"])
    people = [0] * (length * count)
    for shift in result["shifts"]:
        for span, sign in ((shift, 1), *((rest, -1) for rest in shift["breaks"])):
            first = round(span["from_minute"])
            for minute in range(first, first + round(span["minutes"])):
                if wraps or 0 <= minute < len(people):
                    people[minute % len(people)] += sign * shift["people"]
    percent = round(100 * (1 - document.get("shrinkage", 0)))
    return [min(people[i * length : (i + 1) * length]) * percent // 100 for i in range(count)]
