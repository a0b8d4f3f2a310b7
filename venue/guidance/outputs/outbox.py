"""Cues wait here, in the step's transaction. Threads of the server send them, so no receiver can delay fusion."""

import threading
import time
from collections.abc import Callable, Sequence

import httpx
from django.db import connections, transaction
from django.db.models import F
from django.utils.translation import gettext_noop

from venue.fusion import sql
from venue.guidance.models import Cue, Delivery, Output
from venue.guidance.outputs import mqtt, osc, webhook
from venue.guidance.outputs.destinations import OutputError, resolve
from venue.guidance.outputs.messages import message_of
from venue.places.models import Venue

LONGEST_LIFETIME = 600
LEASE = 30.0
SENDERS = {"http": webhook, "https": webhook, "mqtt": mqtt, "mqtts": mqtt, "osc": osc}
WAITING = Delivery.objects.filter(state=Delivery.State.WAITING)

_news = threading.Event()
_threads: dict[int, threading.Thread] = {}


def enqueue(venue: Venue, cues: Sequence[Cue], now: float) -> None:
    outputs = sql.rows("SELECT id, exhibit_id, lifetime FROM guidance_output WHERE venue_id = %s", venue.pk)
    deliveries = [
        Delivery(output_id=output, cue=cue, expires=cue.time + lifetime)
        for output, exhibit, lifetime in outputs
        for cue in cues
        if exhibit in (None, cue.exhibit_id) and cue.time + lifetime > now
    ]
    if deliveries:
        Delivery.objects.bulk_create(deliveries)
        transaction.on_commit(_news.set)


def dispatch() -> None:
    """Gives each output that has cues waiting a thread. Cues from another process are noticed within 0.2 s."""
    _news.wait(0.2)
    _news.clear()
    for key in set(WAITING.filter(output__leased_until__lte=time.time()).values_list("output", flat=True)):
        if key not in _threads or not _threads[key].is_alive():
            _threads[key] = threading.Thread(target=_drain_and_close, args=[key], name=f"output-{key}", daemon=True)
            _threads[key].start()


def finish() -> None:
    for thread in _threads.values():
        thread.join(LEASE)


def drain(output_id: int, clock: Callable[[], float] = time.time) -> None:
    """Sends in order until none is left or one fails. That one is tried again, later each time, until it expires."""
    mine = Output.objects.filter(pk=output_id)
    if not mine.filter(leased_until__lte=clock()).update(leased_until=clock() + LEASE):
        return
    queue, pause = WAITING.filter(output=output_id).order_by("id"), 0.0

    def head() -> Delivery | None:
        while (
            first := queue.select_related("cue__exhibit__floor__venue", "output").first()
        ) and first.expires <= clock():
            queue.filter(expires__lte=clock()).update(state=Delivery.State.EXPIRED)
        return first

    # Half the lease is kept in hand for a send that is slow.
    delivery, stop = head(), clock() + LEASE / 2
    try:
        if delivery:
            destination = resolve(delivery.output.address)
            ip = destination.ips[delivery.attempts % len(destination.ips)]
            with SENDERS[destination.url.scheme].connect(destination, ip, delivery.output.secret) as send:
                while clock() < stop and (delivery := head()):
                    send(message_of(delivery.cue))
                    queue.filter(pk=delivery.pk).update(state=Delivery.State.SENT, attempts=F("attempts") + 1, error=[])
    except (OutputError, OSError, ValueError, httpx.HTTPError, httpx.InvalidURL) as error:
        if delivery:
            queue.filter(pk=delivery.pk).update(attempts=F("attempts") + 1, error=_explain(error).args)
            pause = 0.25 * 2 ** min(delivery.attempts, 4)
    finally:
        mine.update(leased_until=clock() + pause)


def _drain_and_close(output_id: int) -> None:
    try:
        drain(output_id)
    finally:
        connections.close_all()


def _explain(error: Exception) -> OutputError:
    if isinstance(error, OutputError):
        return error
    if isinstance(error, TimeoutError | httpx.TimeoutException):
        return OutputError(gettext_noop("The receiver did not answer in time. Check that it is on and reachable."))
    return OutputError(gettext_noop("The receiver could not be reached (%s). Check its address and port."), error)
