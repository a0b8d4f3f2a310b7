"""The default engine: camera tracks, named by radio."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from tracking import survey as surveys
from tracking.checkpoint import CheckpointError
from tracking.evidence.antennas import Antennas
from tracking.evidence.listener import RING, Listener
from tracking.evidence.tables import KINDS, SIGNAL
from tracking.frames import TICK, Frame, Holder
from tracking.grid import Grid
from tracking.hindsight.window import Window
from tracking.identity.carrying import carry
from tracking.identity.chain import follow, weigh
from tracking.identity.confidence import live_frame
from tracking.identity.exclusion import resolve
from tracking.identity.roster import Roster
from tracking.inbox import LATE, Delivery, Inbox
from tracking.layout import Camera, Layout, Reader
from tracking.observations import Detections, Fixes, Observations, Outage, Reads
from tracking.ticks import at_or_before, time_of
from tracking.tracker.tables import MEASUREMENT, SIGHTING
from tracking.tracker.tracker import Tracker
from tracking.trees import from_tree, to_tree
from tracking.tuning import Tuning

__all__ = ["LATE", "Engine", "warm_up"]

SWEEP_EVERY = 25
NOTHING = (np.zeros(0, SIGHTING), np.zeros(0, SIGNAL), np.zeros(0, object))


class Engine:
    """A `tracking.fuser.Fuser`. Without `hindsight` it keeps no window, and `settled` returns nothing."""

    def __init__(self, layout: Layout, hindsight: bool = True, *, tuning: Tuning | None = None) -> None:
        self._tuning = tuning or Tuning()
        self._start(layout, hindsight)

    def _start(self, layout: Layout, hindsight: bool) -> None:
        tuning = self._tuning
        self._layout, self._grid = layout, Grid(layout)
        self._antennas = Antennas(layout.readers, self._grid, tuning.radio)
        self._inbox = Inbox(layout)
        self._tracker = Tracker(layout, self._grid, tuning)
        self._listener = Listener(self._antennas, self._grid, tuning)
        self._roster = Roster(len(layout.readers), tuning.naming)
        self._window = Window(layout, self._antennas, tuning) if hindsight else None
        self._outages: tuple[Outage, ...] = ()
        self._down: frozenset[str] = frozenset()
        self._spare = np.zeros(1, MEASUREMENT)
        # The last tick that has passed; how many of them were run; how long ago anything happened.
        self._tick: int | None = None
        self._ticks_run, self._idle = 0, RING

    def set_layout(self, layout: Layout) -> None:
        if layout == self._layout:
            return
        self._settle_all()
        self._layout, self._grid, old = layout, Grid(layout), self._antennas
        self._antennas = Antennas(layout.readers, self._grid, self._tuning.radio)
        self._antennas.inherit(old)
        self._inbox.set_layout(layout)
        self._tracker.set_floor(layout, self._grid)
        self._listener.set_floor(self._antennas, self._grid)
        self._roster.set_readers(len(layout.readers))
        if self._window:
            self._window.set_floor(layout, self._antennas)
        self._mark_down(self._down)

    def set_holders(self, holders: Mapping[str, Holder]) -> None:
        for row in self._roster.set_holders(holders, self._ticks_run):
            self._listener.forget(row)

    def set_outages(self, outages: Iterable[Outage]) -> None:
        self._outages = tuple(outages)

    def learn_survey(self, survey: Observations) -> None:
        surveys.learn_survey(self._antennas, self._layout, survey, self._tuning)

    def observe(self, observations: Observations) -> None:
        """Rows more than LATE seconds behind the last tick are dropped, as are repeats and rows far off the floor."""
        self._inbox.add(observations)

    def advance(self, until: float) -> list[Frame]:
        last = at_or_before(until)
        if self._tick is not None and last <= self._tick:
            return []
        frames = []
        for delivery in self._inbox.deliveries(self._tick, last, self._roster.holders):
            frames += self._coast(delivery.tick - 1)
            frames.append(self._run(delivery))
        frames += self._coast(last)
        return frames

    def settled(self, *, finish: bool = False) -> list[Frame]:
        if finish:
            self._settle_all()
        return self._window.take() if self._window else []

    def clock_offsets(self) -> dict[str, float]:
        """Seconds by which each reader's clock is ahead of the cameras'. Readers of one kind share an estimate."""
        return {reader.id: self._listener.clock_offset(KINDS[reader.kind]) for reader in self._layout.readers}

    def read_map(self, reader: str) -> surveys.ReadMap:
        return surveys.read_map(self._antennas, self._layout, reader)

    def _coast(self, last: int) -> list[Frame]:
        """Runs the ticks without input up to `last`, and skips them once the floor has fallen quiet."""
        frames = []
        while self._tick is not None and self._tick < last and self._idle < RING:
            frames.append(self._run(Delivery(self._tick + 1, *NOTHING)))
        self._tick = last
        return frames

    def _run(self, delivery: Delivery) -> Frame:
        tracker, listener, roster, tuning, grid = self._tracker, self._listener, self._roster, self._tuning, self._grid
        self._tick, self._ticks_run = delivery.tick, self._ticks_run + 1
        time, tick, signals, table = (
            time_of(delivery.tick),
            self._ticks_run,
            delivery.signals,
            self._antennas.table,
        )
        down = frozenset(outage.device for outage in self._outages if outage.start <= time < outage.end + TICK / 2)
        if down != self._down:
            self._mark_down(down)

        tracker.step(delivery.sightings)
        tracks = tracker.tracks
        roster.fit(len(tracks))
        follow(roster.belief, roster.tags, tracker.take_events(), tuning.naming)
        listener.look(tracks)
        if len(signals):
            signals["tick"] += tick
            signals["row"] = roster.rows_of(delivery.tags)
        due = listener.hear(signals, tick)
        belief, tags = roster.belief, roster.tags
        weigh(
            belief,
            tags,
            roster.heard,
            tracks,
            listener.poses,
            listener.links,
            listener.ages,
            listener.now,
            tick,
            due,
            table,
            tuning.radio,
            tuning.naming,
        )
        if self._inbox.has_fixes and len(due):
            carry(
                tracks,
                belief,
                tags,
                due,
                table,
                tick,
                grid.spots,
                grid.frame,
                self._spare,
                tracker.events,
                tracker.counters,
                tuning.motion,
            )
        rows, slots, chances, carriers = resolve(belief, tags, tracks, tuning.naming)
        listener.learn(carriers, due, roster.heard, tick)
        if self._window:
            self._window.record(tick, time, tracks, due, roster, down)

        self._idle = 0 if len(signals) or len(tracker) else self._idle + 1
        if self._idle == RING:
            self._settle_all()
        if self._idle == RING or tick % SWEEP_EVERY == 0:
            for row in roster.sweep(everything=self._idle == RING):
                listener.forget(row)
            roster.forget_loans(self._window.first if self._window else tick)
        return live_frame(time, tracks, (rows, slots, chances), roster.codes, roster.holders, tuning)

    def _mark_down(self, down: frozenset[str]) -> None:
        self._down = down
        self._grid.watch(down)
        self._antennas.table["up"] = [reader.id not in down for reader in self._layout.readers]

    def _settle_all(self) -> None:
        if self._window:
            self._window.flush(self._roster)
        self._roster.forget_loans(self._ticks_run + 1)

    def _parts(self) -> dict[str, Any]:
        parts = {
            "antennas": self._antennas,
            "inbox": self._inbox,
            "tracker": self._tracker,
            "listener": self._listener,
            "roster": self._roster,
        }
        return {**parts, "window": self._window} if self._window else parts

    def state(self) -> dict[str, Any]:
        return {
            "layout": to_tree(self._layout),
            "outages": [[outage.device, outage.start, outage.end] for outage in self._outages],
            "down": sorted(self._down),
            "clock": [self._tick, self._ticks_run, self._idle],
            **{name: part.state() for name, part in self._parts().items()},
        }

    def restore(self, state: Mapping[str, Any]) -> None:
        if "tracker" not in state or "roster" not in state:
            raise CheckpointError("The checkpoint is another method's.")
        self._start(from_tree(Layout, state["layout"]), "window" in state)
        for name, part in self._parts().items():
            part.restore(state[name])
        self._outages = tuple(Outage(*outage) for outage in state["outages"])
        self._tick, self._ticks_run, self._idle = state["clock"]
        self._mark_down(frozenset(state["down"]))


def warm_up(hindsight: bool = True) -> None:
    """Compiles the engine, or loads it from the cache, so that the first real tick does not have to."""
    readers = (Reader(id="antenna", kind="passive"), Reader(id="uwb", kind="uwb"))
    engine = Engine(Layout(bounds=(0, 0, 4, 4), cameras=(Camera(id="camera"),), readers=readers), hindsight)
    times = np.arange(20) * TICK
    engine.set_holders({"tag": Holder("visitor", height=1.7)})
    engine.observe(
        Observations(
            Detections.from_rows((time, "camera", 2, 1, 1.7) for time in times),
            Reads.from_rows((time, "antenna", "tag", -60) for time in times),
            Fixes.from_rows((time, "uwb", "tag", 2, 1) for time in times),
        )
    )
    engine.advance(times[-1])
    engine.settled(finish=True)
