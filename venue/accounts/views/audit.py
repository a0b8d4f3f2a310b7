"""Reading the audit log."""

from django.conf import settings
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext

from venue.accounts.access import VenueRequest, allow


@allow()
def entries(request: VenueRequest) -> HttpResponse:
    found = request.venue.audit_entries.all()
    words = request.GET.get("q", "").replace("\0", "").strip()[:200]
    if words:
        # Actions are stored in English, and searched as the reader sees them.
        actions = found.values_list("action", flat=True).distinct()
        matching = [action for action in actions if words.casefold() in gettext(action).casefold()]
        found = found.filter(Q(username__icontains=words) | Q(subject__icontains=words) | Q(action__in=matching))
    page = Paginator(found.order_by("-time", "-id"), 100).get_page(request.GET.get("page"))
    return render(request, "accounts/audit.html", {"page": page, "words": words, "days": settings.AUDIT_DAYS})
