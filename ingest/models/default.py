"""The default model, and this machine's copy of it."""

import hashlib
import stat
from dataclasses import dataclass
from pathlib import Path

from ingest.folders import models_folder

NAME, FILE = "YOLOX-nano", "yolox_nano.onnx"
# What background subtraction costs, in per cent; docs/devices/detector.md says how it was measured.
COUNT_ERRORS_WITHOUT = {"corridor": 48, "mall": 46}
COST_WITHOUT = (
    "Its head count was {corridor}% off in a real corridor, and {mall}% off in a real shopping centre."
).format(**COUNT_ERRORS_WITHOUT)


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
    return path() if version() else None


def version() -> tuple[int, ...] | None:
    """Changes whenever the file is replaced. None where there is none."""
    try:
        about = path().stat()
    except OSError:
        return None
    return (about.st_ino, about.st_size, about.st_mtime_ns, about.st_mode) if stat.S_ISREG(about.st_mode) else None


def is_published(content: bytes) -> bool:
    return len(content) == PUBLISHED.size and hashlib.sha256(content).hexdigest() == PUBLISHED.sha256
