import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path

from tracking.frames import Holder
from tracking.layout import Layout
from tracking.observations import Observations, Outage


@dataclass(frozen=True, kw_only=True)
class VenueFile:
    """What venue.json holds. `names` has display names by (list, id), such as ("zones", "room1"), and `details`
    likewise the numbers that only people use, such as a zone's capacity. `boxes` and `videos` are files by camera.
    """

    layout: Layout
    name: str = "Venue"
    timezone: str = "UTC"
    start: datetime = datetime(2026, 1, 1, tzinfo=UTC)
    names: Mapping[tuple[str, str], str] = field(default_factory=dict)
    details: Mapping[tuple[str, str], Mapping[str, float]] = field(default_factory=dict)
    boxes: Mapping[str, str] = field(default_factory=dict)
    videos: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Loan:
    """A tag was with this holder for the ticks from `start` up to, and not including, `end`."""

    tag: str
    holder: Holder
    start: float = -math.inf
    end: float = math.inf


@dataclass(frozen=True, kw_only=True, eq=False)
class Recording:
    """Times are seconds since `venue.start`, and rows are in order. Tags are normalised; `spellings` has each as the
    files wrote it. `holders` have their tag throughout, and `loans` are of tags that change hands. `notes` tell of what
    was odd but usable. `videos` are the files, by camera, in which detections were found.
    """

    venue: VenueFile
    observations: Observations = field(default_factory=Observations)
    holders: Mapping[str, Holder] = field(default_factory=dict)
    loans: tuple[Loan, ...] = ()
    outages: tuple[Outage, ...] = ()
    survey: Observations | None = None
    spellings: Mapping[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    videos: Mapping[str, Path] = field(default_factory=dict)

    @property
    def layout(self) -> Layout:
        return self.venue.layout

    def all_loans(self) -> list[Loan]:
        return [*(Loan(tag, holder) for tag, holder in self.holders.items()), *self.loans]

    def holders_at(self, time: float) -> dict[str, Holder]:
        return {**self.holders, **{loan.tag: loan.holder for loan in self.loans if loan.start <= time < loan.end}}


def sources_of(layout: Layout) -> dict[str, list[str]]:
    """The devices that may appear in each table of observations."""
    return {
        "detections": [camera.id for camera in layout.cameras],
        "reads": [reader.id for reader in layout.readers if reader.kind != "uwb"],
        "fixes": [reader.id for reader in layout.readers if reader.kind == "uwb"],
    }
