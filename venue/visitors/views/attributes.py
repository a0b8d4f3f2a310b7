"""Adding, changing and deleting the venue's own attributes."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext, gettext_noop
from django.views.decorators.http import require_POST

from venue.accounts import audit
from venue.accounts.access import VenueRequest, allow
from venue.accounts.models import Role
from venue.visitors import attributes
from venue.visitors.attributes import AttributeForm
from venue.visitors.models import Attribute


@allow(Role.OPERATOR)
def edit(request: VenueRequest, attribute: int | None = None) -> HttpResponse:
    """The page has a form for each attribute and one for a new one, and each posts to its own address."""
    new = Attribute(venue=request.venue)
    edited = new if attribute is None else get_object_or_404(request.venue.attributes, pk=attribute)
    posted = AttributeForm(edited, request.POST or None)
    if posted.is_valid():
        audit.record(request, gettext_noop("Saved an attribute"), posted.save().name)
        messages.success(request, gettext("The attribute is saved. Reload the desks that are open."))
        return redirect("visitors:attributes", request.venue.slug)
    listed = [*request.venue.attributes.all(), new]
    shown = [posted if other.pk == edited.pk else AttributeForm(other, None) for other in listed]
    return render(request, "visitors/attributes.html", {"forms": shown})


@allow(Role.OPERATOR)
@require_POST
def remove(request: VenueRequest, attribute: int) -> HttpResponse:
    found = get_object_or_404(request.venue.attributes, pk=attribute)
    attributes.delete(found)
    audit.record(request, gettext_noop("Deleted an attribute"), found.name)
    messages.success(request, gettext("The attribute is deleted."))
    return redirect("visitors:attributes", request.venue.slug)
