"""Holds observations until their tick, drops repeats, and turns them into the engine's records."""

from collections.abc import Container, Iterator, Mapping
from typing import Any, NamedTuple, TypeVar

import numpy as np

from tracking.compiled import Table
from tracking.evidence.tables import SIGNAL
from tracking.frames import TICK
from tracking.layout import Layout
from tracking.observations import HEIGHTS, Columns, Detections, Fixes, Flags, Floats, Ints, Names, Observations, Reads
from tracking.ticks import SLACK, at_or_after, ticks_of
from tracking.tracker.tables import SIGHTING
from tracking.trees import observations_from, observations_tree

LATE = 2.0
FAR_OUTSIDE = 5.0
Rows = TypeVar("Rows", bound=Columns)


class Delivery(NamedTuple):
    """One tick's input. The signals' `tick` counts from the delivery's own, and `tags` names them."""

    tick: int
    sightings: Table
    signals: Table
    tags: Names


class Inbox:
    def __init__(self, layout: Layout) -> None:
        self._waiting: list[Observations] = []
        self._taken: list[tuple[int, Observations]] = []
        self.set_layout(layout)

    def set_layout(self, layout: Layout) -> None:
        self._cameras = {camera.id: index for index, camera in enumerate(layout.cameras)}
        self._antennas = {reader.id: index for index, reader in enumerate(layout.readers) if reader.kind != "uwb"}
        self._systems = {reader.id: index for index, reader in enumerate(layout.readers) if reader.kind == "uwb"}
        self.has_fixes = bool(self._systems)
        self._low, self._high = np.array(layout.bounds[:2]) - FAR_OUTSIDE, np.array(layout.bounds[2:]) + FAR_OUTSIDE

    def add(self, observations: Observations) -> None:
        if len(observations):
            self._waiting.append(observations)

    def deliveries(self, after: int | None, last: int, held: Container[str]) -> Iterator[Delivery]:
        """The ticks up to `last` that have input. What is late for tick `after` by at most LATE joins the next."""
        waiting, edge = Observations.join(self._waiting), last * TICK + SLACK
        self._waiting = [waiting.between(edge, np.inf)] if (span := waiting.span()) and span[1] > edge else []
        due = waiting.between(-np.inf if after is None else after * TICK + SLACK - LATE, edge)
        if not (span := due.span()):
            return
        if after is not None and at_or_after(span[0]) <= after:
            due = self._unseen(due)
        keep_from = last - round(LATE / TICK)
        self._taken = [entry for entry in self._taken if entry[0] > keep_from]
        self._taken.append((last, due.between(keep_from * TICK + SLACK, np.inf)))
        first = np.iinfo(np.int64).min if after is None else after + 1
        seen_at, sightings = self._sightings(due.detections, first)
        heard_at, signals, tags = self._signals(due.reads, due.fixes, first, held)
        ticks = np.union1d(seen_at, heard_at)
        seen, heard = ([*np.searchsorted(at, ticks).tolist(), len(at)] for at in (seen_at, heard_at))
        for i, tick in enumerate(ticks.tolist()):
            yield Delivery(
                tick, sightings[seen[i] : seen[i + 1]], signals[heard[i] : heard[i + 1]], tags[heard[i] : heard[i + 1]]
            )

    def _unseen(self, due: Observations) -> Observations:
        taken = Observations.join(observations for _, observations in self._taken)
        return Observations(
            _without(due.detections, taken.detections),
            _without(due.reads, taken.reads),
            _without(due.fixes, taken.fixes),
        )

    def _on_floor(self, x: Floats, y: Floats) -> Flags:
        return np.asarray((x > self._low[0]) & (x < self._high[0]) & (y > self._low[1]) & (y < self._high[1]))

    def _sightings(self, rows: Detections, first: int) -> tuple[Ints, Table]:
        cameras = _indices(rows.camera, self._cameras)
        order = _distinct((cameras >= 0) & self._on_floor(rows.x, rows.y), rows.time, cameras, rows.x, rows.y)
        ticks, table = np.maximum(ticks_of(rows.time[order]), first), np.zeros(len(order), SIGHTING)
        table["camera"], table["lag"] = cameras[order], _lag(ticks, rows.time[order])
        for name in ("x", "y", "height", "score", "sigma"):
            table[name] = getattr(rows, name)[order]
        table["score"], table["sigma"] = table["score"].clip(0, 1), table["sigma"].clip(0, FAR_OUTSIDE)
        table["height"][~((table["height"] >= HEIGHTS[0]) & (table["height"] <= HEIGHTS[1]))] = np.nan
        return ticks, table

    def _signals(self, reads: Reads, fixes: Fixes, first: int, held: Container[str]) -> tuple[Ints, Table, Names]:
        times, tags = np.concatenate([reads.time, fixes.time]), np.concatenate([reads.tag, fixes.tag])
        readers = np.concatenate([_indices(reads.reader, self._antennas), _indices(fixes.reader, self._systems)])
        numbers = _indices(tags, {tag: number for number, tag in enumerate(sorted(set(tags))) if tag in held})
        table = np.zeros(len(times), SIGNAL)
        table["rssi"][: len(reads)], table["x"][len(reads) :], table["y"][len(reads) :] = reads.rssi, fixes.x, fixes.y
        usable = (readers >= 0) & (numbers >= 0) & ~np.isinf(table["rssi"])
        usable[len(reads) :] &= self._on_floor(fixes.x, fixes.y)
        order = _distinct(usable, times, readers, numbers, np.nan_to_num(table["rssi"]), table["x"])
        table, stamped = table[order], ticks_of(times[order])
        ticks = np.maximum(stamped, first)
        table["tick"], table["reader"], table["lag"] = stamped - ticks, readers[order], _lag(stamped, times[order])
        return ticks, table, tags[order]

    def state(self) -> dict[str, Any]:
        return {
            "waiting": [observations_tree(part) for part in self._waiting],
            "taken": [[tick, observations_tree(part)] for tick, part in self._taken],
        }

    def restore(self, state: Mapping[str, Any]) -> None:
        self._waiting = [observations_from(part) for part in state["waiting"]]
        self._taken = [(tick, observations_from(part)) for tick, part in state["taken"]]


def _lag(ticks: Ints, times: Floats) -> Floats:
    return np.maximum(np.round(ticks * TICK - times + 1e-5, 3), 0.0)


def _indices(names: Names, known: Mapping[str, int]) -> Ints:
    return np.array([known.get(name, -1) for name in names.tolist()], np.int64)


def _distinct(usable: Flags, *keys: Any) -> Ints:
    """The usable rows in the order of their keys, each once, so that the order of arrival changes nothing."""
    rows = np.flatnonzero(usable)
    if len(rows) < 2:
        return rows
    rows = rows[np.lexsort([key[rows] for key in reversed(keys)])]
    differs = np.logical_or.reduce([key[rows[1:]] != key[rows[:-1]] for key in keys])
    return rows[np.concatenate([[True], differs])]


def _without(rows: Rows, taken: Rows) -> Rows:
    """The last column is left out of the comparison, since it may be NaN."""
    alike = taken[np.isin(taken.time, rows.time)]
    if not len(alike):
        return rows
    known = {row[:-1] for row in alike.rows()}
    return rows[np.array([row[:-1] not in known for row in rows.rows()], bool)]
