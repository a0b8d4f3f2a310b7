import time
from dataclasses import replace

import numpy as np
import pytest
from django.core.exceptions import ValidationError

from tests.venue.places.walking import to_and_fro
from tracking.observations import Observations
from tracking.simulation import small_room, survey_walk
from venue.fusion import log
from venue.fusion.now import fuse_now
from venue.places import heat, surveys, walks
from venue.places.strides import crowded_seconds


@pytest.fixture
def start():
    return float(int(time.time()) - 600)


@pytest.fixture
def survey(floor, start):
    floor.venue.tags.create(code="A1", number="7")
    floor.venue.tags.create(code="B2")
    return floor.surveys.create(tag="A1", start=start)


def test_a_survey_starts_with_a_tag_of_the_stock_by_number_or_code(floor, installer, at):
    floor.venue.tags.create(code="E2801160", number="7")
    assert "not in the venue" in installer.post(at("survey"), {"tag": "8"}).text
    for typed in ("７", "e2 80 11 60"):
        installer.post(at("survey"), {"tag": typed})
        installer.post(at("survey"), {"tag": typed})
        walk = floor.surveys.get(tag="E2801160")
        installer.post(at("end-survey", walk.pk), {"discard": ""})
        assert installer.get(at("survey-progress", walk.pk)).json() == {"over": True}


def test_progress_shows_the_cells_walked_and_notices_a_second_person(survey, floor, start):
    log.accept(floor.venue, "walk", to_and_fro(start, company=range(70, 80)))

    alone, together = surveys.progress(survey, 0, start + 60), surveys.progress(survey, start + 70, start + 80)

    assert {(x, y) for x, y, _ in alone["visits"]} == {(x, 2) for x in range(6)}
    assert {heading for x, _, heading in alone["visits"] if x == 3} == {0, 4}
    assert (alone["crowded"], len(alone["people"]), alone["heard"]) == (False, 1, ["ant1"])
    assert (together["crowded"], len(together["people"]), together["visits"]) == (True, 2, [])


def test_a_finished_survey_holds_the_lone_walker_and_maps_reads_by_heading(survey, floor, start):
    log.accept(floor.venue, "walk", to_and_fro(start, company=range(20, 30)))
    revision = floor.revision

    surveys.finish(survey, start + 80)

    walk = walks.decode(floor.surveys.get().observations)
    assert (survey.crowded, set(walk.reads.tag), set(walk.detections.camera)) == (10, {"A1"}, {"cam1"})
    assert not len(walk.between(start + 20, start + 29.9))
    assert survey.floor.revision == revision + 1
    mapped = heat.surveyed(floor.readers.get(key="ant1"))
    chances = {way: each[mapped["cells"].index([3.5, 2.5])] for way, each in mapped["chances"].items()}
    assert (chances["0"], chances["4"], chances["2"], chances["any"]) == (1, 0, None, 0.5)


@pytest.mark.parametrize(("part", "words"), [("reads", "No camera has seen"), ("detections", "No antenna has read")])
def test_a_survey_that_lacks_a_half_says_so_and_goes_on(survey, floor, start, part, words):
    log.accept(floor.venue, "walk", Observations(**{part: getattr(to_and_fro(start), part)}))
    with pytest.raises(ValidationError, match=words):
        surveys.finish(survey, start + 80)
    assert floor.surveys.get().end is None


def test_a_cameras_ghosts_are_seldom_taken_for_a_second_person():
    assert len(crowded_seconds(survey_walk(small_room(), 120, seed=1).detections)) < 6


def test_the_learned_map_takes_up_the_survey_and_a_new_survey_replaces_the_last(survey, floor, start, installer, at):
    def maps():
        return installer.get(at("heat"), {"reader": "ant1"}).json()

    assert set(maps()["notes"]) == {"surveyed", "learned"}
    floor.surveys.create(start=0, end=1, observations=walks.encode(Observations()))
    log.accept(floor.venue, "walk", to_and_fro(start))
    surveys.finish(survey, start + 80)
    fuse_now(floor)

    learned = maps()["learned"]
    walked = np.linalg.norm(np.subtract(learned["cells"], [3, 2.5]), axis=1).argmin()
    assert learned["chances"]["0"][walked] > learned["chances"]["4"][walked]
    assert floor.surveys.get() == survey


def test_weak_detections_are_no_company(survey, floor, start):
    walk = to_and_fro(start, company=range(70, 80))
    scores = np.where(walk.detections.camera == "cam2", 0.2, 0.9)
    log.accept(floor.venue, "walk", replace(walk, detections=replace(walk.detections, score=scores)))
    assert not surveys.progress(survey, start + 70, start + 80)["crowded"]
