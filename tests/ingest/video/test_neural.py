"""Models built here, which answer with given boxes if they are fed as their family expects."""

import numpy as np
import onnx
import pytest
from onnx import TensorProto, helper, numpy_helper

from ingest.video import detect_file
from ingest.video.detecting import detector
from tests.ingest.video.scenes import Scene
from tracking.calibration import calibration_of

SCENE = Scene()
CALIBRATION = calibration_of(SCENE.camera)
BLUE_FRAME = np.full((480, 640, 3), (200, 0, 0), np.uint8)
CELLS = np.array([(x, y, step) for step in (8, 16, 32) for y in range(64 // step) for x in range(64 // step)], float)
# Centre and size in the model's 64 pixels, each of which is 5 of the camera's, then the scores of two classes.
ANSWERS = {
    20: (30, 20, 4, 12, 0.9, 0.0),
    21: (30.5, 20, 4, 12, 0.7, 0.0),  # the same person again
    70: (50, 30, 6, 14, 0.6, 0.0),
    71: (10, 30, 6, 14, 0.0, 0.9),  # not a person
    82: (10, 10, 6, 14, 0.05, 0.0),  # unlikely
}
PEOPLE = [[140, 70, 20, 60, 0.9], [235, 115, 30, 70, 0.6]]


def model(path, family, answers=ANSWERS, channels=3):
    rows = np.column_stack([CELLS[:, :2] * CELLS[:, 2:], CELLS[:, [2, 2]], np.zeros((len(CELLS), 2))])
    rows[list(answers)] = list(answers.values())
    if family == "yolox":
        rows[:, :4] = np.hstack([rows[:, :2] / CELLS[:, 2:] - CELLS[:, :2], np.log(rows[:, 2:4] / CELLS[:, 2:])])
    if family.startswith("yolox"):
        rows, blue = np.insert(rows, 4, 1.0, axis=1), (200, 0, 0)
    else:
        rows, blue = rows.T if family == "yolov8" else rows[:30], (0, 0, 200 / 255)
    unsure = rows * (np.indices(rows.shape)[0 if family == "yolov8" else 1] < 4)
    constants = {"rows": rows[None], "unsure": unsure[None], "blue": np.reshape(blue[:channels], (1, -1, 1, 1))}
    nodes = [
        helper.make_node("ReduceMin", ["images"], ["least"], axes=[3]),
        helper.make_node("Sub", ["least", "blue"], ["apart"]),
        helper.make_node("ReduceL1", ["apart"], ["by_row"], axes=[1]),
        helper.make_node("ReduceMin", ["by_row"], ["nearest"], keepdims=0),
        helper.make_node("Less", ["nearest", "little"], ["is_blue"]),
        helper.make_node("Where", ["is_blue", "rows", "unsure"], ["output"]),
    ]
    graph = helper.make_graph(
        nodes,
        family,
        [helper.make_tensor_value_info("images", TensorProto.FLOAT, [1, channels, 64, 64])],
        [helper.make_tensor_value_info("output", TensorProto.FLOAT, [1, *rows.shape])],
        [
            numpy_helper.from_array(np.asarray(v, np.float32), name)
            for name, v in (constants | {"little": 0.01}).items()
        ],
    )
    onnx.save(helper.make_model(graph, opset_imports=[helper.make_opsetid("", 13)], ir_version=8), path)
    return path


@pytest.mark.parametrize("family", ["yolox", "yolox-decoded", "yolov8"])
def test_each_family_gives_people_once_in_the_calibrations_pixels(tmp_path, family):
    detect = detector(CALIBRATION, 5, model(tmp_path / "model.onnx", family))
    assert detect(BLUE_FRAME) == pytest.approx(np.array(PEOPLE), abs=0.01)
    assert detect(BLUE_FRAME[..., ::-1].copy()).shape == (0, 5)


def test_a_wrong_model_is_refused_with_the_cure(tmp_path):
    (tmp_path / "weights.pt").write_bytes(b"PK\x03\x04")
    faults = {
        tmp_path / "none.onnx": "no model file",
        tmp_path / "weights.pt": "cannot be loaded",
        model(tmp_path / "grey.onnx", "yolox", channels=1): "one colour picture",
        model(tmp_path / "suppressed.onnx", "other"): r"unknown shape \(30, 6\)",
    }
    for path, words in faults.items():
        with pytest.raises(ValueError, match=words):
            detect_file(tmp_path / "room.mp4", SCENE.camera, path)
