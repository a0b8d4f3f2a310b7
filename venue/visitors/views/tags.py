"""The tag stock."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.db.models import Q
from django.db.models.functions import Length
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext, gettext_noop
from django.views.decorators.http import require_POST

from venue.accounts import audit
from venue.accounts.access import VenueRequest, allow
from venue.accounts.models import Role
from venue.visitors import stock
from venue.visitors.imports import tags as tag_import
from venue.visitors.imports.preview import Preview
from venue.visitors.views.answers import totals
from venue.visitors.views.importing import answer_upload


@allow(Role.OPERATOR)
def overview(request: VenueRequest) -> HttpResponse:
    tags, words = stock.with_state(request.venue), stock.tidy(request.GET.get("q", ""))
    if words:
        exact = stock.find(request.venue, words)
        tags = tags.filter(Q(pk=exact.pk) if exact else Q(code__icontains=words) | Q(number__icontains=words))
    page = Paginator(tags.order_by(Length("number"), "number", "code"), 100).get_page(request.GET.get("page"))
    return render(request, "visitors/tags.html", {"page": page, "words": words, "totals": totals(request.venue)})


@allow(Role.OPERATOR)
@require_POST
def add(request: VenueRequest) -> HttpResponse:
    """Also renumbers a tag. The desk's script asks for JSON."""
    found = Preview([])
    try:
        code, number = stock.read_code(request.POST.get("code", "")), stock.read_number(request.POST.get("number", ""))
        tag_import.check(request.venue, [(1, code, number)], found)
    except ValueError as error:
        found.faults.append((1, str(error)))
    fault = found.faults[0][1] if found.faults else ""
    if not fault:
        found.store()
        audit.record(request, gettext_noop("Added a tag to the stock"))
    if request.headers.get("Accept") == "application/json":
        return JsonResponse({"error": fault}, status=400) if fault else JsonResponse({})
    if fault:
        messages.error(request, fault)
    else:
        messages.success(request, gettext("Tag %(tag)s is in stock.") % {"tag": number or code})
    return redirect("visitors:tags", request.venue.slug)


@allow(Role.OPERATOR)
@require_POST
def remove(request: VenueRequest, tag: int) -> HttpResponse:
    with transaction.atomic():
        found = get_object_or_404(request.venue.tags.select_for_update(), pk=tag)
        if found.holdings.filter(end=None).exists():
            fault = gettext("Tag %(tag)s is out already. Scan it to take it back.")
            messages.error(request, fault % {"tag": found.label})
        else:
            found.delete()
            audit.record(request, gettext_noop("Removed a tag from the stock"))
            messages.success(request, gettext("Tag %(tag)s is no longer in stock.") % {"tag": found.label})
    return redirect("visitors:tags", request.venue.slug)


@allow(Role.OPERATOR)
@require_POST
def upload(request: VenueRequest) -> JsonResponse:
    return answer_upload(request, tag_import.preview, gettext_noop("Imported tags"))
