"""YOLOX-nano itself, where DOSEN_MODELS has it."""

import numpy as np
import onnx
import pytest

from ingest.video import graphs, network
from ingest.video.neural import Neural
from tests.ingest.video.networks import put
from tests.ingest.video.scenes import BLUE, Person, Scene
from tracking.calibration import calibration_of

SCENE = Scene(
    [Person([(0, -1.5, 6), (700, -1.5, 6)]), Person([(0, 2, 9), (700, 2, 9)], BLUE)], size=(640, 360), tilt=18
)


def fail(*arguments):
    raise ValueError


def test_the_streamlined_graph_is_used_and_finds_the_same_boxes(weights, monkeypatch):
    lean = graphs.streamlined(onnx.load(weights))
    assert network.Network(lean, (416, 416), "lean").agrees_with(network.Network(onnx.load(weights), (416, 416), "all"))
    boxes = Neural(calibration_of(SCENE.camera), weights)(SCENE.frame(0))
    monkeypatch.setattr(graphs, "streamlined", fail)
    assert len(boxes) and boxes == pytest.approx(
        Neural(calibration_of(SCENE.camera), weights)(SCENE.frame(0)), abs=0.01
    )


def test_a_graph_that_streamlining_would_spoil_runs_as_it_is(weights, tmp_path):
    model = onnx.load(weights)
    stack = next(node for node in model.graph.node if node.op_type == "Concat")
    stack.input[1], stack.input[2] = stack.input[2], stack.input[1]
    chosen = network.Model(model.SerializeToString(), "other").network()
    assert chosen.agrees_with(network.Network(model, (416, 416), "other"))
    assert not chosen.agrees_with(network.Network(graphs.streamlined(model), (416, 416), "spoilt"))


@pytest.mark.parametrize("resizable", [True, False])
def test_people_who_stand_still_are_found_in_every_frame(weights, models, monkeypatch, resizable):
    put(models, weights.read_bytes())
    if not resizable:
        monkeypatch.setattr(graphs, "resizable", fail)
    seen = SCENE.detected(30)
    assert SCENE.score(seen[seen.score > 0.35], 0, 30) == (1, 1)
    assert np.isfinite(seen.score).all()
