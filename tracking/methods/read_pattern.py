"""After "Identification of the Person in Video Sequence by Using UHF band RFID System".

A track scores p while a tag is readable and 1 - p while it is not, where p is the surveyed chance of a read at the
track's place and heading. Signal strength is ignored. The heading is the direction of travel, so the method is at its
weakest when people stand still.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.special import softmax

from tracking.frames import TICK, Frame
from tracking.layout import Layout
from tracking.methods.base import Method, among
from tracking.methods.naming import guessed
from tracking.methods.read_maps import ReadMaps, readable, still_holding, telling
from tracking.observations import Floats, Observations, Reads

CELLS_AND_HEADINGS = (5, 4, 12)
CLEAR_LEAD = 0.6  # seconds of perfect agreement


def scores(chance: Floats, share: Floats) -> Floats:
    """The paper's equation 6, in seconds, for [track, sample] chances of a read and [tag, sample] readable shares."""
    return np.asarray(TICK * (chance @ share.T + (1 - chance) @ (1 - share).T))


@dataclass(eq=False)
class Window:
    """The last few ticks of values for each key, as [key, tick, antenna]. Before a key appeared they are zero."""

    keys: list[Any] = field(default_factory=list)
    values: Floats = field(default_factory=lambda: np.zeros((0, 0, 0)))

    def push(self, keys: list[Any], latest: Floats, length: int) -> None:
        """Keys that are not given are dropped."""
        values = np.zeros((len(keys), length, latest.shape[1]))
        if values.shape[1:] == self.values.shape[1:]:
            old = {key: row for row, key in enumerate(self.keys)}
            rows = np.array([old.get(key, -1) for key in keys], int)
            values[rows >= 0, :-1] = self.values[rows[rows >= 0], 1:]
        values[:, -1] = latest
        self.keys, self.values = keys, values

    def flat(self) -> Floats:
        return self.values.reshape(len(self.keys), -1)


@dataclass(eq=False)
class ReadPattern(Method):
    window: float = 8.0
    maps: ReadMaps = None  # type: ignore[assignment]
    held: Reads = field(default_factory=Reads.from_rows)
    chances: Window = field(default_factory=Window)
    shares: Window = field(default_factory=Window)

    def __post_init__(self) -> None:
        self.maps = self.maps or ReadMaps.nominal(self.layout, CELLS_AND_HEADINGS)

    def set_layout(self, layout: Layout) -> None:
        maps = self.maps.moved_to(layout)
        if [antenna.id for antenna in maps.antennas] != [antenna.id for antenna in self.maps.antennas]:
            self.held, self.chances, self.shares = Reads.from_rows(), Window(), Window()
        self.layout, self.maps = layout, maps

    def learn_survey(self, survey: Observations) -> None:
        self.maps.learn(survey, self.layout)

    def _busy(self) -> bool:
        return super()._busy() or bool(self.shares.keys)

    def _forget(self, tags: set[str]) -> None:
        self.held = self.held[~among(self.held.tag, tags)]
        self.shares.values[[tag in tags for tag in self.shares.keys]] = 0

    def _step(self, tick: int, seen: Observations) -> Frame:
        frame = self.tracker.step(tick, seen.detections, self.layout)
        length = max(1, round(self.window / TICK))
        self.chances.push(frame.track.tolist(), self._chances(frame), length)
        self.shares.push(*self._shares(tick, seen.reads), length)
        if not len(frame) or not self.shares.keys:
            return frame
        return self._decide(frame, scores(self.chances.flat(), self.shares.flat()))

    def _chances(self, frame: Frame) -> Floats:
        """Less the tracks' mean: no comparison changes, and a young track counts as average for the time it missed."""
        heading = np.arctan2(frame.velocity[:, 1:], frame.velocity[:, :1])
        chance = self.maps.chance(np.arange(len(self.maps.antennas)), frame.position[:, None], heading)
        down = {outage.device for outage in self.outages if outage.start <= frame.time < outage.end}
        chance[:, [antenna.id in down for antenna in self.maps.antennas]] = 0
        return np.asarray(chance - chance.sum(axis=0) / max(len(frame), 1))

    def _shares(self, tick: int, reads: Reads) -> tuple[list[str], Floats]:
        """Of the tags that were read within the window. Any other may have left the floor."""
        antennas = self.maps.antennas
        self.held = Reads.join([still_holding(self.held, antennas, tick - 1), telling(reads, antennas)])
        tags, share = readable(self.held, antennas, tick)
        recent = self.shares.values[:, 1:].sum(axis=(1, 2)) > 0
        silent = [tag for tag, kept in zip(self.shares.keys, recent, strict=True) if kept and tag not in tags]
        return tags + silent, np.vstack([share, np.zeros((len(silent), len(antennas)))])

    def _decide(self, frame: Frame, score: Floats) -> Frame:
        """Each tag claims its best track. It is withheld while another scores alike, or another tag claims it too."""
        best, tags = score.argmax(axis=0), np.arange(score.shape[1])
        runner_up = np.sort(score, axis=0)[-2] if len(frame) > 1 else -np.inf
        clear = score[best, tags] - runner_up >= CLEAR_LEAD
        odds = softmax(3 * score / CLEAR_LEAD, axis=0)
        odds /= np.maximum(odds.sum(axis=1, keepdims=True), 1)
        tag, people = (odds + clear * (best == np.arange(len(frame))[:, None])).argmax(axis=1), np.arange(len(frame))
        named = np.bincount(best[clear], minlength=len(frame)) == 1
        return guessed(frame, np.array(self.shares.keys, object)[tag], odds[people, tag], named, self.holders)
