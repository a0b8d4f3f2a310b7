from dataclasses import replace

import numpy as np
import pytest

from tracking.frames import Holder
from tracking.geometry import crosses, inside
from tracking.observations import Observations, Outage
from tracking.simulation import (
    LANGUAGES,
    Simulator,
    Visit,
    day_of_visits,
    museum,
    row_of_rooms,
    simulate,
    small_room,
    stage,
    survey_walk,
)

EPOCH = 1_800_000_000


def rows(observations):
    return [list(part.rows()) for part in (observations.detections, observations.reads, observations.fixes)]


def standing(key, x, y, towards, seconds=60):
    return Visit.through(Holder(key, height=1.7), [(0, x - towards / 100, y), (0.1, x, y), (seconds, x, y)])


def test_a_seed_decides_everything_and_the_size_of_the_steps_nothing():
    stream = Simulator(small_room(), seed=3)
    pieces = Observations.join(stream.advance(until).observations for until in (0.05, 3.3, 3.3, 10))

    assert rows(pieces) == rows(Simulator(small_room(), seed=3).advance(10).observations)
    assert rows(pieces) != rows(Simulator(small_room(), seed=4).advance(10).observations)


def test_a_stream_starts_full_and_keeps_lending_the_same_stock():
    simulator = Simulator(small_room(), people=3, start=EPOCH)
    stock, out = list(simulator.tags), {}
    stretch = simulator.advance(EPOCH + 300)

    for loan in stretch.loans:
        assert (loan.tag in out) == (loan.holder is None)
        out = {tag: holder for tag, holder in (out | {loan.tag: loan.holder}).items() if holder}
    assert out == simulator.holders
    assert sum(loan.holder is not None for loan in stretch.loans) > len(stock)
    assert simulator.tags == stock
    _, present = np.unique(stretch.truth.time, return_counts=True)
    assert present[0] == present.max() == 3


def test_a_whole_run_gives_each_tag_to_one_person():
    run = simulate(small_room(), 200, people=2)

    carried = {(tag, person) for _, person, _, _, tag in run.truth.rows() if tag}
    assert carried == {(tag, holder.key) for tag, holder in run.holders.items()}


@pytest.mark.parametrize("scene", [museum(), row_of_rooms(40)], ids=["museum", "row"])
def test_nobody_walks_through_a_wall(scene):
    truth = simulate(scene, 40, seed=1).truth
    bodies = [np.column_stack([own.x, own.y]) for own in (truth[truth.person == key] for key in set(truth.person))]
    plans = [np.column_stack([visit.x, visit.y]) for visit in day_of_visits(scene, 0, 3600, 150)]

    assert not any(crosses(path[:-1], path[1:], scene.layout.walls).any() for path in bodies + plans)


def test_a_day_has_parties_who_share_a_language_and_stand_at_every_exhibit():
    scene = museum()
    visits = day_of_visits(scene, EPOCH, EPOCH + 8 * 3600, 400)
    places = {area.id: area.polygon for area in scene.layout.exhibits}

    assert len({visit.holder.key for visit in visits}) == 400
    spoken = {(visit.party, *visit.holder.attributes["language"]) for visit in visits}
    assert len(spoken) == len({visit.party for visit in visits}) < 300
    assert {language for _, language in spoken} == set(LANGUAGES)
    assert 0.7 < np.mean([visit.tagged for visit in visits]) < 0.9
    assert {exhibit for visit in visits for exhibit, _, _ in visit.stays} == set(places)
    assert all(inside(v.at([start, end]), places[exhibit]).all() for v in visits for exhibit, start, end in v.stays)


def test_the_museum_names_everything_twice_and_has_blind_passages():
    scene = museum()
    layout = scene.layout

    assert (
        {item.id for item in (*layout.zones, *layout.exhibits, *layout.lines)}
        == set(scene.names)
        == set(scene.japanese)
    )
    assert not any(inside(np.array([(7.3, 9.7), (14, 16.5)]), camera.coverage).any() for camera in layout.cameras)


def test_rooms_are_added_as_the_crowd_grows():
    layout = row_of_rooms(500).layout

    assert (len(layout.zones), len(layout.cameras), len(layout.readers)) == (28, 56, 140)


def test_a_room_without_a_way_in_is_refused():
    scene = small_room()
    sealed = replace(scene, layout=replace(scene.layout, walls=(*scene.layout.walls, ((0, 2), (10, 2)))))

    with pytest.raises(ValueError, match="No way leads"):
        simulate(sealed, 1)
    with pytest.raises(ValueError, match="no tours"):
        simulate(replace(scene, tours=()), 1)


def test_a_device_is_silent_while_it_is_down_and_only_then():
    seen = simulate(small_room("active"), 15, outages=[Outage("cam", 5, 10), Outage("ant-vase", 0, 5)]).observations

    assert set(seen.detections.time // 5) >= {0, 2}
    assert not len(seen.detections.between(4.95, 9.95))
    assert seen.reads.time[seen.reads.reader == "ant-vase"].min() == 5
    assert seen.reads.time.min() == 0


def test_a_body_shadows_its_passive_tag_and_a_wall_weakens_it():
    def reads(scene, towards):
        heard = stage(scene, [standing("a", 4, 4.5, towards)]).observations.reads
        return (heard.reader == "ant-vase").sum()

    room = small_room()
    divided = replace(room, layout=replace(room.layout, walls=(((2, 0), (2, 8)),)))

    assert reads(room, -1) > 200
    assert reads(room, +1) < 60
    assert reads(divided, -1) < 100


def test_a_camera_errs_as_stated_and_mostly_misses_somebody_behind_another():
    seen = stage(small_room(), [standing("front", 4, 4, 1), standing("behind", 4.8, 4.8, 1)]).observations.detections
    front, behind = (np.hypot(seen.x - at, seen.y - at) for at in (4, 4.8))

    assert 500 < (front < 0.55).sum() < 595
    assert 60 < (behind < 0.55).sum() < 330
    assert 0.1 < front[front < 0.55].mean() < 0.25


def test_uwb_fixes_scatter_around_the_holder():
    fixes = stage(small_room("uwb"), [standing("a", 4, 4, 1)]).observations.fixes

    assert 260 < len(fixes) < 300
    assert 0.25 < np.median(np.hypot(fixes.x - 4, fixes.y - 4)) < 0.5


def test_a_survey_is_one_tag_that_passes_every_antenna():
    survey = survey_walk(small_room(), 60)

    assert len(set(survey.reads.tag)) == 1
    assert set(survey.reads.reader) == {"ant-vase", "ant-scroll", "ant-mask"}
