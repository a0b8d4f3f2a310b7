"""A stand-in on loopback for the model's publisher, which redirects as a GitHub release does."""

import hashlib
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from ingest.models import default
from tests.ingest.video.networks import spotter
from tests.support import PATIENCE

CONTENT = spotter()


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.requests += 1
        self.send_response(302 if self.path == "/release" else server.status)
        if self.path == "/release":
            self.send_header("Location", "/asset")
        elif server.length is not None:
            self.send_header("Content-Length", str(server.length))
        self.end_headers()
        if self.path != "/release":
            with suppress(OSError):
                self.wfile.write(server.body[: len(CONTENT) // 2])
                server.second_half.wait(PATIENCE)
                self.wfile.write(server.body[len(CONTENT) // 2 :])

    def log_message(self, *arguments):
        pass


@contextmanager
def publishing(monkeypatch):
    """Set `status`, `body` or the stated `length` to spoil the download, and clear `second_half` to stall it."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.status, server.body, server.length, server.requests = 200, CONTENT, len(CONTENT), 0
        server.second_half = threading.Event()
        server.second_half.set()
        address = f"http://127.0.0.1:{server.server_port}/release"
        release = default.Release(address, len(CONTENT), hashlib.sha256(CONTENT).hexdigest())
        monkeypatch.setattr(default, "PUBLISHED", release)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.second_half.set()
            server.shutdown()
