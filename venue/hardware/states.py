"""How each connection is, in words for the Connections page."""

import time
from dataclasses import dataclass
from datetime import UTC, datetime

from django.utils.translation import gettext as _

from ingest.sources import redacted
from venue.hardware.kinds import Kind, kind_of
from venue.hardware.models import Contact
from venue.places.models import Camera, Reader, Source, Venue

# `dosen ingest` reports every three seconds; a reader may post only once a minute.
RELAY_SILENCE, WEBHOOK_SILENCE = 15.0, 120.0


@dataclass(frozen=True)
class Row:
    source: Source
    kind: Kind | None
    address: str
    devices: list[str]
    tone: str
    state: str
    trouble: str = ""
    last: datetime | None = None
    unattended: bool = False


def is_starting(source: Source, contact: Contact) -> bool:
    """A camera's process loads its detector and waits for a key frame. The relay gives up on one that is stuck."""
    return source.transport == "video" and not contact.connected and not contact.trouble


def rows(venue: Venue) -> list[Row]:
    names = {d.key: d.name for model in (Camera, Reader) for d in model.objects.filter(floor__venue=venue)}
    return [_row(source, names) for source in venue.sources.select_related("contact")]


def _row(source: Source, names: dict[str, str]) -> Row:
    contact = getattr(source, "contact", None) or Contact()
    webhook, keys = source.transport == "webhook", list(source.devices.values())
    devices = [names.get(key) or _("%s (removed)") % key for key in keys]
    about = (source, kind_of(source), redacted(source.address), devices)
    if contact.time is None or time.time() - contact.time > (WEBHOOK_SILENCE if webhook else RELAY_SILENCE):
        last = datetime.fromtimestamp(contact.time, UTC) if contact.time else None
        state = _("Waiting for a post") if webhook else _("Waiting for dosen ingest")
        return Row(*about, "warn", state, last=last, unattended=not webhook)
    if is_starting(source, contact):
        return Row(*about, "", _("Starting"))
    if not contact.connected:
        return Row(*about, "bad", _("Not connected") if contact.trouble else _("Connecting"), contact.trouble)
    if quiet := [names.get(key, key) for key in keys if key not in contact.alive]:
        return Row(*about, "warn", _("Connected"), contact.trouble or _("Not heard from: %s") % ", ".join(quiet))
    return Row(*about, "good", _("Working"))
