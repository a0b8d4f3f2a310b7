"""One venue's relay: it keeps the links that the server asks for, and sends what they hear."""

import logging
import threading
import time
from collections.abc import Callable, Collection
from contextlib import suppress
from pathlib import Path

from ingest.batches import Batch
from ingest.relay.outbox import Outbox
from ingest.relay.server import Server, ServerError, Unacceptable
from ingest.relay.setup import Setup
from ingest.transports.link import TRANSPORTS, Link
from tracking.frames import TICK

logger = logging.getLogger(__name__)

SPOOL_LIMIT = 1 << 30
ASK_EVERY = 3.0
RETRY = 1.0
# How long an observation may take from the device to us.
TRANSIT = 0.2


class Relay:
    """`folder` keeps the spool and the last set-up, with which the relay starts while the server is away."""

    def __init__(self, server: Server, folder: Path, *, only: Collection[str] = (), limit: int = SPOOL_LIMIT) -> None:
        folder.mkdir(parents=True, exist_ok=True, mode=0o700)
        self._server, self._only = server, only
        self._outbox = Outbox(folder / "spool.sqlite3", limit)
        self._remembered = folder / "sources.json"
        self._setup: Setup | None = None
        self._links: dict[str, Link] = {}
        self._stopping, self._marked = threading.Event(), threading.Event()
        jobs = ((self._follow, ASK_EVERY), (self._mark, TICK), (self._send, 0.0))
        self._threads = [threading.Thread(target=self._repeat, args=job, daemon=True) for job in jobs]

    def start(self) -> None:
        with suppress(OSError, ValueError):
            self._apply(Setup.parse(self._remembered.read_bytes()))
        for thread in self._threads:
            thread.start()

    def stop(self) -> None:
        """What is not sent by now stays in the spool for the next start."""
        self._stopping.set()
        for thread in self._threads:
            thread.join()
        self._drop(list(self._links))
        self._outbox.close()
        self._server.close()

    def _repeat(self, work: Callable[[], None], every: float) -> None:
        pause, complaint = 0.0, ""
        while not self._stopping.wait(pause):
            began = time.monotonic()
            try:
                work()
                if complaint:
                    logger.info("%s answers again.", self._server.address)
                pause, complaint = max(0.0, every - (time.monotonic() - began)), ""
            except ServerError as error:
                if str(error) != complaint:
                    logger.warning("%s Observations are kept until it takes them.", error)
                pause, complaint = RETRY, str(error)
            except Exception:
                logger.exception("The relay of %s failed, and goes on", self._server.venue)
                pause = RETRY

    def _follow(self) -> None:
        setup = self._server.setup()
        if setup != self._setup:
            self._apply(setup)
            # It holds the devices' passwords.
            with suppress(OSError):
                draft = self._remembered.with_suffix(".new")
                draft.touch(0o600)
                draft.write_bytes(setup.dump())
                draft.replace(self._remembered)
        self._server.report({key: link.report() for key, link in self._links.items()})

    def _apply(self, setup: Setup) -> None:
        self._setup = setup
        ours = (spec for spec in setup.sources if spec.transport in TRANSPORTS)
        wanted = {spec.key: (spec, setup.cameras_of(spec)) for spec in ours if not self._only or spec.key in self._only}
        self._drop([key for key, link in self._links.items() if wanted.get(key) != (link.spec, link.cameras)])
        for key in wanted.keys() - self._links.keys():
            link = Link(*wanted[key], self._outbox.add, self._outbox.sender)
            self._links = {**self._links, key: link}
            link.start()
        for key in sorted(set(self._only) - wanted.keys()):
            logger.warning("%s has no connection %r to make.", self._server.venue, key)
        if not wanted:
            logger.info("%s has no connection to make. Add one under Set-up, Connections.", self._server.venue)

    def _drop(self, keys: list[str]) -> None:
        dropped = [self._links[key] for key in keys]
        self._links = {key: link for key, link in self._links.items() if key not in keys}
        for link in dropped:
            link.stopping.set()
        for link in dropped:
            link.stop()

    def _mark(self) -> None:
        """Even with nothing seen: it moves the floor's clock, and says which devices work."""
        if links := self._links:
            alive = sorted({device for link in links.values() for device in link.alive()})
            self._outbox.add(Batch(until=time.time() - TRANSIT, alive=tuple(alive)))
            self._marked.set()

    def _send(self) -> None:
        self._marked.clear()
        if (sealed := self._outbox.next()) is None:
            self._marked.wait(TICK)
            return
        try:
            self._server.post(sealed.body)
        except Unacceptable as refusal:
            logger.error("The server refused a batch for good: %s", refusal)
        self._outbox.done(sealed)
