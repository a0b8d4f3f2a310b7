"""An upload is posted twice, for its preview and then for good, so the server keeps no file in between."""

from collections import Counter
from collections.abc import Callable

from django.contrib import messages
from django.db import transaction
from django.http import JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext

from ingest.tables import FileError
from venue.accounts import audit
from venue.accounts.access import VenueRequest
from venue.places.models import Venue
from venue.visitors.counter import Refusal
from venue.visitors.imports.preview import MAX_BYTES, Preview


def answer_upload(request: VenueRequest, preview: Callable[[Venue, bytes, str], Preview], action: str) -> JsonResponse:
    upload = request.FILES.get("file")
    if upload is None:
        return JsonResponse({"error": gettext("Choose a CSV or xlsx file.")}, status=400)
    content, name = upload.read(MAX_BYTES + 1), upload.name or ""
    try:
        found = preview(request.venue, content, name)
        if "confirmed" in request.POST and not found.faults:
            with transaction.atomic():
                found.store()
                audit.record(request, action, len(found.rows))
            messages.success(request, gettext("The file is imported."))
            return JsonResponse({"imported": True})
    except (FileError, Refusal) as error:
        return JsonResponse({"error": str(error)}, status=400)
    context = {
        "preview": found,
        "faults": sorted(found.faults)[:200],
        "rows": found.rows[:20],
        "outcomes": Counter(row[-1] for row in found.rows).most_common(6),
    }
    return JsonResponse({"html": render_to_string("visitors/preview.html", context)})
