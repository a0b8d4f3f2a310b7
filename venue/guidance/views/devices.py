"""The venue's displays and outputs."""

import time
from datetime import UTC, datetime
from typing import Any

from django.contrib import messages
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from venue.accounts import audit
from venue.accounts.access import VenueRequest, allow
from venue.accounts.models import Role
from venue.guidance import news
from venue.guidance.forms.devices import OutputForm, PairingForm
from venue.guidance.models import Cue, Delivery, Display, Output
from venue.places.models import Exhibit


@allow(Role.CURATOR, Role.OPERATOR)
@never_cache
def displays(request: VenueRequest) -> HttpResponse:
    initial = {"exhibit": request.GET.get("exhibit")}
    form, link = PairingForm(request.venue, request.POST or None, by_link="link" in request.POST, initial=initial), None
    if form.is_valid():
        display, token = form.save()
        audit.record(request, gettext_noop("Paired a display"), display)
        if token is None:
            messages.success(request, _("The screen now belongs to “%s”.") % display.exhibit)
            return redirect("guidance:displays", request.venue.slug)
        link = request.build_absolute_uri(reverse("guidance:display")) + f"#{token}"
    paired = Display.objects.filter(exhibit__floor__venue=request.venue).select_related("exhibit")
    context = {
        "form": form,
        "link": link,
        "address": request.build_absolute_uri(reverse("guidance:display")),
        "displays": [(one, one.seen and datetime.fromtimestamp(one.seen, UTC)) for one in paired],
    }
    return render(request, "guidance/displays.html", context)


@allow(Role.CURATOR, Role.OPERATOR)
@require_POST
def revoke(request: VenueRequest, key: int) -> HttpResponse:
    display = get_object_or_404(Display, pk=key, exhibit__floor__venue=request.venue)
    display.delete()
    news.display_changed(display.digest)
    audit.record(request, gettext_noop("Revoked a display"), display)
    messages.success(request, _("“%s” was revoked, and shows a new pairing code.") % display)
    return redirect("guidance:displays", request.venue.slug)


@allow()
@never_cache
def outputs(request: VenueRequest) -> HttpResponse:
    form = OutputForm(request.POST or None, instance=Output(venue=request.venue))
    if form.is_valid():
        output = form.save()
        audit.record(request, gettext_noop("Added an output"), f"{output} ({output.host})")
        messages.success(request, _("“%s” was saved.") % output)
        return redirect("guidance:outputs", request.venue.slug)
    rows = [_health(output) for output in request.venue.outputs.select_related("exhibit")]
    return render(request, "guidance/outputs.html", {"form": form, "outputs": rows})


def _health(output: Output) -> dict[str, Any]:
    counts = dict(output.deliveries.values_list("state").annotate(Count("id")))
    return {"output": output, "last": output.deliveries.filter(attempts__gt=0).last(), **counts}


@allow()
@require_POST
def output(request: VenueRequest, key: int) -> HttpResponse:
    one = get_object_or_404(request.venue.outputs, pk=key)
    if "delete" in request.POST:
        one.delete()
        audit.record(request, gettext_noop("Deleted an output"), one)
        messages.success(request, _("“%s” was deleted.") % one)
    elif exhibit := one.exhibit or Exhibit.objects.filter(floor__venue=request.venue).first():
        cue = Cue.objects.create(exhibit=exhibit, time=time.time(), kind=Cue.Kind.TEST, detail={})
        Delivery.objects.create(output=one, cue=cue, expires=cue.time + one.lifetime)
        messages.success(request, _("A test cue is on its way. Reload the page to see how it fared."))
    else:
        messages.error(request, _("A cue belongs to an exhibit. Draw one on a floor first."))
    return redirect("guidance:outputs", request.venue.slug)
