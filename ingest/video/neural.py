"""A detector from an ONNX file: YOLOX, or YOLOv8 and YOLO11. Class 0 is a person, as in COCO."""

from pathlib import Path

import cv2
import numpy as np
import onnxruntime

from ingest.video.files import Image
from tracking.calibration import ADULT_HEIGHT, Calibration
from tracking.observations import Floats

STRIDES = (8, 16, 32)
USUAL_SIDE = 640
PADDING = 114
LEAST_SCORE = 0.35
MOST_OVERLAP = 0.5
_EXPORT = "Export a YOLOX, YOLOv8 or YOLO11 detector as ONNX, without built-in suppression."


class Neural:
    """The family is told from the output's shape: YOLOX has a row for each grid cell, and YOLOv8 a column."""

    def __init__(self, calibration: Calibration, model: Path) -> None:
        self._calibration, self._session = calibration, _load(model)
        self._input = self._session.get_inputs()[0]
        try:
            _, _, self._height, self._width = (n if isinstance(n, int) else USUAL_SIDE for n in self._input.shape)
            blank = self._run(np.zeros((self._height, self._width, 3)))
        except Exception:  # ONNX Runtime's errors share no base class.
            raise ValueError(f"{model.name} does not take one colour picture, channels first. {_EXPORT}") from None
        self._cells = _cells(self._width, self._height)
        if blank.ndim != 2 or len(self._cells) not in blank.shape or min(blank.shape) < 5:
            raise ValueError(f"{model.name} gives an output of unknown shape {blank.shape}. {_EXPORT}")
        self._yolox = len(blank) == len(self._cells)
        # YOLOX is exported with its centres either as offsets from their cells, or already in pixels.
        self._offsets = self._yolox and np.median(blank[:, 0]) < STRIDES[0]

    def __call__(self, frame: Image) -> Floats:
        size = np.array(self._calibration.size)
        width, height = np.maximum(np.rint(size * min(self._width / size[0], self._height / size[1])), 1).astype(int)
        padded = np.full((self._height, self._width, 3), PADDING, np.uint8)
        padded[:height, :width] = cv2.resize(frame, (width, height), interpolation=cv2.INTER_AREA)
        rows = self._run(padded) if self._yolox else self._run(padded[..., ::-1] / np.float32(255)).T
        scores = rows[:, 4:6].prod(axis=1) if self._yolox else rows[:, 4]
        likely = (scores >= LEAST_SCORE) & np.isfinite(rows[:, :4]).all(axis=1)
        centres, sides, cells = rows[likely, :2], rows[likely, 2:4], self._cells[likely]
        if self._offsets:
            centres, sides = (centres + cells[:, :2]) * cells[:, 2:], np.exp(sides) * cells[:, 2:]
        boxes = np.hstack([centres - sides / 2, sides]) * np.tile(size / (width, height), 2)
        kept = cv2.dnn.NMSBoxes(boxes.tolist(), scores[likely].tolist(), 0.0, MOST_OVERLAP)
        return _with_feet(boxes[list(kept)], self._calibration)

    def _run(self, picture: np.ndarray) -> Floats:
        kind = np.float16 if "float16" in self._input.type else np.float32
        batch = np.ascontiguousarray(picture.transpose(2, 0, 1)[None], kind)
        return np.asarray(self._session.run(None, {self._input.name: batch})[0][0], float)


def _load(model: Path) -> onnxruntime.InferenceSession:
    if not model.is_file():
        raise ValueError(f"There is no model file {model}. Give its full path.")
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads, options.log_severity_level = 1, 4
    try:
        return onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])
    except Exception:  # As above.
        raise ValueError(f"{model.name} cannot be loaded as an ONNX model. {_EXPORT}") from None


def _cells(width: int, height: int) -> Floats:
    """Each cell's column, row and stride, in the order of the output."""
    cells = [(x, y, step) for step in STRIDES for y in range(height // step) for x in range(width // step)]
    return np.array(cells, float)


def _with_feet(boxes: Floats, calibration: Calibration) -> Floats:
    """A box that the picture's lower edge cuts short is continued to where an adult's feet would be."""
    edge = calibration.size[1]
    for box in boxes:
        left, top, width, height = box
        if top > 0.01 * edge and top + height > 0.99 * edge:
            rows = np.linspace(top + height, 2 * edge, 200)
            statures = calibration.heights(np.column_stack([np.full(len(rows), left + width / 2), rows]), top)
            box[3] = rows[np.argmax(statures >= ADULT_HEIGHT)] - top
    return boxes
