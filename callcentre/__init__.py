"""A call centre staffing planner that follows the real queue through the day.

The names here are the public Python interface; `docs/python.md` describes them.
"""

from callcentre.plan import Plan, PlanError, load_plan
from callcentre.queueing.cache import TransitionCache
from callcentre.queueing.evaluation import evaluate
from callcentre.staffing.optimiser import optimise
from callcentre.stress.comparison import compare

__all__ = ["Plan", "PlanError", "TransitionCache", "compare", "evaluate", "load_plan", "optimise"]
