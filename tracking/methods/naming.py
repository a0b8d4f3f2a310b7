"""Frames from the published methods' answers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from tracking.frames import TICK, Chances, Frame, Holder
from tracking.observations import Flags, Floats, Ints, Names


@dataclass(frozen=True)
class Name:
    """A tag in one holder's hands."""

    tag: str
    holder: Holder


def anonymous(tick: int, track: Ints, position: Floats, velocity: Floats, seen: Flags) -> Frame:
    return Frame(
        time=round(tick * TICK, 1),
        track=track,
        position=position,
        velocity=velocity,
        seen=seen,
        candidate=np.full(len(track), "", object),
        probability=np.zeros(len(track)),
        named=np.zeros(len(track), bool),
    )


def guessed(frame: Frame, candidate: Names, odds: Floats, named: Flags, holders: Mapping[str, Holder]) -> Frame:
    """Only a decision counts towards a person's attributes, because these methods' odds are not calibrated."""
    chances = Chances(np.flatnonzero(named), candidate[named], np.ones(named.sum()))
    holders = {tag: holders[tag] for tag in candidate if tag in holders}
    return replace(frame, candidate=candidate, probability=odds, named=named, chances=chances, holders=holders)


def decided(frame: Frame, names: Sequence[Name | None]) -> Frame:
    """For a method that gives an answer and no odds."""
    candidate = np.array([name.tag if name else "" for name in names], object)
    holders = {name.tag: name.holder for name in names if name}
    return guessed(frame, candidate, 1.0 * (candidate != ""), candidate != "", holders)
