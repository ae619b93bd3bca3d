import pytest

from callcentre.plan.clock import Clock


def labels(clock):
    return [clock.interval_label(index) for index in range(clock.num_intervals)]


def test_a_plan_may_cross_midnight():
    assert labels(Clock("23:00", None, 30, 3)) == ["23:00", "23:30", "00:00"]


def test_a_stamp_has_the_form_of_the_start():
    assert Clock("23:00", None, 60, 3).stamp(120) == "01:00"
    assert Clock("2026-12-31T23:00", None, 60, 3).stamp(120) == "2027-01-01T01:00"


@pytest.mark.parametrize(("day", "hours"), [("03-29", 23), ("10-25", 25), ("06-01", 24)])
def test_a_day_on_which_clocks_change_is_shorter_or_longer(day, hours):
    assert Clock(f"2026-{day}T00:00", "Europe/London", 60, hours).label(hours * 60) == "00:00"


def test_the_skipped_hour_has_no_interval():
    assert labels(Clock("2026-03-29T00:00", "Europe/London", 60, 3)) == ["00:00", "02:00", "03:00"]


def test_the_repeated_hour_is_told_apart():
    clock = Clock("2026-10-25T00:00", "Europe/London", 60, 4)
    assert labels(clock) == ["00:00", "01:00 BST", "01:00 GMT", "02:00"]


@pytest.mark.parametrize(
    ("start", "days", "label"),
    [
        ("07:00", 2, "Day 2 07:00"),
        ("2026-03-02T07:00", 2, "Tue 07:00"),
        ("2026-03-02T07:00", 8, "Tue 03 Mar 07:00"),
    ],
)
def test_a_plan_of_several_days_names_the_day(start, days, label):
    assert Clock(start, None, 1440, days).interval_label(1) == label


def test_a_fractional_interval_shows_seconds():
    assert labels(Clock("07:00", None, 7.5, 3)) == ["07:00", "07:07:30", "07:15"]
