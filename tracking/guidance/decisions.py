"""What the guidance rule answers."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

Trait = tuple[str, str]


class Panel(NamedTuple):
    """One language on a display, with the other (attribute, value) pairs of the viewers who read it."""

    language: str
    traits: tuple[Trait, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Decision:
    """What an exhibit serves from `time` on. Without panels it shows its default.

    `why` holds the evidence as plain data, and names no tag, track or visitor.
    """

    time: float
    exhibit: str
    occupied: bool = False
    panels: tuple[Panel, ...] = ()
    rule: str | None = None
    why: dict[str, Any] = field(default_factory=dict)

    @property
    def languages(self) -> tuple[str, ...]:
        return tuple(panel.language for panel in self.panels)


@dataclass(frozen=True, kw_only=True)
class Visit:
    """A holder has just left an exhibit. `seen` is every exhibit that they have stopped at, this one included."""

    time: float
    exhibit: str
    language: str
    seen: frozenset[str]
    first: bool
