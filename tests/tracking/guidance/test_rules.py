from datetime import UTC, datetime, time
from zoneinfo import ZoneInfo

import pytest

from tests.tracking.guidance.scenes import AT_BELL, BELL, VASE, Person, play
from tracking.guidance import Decision, Guide, Rule

ADULT, CHILD, UNTAGGED = Person(1, "en"), Person(2, "child"), Person(3)


def rule(name="rule", **conditions):
    return Rule(id=name, exhibit="vase", **conditions)


def decisions(rules, *scenes, start=0.0, zone=UTC):
    guide = Guide([])
    guide.configure([VASE, BELL], rules=rules, zone=zone)
    return [event for event in guide.advance(play(*scenes, start=start)) if isinstance(event, Decision)]


def applied(*arguments, **options):
    return [(round(one.time), one.rule) for one in decisions(*arguments, **options) if one.rule]


def test_one_viewer_must_meet_every_condition():
    english_child = rule(attributes={"language": ("en",), "age_group": ("child", "teen")})
    japanese_child = rule(attributes={"language": ("ja",), "age_group": ("child", "teen")})
    assert applied([english_child], (5, ADULT, CHILD)) == []
    assert applied([japanese_child], (5, ADULT, CHILD)) == [(1, "rule")]
    assert applied([japanese_child], (5, CHILD._replace(at=AT_BELL))) == []


def test_dwell_is_that_of_the_viewer_who_fits():
    lingering_child = rule(attributes={"age_group": ("child",)}, dwell=10)
    assert applied([lingering_child], (20, ADULT), (15, ADULT, CHILD)) == [(30, "rule")]


def test_a_rule_that_asks_nothing_personal_needs_no_tag():
    assert applied([rule(dwell=5)], (9, UNTAGGED)) == [(5, "rule")]
    assert applied([rule(visit="first")], (9, UNTAGGED)) == []


def test_stepping_away_for_a_moment_is_not_a_repeat_visit():
    rules = [rule("hello", visit="first"), rule("again", visit="repeat")]
    scenes = (5, ADULT), (10,), (40, ADULT), (40,), (5, ADULT)
    assert applied(rules, *scenes) == [(1, "hello"), (16, "hello"), (96, "again")]


def test_the_highest_priority_wins_and_the_others_are_explained():
    rules = [rule("low"), rule("high", priority=5), rule("late", dwell=60), rule("night", hours=(time(1), time(2)))]
    [decision] = decisions([*rules, rule("children", attributes={"age_group": ("child",)})], (5, ADULT))
    assert decision.rule == "high"
    verdicts = {"low": "outranked", "high": "applies", "late": "early", "night": "closed", "children": "unmet"}
    assert decision.why["rules"] == verdicts


def test_a_rule_rests_after_it_has_applied():
    (_, (again, _)) = applied([rule(cooldown=30)], (5, ADULT), (5,), (40, ADULT))
    assert 35 <= again <= 39


@pytest.mark.parametrize(
    ("utc", "hours", "applies"),
    [
        ("2026-03-28T08:30", (10, 11), False),
        ("2026-03-29T08:30", (10, 11), True),
        ("2026-01-01T23:30", (22, 2), True),
        ("2026-01-01T12:00", (22, 2), False),
    ],
)
def test_hours_follow_the_venues_clock_through_daylight_saving_and_midnight(utc, hours, applies):
    start, timed = datetime.fromisoformat(f"{utc}Z").timestamp(), rule(hours=tuple(map(time, hours)))
    assert bool(applied([timed], (5, ADULT), start=start, zone=ZoneInfo("Europe/Paris"))) == applies


def test_a_deleted_rule_stops_at_once():
    guide = Guide([])
    guide.configure([VASE], rules=[rule()])
    guide.advance(play((5, ADULT)))
    guide.configure([VASE])
    assert [decision.rule for decision in guide.advance(play((0.2, ADULT), start=5))] == [None]
