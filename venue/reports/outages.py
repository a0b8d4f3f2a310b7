"""When devices were down, so that a report does not pass it off as quiet."""

import time
from dataclasses import dataclass

from django.db.models import Q
from django.utils.translation import gettext as _

from venue.fusion.models import Outage as StoredOutage
from venue.places.models import Camera, Reader, Venue
from venue.reports.days import local
from venue.reports.query import Query
from venue.reports.sheets import Sheet


@dataclass(frozen=True)
class Outage:
    start: float
    end: float
    device: str


def outages_between(query: Query, start: float, end: float) -> list[Outage]:
    """In order of their start. One that lasts ends now."""
    where = Q(floor=query.floor) if query.floor else Q(floor__venue=query.venue)
    names = {
        key: name for kind in (Camera, Reader) for key, name in kind.objects.filter(where).values_list("key", "name")
    }
    stored = StoredOutage.objects.filter(where, Q(end=None) | Q(end__gt=start), start__lt=end).order_by(
        "start", "device"
    )
    now = time.time()
    return [
        Outage(since, max(now, since) if until is None else until, names.get(device, device))
        for since, until, device in stored.values_list("start", "end", "device")
    ]


def outage_sheet(venue: Venue, outages: list[Outage]) -> Sheet:
    rows = [
        {
            "time": local(venue, outage.start).isoformat(timespec="seconds"),
            "device": outage.device,
            "outage_s": round(outage.end - outage.start, 1),
        }
        for outage in outages
    ]
    return Sheet(
        key="outages", title=_("Outages"), columns=["time", "device", "outage_s"], rows=rows, wide=True, rows_on_page=10
    )
