"""The table of tracks, advanced a tick at a time."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from tracking.checkpoint import widened
from tracking.compiled import Table
from tracking.frames import TICK
from tracking.grid import Grid
from tracking.layout import Layout
from tracking.tracker import life
from tracking.tracker.association import associate
from tracking.tracker.cameras import LEARNED, camera_table
from tracking.tracker.clutter import learn_clutter, without_clutter
from tracking.tracker.habits import HABIT, blank_habits
from tracking.tracker.motion import MOTION
from tracking.tracker.tables import COUNTERS, EVENT, TRACK
from tracking.tuning import Tuning

EVENTS_A_SLOT = 16


class Tracker:
    def __init__(self, layout: Layout, grid: Grid, tuning: Tuning) -> None:
        self.tracks = np.zeros(0, TRACK)
        self.events = np.zeros(0, EVENT)
        self.counters = np.zeros(1, COUNTERS)
        self._spare = np.zeros(1, MOTION)
        self._tuning = tuning
        self._layout, self._grid = layout, grid
        self.cameras = camera_table(layout.cameras, tuning.optics)
        self._habits = blank_habits(grid)
        self._watched_for = 0.0

    def __len__(self) -> int:
        return int(np.count_nonzero(self.tracks["id"]))

    def set_floor(self, layout: Layout, grid: Grid) -> None:
        if (grid.frame, grid.spots.shape) != (self._grid.frame, self._grid.spots.shape):
            self._habits, self._watched_for = blank_habits(grid), 0.0
        # What was learned of a camera holds until it is calibrated anew.
        known = {(c.id, c.points, c.sigma): row for c, row in zip(self._layout.cameras, self.cameras, strict=True)}
        self.cameras = camera_table(layout.cameras, self._tuning.optics)
        for index, camera in enumerate(layout.cameras):
            if (row := known.get((camera.id, camera.points, camera.sigma))) is not None:
                for name in LEARNED:
                    self.cameras[name][index] = row[name]
        self._layout, self._grid = layout, grid

    def step(self, sightings: Table) -> None:
        tuning, grid = self._tuning, self._grid
        # Every pass over the table costs by its length. A newcomer who finds it full is taken a tick later.
        needed = max(len(self) * 9 // 8 + 8, len(sightings) // 3)
        if needed > len(self.tracks):
            self._grow(needed * 9 // 8)
        life.age(self.tracks, self._spare, grid.walls, tuning.motion)
        if len(sightings):
            place = (self.cameras, self._habits, grid.spots, grid.frame, self._watched_for, tuning.association)
            sightings = associate(
                self.tracks,
                without_clutter(sightings, *place),
                self.cameras,
                grid.outlines,
                grid.walls,
                self.events,
                self.counters,
                tuning.motion,
                tuning.optics,
                tuning.association,
            )
            learn_clutter(sightings, *place)
        life.review(
            self.tracks,
            grid.spots,
            grid.frame,
            self._habits,
            grid.walls,
            bool(self._layout.doors),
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
            "cameras": self.cameras.copy(),
            "habits": self._habits.copy(),
            "watched_for": self._watched_for,
        }

    def restore(self, state: Mapping[str, Any]) -> None:
        self.tracks, self.counters = widened(state["tracks"], TRACK), state["counters"].copy()
        self.cameras = state.get("cameras", self.cameras).copy()
        self._habits, self._watched_for = widened(state["habits"], HABIT), state["watched_for"]
        self._grow(len(self.tracks))
