"""What fusion answers: who is where at one tick."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from tracking.observations import Flags, Floats, Ints, Names

TICK = 0.2


@dataclass(frozen=True)
class Holder:
    """Whoever carries a tag now. A new `key` on the same tag is a new person.

    `attributes` maps a name (language, age_group, needs, or a venue's own) to the values that were declared.
    """

    key: str
    attributes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    height: float | None = None


@dataclass(frozen=True, eq=False)
class Chances:
    """Row i says that person `person[i]` of a frame carries `tag[i]` with `probability[i]`. Tiny ones are left out."""

    person: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    tag: Names = field(default_factory=lambda: np.zeros(0, object))
    probability: Floats = field(default_factory=lambda: np.zeros(0))


@dataclass(frozen=True, eq=False, kw_only=True)
class Frame:
    """Everyone on the map at `time`, a multiple of TICK. Each array has a row a person.

    `candidate` is the likeliest tag ("" for none), `probability` its chance of being right, and `named` whether that
    is sure enough to act on. `seen` is false for someone whom no camera has seen just now.
    """

    time: float
    track: Ints
    position: Floats
    velocity: Floats
    seen: Flags
    candidate: Names
    probability: Floats
    named: Flags
    chances: Chances = field(default_factory=Chances)
    holders: Mapping[str, Holder] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.track)

    @property
    def tag(self) -> Names:
        """The tag of each named person, and "" for the others."""
        return np.where(self.named, self.candidate, "").astype(object)

    def attribute(self, name: str) -> dict[str, Floats]:
        """For each declared value of an attribute, every person's chance of having it.

        Two companions who cannot be told apart but share a language both get that language with certainty.
        """
        odds: dict[str, Floats] = {}
        chances = self.chances
        for person, tag, chance in zip(chances.person.tolist(), chances.tag, chances.probability.tolist(), strict=True):
            holder = self.holders.get(tag)
            for value in holder.attributes.get(name, ()) if holder else ():
                if value not in odds:
                    odds[value] = np.zeros(len(self))
                odds[value][person] += chance
        return {value: np.minimum(total, 1.0) for value, total in odds.items()}
