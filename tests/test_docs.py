"""The examples in the manual run, and print what they say."""

import json
import re
import shlex
import shutil
from pathlib import Path

import pytest

import callcentre
from callcentre.cli import main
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


@pytest.mark.parametrize(
    "script", [b for b in blocks("sh") if b.values[0].startswith("callcentre")]
)
def test_command_examples_succeed(script, tmp_path, monkeypatch, capsys):
    for folder in ("docs/examples", "benchmarks/workloads"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    for line in script.splitlines():
        command, _, output = line.partition(" > ")
        assert main(shlex.split(command, comments=True)[1:]) == 0
        Path(output or "printed").write_text(capsys.readouterr().out, encoding="utf-8")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [re.sub(r"[^\w-]", "", h.lower().replace(" ", "-")) for h in headings]


def test_every_key_of_a_plan_is_described():
    described = (ROOT / "docs/plan-format.md").read_text(encoding="utf-8")
    assert [key for key in callcentre.Plan.model_fields if f"`{key}`" not in described] == []


def test_every_setting_is_described():
    described = (ROOT / "docs/settings.md").read_text(encoding="utf-8")
    assert [name for name in Settings.model_fields if f"`{name.upper()}`" not in described] == []


def test_compose_passes_on_every_setting_but_the_folder_of_its_volume():
    compose = (ROOT / "compose.yaml").read_text(encoding="utf-8")
    missing = [
        name for name in Settings.model_fields if f"CALLCENTRE_{name.upper()}:" not in compose
    ]
    assert missing == ["data_dir"]
