"""A call centre staffing planner that follows the real queue through the day.

The names here are the public Python interface; `docs/interfaces.md` describes them.
"""

from callcentre.plan import Plan, PlanError, load_plan
from callcentre.queueing.cache import TransitionCache
from callcentre.queueing.evaluation import evaluate
from callcentre.staffing.budget import spend
from callcentre.staffing.flexible import split
from callcentre.staffing.methods import methods
from callcentre.staffing.optimiser import optimise
from callcentre.staffing.shifts.schedule import shifts
from callcentre.stress.comparison import compare
from callcentre.stress.robustness import robustness_costs
from callcentre.stress.simulation import simulate

__all__ = [
    "Plan",
    "PlanError",
    "TransitionCache",
    "compare",
    "evaluate",
    "load_plan",
    "methods",
    "optimise",
    "robustness_costs",
    "shifts",
    "simulate",
    "spend",
    "split",
]
