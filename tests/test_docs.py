"""The examples in the manual run, and print what they say."""

import json
import re
from pathlib import Path

import pytest

import callcentre
from callcentre.web.settings import Settings

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    pattern = re.compile(rf"```{language}\n(.*?)```", re.DOTALL)
    return [
        pytest.param(block, id=page.name)
        for page in PAGES
        for block in pattern.findall(page.read_text(encoding="utf-8"))
    ]


@pytest.mark.parametrize("code", blocks("python"))
def test_python_examples_print_what_their_comments_say(code, capsys):
    exec(code, {})
    assert capsys.readouterr().out.splitlines() == re.findall(r"print\(.*\)  # (.*)", code)


@pytest.mark.parametrize("document", blocks("json"))
def test_plan_examples_can_be_evaluated(document):
    assert callcentre.evaluate(json.loads(document)).cost > 0


def test_every_key_of_a_plan_is_described():
    described = (ROOT / "docs/plan-format.md").read_text(encoding="utf-8")
    assert [key for key in callcentre.Plan.model_fields if f"`{key}`" not in described] == []


def test_every_setting_is_described():
    described = (ROOT / "docs/deployment.md").read_text(encoding="utf-8")
    assert [name for name in Settings.model_fields if f"`{name.upper()}`" not in described] == []


def test_compose_passes_on_every_setting_but_the_folder_of_its_volume():
    compose = (ROOT / "compose.yaml").read_text(encoding="utf-8")
    missing = [
        name for name in Settings.model_fields if f"CALLCENTRE_{name.upper()}:" not in compose
    ]
    assert missing == ["data_dir"]
