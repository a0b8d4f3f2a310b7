"""The default model, and this machine's copy of it."""

import os
from dataclasses import dataclass
from pathlib import Path

from ingest.folders import models_folder

NAME, FILE = "YOLOX-nano", "yolox_nano.onnx"


@dataclass(frozen=True)
class Release:
    address: str
    size: int
    sha256: str


PUBLISHED = Release(
    "https://github.com/Megvii-BaseDetection/YOLOX/releases/download/0.1.1rc0/yolox_nano.onnx",
    3_659_407,
    "c789161ed43c8269fcd4e67c67eeeb4e80c622da2eb296a20bc6007bd18a0b7d",
)


def path() -> Path:
    return models_folder() / FILE


def installed() -> Path | None:
    """Any file of the right name counts, so that a venue can use an export of its own."""
    # Unlike Path.is_file, this does not raise for a folder that may not be entered.
    return path() if os.path.isfile(path()) else None  # noqa: PTH113
