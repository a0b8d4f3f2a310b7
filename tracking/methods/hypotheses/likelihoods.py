"""The paper's equation 1: how well each chain of fragments explains each tag's reads.

As printed, it takes log 0 for a tag that was not read. Here only reads count, each by log(P / FLOOR), so a read that no
chain explains is worth nothing. Values are whole hundredths, which makes the running sums exact.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from tracking.frames import TICK, Holder
from tracking.layout import Layout
from tracking.methods.hypotheses.fragments import Fragment, positions
from tracking.methods.hypotheses.joinings import NONE, Chains
from tracking.methods.naming import Name
from tracking.methods.read_maps import ReadMaps, telling
from tracking.observations import Floats, Ints, Reads

FLOOR = 0.01
UNITS_A_NAT = 100
LINGER = round(1.0 / TICK)  # how long a person is taken to stand where their chain starts or ends


@dataclass(eq=False)
class History:
    """The window's reads as rows of (tick, antenna, slot). A slot of `names` is free again once it has no read.

    A returned tag keeps its slot until then, because its reads still explain where its holder went.
    """

    maps: ReadMaps
    reads: Ints = field(default_factory=lambda: np.zeros((0, 3), np.int64))
    names: list[Name | None] = field(default_factory=list)

    def add(self, tick: int, reads: Reads, holders: Mapping[str, Holder]) -> None:
        if not len(reads := telling(reads, self.maps.antennas)):
            return
        slots = {(name.tag, name.holder.key): slot for slot, name in enumerate(self.names) if name}
        for tag in sorted(set(reads.tag)):
            if (tag, holders[tag].key) not in slots:
                self.names += [None] * (None not in self.names)
                slots[tag, holders[tag].key] = self.names.index(None)
            self.names[slots[tag, holders[tag].key]] = Name(tag, holders[tag])
        antenna = {reader.id: index for index, reader in enumerate(self.maps.antennas)}
        distinct = set(zip(reads.time.tolist(), reads.reader, reads.tag, strict=True))
        rows = [(tick, antenna[reader], slots[tag, holders[tag].key]) for _, reader, tag in distinct]
        self.reads = np.vstack([self.reads, sorted(rows)])

    def move_to(self, layout: Layout) -> None:
        old, self.maps = self.maps, self.maps.moved_to(layout)
        index = {antenna.id: new for new, antenna in enumerate(self.maps.antennas)}
        self.reads[:, 1] = np.array([index.get(antenna.id, NONE) for antenna in old.antennas], int)[self.reads[:, 1]]
        self.reads = self.reads[self.reads[:, 1] != NONE]

    def forget_before(self, tick: int) -> None:
        self.reads = self.reads[self.reads[:, 0].searchsorted(tick) :]
        counts = np.bincount(self.reads[:, 2], minlength=len(self.names))
        self.names = [name if count else None for name, count in zip(self.names, counts, strict=True)]

    def explained(self, path: Floats, first: int, last: int) -> Ints:
        """For each tag, the likelihood of its reads from tick `first` to tick `last`, had it moved along `path`."""
        tick, antenna, slot = self.reads[slice(*self.reads[:, 0].searchsorted([first, last + 1]))].T
        if not len(tick):
            return np.zeros(len(self.names), np.int64)
        chance = np.maximum(self.maps.chance(antenna, positions(path, tick)), FLOOR)
        return np.bincount(slot, np.rint(UNITS_A_NAT * np.log(chance / FLOOR)), len(self.names)).astype(np.int64)


def recomputed(history: History, fragments: Sequence[Fragment], chains: Chains, first: int, now: int) -> Ints:
    """[chain, tag], each chain interpolated and summed afresh over the window from `first` to `now`."""
    likelihood = np.zeros((len(chains.last), len(history.names)), np.int64)
    for chain in range(len(chains.last)):
        run = [fragments[index] for index in chains.fragments(chain)]
        path = np.vstack([fragment.path for fragment in run])
        likelihood[chain] = history.explained(path, max(run[0].start - LINGER, first), min(run[-1].end + LINGER, now))
    return likelihood


class RunningSums:
    """The same figures from kept sums, one for each fragment, gap and lingering end.

    Each is brought up to date by adding the reads that are new to it and taking away those that left the window. The
    history and the fragments must still reach back to the previous call's window.
    """

    def __init__(self) -> None:
        self._sums: dict[tuple[int | str, ...], tuple[int, int, Ints]] = {}

    def __call__(self, history: History, fragments: Sequence[Fragment], chains: Chains, first: int, now: int) -> Ints:
        kept, self._sums = self._sums, {}

        def piece(key: tuple[int | str, ...], path: Floats, start: int, end: int) -> Ints:
            start = max(start, first)
            end = max(min(end, now), start - 1)
            was_start, was_end, total = kept.get(key, (start, start - 1, np.zeros(0, np.int64)))
            if len(total) < len(history.names):
                total = np.append(total, np.zeros(len(history.names) - len(total), np.int64))
            if start > was_start and was_end >= was_start:
                total = total - history.explained(path, was_start, min(start - 1, was_end))
            if end > was_end and end >= start:
                total = total + history.explained(path, max(was_end + 1, start), end)
            self._sums[key] = (start, end, total)
            return total

        opened = np.zeros((len(chains.last), len(history.names)), np.int64)
        closing = np.zeros((len(fragments), len(history.names)), np.int64)
        for index, this in enumerate(fragments):
            rows = chains.ending_with(index)
            parent = chains.parent[rows]
            before = np.where(parent == NONE, NONE, chains.last[parent])
            ways_in = np.zeros((len(fragments) + 1, len(history.names)), np.int64)
            ways_in[NONE] = piece(("start", this.id), this.path, this.start - LINGER, this.start - 1)
            for earlier in set(before.tolist()) - {NONE}:
                that = fragments[earlier]
                bridge = np.array([that.path[-1], this.path[0]])
                ways_in[earlier] = piece(("gap", that.id, that.end, this.id), bridge, that.end + 1, this.start - 1)
            ways_in += piece(("body", this.id), this.path, this.start, this.end)
            opened[rows] = ways_in[before] + opened[parent] * (parent != NONE)[:, None]
            closing[index] = piece(("end", this.id, this.end), this.path, this.end + 1, this.end + LINGER)
        return np.asarray(opened + closing[chains.last])
