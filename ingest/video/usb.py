"""Cameras that are plugged into this machine."""

import re
from collections.abc import Generator
from pathlib import Path

import cv2
import numpy as np

from ingest.camera_errors import CameraError
from ingest.video.files import Image

SIZE = (1280, 720)


def number_of(address: str) -> int | None:
    """For a number, /dev/videoN, or a link to one such as those in /dev/v4l/by-id. None for anything else."""
    place = Path(address).resolve().as_posix() if address.startswith("/dev/") else address
    found = re.fullmatch(r"(?:/dev/video)?([0-9]{1,2})", place)
    return int(found[1]) if found else None


def captured(number: int) -> Generator[Image]:
    capture = cv2.VideoCapture(number)
    try:
        if not capture.isOpened():
            raise CameraError(
                "usb",
                f"USB camera {number} cannot be opened. Plug it in, close other programs that use it, "
                "and put Dosen's user in the group video.",
            )
        # Uncompressed, one camera fills a USB 2 bus.
        capture.set(cv2.CAP_PROP_FOURCC, cv2.VideoWriter.fourcc(*"MJPG"))
        capture.set(cv2.CAP_PROP_FRAME_WIDTH, SIZE[0])
        capture.set(cv2.CAP_PROP_FRAME_HEIGHT, SIZE[1])
        while (read := capture.read())[0]:
            yield np.asarray(read[1], np.uint8)
        raise CameraError("usb", f"USB camera {number} stopped. Check its cable.")
    finally:
        capture.release()
