"""Which devices and tags a venue has, remembered briefly. A miss is looked up, so additions count at once."""

import time
from collections.abc import Collection
from typing import NamedTuple

from venue.fusion import sql

MEMORY = 2.0
_DEVICES = (
    "SELECT d.key, d.floor_id, 'camera' FROM places_camera d JOIN places_floor f ON f.id = d.floor_id "
    "WHERE f.venue_id = %s UNION ALL "
    "SELECT d.key, d.floor_id, d.kind FROM places_reader d JOIN places_floor f ON f.id = d.floor_id "
    "WHERE f.venue_id = %s"
)


class Device(NamedTuple):
    floor_id: int
    kind: str


class Directory:
    def __init__(self, venue_id: int) -> None:
        self.venue_id = venue_id
        self._devices: dict[str, Device] = {}
        self._owned: set[str] = set()
        self._used: set[str] = set()
        self._expires = 0.0

    def devices(self, wanted: Collection[str] = ()) -> dict[str, Device]:
        """All of the venue's, by key."""
        self._expire()
        devices = self._devices
        if not devices or not all(key in devices for key in wanted):
            found = sql.rows(_DEVICES, self.venue_id, self.venue_id)
            devices = self._devices = {key: Device(floor, kind) for key, floor, kind in found}
        return devices

    def unowned(self, tags: set[str]) -> set[str]:
        self._expire()
        owned = self._owned
        if missing := tags - owned:
            owned.update(self._owned_among(missing))
        self._used.update(tags & owned)
        return tags - owned

    def _owned_among(self, tags: set[str]) -> set[str]:
        among, codes = sql.among(tags)
        statement = f"SELECT code FROM visitors_tag WHERE venue_id = %s AND code {among}"
        return {code for (code,) in sql.rows(statement, self.venue_id, codes)}

    def _expire(self) -> None:
        if time.monotonic() > self._expires:
            self._devices, self._expires = {}, time.monotonic() + MEMORY
            # The tags in use are checked again all at once, rather than a few with each batch.
            used, self._used = self._used.copy(), set()
            self._owned = self._owned_among(used) if used else set()
