import re

import numpy as np
import pytest

from ingest.boxes import on_floor
from ingest.devices import decode
from ingest.devices.collector import Message
from ingest.recording import FileError, dump_venue, parse_venue, read_recording
from ingest.sources import SourceSpec
from tests.ingest.samples import NOW, POINTS, SCENESCAPE, VENUE, box, encoded, folder_of
from tracking.calibration import Calibration
from tracking.simulation.scene import rectangle

LEFT, TOP, WIDTH, TALL = PERSON = box(4, 5, 1.6)
AROUND = rectangle(LEFT - 9, TOP - 9, LEFT + WIDTH + 9, TOP + TALL + 9)


def part(upper, lower):
    """An area over these shares of the person's height."""
    return rectangle(LEFT - 50, TOP + upper * TALL, LEFT + 90, TOP + lower * TALL)


def venue_with(**members):
    return VENUE | {"cameras": [VENUE["cameras"][0] | members]}


@pytest.mark.parametrize(
    ("areas", "person", "count"),
    [
        pytest.param([AROUND], PERSON, 0, id="on a screen"),
        pytest.param([part(0.05, 0.98)], PERSON, 0, id="a box that overshoots the screen"),
        pytest.param([part(-1, 0.5), part(0.5, 2)], PERSON, 0, id="across two screens"),
        pytest.param([rectangle(0, 400, 300, 719)], (100, 500, 80, 400), 0, id="a screen that the picture cuts"),
        pytest.param([part(-1, 0.9)], PERSON, 1, id="in front of a screen"),
        pytest.param([part(0.4, 2)], PERSON, 1, id="standing on a projection"),
        pytest.param([AROUND], box(6, 5, 1.6), 1, id="elsewhere"),
    ],
)
def test_only_someone_wholly_in_ignore_areas_is_left_out(areas, person, count):
    def found(areas):
        return len(on_floor("cam1", Calibration(POINTS, (1280, 720), areas), np.zeros(1), np.array([person], float)))

    assert (found([]), found(areas)) == (1, count)


def test_a_recordings_boxes_obey_its_ignore_areas_and_they_are_written_back(tmp_path):
    rows = [(1, -1, *PERSON), (1, -1, *box(6, 3, 1.7))]
    (tmp_path / "det.txt").write_text("".join(",".join(map(str, row)) + ",1\n" for row in rows))
    recording = read_recording(folder_of(tmp_path, venue_with(boxes="det.txt", ignore=[AROUND])))
    assert recording.observations.detections.x == pytest.approx([6], abs=0.1)
    assert parse_venue(dump_venue(recording.venue).encode()).layout.cameras[0].ignore == (AROUND,)


def test_scenescapes_boxes_obey_them():
    spec = SourceSpec(key="a", transport="mqtt", adapter="scenescape", devices={"hall": "cam1"})
    message = Message(encoded(SCENESCAPE), NOW)
    batches = [decode(spec, message, {"cam1": Calibration(POINTS, (1280, 720), areas)}) for areas in ([], [AROUND])]
    assert [len(batch.observations) for batch in batches] == [1, 0]


@pytest.mark.parametrize(
    ("ignore", "message"),
    [
        ("screen", "cameras[0].ignore is 'screen', and must be a list of polygons"),
        (AROUND, "cameras[0].ignore[0] is"),
        ([AROUND] * 51, "has 51 items, and may have 50"),
    ],
)
def test_bad_ignore_areas_are_told_by_place(ignore, message):
    with pytest.raises(FileError, match=re.escape(message)):
        parse_venue(encoded(venue_with(ignore=ignore)))
