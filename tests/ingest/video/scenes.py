"""A room with people in it, drawn through a pinhole camera. Bodies are rounded limbs, unlike the detector's figures."""

from dataclasses import dataclass, field
from functools import cached_property

import av
import cv2
import numpy as np

from ingest.boxes import on_floor
from ingest.video.detecting import detector
from tracking.calibration import calibration_of
from tracking.layout import Camera

RED, BLUE, GREEN, BLACK = (50, 50, 190), (170, 80, 40), (60, 140, 50), (35, 35, 35)


@dataclass
class Person:
    """`path` has rows of time, x and y. They are in the room from its first time to its last."""

    path: list
    coat: tuple = RED
    height: float = 1.72
    trousers: tuple = (70, 50, 40)

    def at(self, time):
        times, x, y = np.array(self.path, float).T
        return (
            np.array([np.interp(time, times, x), np.interp(time, times, y)]) if times[0] <= time <= times[-1] else None
        )


@dataclass
class Scene:
    """The camera hangs over the origin and looks along +y, `tilt` degrees down. `light` gives a gain for a time."""

    people: list = field(default_factory=list)
    above: float = 3.5
    tilt: float = 28.0
    size: tuple = (320, 240)
    fps: float = 5.0
    shadow: float = 1.0
    light: object = None

    def pixel(self, x, y, z=0.0):
        """Column, row, and pixels to a metre."""
        sin, cos = np.sin(np.radians(self.tilt)), np.cos(np.radians(self.tilt))
        scale = 0.8 * self.size[0] / (y * cos + (self.above - z) * sin)
        return self.size[0] / 2 + x * scale, self.size[1] / 2 + ((self.above - z) * cos - y * sin) * scale, scale

    @cached_property
    def camera(self):
        ahead = self.above / np.tan(np.radians(self.tilt))
        marks = [(x, float(ahead + y)) for x in (-1.5, 1.5) for y in (-1.2, 1.2)]
        points = tuple((tuple(map(float, self.pixel(*mark)[:2])), mark) for mark in marks)
        return Camera(id="cam1", fps=self.fps, size=self.size, points=points)

    @cached_property
    def _room(self):
        random = np.random.default_rng(0)
        tiles = cv2.resize(random.normal(0, 6, (12, 16, 1)), self.size, interpolation=cv2.INTER_NEAREST)
        room = np.add((140, 150, 160), (tiles + random.normal(0, 2, tiles.shape))[..., None]).astype(np.uint8)
        return room, random.normal(0, 2, (7, *room.shape)).astype(np.float32)

    def places(self, time):
        return np.array([at for person in self.people if (at := person.at(time)) is not None]).reshape(-1, 2)

    def frame(self, time):
        room, noise = self._room
        picture, shade = room.copy(), np.zeros(room.shape[:2], np.uint8)
        present = [(person, at) for person in self.people if (at := person.at(time)) is not None]
        if self.shadow < 1:
            for _, (x, y) in present:
                self._limb(shade, (x, y, 0), (x + 1.3, y + 0.7, 0), 0.3, 1)
            picture[shade > 0] = picture[shade > 0] * self.shadow
        for person, at in sorted(present, key=lambda pair: -np.hypot(*pair[1])):
            self._draw(picture, person, *at)
        gain = np.float32(self.light(time) if self.light else 1)
        return np.clip(picture * gain + noise[round(time * self.fps) % len(noise)], 0, 255).astype(np.uint8)

    def _draw(self, picture, person, x, y):
        unit, stride = person.height / 1.72, 0.13 * np.sin(5 * (x + y))

        def limb(start, end, thickness, colour):
            ends = [(x + unit * across, y + unit * along, unit * up) for across, along, up in (start, end)]
            self._limb(picture, *ends, thickness * unit, colour)

        for side in (-1, 1):
            limb((side * (0.09 + stride / 2), side * stride, 0.06), (side * 0.08, 0, 0.85), 0.15, person.trousers)
        for side in (-1, 1):
            limb((side * 0.21, 0, 0.85), (side * 0.18, 0, 1.38), 0.1, person.coat)
        limb((0, 0, 0.98), (0, 0, 1.3), 0.35, person.coat)
        limb((0, 0, 1.56), (0, 0, 1.6), 0.18, (110, 140, 200))
        limb((0, 0, 1.63), (0, 0, 1.64), 0.17, BLACK)

    def _limb(self, picture, start, end, thickness, colour):
        (*a, near), (*b, far) = self.pixel(*start), self.pixel(*end)
        for share in np.linspace(0, 1, 9):
            centre, radius = np.add(a, share * np.subtract(b, a)) - 0.5, thickness / 2 * (near + share * (far - near))
            cv2.circle(picture, np.rint(centre * 8).astype(int).tolist(), round(radius * 8), colour, -1, shift=3)

    def times(self, seconds):
        return np.arange(round(seconds * self.fps)) / self.fps

    def film(self, path, seconds, codec="mpeg4", bits_a_pixel=2.0):
        with av.open(str(path), "w") as container:
            stream = container.add_stream(codec, rate=round(self.fps), width=self.size[0], height=self.size[1])
            stream.bit_rate = round(bits_a_pixel * self.size[0] * self.size[1] * self.fps)
            stream.pix_fmt = "yuvj420p" if codec == "mjpeg" else "yuv420p"
            for time in self.times(seconds):
                container.mux(stream.encode(av.VideoFrame.from_ndarray(self.frame(time), format="bgr24")))
            container.mux(stream.encode())
        return path

    def detected(self, seconds):
        calibration, times = calibration_of(self.camera), self.times(seconds)
        detect = detector(calibration, self.fps)
        boxes = [detect(self.frame(time)) for time in times]
        return on_floor("cam1", calibration, np.repeat(times, list(map(len, boxes))), np.concatenate(boxes))

    def score(self, seen, start, end, within=0.5):
        """Precision and recall over the frames of that period. A person is matched once, to `within` metres."""
        right = found = present = 0
        for time in self.times(end)[round(start * self.fps) :]:
            frame, places = seen[np.isclose(seen.time, time)], self.places(time)
            near = np.hypot(frame.x[:, None] - places[:, 0], frame.y[:, None] - places[:, 1]) <= within
            right += min(near.any(axis=0).sum(), near.any(axis=1).sum())
            found, present = found + len(frame), present + len(places)
        return float(right / found) if found else 1.0, float(right / present) if present else 1.0
