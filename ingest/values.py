"""Checks on single values from outside. Whatever passes is safe for the engine."""

import math
from datetime import tzinfo
from typing import Any

from ingest import tags
from ingest.times import EARLIEST, LATEST, parse_time

MAX_METRES = 100_000.0
MAX_RSSI = 255.0
MAX_NAME = 100
SCORES = (0.0, 1.0)
SIGMAS = (0.001, 10.0)

REASONS = {
    "unreadable": "The item is not in the expected format.",
    "bad-time": "`time` must be epoch seconds, or ISO 8601 with an offset, between the years 2000 and 2100.",
    "bad-device": f"The camera or reader must be named by text of 1 to {MAX_NAME} characters.",
    "bad-tag": f"`tag` must be text of 1 to {tags.MAX_LENGTH} characters that no spreadsheet has rounded.",
    "bad-position": f"`x` and `y` must be finite numbers of metres, within {MAX_METRES:,.0f} of the origin.",
    "bad-rssi": f"`rssi` must be a number of dBm within ±{MAX_RSSI:.0f}, or be left out.",
    "not-local": "The position is in geographic coordinates. Have the hub send local ones, in metres.",
    "unknown-device": "No camera or reader of the venue has this name, or the connection does not map it to one.",
    "foreign-tag": "The venue does not own this tag.",
    "wrong-kind": "The device is of another kind: cameras give detections, antennas reads, and UWB systems fixes.",
    "late": "It came after its floor had moved on. It is stored, but was not fused.",
    "uncalibrated": "The camera gives pixels, and has no calibration.",
    "no-fix": "The positioning system had no position for the tag.",
    "overflow": "The device or the sender had to discard observations that it could not deliver.",
}


class Refused(ValueError):
    """One item cannot be used. `reason` is a key of REASONS."""

    def __init__(self, reason: str) -> None:
        self.reason = reason


def number(value: Any, low: float, high: float, reason: str) -> float:
    if type(value) is not float:
        try:
            value = float(value) if type(value) in (int, str) else math.nan
        except (ValueError, OverflowError):
            raise Refused(reason) from None
    if not low <= value <= high:
        raise Refused(reason)
    return float(value)


def moment(value: Any, zone: tzinfo | None = None) -> float:
    if type(value) is float and EARLIEST <= value <= LATEST:
        return value
    if type(value) is str and ":" in value:
        try:
            value = parse_time(value, zone)
        except ValueError:
            raise Refused("bad-time") from None
    return number(value, EARLIEST, LATEST, "bad-time")


def metres(value: Any) -> float:
    if type(value) is float and -MAX_METRES <= value <= MAX_METRES:
        return value
    return number(value, -MAX_METRES, MAX_METRES, "bad-position")


def rssi(value: Any) -> float:
    return math.nan if value is None or value == "" else number(value, -MAX_RSSI, MAX_RSSI, "bad-rssi")


def hint(value: Any, limits: tuple[float, float]) -> float:
    """A detection's height, score or sigma. A poor one is dropped, and does not cost the detection."""
    return float(value) if type(value) in (float, int) and limits[0] <= value <= limits[1] else math.nan


def name(value: Any) -> str:
    if type(value) is int and abs(value) < 1 << 64:
        return str(value)
    if type(value) is not str or not 0 < len(value) <= MAX_NAME or not value.isprintable():
        raise Refused("bad-device")
    return value


def tag(value: Any) -> str:
    if type(value) is int and 0 <= value < 1 << 64:
        return str(value)
    if type(value) is not str:
        raise Refused("bad-tag")
    try:
        return tags.normalise(value)
    except tags.TagError:
        raise Refused("bad-tag") from None
