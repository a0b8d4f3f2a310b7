from django.shortcuts import get_object_or_404

from venue.accounts.access import VenueRequest
from venue.places.models import Exhibit


def exhibit_of(request: VenueRequest, key: int) -> Exhibit:
    return get_object_or_404(Exhibit.objects.select_related("floor__venue"), pk=key, floor__venue=request.venue)
