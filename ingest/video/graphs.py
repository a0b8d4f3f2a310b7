"""Changes to a detector's ONNX graph, made in memory as it is loaded."""

import onnx


def resized(model: onnx.ModelProto, width: int, height: int) -> onnx.ModelProto:
    """Declares another input size. That is all a fully convolutional network needs; any other fails when it is run."""
    changed = onnx.ModelProto()
    changed.CopyFrom(model)
    graph = changed.graph
    sides = graph.input[0].type.tensor_type.shape.dim
    sides[2].dim_value, sides[3].dim_value = height, width
    for output in graph.output:
        output.type.tensor_type.ClearField("shape")
    del graph.value_info[:]
    return changed
