"""Simulated devices that post to a deployment in real time, and maps that watch it."""

import contextlib
import http.client
import math
import queue
import threading
import time
from dataclasses import replace

import orjson
from django.db import Error as DatabaseError
from websockets.exceptions import WebSocketException
from websockets.sync.client import connect

from ingest.batches import Batch, dump_batch
from tests.support import PATIENCE
from tracking.frames import TICK
from tracking.observations import Observations
from tracking.simulation import Simulator

# Batches are made, and tags issued, this long before they are due, so that making them delays none.
AHEAD = 2.0
RETRY = 0.25
TAG_PREFIX = "E2801170D05E"


class Threads(contextlib.ExitStack):
    """Threads that run until the block ends. An error in one is raised there."""

    def __init__(self):
        super().__init__()
        self.stopping, self._threads, self._errors = threading.Event(), [], []
        self.callback(self.stop)

    def spawn(self, work, *arguments):
        def guarded():
            try:
                work(*arguments)
            except Exception as error:
                self._errors.append(error)

        self._threads.append(threading.Thread(target=guarded, daemon=True))
        self._threads[-1].start()

    def stop(self):
        self.stopping.set()
        for thread in self._threads:
            thread.join()
        if self._errors:
            raise self._errors.pop()


class Traffic(Threads):
    """A new venue whose floors all see the same crowd. Each floor's sender spools, and resends in order.

    The first floor's batches are acknowledged up to the time `reached`. Unless `keep` is off, `acknowledged` has their
    bodies and `loans` what the desk did. `rewrite` may change a batch on its way; `copies` is how often each is sent.
    """

    def __init__(self, deployment, slug, scene, *, floors=1, people=None, backlog=0, keep=True):
        super().__init__()
        self.deployment, self.slug, self.scene, self._people, self._keep = deployment, slug, scene, people, keep
        self.floors, self.token, self.cookie = deployment.clerk("furnish", slug, scene.layout, floors)
        self.start = self.reached = math.floor(time.time() - backlog)
        self.backlog = backlog
        self.acknowledged, self.loans, self.refusals = [], [], set()
        self.rewrite, self.copies = lambda batch: batch, 1
        self._spools = [queue.SimpleQueue() for _ in self.floors]

    def __enter__(self):
        self.spawn(self._simulate)
        for number, spool in enumerate(self._spools):
            self.spawn(self._send, number, spool)
        return self

    def _simulate(self):
        simulator = Simulator(self.scene, seed=1, people=self._people, start=self.start)
        alive = tuple(f"0~{device.id}" for device in (*self.scene.layout.cameras, *self.scene.layout.readers))
        until = self.start
        while not self.stopping.wait(until - AHEAD - time.time()):
            until = round(until + TICK, 3)
            stretch = simulator.advance(until)
            self._lend(stretch.loans)
            batch = Batch(id=str(until), observations=_of_first_floor(stretch.observations), until=until, alive=alive)
            body = dump_batch(self.rewrite(replace(batch, sender="0~devices")))
            for number, spool in enumerate(self._spools):
                tags = TAG_PREFIX.encode(), _tag_of(TAG_PREFIX, number).encode()
                spool.put((until, body.replace(b'"0~', b'"%d~' % number).replace(*tags)))

    def _lend(self, loans):
        loans = [(loan.time, _tag_of(loan.tag, n), loan.holder) for loan in loans for n in range(len(self.floors))]
        self.loans += loans if self._keep else []
        while loans:
            with contextlib.suppress(DatabaseError):
                return self.deployment.clerk("lend", self.slug, loans)
            if self.stopping.wait(RETRY):
                raise RuntimeError("The desk never reached the database.")
        return None

    def _send(self, number, spool):
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.deployment.port, PATIENCE)) as link:
            while not self.stopping.is_set():
                try:
                    due, body = spool.get(timeout=TICK)
                except queue.Empty:
                    continue
                time.sleep(max(due - time.time(), 0))
                for _ in range(self.copies):
                    while not self._post(link, body):
                        if self.stopping.wait(RETRY):
                            return
                if number == 0:
                    self.reached = due
                    self.acknowledged += [body] if self._keep else []

    def _post(self, link, body):
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
        try:
            link.request("POST", f"/api/v1/venues/{self.slug}/observations", body, headers)
            response = link.getresponse()
            status, answer = response.status, response.read()
        except (OSError, http.client.HTTPException):
            link.close()
            status, answer = "unreachable", b""
        assert status in (200, 503, "unreachable"), (status, answer)
        self.refusals |= {status} - {200}
        return status == 200


class Viewer(Threads):
    """A floor's map, which asks and reconnects as the page does. `arrivals` has each frame's time and when it came."""

    def __init__(self, traffic, floor=0, *, keep=True):
        super().__init__()
        self.traffic, self.floor, self._keep = traffic, floor, keep
        self.frames, self.arrivals = [], []

    def __enter__(self):
        self.spawn(self._watch)
        return self

    def shows(self, moment):
        return bool(self.arrivals) and self.arrivals[-1][0] >= moment

    def _watch(self):
        while not self.stopping.is_set():
            with contextlib.suppress(OSError, WebSocketException), open_map(self.traffic, self.floor) as socket:
                while not self.stopping.is_set():
                    with contextlib.suppress(TimeoutError):
                        if self._note(socket.recv(TICK)):
                            socket.send('{"type": "next"}')
            self.stopping.wait(RETRY)

    def _note(self, text):
        """Whether it was a frame."""
        now, message = time.time(), orjson.loads(text)
        if message["type"] == "frame":
            self.arrivals.append((message["time"], now))
            self.frames += [message] if self._keep else []
        return message["type"] == "frame"


def open_map(traffic, floor=0, **options):
    address = traffic.deployment.address
    route = f"{address.replace('http', 'ws')}/ws/v/{traffic.slug}/floors/{traffic.floors[floor]}/"
    headers = {"Cookie": traffic.cookie}
    return connect(route, origin=address, additional_headers=headers, proxy=None, close_timeout=1, **options)


def _tag_of(tag, floor):
    return f"{0xE280 + floor:X}{tag[4:]}"


def _of_first_floor(seen):
    return Observations(
        replace(seen.detections, camera="0~" + seen.detections.camera),
        replace(seen.reads, reader="0~" + seen.reads.reader),
        replace(seen.fixes, reader="0~" + seen.fixes.reader),
    )
