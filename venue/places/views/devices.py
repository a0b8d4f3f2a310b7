"""The Devices page."""

import time
from datetime import UTC, datetime
from typing import Any

from django.http import HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.timesince import timesince
from django.utils.translation import gettext as _

from venue.accounts.access import VenueRequest, allow
from venue.accounts.models import Role
from venue.fusion import health
from venue.guidance.models import Display
from venue.places import advice
from venue.places.features import READER_KINDS
from venue.places.models import Camera, Reader, Venue


@allow(Role.OPERATOR)
def devices(request: VenueRequest) -> HttpResponse:
    return render(request, "places/devices.html", _health(request.venue))


@allow(Role.OPERATOR)
def refresh(request: VenueRequest) -> HttpResponse:
    return JsonResponse({"html": render_to_string("places/health.html", _health(request.venue), request)})


def _health(venue: Venue) -> dict[str, Any]:
    statuses, floors = health.devices(venue), []
    for floor in venue.floors.prefetch_related("cameras", "readers"):
        placed: list[Camera | Reader] = [*floor.cameras.all(), *floor.readers.all()]
        rows = [_row(device, statuses[device.key]) for device in placed if device.key in statuses]
        rows.sort(key=lambda row: not row["troubled"])
        floors.append({"floor": floor, "devices": rows, "fusion": advice.on_fusion(health.progress(floor))})
    displays = Display.objects.filter(exhibit__floor__venue=venue).select_related("exhibit")
    return {
        "floors": floors,
        "count": len(statuses),
        "troubled": sum(map(_troubled, statuses.values())),
        "strangers": [(key, _ago(seen)) for key, seen in sorted(health.strangers(venue).items())],
        "unattributed": advice.on_rejections(health.unattributed(venue)),
        "displays": [(display, _ago(display.seen)) for display in displays],
    }


def _row(device: Camera | Reader, status: health.DeviceStatus) -> dict[str, Any]:
    state, tone = advice.STATES[status.state]
    return {
        "device": device,
        "kind": READER_KINDS[device.kind] if isinstance(device, Reader) else _("Camera"),
        "status": status,
        "state": state,
        "tone": tone,
        "troubled": _troubled(status),
        "seen": _ago(status.last_seen),
        "advice": advice.on_device(status),
        "rejected": sum(status.rejected.values()),
        "rejections": advice.on_rejections(status.rejected),
    }


def _troubled(status: health.DeviceStatus) -> bool:
    return status.state in ("down", "never") or bool(status.warnings)


def _ago(moment: float | None) -> str:
    if moment is None:
        return "–"
    seconds = max(time.time() - moment, 0)
    span = _("%(seconds)d s") % {"seconds": seconds} if seconds < 60 else timesince(datetime.fromtimestamp(moment, UTC))
    return _("%(span)s ago") % {"span": span}
