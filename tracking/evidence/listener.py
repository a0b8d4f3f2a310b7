"""The last four seconds of poses, links and signals, so that a late or mis-stamped read meets the right moment."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from tracking.compiled import Table, compiled
from tracking.evidence.antennas import Antennas
from tracking.evidence.clocks import REACH, TRAIL, compare_clocks
from tracking.evidence.learning import learn
from tracking.evidence.links import link_all
from tracking.evidence.stance import backfill, pose_tracks
from tracking.evidence.tables import KINDS, LINK, MOST_LINKS, POSE, SIGNAL
from tracking.frames import TICK
from tracking.grid import Grid
from tracking.observations import Ints
from tracking.tuning import Tuning

RING = 2 * REACH + 1
ARRAYS = ("poses", "links", "offsets", "_recent", "_scores", "_witnessed", "_witnesses")


class Listener:
    """Row `now - k` of `poses` and `links` is k ticks old. `offsets` is how many ticks each kind's clock is ahead."""

    def __init__(self, antennas: Antennas, grid: Grid, tuning: Tuning) -> None:
        self._tuning = tuning
        self.offsets = np.zeros(len(KINDS), np.int64)
        self._scores = np.zeros((len(KINDS), RING))
        self._witnessed, self._witnesses = np.zeros(1), np.zeros((0, 2), np.int64)
        self.poses = np.zeros((RING, 0), POSE)
        self.links = np.zeros((RING, 0, MOST_LINKS), LINK)
        self.now = 0
        self.set_floor(antennas, grid)

    def set_floor(self, antennas: Antennas, grid: Grid) -> None:
        self.antennas, self._grid = antennas, grid
        self._recent = np.zeros(0, SIGNAL)
        self.poses["id"] = self.poses["links"] = 0

    @property
    def ages(self) -> Ints:
        return np.maximum(self.offsets, 0)

    def clock_offset(self, kind: int) -> float:
        """In seconds."""
        return round(float(self.offsets[kind] + TRAIL[kind]) * TICK, 1) if self.offsets[kind] else 0.0

    def look(self, tracks: Table) -> None:
        """Takes this tick's tracks."""
        if more := len(tracks) - self.poses.shape[1]:
            self.poses = np.concatenate([self.poses, np.zeros((RING, more), POSE)], axis=1)
            self.links = np.concatenate([self.links, np.zeros((RING, more, MOST_LINKS), LINK)], axis=1)
        now = self.now = (self.now + 1) % RING
        antennas, grid = self.antennas, self._grid
        pose_tracks(self.poses, now, tracks, grid.spots, grid.frame, self._tuning.stance)
        link_all(
            self.poses[now],
            self.links[now],
            antennas.table,
            antennas.maps,
            antennas.nearby,
            grid.frame,
            self._tuning.radio,
        )
        backfill(self.poses, self.links, now)

    def hear(self, signals: Table, tick: int) -> Table:
        """Takes newly arrived signals, and returns those that are due, with their ticks on the cameras' clock."""
        self._recent, due = _shuffle(self._recent, signals, self.antennas.table, self.offsets, tick)
        return due

    def learn(self, carriers: Ints, due: Table, heard: Table, tick: int) -> None:
        table, tuning = self.antennas.table, self._tuning.radio
        learn(table, self.antennas.maps, self.poses, self.links, self.ages, self.now, carriers, due, heard, tuning)
        if len(carriers) > len(self._witnesses):
            self._witnesses = np.pad(self._witnesses, ((0, len(carriers) - len(self._witnesses)), (0, 0)))
        compare_clocks(
            self._scores,
            self._witnessed,
            self.offsets,
            table,
            self.poses,
            self.links,
            self.now,
            tick,
            carriers,
            self._witnesses,
            self._recent,
            tuning,
        )

    def forget(self, row: int) -> None:
        self._recent = self._recent[self._recent["row"] != row]
        self._witnesses[row : row + 1] = 0

    def state(self) -> dict[str, Any]:
        return {"now": self.now, **{name.lstrip("_"): getattr(self, name).copy() for name in ARRAYS}}

    def restore(self, state: Mapping[str, Any]) -> None:
        self.now = state["now"]
        for name in ARRAYS:
            setattr(self, name, state[name.lstrip("_")].copy())


@compiled
def _shuffle(recent: Table, arrived: Table, antennas: Table, offsets: Ints, tick: int) -> tuple[Table, Table]:
    kept, due = np.empty(len(recent) + len(arrived), recent.dtype), np.empty(len(recent) + len(arrived), recent.dtype)
    keeping = sending = 0
    for index in range(len(kept)):
        kept[keeping] = recent[index] if index < len(recent) else arrived[index - len(recent)]
        signal = kept[keeping]
        moment = signal.tick - offsets[antennas[signal.reader].kind]
        if not signal.used and moment <= tick:
            signal.used = 1
            due[sending] = signal
            due[sending].tick = max(moment, tick - RING + 1)
            sending += 1
        keeping += signal.tick > tick - REACH - 1
    return kept[:keeping], due[:sending]
