"""The empty room, as far as it has been seen. It learns everywhere except under people, so nobody fades into it."""

import cv2
import numpy as np

from ingest.video.files import Image, Levels
from ingest.video.lighting import LIFT, outlined, relit
from tracking.compiled import compiled
from tracking.observations import Flags, Floats

QUIET_SECONDS = 4.0  # to follow a slow change
ODD_SECONDS = 15.0  # to take in something that is no person
FURNITURE_SECONDS = 1800.0  # before something of a person's shape, which never moves, is taken in too
FAINTEST = 14.0  # the least difference, in grey levels, that counts
DARKEST_SHADOW = 0.58
EDGE = 40.0  # grey levels across an edge of the room; a plain room's strongest tenth counts instead
MOST_EDGES_HIDDEN = 1 / 3  # a real crowd of 32 changed up to 28% of them, and a shift of 3 pixels over half
EXPOSURE_STEP = 0.08  # a step this large also bends the tones, which no gain undoes
BETWEEN = np.ones((15, 15), np.uint8)

# Evidence runs from that of the room to 1, for what is surely not the room.
ROOM = -0.55
CHANGED = -0.3  # above this, something differs
SHADOW = -0.16
OUTLINED = 0.5  # could be a shadow, but has a body's sharp flanks


class Background:
    def __init__(self, first: Image, fps: float, widths: Floats) -> None:
        """`widths` is the widest that a person can be in each row."""
        self.colours, self._widths = first.astype(np.float32), widths
        self._noise: Levels = np.full(first.shape[:2], 3.0, np.float32)
        self._clear, self._hidden = np.ones(first.shape[:2], bool), np.zeros(first.shape[:2], np.int32)
        self._fps, self._frames = fps, 0

    def evidence(self, image: Image) -> Floats:
        exposed_anew = self._follow_light(image) > EXPOSURE_STEP
        limits = np.maximum(FAINTEST, 3.5 * self._noise)
        evidence = _compare(image, self.colours, limits)
        changed = evidence > CHANGED
        lit = relit(image, self.colours, changed, self._clear & (evidence > 0), limits, self._widths)
        np.maximum(evidence, OUTLINED, out=evidence, where=outlined(image, self.colours, changed, limits, self._widths))
        if _is_everywhere(changed & self._clear) and (exposed_anew or self._edges_are_lost(changed)):
            self.replace(image, evidence, lit | self._clear)
        elif lit.any():
            # Glints and the floor's own lines do not scale with the light, and lie between the parts that do.
            between = cv2.dilate(lit.astype(np.uint8), BETWEEN) > 0
            self.replace(image, evidence, lit | (between & self._clear))
        return evidence

    def replace(self, image: Image, evidence: Floats, pixels: Flags) -> None:
        """These pixels show the room."""
        where = np.unravel_index(np.flatnonzero(pixels), pixels.shape)
        self.colours[where], evidence[where] = image[where], ROOM

    def learn(self, image: Image, evidence: Floats, people: Image) -> None:
        self._clear, self._frames = people == 0, self._frames + 1
        self._hidden += 1
        self._hidden *= ~self._clear
        shown = self._clear | (self._hidden > round(FURNITURE_SECONDS * self._fps))
        # The room changes slowly, so even and odd rows take turns.
        quiet, odd = (min(2 / (seconds * self._fps), 1.0) for seconds in (QUIET_SECONDS, ODD_SECONDS))
        _learn(image, self.colours, self._noise, evidence, shown, self._frames % 2, quiet, odd)

    def _edges_are_lost(self, changed: Flags) -> bool:
        """A crowd is everywhere too, but between its people the room's own edges stay where they were."""
        contrast = cv2.morphologyEx(self.colours[..., 1].copy(), cv2.MORPH_GRADIENT, np.ones((3, 3), np.uint8))
        edges = self._clear & (contrast >= min(EDGE, float(np.quantile(contrast, 0.9))))
        return bool((changed & edges).sum() > MOST_EDGES_HIDDEN * edges.sum())

    def _follow_light(self, image: Image) -> float:
        """Lamps and exposure change the whole picture at once, the hidden parts too. Gives by what share."""
        sparse = np.s_[2::10, 2::10]
        clear = self._clear[sparse]
        if clear.sum() <= 20:
            return 0.0
        gain = np.median((image[sparse][clear] + LIFT) / (self.colours[sparse][clear] + LIFT), axis=0)
        if (step := float(np.abs(gain - 1).max())) > 0.02:
            self.colours = ((self.colours + LIFT) * gain - LIFT).astype(np.float32)
        return step


def _is_everywhere(changed: Flags) -> bool:
    """Most parts of the picture differ, as when the camera is knocked or goes over to night vision."""
    parts = cv2.resize(changed[::2, ::2].astype(np.float32), (8, 6), interpolation=cv2.INTER_AREA)
    return bool((parts > 0.04).mean() > 0.6)


@compiled
def _compare(image: Image, colours: Levels, limits: Levels) -> Floats:
    evidence = np.full(limits.shape, ROOM)
    for row in range(limits.shape[0]):
        for column in range(limits.shape[1]):
            apart, limit = np.float32(0), limits[row, column]
            for channel in range(3):
                apart += (
                    np.float32(image[row, column, channel]) - min(colours[row, column, channel], np.float32(255))
                ) ** 2
            if apart < limit * limit:
                continue
            dot = room = here = 0.0
            for channel in range(3):
                now, then = image[row, column, channel] + LIFT, min(colours[row, column, channel], 255.0) + LIFT
                dot, room, here = dot + now * then, room + then * then, here + now * now
            sure = min(max(np.sqrt(apart / 3) / limit - 0.6, 0.0), 1.0) * (1 - ROOM) + ROOM
            # A shadow is the same colour, only darker. It says little either way, since grey clothes look the same.
            light, tint = dot / room, np.sqrt(max(here - dot * dot / room, 0.0) / 3)
            evidence[row, column] = min(sure, SHADOW) if DARKEST_SHADOW < light < 1.0 and tint < 0.3 * limit else sure
    return evidence


@compiled
def _learn(
    image: Image, colours: Levels, noise: Levels, evidence: Floats, shown: Flags, first: int, quiet: float, odd: float
) -> None:
    for row in range(first, noise.shape[0], 2):
        for column in range(noise.shape[1]):
            if shown[row, column]:
                rate, apart = quiet if evidence[row, column] < 0 else odd, 0.0
                for channel in range(3):
                    change = image[row, column, channel] - colours[row, column, channel]
                    colours[row, column, channel] += rate * change
                    apart += abs(change)
                noise[row, column] += odd * (min(apart / 3, 3 * noise[row, column] + 1) - noise[row, column])
