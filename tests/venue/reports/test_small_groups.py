from datetime import timedelta
from itertools import combinations_with_replacement

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.venue.reports.scenes import DAY, at, column, report, visit
from tracking.flows.table import Table
from venue.reports import trajectories
from venue.reports.disclosure import Census
from venue.reports.kinds import KINDS


def languages(venue, *period, **filters):
    return column(report(venue, "overview", *period, **filters)["tables"]["language"], "group", "visitors")


def test_small_groups_are_pooled(venue, floor):
    for language, people in {"en": 5, "fr": 4, "ja": 3}.items():
        visit(floor, people, language=language)
    assert languages(venue) == {"English": 5, "Small groups": 7}


def test_one_small_group_takes_the_next_smallest_with_it_in_breakdown_and_filter(venue, floor):
    for language, people in {"en": 9, "fr": 6, "ja": 2}.items():
        visit(floor, people, language=language)
    assert languages(venue) == {"English": 9, "Small groups": 8}
    shown = [report(venue, "overview", language=tag)["figures"]["visitors"] for tag in ("en", "fr", "ja")]
    assert shown == [9, None, None]


def test_a_filter_that_leaves_out_only_a_few_is_refused(venue, floor):
    visit(floor, 8, language="fr")
    visit(floor, 1, language="fr", age_group="child")
    visit(floor, 6, language="en", age_group="child")
    assert languages(venue, language="fr") == {"French": 9}
    answer = report(venue, "overview", language="fr", age_group="adult")
    assert answer["figures"]["visitors"] is None
    assert "singling anyone out" in answer["notes"][0]


@pytest.mark.parametrize("kind", KINDS)
def test_two_visitors_look_the_same_as_none(venue, floor, kind):
    visit(floor, 7, language="en")
    visit(floor, 2, language="fr")
    assert report(venue, kind, language="fr") == report(venue, kind, language="ja")


def test_under_a_filter_each_row_needs_its_five(venue, floor):
    visit(floor, 6, language="fr", route=[(0, 2, 6), (20, 2, 6)])
    visit(floor, 7, language="fr", route=[(0, 2, 6), (20, 2, 6)], hour=11)
    visit(floor, 2, language="fr", route=[(0, 9, 6), (20, 9, 6)], hour=12)
    assert [row["visitors"] for row in report(venue, "overview", language="fr")["tables"]["hours"]] == [None, 7, None]
    assert [row["visits"] for row in report(venue, "zones", language="fr")["tables"]["zones"]] == [None, None]
    assert [row["route"] for row in report(venue, "flow", language="fr")["tables"]["routes"]] == ["west"]
    assert [cell["people"] for cell in report(venue, "heat", language="fr")["tables"]["cells"]] == [13]


def test_a_rare_language_adds_up_over_days_but_one_more_day_tells_nothing(venue, floor):
    for day in range(4):
        visit(floor, 2, language="fr", day=DAY + timedelta(day))
    visit(floor, 3, language="ja", day=DAY + timedelta(3))
    three, four = (report(venue, "overview", DAY, DAY + timedelta(last), language="fr") for last in (2, 3))
    assert three["figures"]["visitors"] == four["figures"]["visitors"] == 6
    assert "from 2024-05-14 to 2024-05-16" in four["notes"][0]


def test_playback_follows_a_group_only_while_five_of_it_are_there(venue, floor):
    visit(floor, 6, language="fr")
    frames = trajectories.frames(floor, {"language": "fr"}, at(venue) * 5, 5)["frame"]
    assert (frames[0], frames[-1]) == (4, 30)
    visit(floor, 1, language="ja")
    assert set(trajectories.frames(floor, {"language": "fr"}, at(venue) * 5, 5)["frame"]) == {30}


@given(st.lists(st.tuples(st.integers(1, 6), st.integers(1, 3), st.integers(1, 8)), max_size=14))
def test_no_two_periods_differ_by_a_small_group(rows):
    counts = Table(**{name: [row[n] for row in rows] for n, name in enumerate(["day", "cohort", "people"])})
    census = Census(counts, {cohort: {"language": str(cohort)} for cohort in (1, 2, 3)})
    shown = {}
    for first, last in combinations_with_replacement(range(1, 7), 2):
        breakdown = census.breakdown("language", {}, first, last)
        everybody = counts.people[(counts.day >= first) & (counts.day <= last)].sum()
        assert sum(share.people for share in breakdown.shown.values()) + breakdown.withheld == everybody
        assert not (breakdown.shown and 0 < breakdown.withheld < 5)
        for value, share in breakdown.shown.items():
            shown.setdefault(value, set()).add(share)
    for shares in shown.values():
        for one in shares:
            assert one.people >= 5
            nested = [other for other in shares if one.first <= other.first and other.last <= one.last]
            assert not any(0 < one.people - other.people < 5 for other in nested)
