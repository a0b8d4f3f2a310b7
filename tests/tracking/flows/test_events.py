from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.venue.reports.scenes import walk
from tracking.flows.digest import CONTEXT, Digest, digest
from tracking.flows.events import events_of, people_of
from tracking.flows.heat import heat_tallies
from tracking.flows.paths import merged
from tracking.flows.runs import head_count
from tracking.flows.shapes import Shapes
from tracking.flows.tallies import Day
from tracking.simulation.scene import rectangle

WEST, EAST, VASE = 1, 2, 3
SHAPES = Shapes(
    bounds=(0, 0, 12, 8),
    zones={WEST: rectangle(0, 0, 6, 8), EAST: rectangle(6, 0, 12, 8)},
    exhibits={VASE: rectangle(1, 1, 4, 3)},
    lines={4: ((6, 6), (6, 2))},
    walls=[((5, 0), (5, 2.5))],
)
DAY = Day(ordinal=1, start=0, hours=np.zeros(1, int), cohorts={1: 1, 2: 1, 7: 1, 8: 2})


def events(*walks):
    return events_of(digest(merged(walks), SHAPES))


def visits(*walks, zone=WEST):
    found = events(*walks).visits
    return ((found.end - found.start)[found.shape == zone] / 5).tolist()


def standing(start, end, x, y=4, **who):
    return walk([(start, x, y), (end, x, y)], **{"track": 1, **who})


def swaying(start, end, x, period):
    times = np.arange(start, end + 0.1, 0.2)
    return [(time, x + 0.3 * np.sin(2 * np.pi * time / period), 4) for time in times]


@pytest.mark.parametrize(("seconds", "expected"), [(2.8, []), (3.0, [3.0])])
def test_a_visit_lasts_at_least_three_seconds(seconds, expected):
    assert visits(standing(0, seconds, 3)) == expected


@pytest.mark.parametrize("away", [lambda *span: [], lambda *span: [standing(*span, 9)]], ids=["unseen", "elsewhere"])
@pytest.mark.parametrize(("gap", "expected"), [(2.8, [20]), (3.0, [10, 7])])
def test_a_gap_under_three_seconds_does_not_end_a_visit(away, gap, expected):
    assert visits(standing(0, 10, 3), *away(10, 10 + gap), standing(10 + gap, 20, 3)) == expected


@pytest.mark.parametrize("period", [1, 5, 20])
def test_idling_on_a_boundary_is_one_visit_to_each_side_and_one_crossing(period):
    idler = walk([(0, 2, 4), *swaying(5, 65, 6, period), (70, 10, 4)])
    assert len(visits(idler, zone=WEST)) == len(visits(idler, zone=EAST)) == 1
    assert events(idler).crossings.direction.tolist() == [1]


def test_idling_on_a_line_and_turning_back_is_no_crossing():
    assert not len(events(walk([(0, 2, 4), *swaying(5, 65, 6, 10), (70, 2, 4)])).crossings)


def test_going_over_and_coming_back_is_in_and_then_out():
    assert events(walk([(0, 2, 4), (8, 10, 4), (16, 2, 4)])).crossings.direction.tolist() == [1, -1]


def test_a_line_has_ends_and_two_people_are_no_step():
    assert not len(events(walk([(0, 2, 7), (8, 10, 7)])).crossings)
    assert not len(events(standing(0, 5, 5), standing(5, 10, 7, track=2)).crossings)


def test_someone_exactly_on_a_border_is_in_one_zone():
    assert head_count(events(standing(0, 10, 6)).in_zone, 0, 50).tolist() == [1] * 50


def test_a_stop_is_standing_still_and_a_pass_needs_a_clear_view():
    stopper = walk([(0, 2, 7), (5, 2, 2), (15, 2, 2), (20, 2, 7)], track=1, visitor=1)
    stroller = walk([(0, 0.5, 2), (8, 4.5, 2)], track=2, visitor=2)
    onlooker, behind_the_wall = standing(0, 10, 2, 5, track=3, visitor=3), standing(0, 10, 5.5, 1, track=4, visitor=4)
    found = events(stopper, stroller, onlooker, behind_the_wall, standing(0, 10, 11, track=5, visitor=5))
    assert set(found.passes.person) == {1, 2, 3}
    assert found.stops.person.tolist() == [1]
    assert (found.stops.end - found.stops.start) / 5 == pytest.approx([12], abs=0.3)


def test_swapped_names_do_not_multiply_visits():
    one = [standing(0, 20, 2, visitor=1), standing(20, 30, 2, visitor=2)]
    other = [standing(0, 20, 3, track=2, visitor=2), standing(20, 30, 3, track=2, visitor=1)]
    assert events(*one, *other).visits.rows("person", "start", "end") == [(1, 0, 150), (2, 0, 150)]


def test_a_name_that_moves_to_a_companion_does_not_merge_their_visits():
    one = [standing(0, 10, 2, visitor=7), standing(10, 30, 2)]
    other = [standing(0, 10, 3, track=2), standing(10, 30, 3, track=2, visitor=7)]
    assert visits(*one, *other) == [30, 30]


def test_a_visitor_is_one_person_over_unnamed_stretches_and_new_tracks():
    walks = (
        standing(0, 20, 2),
        standing(20, 25, 2, visitor=7),
        standing(25, 40, 2),
        standing(41, 60, 2, track=2, visitor=7),
    )
    assert people_of(events(*walks).presence).rows("person", "start", "end") == [(7, 0, 300)]
    assert visits(*walks) == [60]


def test_a_fragment_is_nobody_and_a_reused_number_is_somebody_else():
    found = events(standing(0, 9, 2, track=2), standing(0, 20, 2, visitor=7), standing(1000, 1020, 2))
    assert np.sign(people_of(found.presence).person).tolist() == [-1, 1]


def test_a_floor_with_nothing_drawn_still_has_people():
    digested = digest(standing(0, 20, 2), Shapes(bounds=(0, 0, 12, 8)))
    found = events_of(digested)
    assert (len(people_of(found.presence)), len(found.visits), digested.cells.ticks.sum()) == (1, 0, 100)


def test_a_visitor_who_returns_to_a_spot_counts_there_once_and_another_counts_too():
    stays = [(0, 1, 7), (100, 2, 8), (200, 3, 9), (300, 4, 7)]
    parts = [
        digest(walk([(start, 2, 2), (start + 20, 2, 2)], track=track, visitor=visitor), SHAPES)
        for start, track, visitor in stays
    ]
    heat = heat_tallies(events_of(Digest.join(parts)).presence, [part.cells for part in parts], SHAPES, DAY)
    ticks = sum(part.cells.ticks.sum() for part in parts)
    assert heat["heat"].rows("people", "ticks") == [(3, ticks)]
    assert heat["cohort_heat"].rows("cohort", "people", "ticks") == [(1, 1, ticks / 2), (2, 1, ticks / 4)]


@settings(max_examples=20)
@given(st.integers(0, 1000), st.sets(st.integers(1, 599), max_size=4))
def test_events_do_not_depend_on_where_time_is_cut(seed, cuts):
    random = np.random.default_rng(seed)
    spots = np.repeat(random.uniform((1, 1), (8, 5), (3, 13, 2)), 2, axis=1)
    paths = merged(walk(np.column_stack([np.arange(26) * 4.8, spots[n]]), track=n + 1, visitor=n) for n in range(3))
    parts = [
        digest(paths[(paths.tick >= since - CONTEXT) & (paths.tick < until)], SHAPES, since=since)
        for since, until in pairwise([0, *sorted(cuts), 600])
    ]
    whole, cut = events(paths), events_of(Digest.join(Digest.unpack_without_cells(part.pack()) for part in parts))
    for name in ("presence", "visits", "stops", "passes", "crossings"):
        assert getattr(cut, name) == getattr(whole, name)
    at_once = heat_tallies(whole.presence, [digest(paths, SHAPES).cells], SHAPES, DAY)
    assert heat_tallies(cut.presence, (Digest.unpack_cells(part.pack()) for part in parts), SHAPES, DAY) == at_once
