"""A tiny network in YOLOX's layout, which takes every red spot for a person 48 by 80 of its own pixels."""

import cv2
import numpy as np
from onnx import TensorProto, helper, numpy_helper


def spotter(*, resizable=True, side=416):
    nodes, constants = [], {}
    for stride in (8, 16, 32):
        weights = np.zeros((6, 3, stride, stride), np.float32)
        if stride == 8:
            weights[4] = np.reshape((-1, 0, 1), (3, 1, 1)) / 255 / 64
        constants |= {
            f"w{stride}": weights,
            f"b{stride}": np.array([0.5, 0.5, np.log(6), np.log(10), 0, 1], np.float32),
            f"s{stride}": np.array([1, 6, -1 if resizable else (side // stride) ** 2]),
        }
        nodes += [
            helper.make_node("Conv", ["images", f"w{stride}", f"b{stride}"], [f"map{stride}"], strides=[stride] * 2),
            helper.make_node("Reshape", [f"map{stride}", f"s{stride}"], [f"cells{stride}"]),
        ]
    nodes += [
        helper.make_node("Concat", ["cells8", "cells16", "cells32"], ["cells"], axis=2),
        helper.make_node("Transpose", ["cells"], ["output"], perm=[0, 2, 1]),
    ]
    graph = helper.make_graph(
        nodes,
        "spotter",
        [helper.make_tensor_value_info("images", TensorProto.FLOAT, [1, 3, side, side])],
        [helper.make_tensor_value_info("output", TensorProto.FLOAT, [1, 21 * (side // 32) ** 2, 6])],
        [numpy_helper.from_array(values, name) for name, values in constants.items()],
    )
    return helper.make_model(graph, opset_imports=[helper.make_opsetid("", 13)], ir_version=8).SerializeToString()


def spotted(size, *spots):
    """A grey picture with a small red spot at each of these pixels."""
    picture = np.full((*size[::-1], 3), 120, np.uint8)
    for spot in spots:
        cv2.circle(picture, spot, 4, (0, 0, 255), -1)
    return picture


def put(models, content):
    """As the default model."""
    models.mkdir(exist_ok=True)
    (models / "yolox_nano.onnx").write_bytes(content)
    return models / "yolox_nano.onnx"
