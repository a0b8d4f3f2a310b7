"""A frame as browsers get it: columns of small integers, with no tag and no visitor's id."""

from enum import IntEnum

import numpy as np
import orjson

from tracking.frames import Frame
from tracking.observations import Ints

# Below this, the likeliest tag is too faint a guess to colour anybody by.
PLAUSIBLE = 0.25


class State(IntEnum):
    UNTAGGED = 0
    UNSURE = 1
    NAMED = 2


def states(frame: Frame) -> Ints:
    plausible = (frame.candidate != "") & (frame.probability >= PLAUSIBLE)
    return np.where(frame.named, State.NAMED, np.where(plausible, State.UNSURE, State.UNTAGGED))


def encode(frame: Frame, *, behind: float) -> str:
    """`kind` indexes `kinds`, the distinct pairs of language and age group, or is -1."""
    state = states(frame)
    kinds: dict[tuple[tuple[str, ...], ...], int] = {}
    kind = [
        kinds.setdefault((holder.attributes.get("language", ()), holder.attributes.get("age_group", ())), len(kinds))
        if holder
        else -1
        for holder in map(frame.holders.get, np.where(state == State.UNTAGGED, "", frame.candidate).tolist())
    ]
    x, y = centimetres(frame).T.tolist()
    message = {
        "type": "frame",
        "time": round(float(frame.time), 3),
        "behind": round(float(behind), 2),
        "track": frame.track.tolist(),
        "x": x,
        "y": y,
        "state": state.tolist(),
        "seen": frame.seen.astype(int).tolist(),
        "sure": np.minimum(frame.probability * 100, 99).astype(int).tolist(),
        "kind": kind,
        "kinds": [[values[0] if values else "" for values in pair] for pair in kinds],
    }
    return orjson.dumps(message).decode()


def centimetres(frame: Frame) -> Ints:
    return np.rint(frame.position.reshape(-1, 2) * 100).astype(np.int64)


def nobody(time: float) -> Frame:
    points, flags = np.zeros((0, 2)), np.zeros(0, bool)
    return Frame(
        time=time,
        track=np.zeros(0, np.int64),
        position=points,
        velocity=points,
        seen=flags,
        candidate=np.zeros(0, object),
        probability=np.zeros(0),
        named=flags,
    )
