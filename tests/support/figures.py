"""Compares results at the accuracy that the engine promises."""

import json

import pytest

_RELATIVE = ("asa_seconds", "eigenvalue", "mean_queue")


def assert_figures_match(actual, expected):
    """Shares to 1e-4, and the others to 0.1% or 0.01. Both are in the form of `to_dict()`."""
    rows = ([*figures["intervals"], figures["total"]] for figures in (actual, expected))
    for index, (found, wanted) in enumerate(zip(*rows, strict=True)):
        for key, value in wanted.items():
            tolerance = {"rel": 1e-3, "abs": 0.01} if key in _RELATIVE else {"abs": 1e-4}
            near = None if value is None else pytest.approx(value, **tolerance)
            assert found[key] == near, f"{key} in row {index}"


def strict_json(text):
    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    return json.loads(text, parse_constant=refuse)
