"""Ingest tokens. Each request looks its token up, so revoking one takes effect at once."""

from django.http import HttpRequest
from ninja.errors import HttpError
from ninja.security import HttpBearer

from venue.fusion import sql
from venue.places.models import Token, Venue

_FIND = (
    "SELECT t.id, v.id, v.timezone FROM places_token t JOIN places_venue v ON v.id = t.venue_id "
    "WHERE t.digest = %s AND v.slug = %s"
)


def identify(slug: str, secret: str) -> tuple[int, Venue] | None:
    """The token's id and its venue, whose fields other than the time zone are fetched on first use."""
    if (slug + secret).isascii() and slug.isprintable():
        for token, venue, zone in sql.rows(_FIND, Token.digest_of(secret), slug):
            return token, Venue.from_db("default", ["id", "slug", "timezone"], [venue, slug, zone])
    return None


def venue_of(slug: str, secret: str) -> Venue | None:
    found = identify(slug, secret)
    return Venue.objects.filter(pk=found[1].pk).first() if found else None


class TokenAuth(HttpBearer):
    """For a route with `{venue}` in its path. `request.auth` becomes the Venue."""

    def __init__(self, *, connects: bool = False) -> None:
        super().__init__()
        self._connects = connects

    def authenticate(self, request: HttpRequest, token: str) -> Venue | None:
        path = request.resolver_match.kwargs if request.resolver_match else {}
        venue = venue_of(path["venue"], token)
        if venue and self._connects and not venue.tokens.filter(digest=Token.digest_of(token), connects=True).exists():
            raise HttpError(403, "This token only posts observations. Make one for `dosen ingest` with `dosen token`.")
        return venue
