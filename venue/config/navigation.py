"""The top bar: the parts of a venue that the user's role may open."""

from typing import Any

from django.http import HttpRequest
from django.urls import NoReverseMatch, reverse
from django.utils.translation import gettext_lazy as _

from venue.accounts.models import Role
from venue.places.models import Venue

SECTIONS = [
    (_("Live map"), "live:map", {Role.OPERATOR}),
    (_("Front desk"), "visitors:desk", {Role.OPERATOR, Role.DESK}),
    (_("Exhibits"), "guidance:exhibits", {Role.CURATOR}),
    (_("Reports"), "reports:overview", {Role.OPERATOR, Role.CURATOR}),
    (_("Devices"), "places:devices", {Role.OPERATOR}),
    (_("Set-up"), "places:setup", set[Role]()),
]


def sections(venue: Venue, role: Role) -> list[dict[str, Any]]:
    links = []
    for label, route, roles in SECTIONS:
        if role == Role.ADMINISTRATOR or role in roles:
            try:
                links.append({"label": label, "url": reverse(route, args=[venue.slug])})
            except NoReverseMatch:
                continue
    return links


def navigation(request: HttpRequest) -> dict[str, Any]:
    venue, role = getattr(request, "venue", None), getattr(request, "role", None)
    if venue is None or role is None:
        return {}
    links = sections(venue, role)
    for link in links:
        link["current"] = request.path.startswith(link["url"])
    return {"venue": venue, "role": role, "sections": links}
