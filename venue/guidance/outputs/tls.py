"""TLS to an IP address that was checked, with the certificate held against the name that was given."""

import ssl
from functools import lru_cache
from typing import Any


@lru_cache(maxsize=32)
def pinned_context(name: str) -> ssl.SSLContext:
    class Pinned(ssl.SSLContext):
        def wrap_socket(self, *arguments: Any, **options: Any) -> ssl.SSLSocket:
            options["server_hostname"] = name
            return super().wrap_socket(*arguments, **options)

    context = Pinned(ssl.PROTOCOL_TLS_CLIENT)
    context.load_default_certs()
    return context
