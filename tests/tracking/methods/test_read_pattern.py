from dataclasses import replace

import numpy as np
import pytest

from tracking.frames import TICK, Holder
from tracking.layout import Camera, Layout, Reader
from tracking.methods.read_maps import readable
from tracking.methods.read_pattern import ReadPattern, scores
from tracking.observations import Detections, Observations, Outage, Reads

ANTENNA = Reader(id="ant", kind="passive", x=0, y=2, rate=5)
LAYOUT = Layout(bounds=(0, 0, 8, 4), cameras=(Camera(id="cam", fps=5),), readers=(ANTENNA,))
TIMES = np.arange(31) / 5
COMING, GOING = 6.5 - TIMES, 1 + TIMES


def walked(*xs, times=TIMES):
    return Detections.from_rows((t, "cam", x[i], 1.5 + lane) for lane, x in enumerate(xs) for i, t in enumerate(times))


def heard(times, tag="A"):
    return Reads.from_rows((time, "ant", tag) for time in times)


def last_frame(detections, reads, outages=()):
    fuser = ReadPattern(LAYOUT)
    fuser.set_holders({"A": Holder("a"), "B": Holder("b")})
    fuser.set_outages(outages)
    fuser.observe(Observations(detections, reads))
    frame = fuser.advance(6)[-1]
    return frame.tag[np.argsort(frame.position[:, 1])].tolist()


def test_a_track_scores_p_for_a_read_and_one_less_p_for_a_silence():
    assert scores(np.array([[0.9, 0.2, 0.6]]), np.array([[1, 0, 0]])) == pytest.approx(TICK * (0.9 + 0.8 + 0.4))


def test_a_read_holds_until_the_next_round():
    shares = [readable(heard([0.1]), (replace(ANTENNA, rate=2.5),), tick)[1].item() for tick in (1, 2, 3, 4)]

    assert shares == [0.5, 1, 0.5, 0]


def test_the_tag_goes_to_the_track_that_faces_the_antenna_and_silence_counts_too():
    reads = Reads.join([heard(TIMES[10:]), heard(TIMES[:2], "B")])

    assert last_frame(walked(COMING, GOING), reads) == ["A", "B"]


def test_the_decision_is_withheld_between_companions_and_from_a_track_claimed_twice():
    assert last_frame(walked(COMING, COMING), heard(TIMES[10:])) == ["", ""]
    assert last_frame(walked(COMING, GOING), Reads.join(heard(TIMES[10:], tag) for tag in "AB")) == ["", ""]


def test_the_silence_of_an_antenna_that_is_down_says_nothing():
    assert last_frame(walked(COMING, GOING), heard(TIMES[:2]), [Outage("ant", 0.5)]) == ["", ""]


def test_a_survey_overrules_the_nominal_map_until_the_antenna_is_moved():
    times = np.arange(600) / 5
    x, going = 1 + np.abs((times + 6) % 12 - 6), times % 12 < 6
    fuser = ReadPattern(LAYOUT)

    def chances():
        return fuser.maps.chance(0, np.array([4, 1.5]), np.array([0, np.pi]))

    nominal = chances()
    fuser.learn_survey(Observations(walked(x, times=times), heard(times[going])))
    fuser.set_layout(replace(LAYOUT, doors=((0, 0),)))
    assert nominal[0] < nominal[1]
    assert chances() == pytest.approx((1, 0), abs=0.02)

    fuser.set_layout(replace(LAYOUT, readers=(replace(ANTENNA, y=2.01),)))
    assert chances() == pytest.approx(nominal, abs=0.01)
