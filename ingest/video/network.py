"""A detector network from an ONNX file: YOLOX, or YOLOv8 and YOLO11. Class 0 is a person, as in COCO."""

import logging
from contextlib import suppress
from pathlib import Path

import numpy as np
import onnx
import onnxruntime

from ingest.video import graphs
from ingest.video.files import Image
from tracking.observations import Floats

STRIDES = (8, 16, 32)
USUAL_SIDE, LONGEST_SIDE = 640, 4096
CPU = "CPUExecutionProvider"
# Fastest first. TensorRT is left out: it spends minutes on building an engine whenever a camera's process starts.
FASTER = tuple(f"{name}ExecutionProvider" for name in ("CUDA", "MIGraphX", "ROCM", "OpenVINO", "Dml", "CoreML"))
# OpenVINO would take every core for each camera.
_OPTIONS = {"OpenVINOExecutionProvider": {"num_of_threads": "1"}}
_EXPORT = "Export a YOLOX, YOLOv8 or YOLO11 detector as ONNX, without built-in suppression."

log = logging.getLogger(__name__)

Size = tuple[int, int]


class Model:
    """`size` is the width and height that the file declares for its input."""

    def __init__(self, file: Path | bytes, name: str) -> None:
        self.name = name
        self._graph = self._read(file)
        sides = self._graph.graph.input[0].type.tensor_type.shape.dim
        if len(sides) != 4:
            raise ValueError(f"{self.name} does not take one colour picture, channels first. {_EXPORT}")
        self.size = (sides[3].dim_value or USUAL_SIDE, sides[2].dim_value or USUAL_SIDE)
        if not 0 < min(self.size) <= max(self.size) <= LONGEST_SIDE:
            raise ValueError(f"{self.name} takes pictures of over {LONGEST_SIDE} pixels. Export it at a smaller size.")

    def network(self, size: Size | None = None) -> "Network":
        """At that input size if the graph runs at it, and else at its own. Raises ValueError if it is no detector."""
        size = size or self.size
        try:
            network = Network(graph := graphs.resizable(self._graph), size, self.name)
        except ValueError:
            network = Network(graph := self._graph, self.size, self.name)
        with suppress(ValueError):
            if (lean := Network(graphs.streamlined(graph), network.size, self.name)).agrees_with(network):
                network = lean
        network.accelerate()
        return network

    def _read(self, file: Path | bytes) -> onnx.ModelProto:
        try:
            if isinstance(file, bytes):
                model = onnx.load_from_string(file)
            elif file.is_file():
                model = onnx.load(file, format="protobuf")
            else:
                raise FileNotFoundError
        except FileNotFoundError:
            raise ValueError(f"There is no model file {file!s}. Give its full path.") from None
        except OSError as error:
            raise ValueError(f"{self.name} cannot be read: {error.strerror}. Let Dosen's user read it.") from None
        except Exception:  # Protobuf's, ONNX's and ONNX Runtime's errors share no base class.
            model = onnx.ModelProto()
        if not model.graph.input:
            raise ValueError(f"{self.name} cannot be loaded as an ONNX model. {_EXPORT}")
        return model


class Network:
    """The family is told from the output's shape: YOLOX has a row for each grid cell, and YOLOv8 a column."""

    def __init__(self, graph: onnx.ModelProto, size: Size, name: str) -> None:
        self.size, self._graph = size, graph.SerializeToString()
        try:
            self._open(CPU)
        except Exception:  # As above.
            raise ValueError(f"{name} cannot be loaded as an ONNX model. {_EXPORT}") from None
        try:
            blank = self._run_blank()
        except Exception:
            raise ValueError(f"{name} does not take one colour picture, channels first. {_EXPORT}") from None
        cells = len(_cells(*size))
        if blank.ndim != 2 or cells not in blank.shape or min(blank.shape) < 5:
            raise ValueError(f"{name} gives an output of unknown shape {blank.shape}. {_EXPORT}")
        self._yolox = len(blank) == cells
        # YOLOX is exported with its centres either as offsets from their cells, or already in pixels.
        self._offsets = self._yolox and np.median(blank[:, 0]) < STRIDES[0]
        self._any_size = False
        with suppress(Exception):
            self._any_size = len(_cells(64, 32)) in self._run(np.zeros((32, 64, 3), np.uint8)).shape

    @property
    def takes_any_size(self) -> bool:
        """Other providers than the CPU's would compile the graph anew for each size."""
        return self._any_size and self.provider == CPU

    def __call__(self, picture: Image, least_score: float) -> Floats:
        """Rows of left, top, width, height and score, before suppression. `picture` is BGR."""
        try:
            rows = self._run(picture) if self._yolox else self._run(picture[..., ::-1] / np.float32(255)).T
        except Exception as error:
            if self.provider == CPU:
                raise
            self._back_to_cpu(self.provider, error)
            return self(picture, least_score)
        scores = rows[:, 4] * rows[:, 5] if self._yolox and rows.shape[1] > 5 else rows[:, 4]
        likely = np.flatnonzero(scores >= least_score)
        centres, sides = rows[likely, :2].astype(float), rows[likely, 2:4].astype(float)
        if self._offsets:
            cells = _cells(picture.shape[1], picture.shape[0])[likely]
            centres, sides = (centres + cells[:, :2]) * cells[:, 2:], np.exp(sides) * cells[:, 2:]
        boxes = np.column_stack([centres - sides / 2, sides, np.minimum(scores[likely], 1.0)])
        return boxes[np.isfinite(boxes).all(axis=1)]

    def agrees_with(self, other: "Network") -> bool:
        noise = np.random.default_rng(0).integers(0, 256, (*self.size[::-1], 3), np.uint8)
        ours, theirs = self(noise, 0.0), other(noise, 0.0)
        return ours.shape == theirs.shape and np.allclose(ours, theirs, rtol=0.01, atol=(0.1, 0.1, 0.1, 0.1, 1e-7))

    def accelerate(self) -> None:
        """A provider may be installed without its driver or its device, which only running it shows."""
        for provider in (name for name in FASTER if name in onnxruntime.get_available_providers()):
            try:
                self._open(provider)
                self._run_blank()
            except Exception as error:
                self._back_to_cpu(provider, error)
            if self.provider != CPU:
                return

    def _back_to_cpu(self, provider: str, error: Exception) -> None:
        log.warning("ONNX Runtime's %s failed, so the detector does without it: %s", provider, error)
        self._open(CPU)

    def _open(self, provider: str) -> None:
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads, options.log_severity_level = 1, 4
        # A plan of memory is kept for each size of input, and saves no time.
        options.enable_mem_pattern = False
        if provider != CPU:
            for name, side in zip((graphs.WIDTH, graphs.HEIGHT), self.size, strict=True):
                options.add_free_dimension_override_by_name(name, side)
        providers = [CPU] if provider == CPU else [(provider, _OPTIONS.get(provider, {})), CPU]
        self._session = onnxruntime.InferenceSession(self._graph, options, providers=providers, enable_fallback=False)
        self.provider: str = self._session.get_providers()[0]
        self._input = self._session.get_inputs()[0]

    def _run_blank(self) -> np.ndarray:
        return self._run(np.zeros((*self.size[::-1], 3), np.uint8))

    def _run(self, picture: np.ndarray) -> np.ndarray:
        kind = np.float16 if "float16" in self._input.type else np.float32
        batch = np.ascontiguousarray(picture.transpose(2, 0, 1)[None], kind)
        return np.asarray(self._session.run(None, {self._input.name: batch})[0][0])


def _cells(width: int, height: int) -> Floats:
    """Each cell's column, row and stride, in the order of the output."""
    grids = [(np.indices((height // step, width // step)).reshape(2, -1), step) for step in STRIDES]
    return np.vstack([np.column_stack([x, y, np.full(len(x), float(step))]) for (y, x), step in grids])
