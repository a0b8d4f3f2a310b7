"""The viewers of each exhibit, and how likely it is that one of them is of some kind."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from tracking.frames import Frame, Holder
from tracking.guidance.presence import Presence

NEGLIGIBLE = 0.02
Kind = TypeVar("Kind", bound=Hashable)
# A language alone, or a language, another attribute and its value.
Claim = tuple[str, ...]


@dataclass(slots=True)
class Viewer:
    """`chances` says how likely they are to carry each tag."""

    track: int
    dwell: float
    chances: list[tuple[str, float]]


def audiences(frame: Frame, presence: Presence) -> dict[str, list[Viewer]]:
    viewing, chances = presence.viewing, frame.chances
    people = np.flatnonzero(viewing)
    found: dict[str, list[Viewer]] = {}
    chances_of: dict[int, list[tuple[str, float]]] = {}
    columns = (people, presence.place[people], frame.track[people], presence.dwell[people])
    for person, place, track, dwell in zip(*(column.tolist() for column in columns), strict=True):
        chances_of[person] = []
        found.setdefault(presence.areas.ids[place], []).append(Viewer(track, dwell, chances_of[person]))
    rows = np.flatnonzero(viewing[chances.person] & (chances.probability >= NEGLIGIBLE))
    columns_of_chances = (chances.person[rows].tolist(), chances.tag[rows], chances.probability[rows].tolist())
    for person, tag, chance in zip(*columns_of_chances, strict=True):
        if tag in frame.holders:
            chances_of[person].append((tag, chance))
    return found


def likelihoods(viewers: Iterable[Viewer], kinds_of: Callable[[str], Iterable[Kind]]) -> dict[Kind, float]:
    """For each kind of holder, a lower bound on the chance that one is among the viewers.

    It is high when one viewer surely has some tag of the kind, and also when one such tag is surely on some viewer.
    """
    best: dict[Kind, float] = {}
    of_tag: dict[str, float] = {}
    for viewer in viewers:
        own: dict[Kind, float] = {}
        one_tag = len(viewer.chances) == 1
        for tag, chance in viewer.chances:
            anywhere = of_tag[tag] = of_tag.get(tag, 0.0) + chance
            for kind in kinds_of(tag):
                bound = anywhere
                if not one_tag:
                    own[kind] = own.get(kind, 0.0) + chance
                    bound = max(own[kind], anywhere)
                if bound > best.get(kind, 0.0):
                    best[kind] = bound
    return best


def claims_of(holder: Holder) -> list[Claim]:
    attributes: Mapping[str, tuple[str, ...]] = holder.attributes
    traits = [(name, value) for name, values in attributes.items() if name != "language" for value in values if value]
    return [(language, *trait) for language in attributes.get("language", ()) if language for trait in [(), *traits]]
