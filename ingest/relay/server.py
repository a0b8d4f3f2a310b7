"""The Dosen server, as a relay calls it."""

from collections.abc import Mapping

import httpx
import orjson

from ingest.relay.setup import Setup

# Only these say that the batch itself is at fault. After any other answer it is kept: a wrong token can be put right.
_NEVER = {400, 413, 422}


class ServerError(Exception):
    """`status` is the HTTP status, or 0 where there was no answer."""

    def __init__(self, message: str, status: int = 0) -> None:
        super().__init__(message)
        self.status = status


class Unacceptable(ServerError):
    """The server will never take this batch."""


class Server:
    def __init__(self, address: str, venue: str, token: str) -> None:
        self.address, self.venue = address.rstrip("/"), venue
        self._client = httpx.Client(
            base_url=f"{self.address}/api/v1/venues/{venue}/",
            headers={"Authorization": f"Bearer {token}", "Content-Type": "application/json"},
            timeout=httpx.Timeout(20, connect=2),
            # A proxy for the outside world must not be sent what is meant for this machine.
            trust_env=httpx.URL(address).host not in ("localhost", "127.0.0.1", "::1"),
        )

    def setup(self) -> Setup:
        try:
            return Setup.parse(self._call("GET", "sources").content)
        except ValueError as error:
            raise ServerError(f"{self.address} did not answer as Dosen does. {error}") from None

    def report(self, links: Mapping[str, object]) -> None:
        self._call("PUT", "links", orjson.dumps(links))

    def post(self, batch: bytes) -> None:
        self._call("POST", "observations", batch)

    def close(self) -> None:
        self._client.close()

    def _call(self, method: str, path: str, body: bytes | None = None) -> httpx.Response:
        try:
            response = self._client.request(method, path, content=body)
        except httpx.HTTPError as error:
            raise ServerError(f"{self.address} does not answer ({error}). Is `dosen serve` running there?") from None
        status = response.status_code
        if response.is_success:
            return response
        if status == 403:
            raise ServerError("The token may only post observations. Make one with `dosen token`.", status)
        if status == 401:
            raise ServerError(f"The token is not one of the venue {self.venue!r}. Make one with `dosen token`.", status)
        if response.is_redirect:
            raise ServerError(f"{self.address} redirects to {response.headers.get('Location')}. Use that.", status)
        # Django also answers 400, in HTML, to a host name that it was not told of.
        if status in _NEVER and response.headers.get("Content-Type", "").startswith("application/json"):
            raise Unacceptable(response.text[:300], status)
        raise ServerError(f"{self.address} answered {status} {response.reason_phrase}.", status)
