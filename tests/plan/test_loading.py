import pytest

from callcentre import PlanError, load_plan
from callcentre.plan import parse_plan
from callcentre.plan.loading import validate_plan
from tests.support.plans import EVERY_KEY, plan

TEXT = EVERY_KEY.read_text(encoding="utf-8")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_a_plan_saved_on_windows_opens_the_same(encoding):
    assert parse_plan(TEXT.replace("\n", "\r\n").encode(encoding)) == load_plan(EVERY_KEY)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        pytest.param(b" \n", "the file is empty", id="empty"),
        pytest.param(TEXT.encode("cp1252"), r"not UTF-8 text \(line 3\)", id="code page"),
        pytest.param(b"time,calls\n07:00,5", "not a plan", id="table"),
        pytest.param(b"[1]", "this is a list", id="list"),
        pytest.param(b'{"format": 1\n "a": 2}', "not valid JSON at line 2", id="no comma"),
        pytest.param(b'{"lines": 1,\n}', "trailing comma", id="trailing comma"),
        pytest.param(b'{"lines": 1, "lines": 2}', '"lines" is given twice', id="repeated key"),
        pytest.param(b"[" * 200_000, "nested too deeply", id="deep"),
        pytest.param(b'{"lines": %s}' % (b"9" * 5000), "too many digits", id="long number"),
        pytest.param(b" " * 5_000_001, "limit of 5 MB", id="huge"),
    ],
)
def test_a_file_that_is_no_plan_is_refused_with_the_cause(content, cause):
    with pytest.raises(PlanError, match=cause):
        parse_plan(content)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_file_cut_at_any_byte_is_called_cut_short(encoding):
    content = TEXT.rstrip().encode(encoding)
    for length in range(4, len(content)):
        with pytest.raises(PlanError, match="cut short"):
            parse_plan(content[:length])


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(PlanError, match=r"cannot read .*absent\.json"):
        load_plan(tmp_path / "absent.json")


def test_untrusted_text_is_never_taken_for_a_path():
    with pytest.raises(PlanError, match="a plan is a JSON object"):
        validate_plan(str(EVERY_KEY))


@pytest.mark.parametrize(
    "keys",
    [{"options": [{}] * 9999}, {f"key {number}": 0 for number in range(9999)}],
    ids=["items", "keys"],
)
def test_a_flood_of_faults_is_refused_at_its_first(keys):
    with pytest.raises(PlanError) as raised:
        load_plan(plan(**keys))
    assert len(raised.value.problems) <= 2
