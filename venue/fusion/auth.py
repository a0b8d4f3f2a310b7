"""Ingest tokens. Each request looks its token up, so revoking one takes effect at once."""

from django.http import HttpRequest
from ninja.security import HttpBearer

from venue.fusion import sql
from venue.places.models import Token, Venue

_FIND = (
    "SELECT t.id, v.id FROM places_token t JOIN places_venue v ON v.id = t.venue_id WHERE t.digest = %s AND v.slug = %s"
)


def identify(slug: str, secret: str) -> tuple[int, int] | None:
    """The ids of the token and its venue."""
    if not (slug + secret).isascii() or not slug.isprintable():
        return None
    return next(((token, venue) for token, venue in sql.rows(_FIND, Token.digest_of(secret), slug)), None)


def venue_of(slug: str, secret: str) -> Venue | None:
    found = identify(slug, secret)
    return Venue.objects.filter(pk=found[1]).first() if found else None


class TokenAuth(HttpBearer):
    """For a route with a `{venue}` or `{slug}` in its path. `request.auth` becomes the Venue."""

    def authenticate(self, request: HttpRequest, token: str) -> Venue | None:
        path = request.resolver_match.kwargs if request.resolver_match else {}
        return venue_of(path.get("venue") or path.get("slug", ""), token)
