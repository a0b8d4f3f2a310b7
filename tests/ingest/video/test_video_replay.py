"""Recordings that hold video."""

import numpy as np
import pytest

from ingest import replay
from ingest.recording import VenueFile, read_recording
from ingest.recording.writing import dump_venue
from ingest.video.likeness import Likeness
from tests.ingest.video.scenes import BLUE, GREEN, Person, Scene
from tracking.frames import Holder
from tracking.layout import Layout, Reader
from tracking.methods.proximity_dp import Search

# They meet and each turns back, which without colours looks just like passing.
HOLDER = Person([(1, -2, 6), (5, -2, 6), (8, -0.3, 6), (9, -0.3, 6), (12, -2, 7)])
STRANGER = Person([(1, 2, 6), (5, 2, 6), (8, 0.3, 6), (9, 0.3, 6), (12, 2, 7)], BLUE, trousers=GREEN)


def recorded(folder, *people):
    """The tag is near the antenna until the fourth second, and only faintly heard after."""
    scene = Scene(list(people))
    scene.film(folder / "cam1.mp4", 12)
    layout = Layout(bounds=(-3, 4, 3, 9), cameras=(scene.camera,), readers=(Reader(id="a", kind="active", x=-2, y=6),))
    (folder / "venue.json").write_text(dump_venue(VenueFile(layout=layout, videos={"cam1": "cam1.mp4"})))
    reads = [f"{time},a,AA01,{-40 if time < 4 else -80}" for time in np.arange(1, 12, 0.5)]
    (folder / "reads.csv").write_text("\n".join(["time,reader,tag,rssi", *reads]))
    return folder


def costs_at(folder, places, height=None, anchor=(-2, 6)):
    """In the sixth second, with the colours learnt before."""
    times, (x, y) = np.arange(2, 5.1, 0.2), np.array(places, float).T
    search = Search("AA01", Holder("AA01", height=height), times, x, y, np.tile(anchor, (len(times), 1)))
    return Likeness(read_recording(folder))(search)(len(times) - 1).diagonal()


def test_proximity_dp_follows_the_holders_colours_through_a_meeting(tmp_path):
    final = tmp_path / "final.csv"
    assert (
        replay.main([str(recorded(tmp_path, HOLDER, STRANGER)), "--method", "proximity-dp", "--final", str(final)]) == 0
    )
    rows = np.loadtxt(final, delimiter=",", skiprows=1, usecols=(0, 2, 3))
    assert len(rows) > 50
    assert max(np.linalg.norm(HOLDER.at(time) - (x, y)) for time, x, y in rows) < 0.6


def test_the_holder_costs_least_then_a_stranger_then_the_unseen_and_the_empty(tmp_path):
    holder, stranger, unseen, empty = costs_at(recorded(tmp_path, HOLDER, STRANGER), [(-2, 6), (2, 6), (30, 5), (0, 6)])
    assert holder + 0.5 < stranger < unseen < empty == 2


def test_a_declared_height_tells_a_child_from_an_adult_in_the_same_clothes(tmp_path):
    folder = recorded(tmp_path, Person(HOLDER.path, height=1.1), Person(STRANGER.path))
    child, adult = costs_at(folder, [(-2, 6), (2, 6)], height=1.72, anchor=(np.nan, np.nan))
    assert adult + 0.3 < child
    assert costs_at(folder, [(-2, 6)], height=1.1, anchor=(np.nan, np.nan))[0] + 0.3 < child


@pytest.mark.parametrize(
    ("flags", "words"), [([], "cannot be read as a video"), (["--model", "a.onnx"], "no model file")]
)
def test_a_bad_video_or_model_gets_one_line(tmp_path, capsys, flags, words):
    (recorded(tmp_path) / "cam1.mp4").write_text("not a film")
    assert replay.main([str(tmp_path), *flags]) == 1
    [line] = capsys.readouterr().err.splitlines()
    assert line.startswith("cam1.mp4") and words in line
