"""The Connections pages."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_POST

from venue.accounts import audit
from venue.accounts.access import VenueRequest, allow
from venue.hardware import states, webhooks
from venue.hardware.forms import SourceForm
from venue.hardware.kinds import FAMILIES, KINDS, Kind, kind_of
from venue.hardware.models import Contact
from venue.places.models import Source


@allow()
def sources(request: VenueRequest) -> HttpResponse:
    rows = states.rows(request.venue)
    context = {"rows": rows, "unattended": any(row.unattended for row in rows), "server": _server(request)}
    return render(request, "hardware/sources.html", context)


@allow()
def choose(request: VenueRequest) -> HttpResponse:
    return render(request, "hardware/choose.html", {"families": FAMILIES})


@allow()
@sensitive_post_parameters()
def add(request: VenueRequest, kind: str) -> HttpResponse:
    if kind not in KINDS:
        raise Http404
    return _form(request, Source(venue=request.venue), KINDS[kind])


@allow()
@sensitive_post_parameters()
def edit(request: VenueRequest, pk: int) -> HttpResponse:
    source = get_object_or_404(request.venue.sources, pk=pk)
    if not (kind := kind_of(source)):
        raise Http404
    return _form(request, source, kind)


@allow()
@require_POST
def remove(request: VenueRequest, pk: int) -> HttpResponse:
    source = get_object_or_404(request.venue.sources, pk=pk)
    audit.record(request, gettext_noop("Removed a connection"), source.key)
    source.delete()
    messages.success(request, _("The connection %s is removed.") % source.key)
    return redirect("hardware:sources", request.venue.slug)


@allow()
@require_POST
def password(request: VenueRequest, pk: int) -> HttpResponse:
    source = get_object_or_404(request.venue.sources, pk=pk, transport="webhook")
    audit.record(request, gettext_noop("Changed a webhook's password"), source.key)
    return _credentials(request, source)


def _form(request: VenueRequest, source: Source, kind: Kind) -> HttpResponse:
    form, new = SourceForm(source, kind, request.POST if request.method == "POST" else None), source.pk is None
    if not form.is_valid():
        webhook = _webhook(request, source) if kind.transport == "webhook" and not new else ""
        return render(
            request, "hardware/source.html", {"form": form, "kind": kind, "source": source, "webhook": webhook}
        )
    form.save()
    Contact.objects.filter(source=source).update(time=None, liveness={})
    action = gettext_noop("Added a connection") if new else gettext_noop("Changed a connection")
    audit.record(request, action, source.key)
    if new and kind.transport == "webhook":
        return _credentials(request, source)
    messages.success(request, _("The connection %s is saved.") % source.key)
    return redirect("hardware:sources", request.venue.slug)


@never_cache
def _credentials(request: VenueRequest, source: Source) -> HttpResponse:
    context = {"source": source, "webhook": _webhook(request, source), "password": webhooks.new_password(source)}
    local = request.get_host().rsplit(":", 1)[0] in ("localhost", "127.0.0.1", "[::1]")
    return render(request, "hardware/credentials.html", {**context, "local": local})


def _webhook(request: VenueRequest, source: Source) -> str:
    return _server(request) + reverse("api:webhook", args=[request.venue.slug, source.key])


def _server(request: VenueRequest) -> str:
    return request.build_absolute_uri("/").rstrip("/")
