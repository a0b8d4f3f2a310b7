"""Answers one request to the observation API, with no web framework in the way."""

import logging
import time
from collections import Counter
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from django.conf import settings
from django.db import connection

from ingest.batches import MAX_BYTES, BatchError, BatchTooLarge, parse_batch
from venue.fusion import auth, log, sql
from venue.fusion.throttle import Throttle

logger = logging.getLogger(__name__)
MOST_PROBLEMS = 20
throttle = Throttle()


class Answer(NamedTuple):
    status: int
    body: dict[str, Any]

    @property
    def headers(self) -> dict[str, str]:
        extra = {401: {"WWW-Authenticate": "Bearer"}, 429: {"Retry-After": "1"}, 503: {"Retry-After": "1"}}
        return {"Content-Type": "application/json", "X-Content-Type-Options": "nosniff", **extra.get(self.status, {})}


NO_TOKEN = Answer(401, {"detail": "Send `Authorization: Bearer TOKEN` with a token of this venue; see `dosen token`."})
TOO_LARGE = Answer(413, {"detail": f"A batch has at most {MAX_BYTES >> 20} MiB. Send several smaller ones."})
NOT_STORED = Answer(503, {"detail": "The database is away, busy or full. Send the same batch again in a second."})


def answer(slug: str, authorization: str, body: bytes) -> Answer:
    # A kept connection may have died since its last use, and sending a batch twice is harmless.
    for last_try in (False, True):
        try:
            return _answer(slug, authorization, body)
        except sql.UNAVAILABLE as error:
            connection.close()
            if last_try:
                logger.warning("A batch was not stored: %s", error)
    return NOT_STORED


def _answer(slug: str, authorization: str, body: bytes) -> Answer:
    scheme, _, secret = authorization.partition(" ")
    found = auth.identify(slug, secret.strip()) if scheme.lower() == "bearer" else None
    if found is None:
        return NO_TOKEN
    token, venue = found
    if not throttle.admits(token, settings.API_RATE, time.monotonic()):
        detail = f"A token may post {settings.API_RATE} batches a second. Send fewer and larger ones."
        return Answer(429, {"detail": detail})
    try:
        batch = parse_batch(body, ZoneInfo(venue.timezone))
    except BatchError as error:
        return Answer(413 if isinstance(error, BatchTooLarge) else 400, {"detail": str(error)})
    receipt = log.accept(
        venue,
        batch.id,
        batch.observations,
        sender=f"{token}/{batch.sender}",
        until=batch.until,
        alive=batch.alive,
        rejected=batch.rejections,
    )
    problems = [rejection for rejection in batch.rejections if rejection.item]
    return Answer(
        200,
        {
            "accepted": receipt.accepted,
            "duplicate": receipt.duplicate,
            "rejected": Counter(problem.reason for problem in problems) + Counter(receipt.dropped),
            "problems": [
                {"item": problem.item, "reason": problem.reason, "message": problem.message}
                for problem in problems[:MOST_PROBLEMS]
            ],
        },
    )
