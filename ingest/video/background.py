"""The empty room, as far as it has been seen. It learns everywhere except under people, so nobody fades into it."""

import cv2
import numpy as np
from numpy.typing import NDArray

from ingest.video.files import Image
from ingest.video.lighting import outlined, relit
from tracking.compiled import compiled
from tracking.observations import Flags, Floats

QUIET_SECONDS = 4.0  # to follow a slow change
ODD_SECONDS = 15.0  # to take in something that is no person
FURNITURE_SECONDS = 1800.0  # to take in something that has a person's shape, and never moves
FAINTEST = 11.0  # the least difference, in grey levels, that counts
DARKEST_SHADOW = 0.58
MISS = 0.55  # what a background pixel inside a figure costs, against 1 for a foreground one
FAINT_CHANGE = -0.3  # evidence that something differs, if only by a shadow
OUTLINED = 0.5  # evidence for what could be a shadow, but has a body's sharp flanks


class Background:
    def __init__(self, first: Image, fps: float, widths: Floats) -> None:
        """`widths` is the widest that a person can be in each row."""
        self.colours, self._widths = first.astype(np.float32), widths
        self._noise = np.full(first.shape[:2], 3.0, np.float32)
        self._rates = (min(1 / (QUIET_SECONDS * fps), 1.0), min(1 / (ODD_SECONDS * fps), 1.0))
        self._clear, self._hidden = np.ones(first.shape[:2], bool), np.zeros(first.shape[:2], np.int32)
        self._patience = round(FURNITURE_SECONDS * fps)

    def evidence(self, image: Image) -> Floats:
        """For each pixel, from -MISS where it is surely the room to 1 where it is surely not."""
        self._follow_light(image)
        limits = np.maximum(FAINTEST, 3.5 * self._noise)
        evidence = _compare(image, self.colours, limits)
        changed = evidence > FAINT_CHANGE
        lit = relit(image, self.colours, changed, self._clear & (evidence > 0), limits, self._widths)
        body = outlined(image, self.colours, changed, limits, self._widths)
        np.maximum(evidence, OUTLINED, out=evidence, where=body)
        if lit.any():
            self.colours[lit], evidence[lit] = image[lit], -MISS
        return evidence

    def _follow_light(self, image: Image) -> None:
        """Lamps and the camera's exposure change the whole picture at once, the hidden parts too."""
        sparse = np.s_[2::8, 2::8]
        clear = self._clear[sparse]
        if clear.sum() > 20:
            gain = np.median((image[sparse][clear] + 4.0) / (self.colours[sparse][clear] + 4.0), axis=0)
            if np.abs(gain - 1).max() > 0.02:
                self.colours = ((self.colours + 4) * gain - 4).astype(np.float32)

    def is_gone(self, image: Image, blob: Image, where: tuple[slice, slice]) -> bool:
        """Whether a blob's outline is in the background rather than in the picture: someone stood there, and left."""
        outline = cv2.morphologyEx(blob, cv2.MORPH_GRADIENT, None) > 0  # type: ignore[call-overload]
        now, then = (_edges(picture)[outline].sum() for picture in (image[where], self.colours[where]))
        return bool(now < 0.75 * then)

    def replace(self, image: Image, blob: Image, where: tuple[slice, slice]) -> None:
        wider = cv2.dilate(blob, np.ones((3, 3), np.uint8)) > 0
        self.colours[where][wider] = image[where][wider]

    def learn(self, image: Image, evidence: Floats, people: Image) -> None:
        self._clear = people == 0
        self._hidden += 1
        self._hidden *= ~self._clear
        _learn(
            image,
            self.colours,
            self._noise,
            evidence,
            (self._hidden == 0) | (self._hidden > self._patience),
            *self._rates,
        )


def _edges(picture: NDArray[np.generic]) -> NDArray[np.float32]:
    values, square = picture.astype(np.float32), np.ones((3, 3), np.uint8)
    return np.asarray(cv2.morphologyEx(values, cv2.MORPH_GRADIENT, square).max(axis=2))


@compiled
def _compare(image: Image, colours: Floats, limits: Floats) -> Floats:
    evidence = np.empty(limits.shape)
    for row in range(limits.shape[0]):
        for column in range(limits.shape[1]):
            apart = dot = room = here = 0.0
            for channel in range(3):
                now, then = image[row, column, channel] + 4.0, min(colours[row, column, channel], 255.0) + 4.0
                apart, dot, room, here = (
                    apart + (now - then) ** 2,
                    dot + now * then,
                    room + then * then,
                    here + now * now,
                )
            limit = limits[row, column]
            if apart < limit * limit:
                evidence[row, column] = -MISS
                continue
            sure = min(max(np.sqrt(apart / 3) / limit - 0.6, 0.0), 1.0)
            # A shadow is the same colour, only darker. It says nothing either way, since grey clothes look the same.
            light, tint = dot / room, np.sqrt(max(here - dot * dot / room, 0.0) / 3)
            if DARKEST_SHADOW < light < 1.0 and tint < 0.3 * limit:
                sure = min(sure, 0.25)
            evidence[row, column] = sure * (1 + MISS) - MISS
    return evidence


@compiled
def _learn(
    image: Image, colours: Floats, noise: Floats, evidence: Floats, shown: Flags, quiet: float, odd: float
) -> None:
    for row in range(noise.shape[0]):
        for column in range(noise.shape[1]):
            if shown[row, column]:
                rate, apart = quiet if evidence[row, column] < 0 else odd, 0.0
                for channel in range(3):
                    change = image[row, column, channel] - colours[row, column, channel]
                    colours[row, column, channel] += rate * change
                    apart += abs(change) / 3
                noise[row, column] += odd * (min(apart, 3 * noise[row, column] + 1) - noise[row, column])
