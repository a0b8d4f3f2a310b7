"""The list of floors, and each floor's files."""

from pathlib import PurePath

from django.contrib import messages
from django.db.models.fields.files import FieldFile
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.cache import get_conditional_response
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from ingest.recording import dump_venue
from venue.accounts import audit
from venue.accounts.access import VenueRequest, allow
from venue.accounts.models import Role
from venue.places.drafts import has_content
from venue.places.exchange import venue_file_of
from venue.places.forms import NewFloorForm
from venue.places.models import Floor

CONTENT_TYPES = {".png": "image/png", ".jpeg": "image/jpeg", ".svg": "image/svg+xml"}
# An SVG that is opened by itself is a document. It was cleaned on upload; this is the second lock.
PICTURE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox"


def floor_of(request: VenueRequest, floor: int) -> Floor:
    return get_object_or_404(request.venue.floors, pk=floor)


def picture(request: HttpRequest, file: FieldFile) -> HttpResponseBase:
    if not file.name or not file.storage.exists(file.name):
        raise Http404
    name = PurePath(file.name)
    headers = {"ETag": f'"{name.stem}"', "Cache-Control": "private, no-cache"}
    response = get_conditional_response(request, etag=headers["ETag"])
    if response is None:
        with file.open("rb"):
            response = HttpResponse(file.read(), CONTENT_TYPES.get(name.suffix, "application/octet-stream"))
    for header, value in {**headers, "Content-Security-Policy": PICTURE_POLICY}.items():
        response[header] = value
    return response


@allow()
def floors(request: VenueRequest) -> HttpResponse:
    form = NewFloorForm(request.POST or None, instance=Floor(venue=request.venue))
    if form.is_valid():
        floor = form.save()
        audit.record(request, gettext_noop("Added a floor"), floor)
        return redirect("places:editor", request.venue.slug, floor.pk)
    listed = request.venue.floors.prefetch_related("cameras", "readers", "zones", "exhibits")
    return render(request, "places/floors.html", {"form": form, "floors": listed})


@allow()
def delete(request: VenueRequest, floor: int) -> HttpResponse:
    doomed = floor_of(request, floor)
    if request.POST.get("name", "").strip() != doomed.name:
        exhibits = [exhibit for exhibit in doomed.exhibits.all() if has_content(exhibit)]
        return render(request, "places/delete_floor.html", {"floor": doomed, "exhibits": exhibits})
    doomed.delete()
    audit.record(request, gettext_noop("Deleted a floor"), doomed)
    messages.success(request, _("%(floor)s is deleted.") % {"floor": doomed})
    return redirect("places:floors", request.venue.slug)


@allow(*Role)
def plan(request: VenueRequest, floor: int) -> HttpResponseBase:
    return picture(request, floor_of(request, floor).plan)


@allow()
def export(request: VenueRequest, floor: int) -> HttpResponse:
    headers = {"Content-Disposition": 'attachment; filename="venue.json"'}
    return HttpResponse(dump_venue(venue_file_of(floor_of(request, floor))), "application/json", headers=headers)
