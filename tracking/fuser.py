"""The one interface of the default engine and the published methods."""

from collections.abc import Iterable, Mapping
from typing import Any, Protocol

from tracking.frames import Frame, Holder
from tracking.layout import Layout
from tracking.observations import Observations, Outage


class Fuser(Protocol):
    """Deterministic: it runs on the observations' time, which may be epoch seconds, never on the wall clock."""

    def set_layout(self, layout: Layout) -> None:
        """Take a changed floor without losing who is who."""

    def set_holders(self, holders: Mapping[str, Holder]) -> None:
        """Say which tags are out now, all of them. Other tags are ignored."""

    def set_outages(self, outages: Iterable[Outage]) -> None:
        """Say which outages are known, replacing those given before."""

    def learn_survey(self, survey: Observations) -> None:
        """Learn the antennas from one tagged person who walked the floor alone."""

    def observe(self, observations: Observations) -> None:
        """Queue observations, in any order. They count from the first tick at or after their time."""

    def advance(self, until: float) -> list[Frame]:
        """Run every tick up to `until` and return the live frames. Long spells with nobody are left out."""

    def settled(self, *, finish: bool = False) -> list[Frame]:
        """The hindsight frames that have become final since the last call, in order; with `finish`, all the rest."""

    def state(self) -> dict[str, Any]:
        """What was learned and is believed, as a tree for `tracking.checkpoint.pack`."""

    def restore(self, state: Mapping[str, Any]) -> None:
        """Go on exactly where `state` was taken. The layout, holders and outages of that moment are part of it."""
