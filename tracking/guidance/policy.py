"""The default rule's thresholds, and the rules that curators add to it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import time
from typing import Literal

from tracking.frames import Holder


@dataclass(frozen=True, kw_only=True)
class Policy:
    """Seconds, metres and probabilities. docs/curator/exhibits.md says what each does."""

    still: float = 0.45
    arrive: float = 1.0
    stroll: float = 6.0
    margin: float = 0.3
    leave: float = 2.0
    sure: float = 0.8
    doubt: float = 0.4
    revisit: float = 20.0
    panels: int = 3


@dataclass(frozen=True, kw_only=True)
class Rule:
    """Applies while a viewer meets every condition: for each of `attributes`, one of the values listed.

    `hours` are local, and may pass midnight. Once it stops applying, it rests for `cooldown` seconds.
    """

    id: str
    exhibit: str
    attributes: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    dwell: float = 0.0
    visit: Literal["any", "first", "repeat"] = "any"
    hours: tuple[time, time] | None = None
    priority: int = 0
    cooldown: float = 0.0

    @property
    def personal(self) -> bool:
        """Whether it asks something that only a tag can tell."""
        return bool(self.attributes) or self.visit != "any"

    def is_open(self, now: time) -> bool:
        if self.hours is None:
            return True
        start, end = self.hours
        return start <= now < end if start < end else not end <= now < start

    def fits(self, holder: Holder, *, repeat: bool) -> bool:
        if self.visit == ("first" if repeat else "repeat"):
            return False
        declared = holder.attributes
        return all(any(value in values for value in declared.get(name, ())) for name, values in self.attributes.items())
