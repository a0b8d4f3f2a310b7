"""The Detector page, which installs the default model on this server."""

from collections.abc import AsyncIterator, Generator

import orjson
from asgiref.sync import sync_to_async
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse, StreamingHttpResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.http import require_POST

from ingest.models import default, store
from venue.accounts import audit
from venue.accounts.access import VenueRequest, allow, role_of
from venue.accounts.models import Role
from venue.hardware import detectors
from venue.places.models import Venue


@allow()
def detector(request: VenueRequest) -> HttpResponse:
    uses = detectors.uses(request.venue)
    context = {
        "state": store.state(),
        "release": default.PUBLISHED,
        "path": default.path(),
        "uses": uses,
        "lacking": any(use.detector == "subtraction" for use in uses),
        "cost": detectors.cost(),
        "may_install": _may_install(request),
    }
    return render(request, "hardware/detector.html", context)


@allow()
@require_POST
def fetch(request: VenueRequest) -> StreamingHttpResponse:
    """Lines of JSON: `received` bytes, and at last `installed` or `error`. So the servers of a cluster share no job."""
    if not _may_install(request):
        raise PermissionDenied
    lines = _streamed(_fetching(request, translation.get_language()))
    # nginx would hold the lines back until the end.
    return StreamingHttpResponse(lines, content_type="application/x-ndjson", headers={"X-Accel-Buffering": "no"})


@allow()
@require_POST
def upload(request: VenueRequest) -> HttpResponse:
    if not _may_install(request):
        raise PermissionDenied
    file = request.FILES.get("file")
    if file is None or (file.size or 0) > store.MOST_BYTES:
        messages.error(request, _("Choose an ONNX file of at most %d MB.") % (store.MOST_BYTES >> 20))
        return redirect("hardware:detector", request.venue.slug)
    try:
        store.install(file.read())
    except store.InstallError as error:
        messages.error(request, _explained(error))
    else:
        audit.record(request, gettext_noop("Uploaded a detector"), file.name)
        messages.success(request, _("The file is installed on this server."))
    return redirect("hardware:detector", request.venue.slug)


def _may_install(request: VenueRequest) -> bool:
    """Every venue of the server uses the one model."""
    return all(role_of(request.user, venue) == Role.ADMINISTRATOR for venue in Venue.objects.all())


def _fetching(request: VenueRequest, language: str | None) -> Generator[dict[str, object]]:
    try:
        for received in store.fetch():
            yield {"received": received}
    except store.InstallError as error:
        with translation.override(language):
            words = _explained(error)
        yield {"error": words}
    else:
        audit.record(request, gettext_noop("Downloaded the detector"), default.NAME)
        yield {"installed": True}


async def _streamed(events: Generator[dict[str, object]]) -> AsyncIterator[bytes]:
    """Django would run an ordinary iterator to its end before sending any of it."""
    try:
        while event := await sync_to_async(lambda: next(events, None))():
            yield orjson.dumps(event) + b"\n"
    finally:
        await sync_to_async(events.close)()


def _explained(error: store.InstallError) -> str:
    words = {
        "unreachable": _("The server cannot reach the publisher (%(detail)s). Check its network, or upload the file."),
        "refused": _("The download was answered with %(detail)s. Try again later, or upload the file."),
        "cut": _("The download stopped after %(detail)s bytes. Try again, or upload the file."),
        "wrong": _("What came is not the publisher's file. A proxy may be in the way: upload the file instead."),
        "unwritable": _("The server cannot write to %(detail)s. Free some space, or let Dosen's user write there."),
        "unusable": _("This file does not load as a detector. Download yolox_nano.onnx again, and upload that."),
    }
    return words[error.cause] % {"detail": error.detail} + " " + _("Nothing was changed.")
