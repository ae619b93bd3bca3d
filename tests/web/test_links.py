import base64
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from callcentre.plan.examples import example
from callcentre.web.database import open_database
from callcentre.web.links import LinkStore, Snapshot


def run_sql(folder, script):
    with closing(sqlite3.connect(folder / "callcentre.sqlite")) as database:
        database.executescript(script)


def test_a_link_has_128_random_bits_and_outlives_its_server(tmp_path):
    snapshot = Snapshot(example("case_study"), "/service")
    ids = [LinkStore(open_database(tmp_path)).save(snapshot) for _ in range(2)]
    assert ids[0] != ids[1]
    assert len(base64.urlsafe_b64decode(ids[0] + "==")) == 16
    assert LinkStore(open_database(tmp_path)).load(ids[0]) == snapshot


@pytest.mark.parametrize("link_id", ["A" * 22, "", "' OR 1=1 --", "%"])
def test_an_unknown_link_finds_nothing(tmp_path, link_id):
    links = LinkStore(open_database(tmp_path))
    links.save(Snapshot(example("case_study"), "/"))
    assert links.load(link_id) is None


def test_a_database_of_version_1_opens_whole(tmp_path):
    run_sql(tmp_path, (Path(__file__).parent / "samples/database_1.sql").read_text())
    plan, page = LinkStore(open_database(tmp_path)).load("0123456789abcdefghijkA")
    assert (page, plan.name, plan.calls, plan.agents) == ("/service", "Café", (30, 45.5), (4, 6))


def test_a_database_from_a_newer_release_is_refused(tmp_path):
    open_database(tmp_path)
    run_sql(tmp_path, "UPDATE schema SET version = 99")
    with pytest.raises(OSError, match="newer callcentre"):
        open_database(tmp_path)
