"""One source's connection, kept up by a thread of its own."""

import logging
import math
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from importlib import import_module
from urllib.parse import unquote, urlsplit

from ingest.batches import Batch
from ingest.devices import decode
from ingest.devices.collector import Message
from ingest.liveness import Liveness
from ingest.models import default
from ingest.sources import SourceSpec, redacted
from tracking.calibration import Calibration, CalibrationError, calibration_of
from tracking.layout import Camera

logger = logging.getLogger(__name__)

TRANSPORTS = ("video", "llrp", "mqtt", "websocket")
FIRST_PAUSE, LONGEST_PAUSE = 0.25, 4.0


class Link:
    """`identity` is the same after a restart, and differs between installations."""

    def __init__(
        self, spec: SourceSpec, cameras: Mapping[str, Camera], deliver: Callable[[Batch], None], identity: str = ""
    ) -> None:
        self.spec, self.cameras, self.identity = spec, cameras, identity
        self.stopping = threading.Event()
        self._deliver = deliver
        self._calibrations = _calibrations(cameras)
        self._liveness, self._lock = Liveness(), threading.Lock()
        self._connected, self._fault = False, ""
        self._thread = threading.Thread(target=self._keep, name=f"source {spec.key}", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self.stopping.set()
        self._thread.join(20)

    def connected(self) -> None:
        logger.info("%s: connected to %s", self.spec.key, redacted(self.spec.address))
        self._connected, self._fault = True, ""

    def receive(self, payload: bytes, topic: str = "", *, stored: bool = False) -> None:
        """A `stored` message was published some time ago: what it says of devices holds, but it is no sighting."""
        batch = decode(self.spec, Message(payload, time.time(), topic), self._calibrations)
        if stored:
            # An old heartbeat may stand only if it runs out.
            batch = Batch(statuses=tuple(s for s in batch.statuses if s.state != "heartbeat" or math.isfinite(s.lasts)))
        self.emit(batch)

    def emit(self, batch: Batch) -> None:
        with self._lock:
            self._liveness.note(batch, time.monotonic())
        if len(batch.observations) or batch.rejections:
            self._deliver(batch)

    def alive(self) -> list[str]:
        with self._lock:
            return self._liveness.alive(time.monotonic()) if self._connected else []

    def report(self) -> dict[str, object]:
        """For the Connections page."""
        with self._lock:
            trouble = self._fault or self._liveness.trouble()
        state = {"connected": self._connected, "alive": self.alive(), "trouble": self._without_secrets(trouble)}
        return state | {"has_model": bool(default.installed())} if self.spec.transport == "video" else state

    def _keep(self) -> None:
        pause = FIRST_PAUSE
        while not self.stopping.is_set():
            began = time.monotonic()
            try:
                import_module(f"ingest.transports.{self.spec.transport}").listen(self)
            except Exception as error:  # Whatever one connection does, the others go on and it is tried again.
                fault = self._without_secrets(getattr(error, "strerror", None) or str(error) or type(error).__name__)
                if fault != self._fault:
                    logger.warning("%s (%s): %s", self.spec.key, redacted(self.spec.address), fault)
                self._fault = fault
            self._connected = False
            pause = FIRST_PAUSE if time.monotonic() - began > 30 else min(2 * pause, LONGEST_PAUSE)
            self.stopping.wait(pause)

    def _without_secrets(self, text: str) -> str:
        text = text.replace(self.spec.address, redacted(self.spec.address))
        with suppress(ValueError):
            if password := urlsplit(self.spec.address).password:
                text = text.replace(password, "…").replace(unquote(password), "…")
        return text[:300]


def _calibrations(cameras: Mapping[str, Camera]) -> dict[str, Calibration]:
    found = {}
    for key, camera in cameras.items():
        with suppress(CalibrationError):
            found[key] = calibration_of(camera)
    return found
