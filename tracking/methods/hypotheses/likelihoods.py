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

    def explained(self, stretches: Sequence[tuple[Floats, int, int]]) -> Ints:
        """[stretch, tag]: the likelihood of the tag's reads between two ticks, had it moved along the given path."""
        shape = (len(stretches), len(self.names))
        ticks = self.reads[:, 0]
        starts = ticks.searchsorted([first for _, first, _ in stretches]).tolist()
        ends = ticks.searchsorted([last for _, _, last in stretches], "right").tolist()
        parts = [(row, self.reads[a:b]) for row, (a, b) in enumerate(zip(starts, ends, strict=True)) if b > a]
        if not parts:
            return np.zeros(shape, np.int64)
        places = np.concatenate([positions(stretches[row][0], reads[:, 0]) for row, reads in parts])
        _, antenna, slot = np.concatenate([reads for _, reads in parts]).T
        gain = np.rint(UNITS_A_NAT * np.log(np.maximum(self.maps.chance(antenna, places), FLOOR) / FLOOR))
        cell = np.repeat([row * shape[1] for row, _ in parts], [len(reads) for _, reads in parts]) + slot
        return np.bincount(cell, gain, shape[0] * shape[1]).astype(np.int64).reshape(shape)


def recomputed(history: History, fragments: Sequence[Fragment], chains: Chains, first: int, now: int) -> Ints:
    """[chain, tag], each chain interpolated and summed afresh over the window from `first` to `now`."""
    runs = [[fragments[index] for index in chains.fragments(chain)] for chain in range(len(chains.last))]
    paths = [np.vstack([fragment.path for fragment in run]) for run in runs]
    spans = [(max(run[0].start - LINGER, first), min(run[-1].end + LINGER, now)) for run in runs]
    return history.explained([(path, *span) for path, span in zip(paths, spans, strict=True)])
