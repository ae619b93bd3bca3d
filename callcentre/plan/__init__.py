"""The plan: one validated document that serves the engine, the pages, files and links."""

from callcentre.plan.errors import PlanError, Problem
from callcentre.plan.loading import load_plan, parse_plan
from callcentre.plan.model import Plan

__all__ = ["Plan", "PlanError", "Problem", "load_plan", "parse_plan"]
