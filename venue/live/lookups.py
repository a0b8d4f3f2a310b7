"""Who a track is believed to be and why, and where it has walked."""

from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _

from tracking.checkpoint import unpack
from venue.fusion import log
from venue.live.encoding import State
from venue.live.models import Belief, Footprint
from venue.places.models import Floor
from venue.visitors.models import Holding, Need, Tag, Visitor

HEARD_SECONDS = 10
# A track that is missing from the footprints for longer than this has begun there.
GAP_SECONDS = 30


@dataclass(frozen=True)
class Candidate:
    tag: Tag
    visitor: Visitor
    percent: int

    @property
    def label(self) -> str:
        """The printed number, or the end of the code: a whole code would let its reader follow or copy the tag."""
        code, number = self.tag.code, self.tag.number
        if number and code.casefold() not in number.casefold():
            return number
        return "…" + code[len(code) - min(4, len(code) // 2) :]

    @property
    def details(self) -> list[tuple[str, str]]:
        visitor = self.visitor
        names = dict(visitor.venue.attributes.values_list("key", "name"))
        details = [
            (_("Needs"), ", ".join(str(label) for need, label in Need.choices if need in visitor.needs)),
            (_("Height"), f"{visitor.height:.2f} m" if visitor.height else ""),
            (_("Group"), visitor.group.name if visitor.group else ""),
            *((names.get(key, key), value) for key, value in visitor.extra.items()),
        ]
        return [(name, value) for name, value in details if value]


@dataclass(frozen=True)
class Heard:
    key: str
    name: str
    count: int
    rssi: int | None


@dataclass(frozen=True)
class Person:
    """`candidates` are the likeliest tag and the runner-up, and `heard` is about the first of them."""

    named: bool
    seen: bool
    candidates: list[Candidate]
    heard: list[Heard]


def look_up(floor: Floor, track: int) -> Person | None:
    belief = Belief.objects.filter(floor=floor).first()
    if belief is None:
        return None
    table = unpack(bytes(belief.chances))
    if track not in (tracks := table["track"].tolist()):
        return None
    row = tracks.index(track)
    own = (table["person"] == row) & (table["state"][row] != State.UNTAGGED)
    chances = dict(zip(table["tag"][own], table["probability"][own].tolist(), strict=True))
    # A tag that has been returned or lent again since says nothing about this person.
    holdings = Holding.objects.filter(tag__venue=floor.venue, tag__code__in=chances, start__lte=belief.time, end=None)
    held = {holding.tag.code: holding for holding in holdings.select_related("tag", "visitor")}
    ranked = sorted(chances, key=chances.__getitem__, reverse=True)[:2]
    if not ranked or ranked[0] not in held:
        return Person(named=False, seen=table["seen"][row], candidates=[], heard=[])
    return Person(
        named=table["state"][row] == State.NAMED,
        seen=table["seen"][row],
        candidates=[
            Candidate(held[t].tag, held[t].visitor, min(int(chances[t] * 100), 99)) for t in ranked if t in held
        ],
        heard=_heard(floor, ranked[0], belief.time),
    )


def _heard(floor: Floor, tag: str, until: float) -> list[Heard]:
    recent = log.read(floor, until - HEARD_SECONDS, until)
    reads, fixes = recent.reads[recent.reads.tag == tag], recent.fixes[recent.fixes.tag == tag]
    heard = []
    for key, name in floor.readers.filter(key__in={*reads.reader, *fixes.reader}).values_list("key", "name"):
        strengths = reads.rssi[reads.reader == key]
        measured = strengths[np.isfinite(strengths)]
        count = len(strengths) + int((fixes.reader == key).sum())
        heard.append(Heard(key, name, count, round(float(np.median(measured))) if len(measured) else None))
    return sorted(heard, key=lambda reader: -reader.count)


def route_of(floor: Floor, track: int, since: float = 0) -> list[tuple[float, float, float]]:
    """The (time, x, y) of each second after `since`, oldest first."""
    route: list[tuple[float, float, float]] = []
    footprints = Footprint.objects.filter(floor=floor, time__gt=since).order_by("-time")
    last = None
    for time, packed in footprints.values_list("time", "places").iterator(100):
        last = time if last is None else last
        if last - time > GAP_SECONDS:
            break
        places = unpack(bytes(packed))
        for x, y in (places["position"][places["track"] == track] / 100).tolist():
            route.append((time, x, y))
            last = time
    return route[::-1]
