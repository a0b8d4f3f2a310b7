"""Hardware that posts to the server in its own format."""

import hashlib
import secrets
import time
import uuid
from collections import Counter

from ingest.devices import ADAPTERS, decode
from ingest.devices.collector import Message
from ingest.liveness import Liveness
from venue.fusion import log
from venue.fusion.auth import venue_of
from venue.hardware.models import Contact
from venue.hardware.specs import spec_of
from venue.places.models import Source, Token


def new_password(source: Source) -> str:
    """It admits this one webhook, so a reader need not hold a token that could fetch the cameras' passwords."""
    # Letters and digits only, and short: readers' forms limit both.
    password = secrets.token_hex(16)
    Contact.objects.update_or_create(source=source, defaults={"digest": Token.digest_of(password)})
    return password


def admitted(venue: str, key: str, secret: str) -> Source | None:
    """`secret` is the webhook's password, or a token of the venue."""
    if not (venue + key + secret).isascii() or not (venue + key).isprintable():
        return None
    found = Source.objects.filter(venue__slug=venue, key=key, transport="webhook").select_related("venue")
    if source := found.filter(contact__digest=Token.digest_of(secret)).first():
        return source
    return found.first() if venue_of(venue, secret) else None


def receive(source: Source, body: bytes) -> dict[str, object]:
    """Commits what the body holds, and returns the acknowledgement."""
    now = time.time()
    batch = decode(spec_of(source), Message(body, now))
    contact, _ = Contact.objects.get_or_create(source=source)
    liveness = Liveness(**contact.liveness)
    liveness.note(batch, now)
    alive = liveness.alive(now)
    # Only hardware with a heartbeat can be missed; the rest may just have nobody to report.
    due = {
        device: liveness.heard[device] + liveness.patience[device] for device in alive if device in liveness.patience
    }
    # A reader sends no batch id, but it repeats a post that failed, times and all.
    repeatable = len(batch.observations) and (ADAPTERS[source.adapter].stamped or b'"timestamp"' in body)
    receipt = log.accept(
        source.venue,
        hashlib.sha256(body).hexdigest() if repeatable else uuid.uuid4().hex,
        batch.observations,
        sender=f"webhook {source.key}",
        alive=list(due),
        alive_for=max(min(due.values(), default=now) - now, log.GRACE),
        rejected=batch.rejections,
    )
    changes = {
        "time": now,
        "connected": True,
        "alive": alive,
        "trouble": liveness.trouble(),
        "liveness": vars(liveness),
    }
    Contact.objects.filter(pk=contact.pk).update(**changes)
    rejected = Counter(receipt.dropped)
    for rejection in batch.rejections:
        rejected[rejection.reason] += rejection.count
    return {"accepted": receipt.accepted, "duplicate": receipt.duplicate, "rejected": rejected, "problems": []}
