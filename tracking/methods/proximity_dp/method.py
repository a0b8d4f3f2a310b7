"""One tag at a time, offline: the path that looks most like its holder and passes the antennas that it was near.

Signal strength only decides whether the tag is near its strongest antenna. Live frames show anonymous tracks; the named
paths come from `settled(finish=True)`, and hold nobody without a tag.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

import numpy as np

from tracking.frames import TICK, Frame
from tracking.methods.base import Method
from tracking.methods.naming import Name, anonymous, decided
from tracking.methods.proximity_dp.cheapest import cheapest_path
from tracking.methods.proximity_dp.costs import CELL, ImageCost, NearestDetection, Search
from tracking.observations import Detections, Floats, Observations

STRIDE = 2  # cells a tick, which is 2 m/s
LONGEST_SILENCE = 60.0
SEARCHED_AROUND = 10.0


@dataclass(eq=False)
class Spell:
    """A holder's unbroken stay within hearing. Rows of `heard` are (tick, x, y, whether near that place)."""

    name: Name
    heard: list[list[float]]


@dataclass(eq=False)
class ProximityDp(Method):
    """Without `proximity`, the radio only says when the holder is present: the paper's image-only baseline."""

    proximity: bool = True
    detections: list[Detections] = field(default_factory=list)
    spells: list[Spell] = field(default_factory=list)
    latest: dict[str, int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.image_cost: ImageCost | None = None

    def _forget(self, tags: set[str]) -> None:
        self.latest = {tag: spell for tag, spell in self.latest.items() if tag not in tags}

    def _settle(self, live: Frame) -> None:
        """Nothing is final before the end."""

    def _step(self, tick: int, seen: Observations) -> Frame:
        if self.hindsight:
            self.detections.append(seen.detections)
            for tag, place in self._places(seen).items():
                if tag not in self.latest or tick - self.spells[self.latest[tag]].heard[-1][0] > LONGEST_SILENCE / TICK:
                    self.latest[tag] = len(self.spells)
                    self.spells.append(Spell(Name(tag, self.holders[tag]), []))
                self.spells[self.latest[tag]].heard.append([tick, *place])
        return self.tracker.step(tick, seen.detections, self.layout)

    def _places(self, seen: Observations) -> dict[str, tuple[float, float, bool]]:
        """Each tag's strongest antenna and whether it passes the threshold. A UWB fix is always near."""
        readers = {reader.id: reader for reader in self.layout.readers}
        weakest_first = seen.reads[np.argsort(np.nan_to_num(seen.reads.rssi, nan=-np.inf), kind="stable")]
        places = {
            tag: (readers[reader].x, readers[reader].y, rssi > readers[reader].near_rssi)
            for _, reader, tag, rssi in weakest_first.rows()
        }
        return places | {tag: (x, y, True) for _, _, tag, x, y in seen.fixes.rows()}

    def settled(self, *, finish: bool = False) -> list[Frame]:
        if not finish:
            return []
        image_cost = self.image_cost or NearestDetection(Detections.join(self.detections))
        rows: dict[int, list[tuple[int, Spell, Floats, Floats]]] = defaultdict(list)
        for spell in self.spells:
            search, track = self._search(spell), self.tracker.new_id()
            cells = cheapest_path(self._cost(search, image_cost(search)), len(search.times), STRIDE)
            path = np.column_stack([search.x[cells[:, 0]], search.y[cells[:, 1]]])
            for tick, place, velocity in zip(_ticks(spell), path, _velocities(path), strict=True):
                rows[tick].append((track, spell, place, velocity))
        self.detections, self.spells, self.latest = [], [], {}
        return list(self._frames(rows))

    def _search(self, spell: Spell) -> Search:
        heard, ticks = np.array(spell.heard), np.array(_ticks(spell))
        anchors = np.full((len(ticks), 2), np.nan)
        near = heard[heard[:, 3] > 0]
        anchors[near[:, 0].astype(np.int64) - ticks[0]] = near[:, 1:3]
        around = (heard[:, 1:3].min(axis=0) - SEARCHED_AROUND, heard[:, 1:3].max(axis=0) + SEARCHED_AROUND)
        (x0, y0), (x1, y1) = np.clip(around, self.layout.bounds[:2], self.layout.bounds[2:])
        x, y = np.arange(x0, x1 + CELL / 2, CELL), np.arange(y0, y1 + CELL / 2, CELL)
        return Search(spell.name.tag, spell.name.holder, np.round(ticks * TICK, 1), x, y, anchors)

    def _cost(self, search: Search, image: Callable[[int], Floats]) -> Callable[[int], Floats]:
        """Equation 4."""

        def cost(step: int) -> Floats:
            x, y = search.anchors[step]
            if not self.proximity or np.isnan(x):
                return image(step)
            return np.asarray(image(step) + np.sqrt((search.x[:, None] - x) ** 2 + (search.y - y) ** 2))

        return cost

    def _frames(self, rows: dict[int, list[tuple[int, Spell, Floats, Floats]]]) -> Iterator[Frame]:
        for tick in sorted(rows):
            track, spells, position, velocity = zip(*rows[tick], strict=True)
            frame = anonymous(tick, np.array(track), np.array(position), np.array(velocity), np.ones(len(track), bool))
            yield decided(frame, [spell.name for spell in spells])


def _ticks(spell: Spell) -> range:
    return range(int(spell.heard[0][0]), int(spell.heard[-1][0]) + 1)


def _velocities(path: Floats) -> Floats:
    """Over about a second, because single steps are whole cells."""
    padded = np.pad(path, ((2, 2), (0, 0)), mode="edge")
    return (padded[4:] - padded[:-4]) / (4 * TICK)
