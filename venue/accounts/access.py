"""Who may open what. An administrator may do everything in their venue, and a superuser in every venue."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponseBase
from django.utils import timezone

from venue.accounts.models import Membership, Role
from venue.places.models import Venue

View = Callable[..., HttpResponseBase]


class VenueRequest(HttpRequest):
    venue: Venue
    role: Role


def role_of(user: Any, venue: Venue) -> Role | None:
    if not user.is_active:
        return None
    if user.is_superuser:
        return Role.ADMINISTRATOR
    role = Membership.objects.filter(user=user, venue=venue).values_list("role", flat=True).first()
    return Role(role) if role else None


def admit(user: Any, slug: str, *roles: Role) -> tuple[Venue, Role]:
    """A stranger gets 404, and so does not learn that the venue exists."""
    venue = Venue.objects.filter(slug=slug).first()
    role = role_of(user, venue) if venue else None
    if venue is None or role is None:
        raise Http404
    if role != Role.ADMINISTRATOR and role not in roles:
        raise PermissionDenied
    return venue, role


def allow(*roles: Role) -> Callable[[View], View]:
    """Guards a view whose route has `<slug:venue>`. The view gets `request.venue` instead, in its time zone."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: VenueRequest, venue: str, **arguments: Any) -> HttpResponseBase:
            if not request.user.is_authenticated:
                return redirect_to_login(request.get_full_path())
            request.venue, request.role = admit(request.user, venue, *roles)
            with timezone.override(request.venue.timezone):
                return view(request, **arguments)

        guarded.roles = roles  # type: ignore[attr-defined]
        return guarded

    return decorate
