"""The tokens that admit observations."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from venue.accounts import audit
from venue.accounts.access import VenueRequest, allow
from venue.places.forms import TokenForm
from venue.places.models import Token


@allow()
@never_cache
def tokens(request: VenueRequest) -> HttpResponse:
    form, secret = TokenForm(request.POST or None), None
    if form.is_valid():
        # Shown in this very answer: to carry it through a redirect would be to store it.
        secret = Token.issue(request.venue, form.cleaned_data["name"], connects=form.cleaned_data["for_ingest"])
        audit.record(request, gettext_noop("Issued a token"), form.cleaned_data["name"])
        form = TokenForm()
    context = {
        "form": form,
        "secret": secret,
        "tokens": request.venue.tokens.order_by("-created"),
        "endpoint": request.build_absolute_uri(f"/api/v1/venues/{request.venue.slug}/observations"),
    }
    return render(request, "places/tokens.html", context)


@allow()
@require_POST
def revoke(request: VenueRequest, token: int) -> HttpResponse:
    revoked = get_object_or_404(request.venue.tokens, pk=token)
    revoked.delete()
    audit.record(request, gettext_noop("Revoked a token"), revoked.name)
    messages.success(request, _("The token “%(name)s” is revoked.") % {"name": revoked.name})
    return redirect("places:tokens", request.venue.slug)
