"""The record of changes, and of look-ups of a person."""

from venue.accounts.access import VenueRequest
from venue.accounts.models import AuditEntry
from venue.visitors.models import Visitor


def record(request: VenueRequest, action: str, subject: object = "", *, visitor: Visitor | None = None) -> None:
    """`action` is a short phrase marked with gettext_noop. `subject` never holds a tag or a secret."""
    AuditEntry.objects.create(
        venue=request.venue,
        username=request.user.get_username(),
        action=action,
        subject=str(subject)[:200],
        visitor=visitor,
    )
