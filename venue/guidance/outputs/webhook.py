"""JSON over HTTP, signed in the Standard Webhooks manner."""

import base64
import hmac
import json
import time
from collections.abc import Iterator
from contextlib import contextmanager

import httpx
from django.utils.translation import gettext_noop

from venue.guidance.outputs.destinations import TIMEOUT, Destination, OutputError
from venue.guidance.outputs.messages import Message, Send
from venue.guidance.outputs.tls import pinned_context


@contextmanager
def connect(destination: Destination, ip: str, secret: str) -> Iterator[Send]:
    named = httpx.URL(destination.url.geturl())
    verify = pinned_context(named.raw_host.decode())
    with httpx.Client(timeout=TIMEOUT, follow_redirects=False, trust_env=False, verify=verify) as client:

        def send(message: Message) -> None:
            body = json.dumps(message).encode()
            headers = {"Host": named.netloc.decode(), "Content-Type": "application/json", "User-Agent": "Dosen"}
            headers |= signature(secret, message["id"], int(time.time()), body)
            # Streamed, so that the answer's body is never read, however long it is.
            with client.stream("POST", named.copy_with(host=ip), content=body, headers=headers) as answer:
                if answer.is_redirect:
                    raise OutputError(
                        gettext_noop("The receiver redirects, which is not followed. Give its final address.")
                    )
                if not answer.is_success:
                    raise OutputError(gettext_noop("The receiver answered with status %s."), answer.status_code)

        yield send


def signature(secret: str, cue_id: str, timestamp: int, body: bytes) -> dict[str, str]:
    key = base64.b64decode(secret.removeprefix("whsec_"))
    digest = hmac.digest(key, f"{cue_id}.{timestamp}.".encode() + body, "sha256")
    return {
        "Webhook-Id": cue_id,
        "Webhook-Timestamp": str(timestamp),
        "Webhook-Signature": f"v1,{base64.b64encode(digest).decode()}",
    }
