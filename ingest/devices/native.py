"""Dosen's own batch as a message. It needs no id, and its devices are named as in the layout."""

from typing import Any

from ingest.batches import BatchError, batch_from
from ingest.devices.collector import Collector, Message
from ingest.values import Refused

PATIENCE = 10.0


def collect(message: Message, into: Collector) -> None:
    into.each(into.items(message.payload), _batch)


def _batch(document: Any, into: Collector) -> None:
    try:
        batch = batch_from(document)
    except BatchError:
        raise Refused("unreadable") from None
    into.detections.append(batch.observations.detections)
    into.reads += batch.observations.reads.rows()
    into.fixes += batch.observations.fixes.rows()
    into.status(batch.alive, "heartbeat", lasts=PATIENCE)
    for rejection in batch.rejections:
        into.reject(rejection.reason, rejection.device, rejection.count)
