"""Changes to a detector's ONNX graph, made in memory as it is loaded."""

import numpy as np
import onnx
from onnx import helper, numpy_helper

HEIGHT, WIDTH = "picture_height", "picture_width"


def resizable(model: onnx.ModelProto) -> onnx.ModelProto:
    """Frees the input's height and width. That is all a fully convolutional network needs; another fails when run."""
    changed = _without_shapes(model)
    sides = changed.graph.input[0].type.tensor_type.shape.dim
    sides[2].dim_param, sides[3].dim_param = HEIGHT, WIDTH
    return changed


def streamlined(model: onnx.ModelProto) -> onnx.ModelProto:
    """YOLOX's answers for less work. Another graph raises ValueError or answers differently, so compare the two."""
    changed = _without_shapes(model)
    try:
        _fold_focus(changed.graph)
        _keep_first_class(changed.graph)
    except LookupError:
        raise ValueError("The graph is not built as YOLOX is.") from None
    return changed


def _without_shapes(model: onnx.ModelProto) -> onnx.ModelProto:
    """A copy that declares only its input's shape, so that ONNX Runtime infers the others anew."""
    copy = onnx.ModelProto()
    copy.CopyFrom(model)
    for output in copy.graph.output:
        output.type.tensor_type.ClearField("shape")
    del copy.graph.value_info[:]
    return copy


def _fold_focus(graph: onnx.GraphProto) -> None:
    """YOLOX stacks each 2 x 2 pixels as channels and convolves them 3 x 3. That is one 6 x 6 convolution, stride 2."""
    first = [node.op_type for node in graph.node].index("Conv")
    stem = graph.node[first]
    weights = _constant(graph, stem.input[1])
    # The stack's order is column parity, then row parity, then colour.
    unstacked = numpy_helper.to_array(weights).reshape(-1, 2, 2, 3, 3, 3).transpose(0, 3, 4, 2, 5, 1)
    _store(weights, unstacked.reshape(-1, 3, 6, 6))
    inputs = [graph.input[0].name, *stem.input[1:]]
    stem.CopyFrom(helper.make_node("Conv", inputs, stem.output, kernel_shape=[6, 6], strides=[2, 2], pads=[2] * 4))
    for index in reversed(range(first)):
        if graph.node[index].op_type in ("Slice", "Concat"):
            del graph.node[index]


def _keep_first_class(graph: onnx.GraphProto) -> None:
    """Each head concatenates box, objectness and classes, and is then reshaped to a column for each cell."""
    makers = {name: node for node in graph.node for name in node.output}
    for reshape in [node for node in graph.node if node.op_type == "Reshape"]:
        _, _, classes = makers[reshape.input[0]].input
        for name in makers[makers[classes].input[0]].input[1:]:
            _store(_constant(graph, name), numpy_helper.to_array(_constant(graph, name))[:1])
        reshape.input[1] = f"{reshape.output[0]}.shape"
        graph.initializer.append(numpy_helper.from_array(np.array([1, 6, -1], np.int64), reshape.input[1]))


def _constant(graph: onnx.GraphProto, name: str) -> onnx.TensorProto:
    return {tensor.name: tensor for tensor in graph.initializer}[name]


def _store(tensor: onnx.TensorProto, values: np.ndarray) -> None:
    tensor.CopyFrom(numpy_helper.from_array(np.ascontiguousarray(values), tensor.name))
