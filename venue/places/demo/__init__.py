"""The demo's one camera with a picture, so that calibration, ignore areas and the check have something to show."""

import io
import time
from collections.abc import Generator
from itertools import count

import numpy as np
from numpy.typing import NDArray

from venue.places import images
from venue.places.demo import lobby
from venue.places.models import Camera, Floor

KEY = "cam-lobby"
SPOTS = ((0, 0), (5, 0), (10, 0), (10, 4), (9, 6), (7, 7), (5, 8.5), (0, 8.5), (0, 4), (3, 3), (6, 4), (4, 6))


def calibrate(floor: Floor) -> None:
    """As an installer would, with a hand that slips by a pixel or so."""
    if (camera := floor.cameras.filter(key=KEY).first()) is None:
        return
    lobby.room().save(still := io.BytesIO(), "JPEG", quality=90)
    images.Picture(still.getvalue(), "jpeg", lobby.SIZE).store(camera.still)
    pixels = lobby.project([(*spot, 0) for spot in SPOTS]) + np.random.default_rng(0).normal(0, 0.7, (len(SPOTS), 2))
    camera.points = [{"pixel": p, "floor": spot} for p, spot in zip(pixels.round(1).tolist(), SPOTS, strict=True)]
    camera.size, camera.ignore = lobby.SIZE, [lobby.project(lobby.screen_corners(margin=0.2)).round().tolist()]
    camera.save()


def is_drawn(camera: Camera) -> bool:
    venue = camera.floor.venue
    return camera.key == KEY and venue.simulated and hasattr(venue, "demonstration")


def frames(fps: float) -> Generator[NDArray[np.uint8]]:
    """In blue, green and red, as a camera's decoder gives them."""
    began = time.time()
    for number in count():
        yield np.ascontiguousarray(np.asarray(lobby.picture(began + number / fps))[..., ::-1])
