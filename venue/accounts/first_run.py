"""The link that creates the first administrator. It works until there is one, on every server of a cluster."""

from django.conf import settings
from django.contrib.auth.models import User
from django.urls import reverse
from django.utils.crypto import constant_time_compare, salted_hmac


def pending() -> bool:
    return not User.objects.filter(is_superuser=True).exists()


def link(address: str) -> str | None:
    """The link on the server at `address`, such as http://127.0.0.1:8000, or None once it has been used."""
    # Behind a TLS proxy, the address that the server listens on is of no use to a browser.
    reachable = settings.ADDRESS if settings.HTTPS and settings.HOSTS else address.rstrip("/")
    return reachable + reverse("accounts:first-run", args=[_key()]) if pending() else None


def opens(key: str) -> bool:
    return constant_time_compare(key, _key()) and pending()


def _key() -> str:
    return salted_hmac("first run", "", algorithm="sha256").hexdigest()[:32]
