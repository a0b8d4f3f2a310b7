"""Which detector runs, at what size, and on which provider."""

import numpy as np
import onnxruntime
import pytest

from ingest import replay
from ingest.video import network, tiles
from ingest.video.detecting import LiveDetector, detector
from ingest.video.framing import MOST_PIXELS, framing
from ingest.video.neural import Neural
from tests.ingest.video.networks import put, spotted, spotter
from tests.ingest.video.scenes import Person, Scene
from tests.ingest.video.test_video_replay import HOLDER, recorded
from tests.ingest.video.watchers import watching
from tests.support import wait_for
from tracking.calibration import calibration_of

HALL = Scene(size=(640, 360), tilt=15)
CALIBRATION = calibration_of(HALL.camera)
SPOTS = [(30, 300), (320, 200), (610, 120)]
FRAME = spotted(HALL.size, *SPOTS)


def centres(boxes):
    strong = boxes[boxes[:, 4] > 0.2]
    return np.array(sorted((strong[:, :2] + strong[:, 2:4] / 2).tolist()))


def framed(**camera):
    return framing(calibration_of(Scene(**camera).camera), (416, 416))


def test_small_people_get_a_large_input_and_large_people_a_small_one():
    near, far = framed(size=(1280, 720), above=3, tilt=55), framed(size=(1280, 720), above=8, tilt=25)
    assert near.input_size == (416, 224)
    assert far.input_size == (736, 416)


@pytest.mark.parametrize("size", [(3840, 2160), (720, 1280), (640, 480), (1000, 1000), (2560, 720), (160, 120)])
@pytest.mark.parametrize("tilt", [8, 30, 90])
def test_the_input_has_the_cameras_shape_and_a_bounded_cost(size, tilt):
    chosen = framed(size=size, tilt=tilt, above=6 if tilt > 10 else 2)
    assert chosen.size[0] / chosen.size[1] == pytest.approx(size[0] / (size[1] - chosen.top), rel=0.02)
    assert np.prod(chosen.input_size) <= 1.1 * MOST_PIXELS


def test_the_wall_above_every_head_is_not_looked_at(models):
    scene = Scene(size=(640, 360), above=3, tilt=8)
    calibration, highest = calibration_of(scene.camera), scene.pixel(0, 200, 2.0)[1]
    neural = Neural(calibration, put(models, spotter()))
    assert highest - 20 < neural.framing.top < highest
    assert centres(neural(spotted(scene.size, (100, 30), (300, 250)))) == pytest.approx(np.array([(300, 250)]), abs=6)


@pytest.mark.parametrize(("resizable", "size"), [(True, (800, 384)), (False, (416, 416))])
def test_a_default_model_is_resized_or_else_tiled(models, resizable, size):
    path = put(models, spotter(resizable=resizable))
    assert Neural(CALIBRATION, path, tiled=True).network.size == size
    boxes = detector(CALIBRATION, 5)(FRAME)
    assert centres(boxes) == pytest.approx(np.array(SPOTS), abs=6)
    assert boxes[:, 3] == pytest.approx(66, abs=1)


def test_only_the_part_with_people_or_motion_is_looked_at_and_nobody_is_lost_by_it(models, monkeypatch):
    put(models, spotter())
    detect, look, areas = detector(CALIBRATION, 5), network.Network.__call__, []

    def measured(self, picture, least_score):
        areas.append(np.prod(picture.shape[:2]) / np.prod(self.size))
        return look(self, picture, least_score)

    monkeypatch.setattr(network.Network, "__call__", measured)
    for step in range(30):
        spots = [(100, 200), (160 + 3 * step, 220), *[(600, 300)] * (step >= 28)]
        assert centres(detect(spotted(HALL.size, *spots))) == pytest.approx(np.array(spots), abs=6)
    assert [step for step, area in enumerate(areas) if area == 1] == [0, 25]
    assert np.median(areas) < 0.3


def test_someone_who_reaches_beyond_the_part_brings_a_look_at_the_whole(models):
    neural = Neural(CALIBRATION, put(models, spotter()))
    assert len(centres(neural(FRAME, np.array([[280, 150, 80, 100]])))) == 1
    assert len(centres(neural(FRAME, np.array([[376, 198, 2, 2]])))) == 3


def test_someone_across_a_seam_is_one_box_and_their_neighbour_another():
    left = np.array([[250, 50, 166, 300, 0.6], [330, 10, 20, 50, 0.5]])
    right = np.array([[0, 52, 180, 300, 0.8]])
    boxes = tiles.stitched([left, right], [(0, 0), (320, 0)], (416, 416))
    assert boxes.tolist() == [[330, 10, 20, 50, 0.5], [250, 50, 250, 302, 0.8]]


def test_a_named_model_is_kept_and_sees_the_whole_picture_at_its_own_size(models, tmp_path):
    put(models, spotter())
    (own := tmp_path / "own.onnx").write_bytes(spotter(resizable=False, side=320))
    assert detector(CALIBRATION, 5, own)(FRAME)[:, 3] == pytest.approx(160, abs=2)


def test_a_running_camera_follows_the_models_folder(models):
    detect = LiveDetector(CALIBRATION, 5)
    assert detect(FRAME).shape == (0, 4)
    path = put(models, spotter()[:900])
    with pytest.raises(ValueError, match="dosen model fetch"):
        detect(FRAME)
    put(models, spotter())
    assert len(centres(detect(FRAME))) == 3
    path.unlink()
    assert detect(FRAME).shape == (0, 4)


def test_a_live_camera_uses_the_default_model(models, tmp_path):
    # Background subtraction could not find someone who is there from the start and never moves.
    scene = Scene([Person([(0, 0, 6), (9, 0, 6)], coat=(0, 0, 255))])
    with watching(scene.film(tmp_path / "room.mp4", 2), scene.camera) as told:
        told.next("heartbeat")
        assert not len(told.detections())
        put(models, spotter())
        seen = wait_for(told.detections, "detections")
    assert np.abs(seen.x).max() < 0.6 and seen.score.max() > 0.8


def test_replay_says_which_detector_it_used(models, tmp_path, capsys):
    folder = str(recorded(tmp_path, HOLDER))
    assert replay.main([folder]) == 0
    said = capsys.readouterr().out
    assert "background subtraction" in said and "% off" in said and "dosen model fetch" in said
    path = put(models, spotter())
    assert replay.main([folder]) == 0
    assert f"Detector: {path}\n" in capsys.readouterr().out


@pytest.mark.parametrize(("good_runs", "at_first"), [(-1, "CPU"), (0, "CPU"), (1, "CUDA"), (9, "CUDA")])
def test_a_faster_provider_is_used_until_it_fails(models, monkeypatch, good_runs, at_first):
    class Session(onnxruntime.InferenceSession):
        def __init__(self, graph, options, providers, **more):
            super().__init__(graph, options, providers=[network.CPU], **more)
            self.asked, self.runs = [name if name == network.CPU else name[0] for name in providers], 0
            if providers[0] != network.CPU and good_runs < 0:
                raise RuntimeError("no driver")

        def get_providers(self):
            return self.asked

        def run(self, *arguments):
            self.runs += 1
            if self.asked[0] != network.CPU and self.runs > good_runs:
                raise RuntimeError("the device is gone")
            return super().run(*arguments)

    offered = ["AzureExecutionProvider", "CUDAExecutionProvider", network.CPU]
    monkeypatch.setattr(onnxruntime, "InferenceSession", Session)
    monkeypatch.setattr(onnxruntime, "get_available_providers", lambda: offered)
    neural = Neural(CALIBRATION, put(models, spotter()))
    assert neural.network.provider.startswith(at_first)
    assert len(centres(neural(FRAME))) == 3
    assert neural.network.provider.startswith("CUDA" if good_runs > 1 else "CPU")
