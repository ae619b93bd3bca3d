"""The samples are saved plans. Every later release must open them, so never edit one."""

import json

import pytest

import callcentre
from callcentre.plan.examples import EXAMPLE_NAMES, example, new_plan
from tests.support import oracle
from tests.support.figures import assert_figures_match
from tests.support.plans import EVERY_KEY

SAMPLES = [EVERY_KEY, EVERY_KEY.with_name("format_1_alternatives.json")]


@pytest.mark.parametrize("path", sorted(EVERY_KEY.parent.iterdir()), ids=lambda path: path.stem)
def test_a_stored_plan_opens_with_every_value_kept(path):
    assert callcentre.load_plan(path).to_dict() == json.loads(path.read_bytes())


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_a_stored_plan_keeps_its_meaning(path):
    expected = oracle.solve(json.loads(path.read_bytes()))
    assert_figures_match(callcentre.evaluate(path).to_dict(), expected)


@pytest.mark.parametrize("key", EXAMPLE_NAMES)
def test_an_example_has_results(key):
    assert 0.5 < callcentre.evaluate(example(key)).total.service_level < 1


def test_a_new_plan_needs_no_agents():
    assert not any(callcentre.optimise(new_plan()).agents)
