"""Tokens for a `dosen ingest` that shares the server's database, so that nobody has to copy one."""

from collections.abc import Callable
from pathlib import Path

from django.db import DatabaseError, connections

from venue.places.models import Token, Venue

NAME = "dosen ingest, beside the server"


def local_tokens(folder_of: Callable[[str], Path], slug: str | None, skip: set[str]) -> dict[str, str] | None:
    """By slug, for the venues that have something to connect to. None while the database cannot be read."""
    venues = Venue.objects.filter(sources__isnull=False).exclude(slug__in=skip).distinct()
    try:
        return {venue.slug: _token(venue, folder_of(venue.slug)) for venue in venues if slug in (None, venue.slug)}
    except DatabaseError:
        return None
    finally:
        connections.close_all()


def _token(venue: Venue, folder: Path) -> str:
    path = folder / "token"
    secret = path.read_text() if path.exists() else ""
    if not venue.tokens.filter(digest=Token.digest_of(secret)).exists():
        folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        path.touch(0o600)
        path.write_text(secret := Token.issue(venue, NAME))
    return secret
