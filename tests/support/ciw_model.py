"""A plan of stepped calls as a model for Ciw, an independent simulator."""

import math

import ciw


def ciw_day(plan, seed):
    """The calls offered, and those answered in time, in each interval of one day."""
    calls, seconds = plan["arrivals"]["calls"], 60 * plan["interval_minutes"]
    ends = [seconds * (index + 1.0) for index in range(len(calls))]
    patience, target = plan.get("patience_seconds"), plan.get("target", {}).get("seconds", 20)
    ciw.seed(seed)
    hang_ups = {"reneging_time_distributions": [ciw.dists.Exponential(1 / (patience or 1))]}
    network = ciw.create_network(
        arrival_distributions=[
            ciw.dists.PoissonIntervals([count / seconds for count in calls], ends, ends[-1])
        ],
        service_distributions=[ciw.dists.Exponential(1 / plan["handle_seconds"])],
        # Ciw replaces every server at a boundary. Unless it interrupts their calls, the old and
        # the new work side by side. The last agents stay to clear the queue.
        number_of_servers=[
            ciw.Schedule(plan["agents"], [*ends[:-1], 100 * ends[-1]], preemption="resume")
        ],
        **(hang_ups if patience else {}),
    )
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_time(ends[-1] + 20 * plan["handle_seconds"])

    offered, in_time = [0] * len(calls), [0] * len(calls)
    for caller in simulation.get_all_individuals():
        first = caller.data_records[0] if caller.data_records else None
        index = math.floor((first or caller).arrival_date / seconds)
        if index < len(calls):
            offered[index] += 1
            # Later records are the rest of an interrupted call.
            if first and first.record_type != "renege":
                in_time[index] += first.waiting_time <= target
    return offered, in_time
