"""What one process remembers of a venue's devices between batches, and its writing to the database."""

import threading
import time
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping
from typing import TypeVar

from django.db import transaction

from tracking.observations import Observations, Reads
from venue.fusion.clocks import Clock
from venue.fusion.directory import Directory
from venue.fusion.models import Health
from venue.fusion.signs import Sign, signs_of
from venue.fusion.vitals import READ_SPAN, Tally, Vitals
from venue.places.models import Venue

MOST_STRANGERS = 50
MOST_CLOCKS = 20_000
Key = TypeVar("Key")


class Reception:
    def __init__(self, venue_id: int) -> None:
        self.venue_id = venue_id
        self.directory = Directory(venue_id)
        self._lock = threading.Lock()
        self._clocks: defaultdict[object, Clock] = defaultdict(Clock)
        self._tallies: defaultdict[str, Tally] = defaultdict(Tally)
        self._strangers: dict[str, float] = {}
        self._heard: dict[tuple[str, str], float] = {}

    def offsets(self, times: Mapping[Key, float], now: float) -> dict[Key, float]:
        """How far each clock that has jumped is off, given its newest time."""
        with self._lock:
            if len(self._clocks) > MOST_CLOCKS:
                self._clocks.clear()
            return {key: offset for key, time in times.items() if (offset := self._clocks[key].read(time, now))}

    def note_signs(self, signs: Mapping[str, Sign], corrected: Collection[str], now: float) -> None:
        with self._lock:
            for device, sign in signs.items():
                tally = self._tallies[device]
                tally.seen, tally.crowd, tally.corrected = now, sign.crowd, device in corrected
                tally.count += sign.count
                tally.lead = sign.last - now if tally.lead is None else max(tally.lead, sign.last - now)

    def note_alive(self, devices: Collection[str], seconds: float, now: float) -> None:
        with self._lock:
            for device in devices:
                tally = self._tallies[device]
                tally.seen, tally.vouched = now, now + seconds

    def note_starting(self, devices: Collection[str], until: float) -> None:
        with self._lock:
            for device in devices:
                self._tallies[device].starting_until = until

    def note_reads(self, reads: Reads, now: float) -> None:
        with self._lock:
            for pair, count in Counter(zip(reads.reader.tolist(), reads.tag.tolist(), strict=True)).items():
                tally = self._tallies[pair[0]]
                tally.reads += count
                if pair not in self._heard:
                    tally.tags += 1
                    self._heard[pair] = now

    def note_rejected(self, counts: Mapping[tuple[str, str], int], strangers: Collection[str], now: float) -> None:
        """`counts` is by device and reason; the device is "" where none is known."""
        with self._lock:
            for (device, reason), count in counts.items():
                self._tallies[device].rejected[reason] += count
            self._strangers |= dict.fromkeys(sorted(strangers)[:MOST_STRANGERS], now)

    def note_late(self, observations: Observations) -> None:
        with self._lock:
            for device, sign in signs_of(observations).items():
                self._tallies[device].rejected["late"] += sign.count

    def write(self) -> None:
        now = time.time()
        with self._lock:
            tallies, strangers = self._tallies, self._strangers
            self._tallies, self._strangers = defaultdict(Tally), {}
            self._heard = {pair: since for pair, since in self._heard.items() if now - since < READ_SPAN}
        if not (tallies or strangers) or not Venue.objects.filter(pk=self.venue_id).exists():
            return
        with transaction.atomic():
            health, _ = Health.objects.select_for_update().get_or_create(venue_id=self.venue_id)
            for device, tally in tallies.items():
                vitals = Vitals(**health.devices.get(device, {}))
                vitals.add(tally, now)
                health.devices[device] = vars(vitals)
            newest = sorted((health.strangers | strangers).items(), key=lambda item: -item[1])
            health.strangers = dict(newest[:MOST_STRANGERS])
            health.save(force_update=True)


_receptions: dict[int, Reception] = {}


def of(venue_id: int) -> Reception:
    return _receptions.get(venue_id) or _receptions.setdefault(venue_id, Reception(venue_id))


def write_all() -> None:
    for reception in list(_receptions.values()):
        reception.write()


def forget() -> None:
    """For when the database has been replaced under a running process."""
    _receptions.clear()
