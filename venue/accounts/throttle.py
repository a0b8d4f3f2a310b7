"""Which sign-in attempts django-axes counts together."""

import unicodedata
from typing import Any

from django.http import HttpRequest


def account_name(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """As the sign-in form reads it, so that another spelling of one name earns no further attempts."""
    return unicodedata.normalize("NFKC", (credentials or {}).get("username") or "").strip()
