"""The best hypothesis as people on the map."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from tracking.frames import TICK, Frame, Holder
from tracking.methods.hypotheses.fragments import Fragment, positions
from tracking.methods.naming import Name, anonymous, decided
from tracking.observations import Ints


@dataclass(eq=False)
class Person:
    """The ids of joined fragments, in order. The person's track number is the `root` of the first."""

    fragments: list[int]
    name: Name | None

    def outlives(self, kept: set[int], by_id: Mapping[int, Fragment]) -> bool:
        """Drop the fragments that expire, and hand the track number on to the rest, if there are any."""
        first = by_id[self.fragments[0]]
        while not kept.issuperset(self.fragments):
            del self.fragments[0]
        if self.fragments:
            heir = by_id[self.fragments[0]]
            first.root, heir.root = heir.root, first.root
        return bool(self.fragments)


def shown_live(
    tracks: Frame, people: Sequence[Person], by_id: Mapping[int, Fragment], holders: Mapping[str, Holder]
) -> Frame:
    """A person is where their last fragment is. A new fragment is a stranger until the next decision."""
    shown = ~np.isin(tracks.track, [fragment for person in people for fragment in person.fragments[:-1]])
    ending = {person.fragments[-1]: person for person in people}
    numbers, names = [], []
    for track in tracks.track[shown].tolist():
        person = ending.get(track)
        name = person.name if person else None
        numbers.append(by_id[person.fragments[0]].root if person else track)
        names.append(name if name and name.tag in holders and holders[name.tag].key == name.holder.key else None)
    tick, track_numbers = round(tracks.time / TICK), np.array(numbers, np.int64)
    frame = anonymous(tick, track_numbers, tracks.position[shown], tracks.velocity[shown], tracks.seen[shown])
    return decided(frame, names)


def looking_back(ticks: Ints, people: Sequence[Person], by_id: Mapping[int, Fragment]) -> Iterator[Frame]:
    """Past ticks, with the gaps between each person's fragments filled in."""
    paths = [np.vstack([by_id[fragment].path for fragment in person.fragments]) for person in people]
    shape = (len(people), len(ticks))
    position = np.reshape([positions(path, ticks) for path in paths], (*shape, 2))
    moved = np.reshape([positions(path, ticks + 2) - positions(path, ticks - 2) for path in paths], (*shape, 2))
    seen = np.reshape([np.isin(ticks, path[:, 0]) for path in paths], shape).astype(bool)
    present = np.reshape([(path[0, 0] <= ticks) & (ticks <= path[-1, 0]) for path in paths], shape)
    numbers = np.array([by_id[person.fragments[0]].root for person in people], np.int64)
    for step, tick in enumerate(ticks.tolist()):
        rows = np.flatnonzero(present[:, step])
        frame = anonymous(tick, numbers[rows], position[rows, step], moved[rows, step] / (4 * TICK), seen[rows, step])
        yield decided(frame, [people[row].name for row in rows.tolist()])
