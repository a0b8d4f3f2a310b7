"""How the observation API describes itself. The parsing is `ingest.batches`, which rejects items one by one."""

from typing import Any

from ninja import Field, Schema

from ingest.batches import MAX_BYTES, MAX_ID, MAX_ITEMS
from ingest.times import EARLIEST, LATEST
from ingest.values import MAX_METRES, MAX_NAME, MAX_RSSI, REASONS, SCORES, SIGMAS
from tracking.observations import HEIGHTS

_TIME = {
    "description": "Epoch seconds, or ISO 8601. Without an offset it is the venue's local time.",
    "anyOf": [{"type": "number", "minimum": EARLIEST, "maximum": LATEST}, {"type": "string", "format": "date-time"}],
}
_TAG = {"type": "string", "minLength": 1, "description": "An EPC or another id, in hex of either case or base64url."}


def _name(description: str, longest: int = MAX_NAME) -> dict[str, Any]:
    return {"type": "string", "minLength": 1, "maxLength": longest, "description": description}


def _number(description: str, low: float, high: float) -> dict[str, Any]:
    return {"type": "number", "minimum": low, "maximum": high, "description": description}


def _items(description: str, required: dict[str, Any], **optional: Any) -> dict[str, Any]:
    item = {"type": "object", "required": list(required), "properties": required | optional}
    return {"type": "array", "description": description, "items": item}


_POSITION = {axis: _number("Metres on the floor's plan.", -MAX_METRES, MAX_METRES) for axis in "xy"}
_READER = _name("The reader's id on its floor.")

BATCH = {
    "type": "object",
    "description": f"At most {MAX_BYTES >> 20} MiB and {MAX_ITEMS:,} items. It may hold devices of several floors.",
    "required": ["batch"],
    "properties": {
        "batch": _name("An id that this sender never uses for another batch, such as a UUID.", MAX_ID),
        "sender": _name("Names one stream of batches, sent in order, where several streams share a token."),
        "until": _TIME | {"description": "This sender has now sent everything up to this time."},
        "alive": {
            "type": "array",
            "description": "The devices known to work, whether or not they saw anything.",
            "items": _name("A camera's or a reader's id."),
        },
        "detections": _items(
            "Anonymous people. Items of one camera and time are one frame.",
            {"time": _TIME, "camera": _name("The camera's id on its floor."), **_POSITION},
            height=_number("The person's, in metres.", *HEIGHTS),
            score=_number("The detector's confidence. A weak detection continues a track, and starts none.", *SCORES),
            sigma=_number("The standard deviation of this position, in metres.", *SIGMAS),
        ),
        "reads": _items(
            "Passive or active tags that an antenna heard. Send every read, not only the first.",
            {"time": _TIME, "reader": _READER, "tag": _TAG},
            rssi=_number("dBm.", -MAX_RSSI, MAX_RSSI),
        ),
        "fixes": _items("Positions of UWB tags.", {"time": _TIME, "reader": _READER, "tag": _TAG, **_POSITION}),
        "rejected": _items(
            "Items that the sender itself had to drop, for the Devices page.",
            {"reason": {"type": "string", "enum": list(REASONS)}},
            device=_name("A camera's or a reader's id."),
            count={"type": "integer", "minimum": 1},
        ),
    },
}
EXAMPLE = {
    "batch": "7c1e0f52-000001",
    "until": "2026-11-03T10:00:00.2+09:00",
    "alive": ["cam1", "ant1"],
    "detections": [{"time": "2026-11-03T10:00:00.1+09:00", "camera": "cam1", "x": 3.2, "y": 1.9}],
    "reads": [{"time": 1793667600.15, "reader": "ant1", "tag": "E28011700000020F1A2B3C4D", "rssi": -58.5}],
}


class Problem(Schema):
    item: str = Field(examples=["reads[3]"])
    reason: str = Field(examples=["bad-time"])
    message: str


class Acknowledgement(Schema):
    accepted: int = Field(description="How many observations this request committed.")
    duplicate: bool = Field(description="The batch had been committed before, so nothing was added.")
    rejected: dict[str, int] = Field(description="How many items were left out, by reason.")
    problems: list[Problem] = Field(description="The first 20 items that could not be read.")


class Refusal(Schema):
    detail: str = Field(description="The cause, and what to do.")
