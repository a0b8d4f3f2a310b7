"""The routes of `dosen ingest` and of hardware that posts in its own format."""

import time
from collections.abc import Callable
from typing import Annotated, Any

from django.conf import settings
from django.db import DatabaseError, transaction
from django.http import HttpRequest, HttpResponse, JsonResponse
from ninja import Body, Field, Router, Schema
from ninja.decorators import decorate_view
from ninja.security import HttpBasicAuth, HttpBearer

from ingest.batches import MAX_BYTES
from venue.fusion import reception
from venue.fusion.auth import TokenAuth
from venue.fusion.schemas import Acknowledgement, Refusal
from venue.fusion.throttle import Throttle
from venue.hardware import states, webhooks
from venue.hardware.models import Contact
from venue.hardware.specs import setup_of
from venue.places.models import Source

router = Router(tags=["hardware"])
_throttle = Throttle()
Line = Annotated[str, Field(max_length=500)]


class LinkState(Schema):
    connected: bool
    alive: list[Line] = Field(max_length=10_000, description="The cameras and readers that work.")
    trouble: Line = ""
    has_model: bool | None = Field(None, description="For a camera: whether its machine has the default detector.")


class Sources(Schema):
    sources: list[dict[str, Any]] = Field(description="The connections to make, with their passwords.")
    cameras: list[dict[str, Any]] = Field(description="The cameras that they use, with their calibrations.")


class WebhookBearer(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> Source | None:
        path = request.resolver_match.kwargs if request.resolver_match else {}
        return webhooks.admitted(path["venue"], path["source"], token)


class WebhookPassword(HttpBasicAuth):
    """Any user name will do."""

    def authenticate(self, request: HttpRequest, username: str, password: str) -> Source | None:
        return WebhookBearer().authenticate(request, password)


def _challenging(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Some HTTP clients send their password only once they are asked for it."""

    def challenge(request: HttpRequest, **path: str) -> HttpResponse:
        response = view(request, **path)
        if response.status_code == 401:
            response["WWW-Authenticate"] = 'Basic realm="Dosen"'
        return response

    return challenge


@router.get(
    "/venues/{venue}/sources",
    auth=TokenAuth(connects=True),
    response={200: Sources, 401: Refusal, 403: Refusal},
    operation_id="get_sources",
    url_name="sources",
    summary="What `dosen ingest` connects to",
)
def get_sources(request: Any, venue: str) -> HttpResponse:
    return HttpResponse(
        setup_of(request.auth).dump(), content_type="application/json", headers={"Cache-Control": "no-store"}
    )


@router.put(
    "/venues/{venue}/links",
    auth=TokenAuth(connects=True),
    response={204: None, 400: Refusal, 401: Refusal, 403: Refusal, 422: dict[str, Any]},
    operation_id="put_links",
    url_name="links",
    summary="How `dosen ingest` finds its connections",
)
def put_links(request: Any, venue: str, links: Body[dict[str, LinkState]]) -> HttpResponse:
    """By the connections' names, for the Connections and Devices pages. Unknown names are ignored."""
    with transaction.atomic():
        for source in request.auth.sources.exclude(transport="webhook"):
            if link := links.get(source.key):
                alive = [device for device in link.alive if device in source.devices.values()]
                trouble = "".join(filter(str.isprintable, link.trouble))
                state = {"time": time.time(), "connected": link.connected, "alive": alive, "trouble": trouble}
                state["has_model"] = link.has_model
                contact, _ = Contact.objects.update_or_create(source=source, defaults=state)
                # Once it is connected, the word stands until its first heartbeats have come through the spool.
                if states.is_starting(source, contact) or trouble:
                    until = 0.0 if trouble else time.time() + states.RELAY_SILENCE
                    reception.of(source.venue_id).note_starting(source.devices.values(), until)
    return HttpResponse(status=204)


@router.post(
    "/venues/{venue}/webhooks/{source}",
    auth=[WebhookPassword(), WebhookBearer()],
    response={200: Acknowledgement, 401: Refusal, 413: Refusal, 429: Refusal, 503: Refusal},
    operation_id="post_webhook",
    url_name="webhook",
    summary="Post in a vendor's format",
    openapi_extra={"requestBody": {"content": {"application/json": {"schema": {}}}}},
)
@decorate_view(_challenging)
def post_webhook(request: Any, venue: str, source: str) -> HttpResponse:
    """For a webhook made under Set-up, Connections. What cannot be read is counted, and still answered with 200,
    because a reader would send it again for ever."""
    if not _throttle.admits(request.auth.pk, settings.API_RATE, time.monotonic()):
        return _refusal(429, f"A webhook takes {settings.API_RATE} posts a second. Have the reader send batches.")
    if len(body := request.read(MAX_BYTES + 1)) > MAX_BYTES:
        return _refusal(413, f"A post has at most {MAX_BYTES >> 20} MiB. Lower the reader's batch limit.")
    try:
        return JsonResponse(webhooks.receive(request.auth, body))
    except DatabaseError:
        return _refusal(503, "The database did not take it. Send it again.")


def _refusal(status: int, detail: str) -> HttpResponse:
    return JsonResponse({"detail": detail}, status=status, headers={} if status == 413 else {"Retry-After": "1"})
