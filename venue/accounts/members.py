"""Who may manage whose account. One account may serve several venues, so no venue's administrator owns it."""

from typing import Any

from axes.utils import reset as forget_failures
from django.contrib.auth.models import User
from django.contrib.auth.tokens import default_token_generator
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from venue.accounts.models import Membership, Role
from venue.places.models import Venue


def may_add(administrator: Any, user: User) -> bool:
    """Only an account that they know already: a stranger may hold the one that merely has the expected name."""
    return administrator.is_superuser or user.memberships.filter(venue__in=_administered(administrator)).exists()


def may_reset(administrator: Any, user: User) -> bool:
    """A password link opens the whole account, so it must open nothing that the administrator cannot open."""
    if administrator.is_superuser:
        return True
    return not user.is_superuser and not user.memberships.exclude(venue__in=_administered(administrator)).exists()


def password_link(user: User) -> str:
    """The path of a page that sets the user's password once. It also lifts a lock-out."""
    forget_failures(username=user.username)
    key = urlsafe_base64_encode(str(user.pk).encode())
    return reverse("accounts:set-password", args=[key, default_token_generator.make_token(user)])


@transaction.atomic
def remove(membership: Membership) -> None:
    """An account goes with its last venue."""
    user = membership.user
    membership.delete()
    if not user.is_superuser and not user.memberships.exists():
        user.delete()


def _administered(user: Any) -> QuerySet[Venue]:
    return Venue.objects.filter(memberships__user=user, memberships__role=Role.ADMINISTRATOR)
