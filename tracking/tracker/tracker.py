"""The table of tracks, advanced a tick at a time."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from tracking.compiled import Table
from tracking.frames import TICK
from tracking.grid import Grid
from tracking.tracker import life
from tracking.tracker.association import associate
from tracking.tracker.habits import blank_habits
from tracking.tracker.motion import MOTION
from tracking.tracker.tables import COUNTERS, EVENT, TRACK
from tracking.tuning import Tuning

EVENTS_A_SLOT = 16


class Tracker:
    def __init__(self, grid: Grid, has_doors: bool, tuning: Tuning) -> None:
        self.tracks = np.zeros(0, TRACK)
        self.events = np.zeros(0, EVENT)
        self.counters = np.zeros(1, COUNTERS)
        self._spare = np.zeros(1, MOTION)
        self._tuning = tuning
        self._grid, self._has_doors = grid, has_doors
        self._habits = blank_habits(grid)
        self._watched_for = 0.0

    def __len__(self) -> int:
        return int(np.count_nonzero(self.tracks["id"]))

    def set_floor(self, grid: Grid, has_doors: bool) -> None:
        if (grid.frame, grid.spots.shape) != (self._grid.frame, self._grid.spots.shape):
            self._habits, self._watched_for = blank_habits(grid), 0.0
        self._grid, self._has_doors = grid, has_doors

    def step(self, sightings: Table) -> None:
        tuning, grid = self._tuning, self._grid
        # Every pass over the table costs by its length. A newcomer who finds it full is taken a tick later.
        needed = max(len(self) * 9 // 8 + 8, len(sightings) // 3)
        if needed > len(self.tracks):
            self._grow(needed * 9 // 8)
        life.age(self.tracks, self._spare, grid.walls, tuning.motion)
        if len(sightings):
            associate(self.tracks, sightings, grid.walls, self.events, self.counters, tuning.motion, tuning.association)
        life.review(
            self.tracks,
            grid.spots,
            grid.frame,
            self._habits,
            grid.walls,
            self._has_doors,
            self._watched_for,
            self.events,
            self.counters,
            tuning.presence,
        )
        self._watched_for += TICK

    def take_events(self) -> Table:
        events = self.events[: self.counters["events"][0]]
        self.counters["events"] = 0
        return events

    def _grow(self, slots: int) -> None:
        self.tracks = np.concatenate([self.tracks, np.zeros(slots - len(self.tracks), TRACK)])
        self.events = np.zeros(EVENTS_A_SLOT * slots, EVENT)

    def state(self) -> dict[str, Any]:
        return {
            "tracks": self.tracks.copy(),
            "counters": self.counters.copy(),
            "habits": self._habits.copy(),
            "watched_for": self._watched_for,
        }

    def restore(self, state: Mapping[str, Any]) -> None:
        self.tracks, self.counters = state["tracks"].copy(), state["counters"].copy()
        self._habits, self._watched_for = state["habits"].copy(), state["watched_for"]
        self._grow(len(self.tracks))
