"""The chance that an antenna reads a tag, by cell and heading: reads over tries, counted on a survey walk."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.special import expit

from tracking.frames import TICK
from tracking.layout import Layout, Reader
from tracking.methods.base import among, in_order, split
from tracking.methods.tracker import Tracker
from tracking.observations import Floats, Ints, Observations, Reads
from tracking.ticks import ticks_of

NOMINAL_TRIES = 1.0


def antennas_of(layout: Layout) -> tuple[Reader, ...]:
    return tuple(reader for reader in layout.readers if reader.kind != "uwb")


def telling(reads: Reads, antennas: Iterable[Reader]) -> Reads:
    """An active tag is heard nearly everywhere, so only its strong reads say where it is."""
    weakest = {antenna.id: antenna.near_rssi if antenna.kind == "active" else -np.inf for antenna in antennas}
    reads = reads[among(reads.reader, weakest)]
    return reads[~(reads.rssi < np.array([weakest[reader] for reader in reads.reader]))]


def readable(reads: Reads, antennas: tuple[Reader, ...], tick: int) -> tuple[list[str], Floats]:
    """For each tag and antenna, the share of this tick in which it was readable. A read holds until the next round."""
    column = {antenna.id: index for index, antenna in enumerate(antennas)}
    tags = sorted(set(reads.tag))
    row = {tag: index for index, tag in enumerate(tags)}
    share = np.zeros((len(tags), len(antennas)))
    for time, reader, tag, _ in reads.rows():
        held = min(time + 1 / antennas[column[reader]].rate, tick * TICK) - max(time, (tick - 1) * TICK)
        share[row[tag], column[reader]] += max(held, 0) / TICK
    return tags, np.minimum(share.round(4), 1)


def still_holding(reads: Reads, antennas: tuple[Reader, ...], tick: int) -> Reads:
    longest_round = max((1 / antenna.rate for antenna in antennas), default=0)
    return reads[np.round(tick * TICK - reads.time - longest_round, 4) < 0]


@dataclass(eq=False)
class ReadMaps:
    """Each antenna's grid covers the floor within its reach, `boxes[antenna]`. Arrays are [antenna, x, y, heading].

    A cell starts with one try at the chance that the installer's nominal values suggest, so a cell that the survey
    missed, or a floor without a survey, still has a value.
    """

    antennas: tuple[Reader, ...]
    boxes: Floats
    reads: Floats
    tries: Floats

    @classmethod
    def nominal(cls, layout: Layout, shape: tuple[int, int, int]) -> Self:
        antennas = antennas_of(layout)
        boxes, chance = np.zeros((len(antennas), 2, 2)), np.zeros((len(antennas), *shape))
        for index, antenna in enumerate(antennas):
            reach = 1.3 * antenna.range if antenna.kind == "passive" else 2.5 * antenna.near_radius
            around = np.array([antenna.x, antenna.y]) + np.array([[-reach], [reach]])
            (x0, y0), (x1, y1) = boxes[index] = np.clip(around, layout.bounds[:2], layout.bounds[2:])
            x, y, turn = np.meshgrid(*((np.arange(n) + 0.5) / n for n in shape), indexing="ij")
            heading = 2 * np.pi * turn if shape[2] > 1 else None
            chance[index] = _nominal(antenna, x0 + x * (x1 - x0), y0 + y * (y1 - y0), heading)
        return cls(antennas, boxes, NOMINAL_TRIES * chance, np.full(chance.shape, NOMINAL_TRIES))

    def moved_to(self, layout: Layout) -> Self:
        """The maps of a changed floor. What was learned of an antenna that stayed as it was is kept."""
        _, across, down, headings = self.reads.shape
        maps = self.nominal(layout, (across, down, headings))
        for new, antenna in enumerate(maps.antennas):
            if antenna in self.antennas:
                old = self.antennas.index(antenna)
                maps.boxes[new], maps.reads[new], maps.tries[new] = self.boxes[old], self.reads[old], self.tries[old]
        return maps

    def chance(self, antenna: Ints, position: Floats, heading: Floats | float = 0.0) -> Floats:
        """The arguments broadcast; `position` has a last axis of two, and `heading` is in radians."""
        cell, within = self._cell(antenna, position, heading)
        return np.asarray(within * self.reads[cell] / self.tries[cell])

    def count(self, position: Floats, heading: Floats, share: Floats) -> None:
        """Add ticks at (n, 2) positions, in which the tag was readable for (n, antennas) shares of the time."""
        cell, within = self._cell(np.arange(len(self.antennas)), position[:, None], heading[:, None])
        np.add.at(self.reads, cell, within * share)
        np.add.at(self.tries, cell, 1.0 * within)

    def learn(self, survey: Observations, layout: Layout) -> None:
        """The walker is the longest-lived track in view, and their tag is the one that was read most."""
        reads = telling(survey.reads, self.antennas)
        if not len(reads) or not len(survey.detections):
            return
        tags, counts = np.unique(reads.tag, return_counts=True)
        rest = in_order(Observations(survey.detections.strong(), reads[reads.tag == tags[counts.argmax()]]))
        tracker, held, rows = Tracker(), Reads.from_rows(), []
        for tick in np.unique(ticks_of(survey.detections.time)).tolist():
            seen, rest = split(rest, tick)
            tracker.step(tick, seen.detections, layout)
            held = Reads.join([still_holding(held, self.antennas, tick - 1), seen.reads])
            if len(tracker.ids):
                walker = tracker.hits.argmax()
                share = readable(held, self.antennas, tick)[1].sum(axis=0)
                rows.append([*tracker.filters.position[walker], *tracker.filters.velocity[walker], *share])
        table = np.reshape(rows, (-1, 4 + len(self.antennas)))
        self.count(table[:, :2], np.arctan2(table[:, 3], table[:, 2]), table[:, 4:])

    def _cell(self, antenna: Ints, position: Floats, heading: Floats | float) -> tuple[tuple[Ints, ...], Floats]:
        _, across, down, headings = self.reads.shape
        low, high = self.boxes[antenna, 0], self.boxes[antenna, 1]
        place = (position - low) / np.maximum(high - low, 1e-6)
        # A tenth of slack keeps somebody whom the camera puts just beyond a wall in the cell beside it.
        within = (np.abs(place - 0.5) < 0.6).all(axis=-1)
        cell = np.clip((place * (across, down)).astype(int), 0, (across - 1, down - 1))
        sector = np.floor(np.asarray(heading) / (2 * np.pi) * headings).astype(int) % headings
        return (antenna, cell[..., 0], cell[..., 1], sector), within


def _nominal(antenna: Reader, x: Floats, y: Floats, heading: Floats | None) -> Floats:
    distance, bearing = np.hypot(x - antenna.x, y - antenna.y), np.arctan2(y - antenna.y, x - antenna.x)
    if antenna.kind == "active":
        return np.asarray(0.9 * expit(4 * (1 - distance / antenna.near_radius)))
    in_the_beam = (1 + np.cos(bearing - np.radians(antenna.heading))) / 2
    facing = 0.4 if heading is None else (1 - np.cos(heading - bearing)) / 2
    return np.asarray(0.9 * expit(5 * (in_the_beam * (0.25 + 0.75 * facing) - distance / antenna.range)))
