"""Frames written by hand: people who stand or walk, and who may carry tags."""

from typing import NamedTuple

import numpy as np

from tracking.frames import TICK, Chances, Frame, Holder
from tracking.layout import Area

VASE = Area("vase", ((1, 1), (4, 1), (4, 3), (1, 3)))
BELL = Area("bell", ((7, 1), (10, 1), (10, 3), (7, 3)))
AT_VASE, AT_BELL, AWAY = (2.5, 2), (8.5, 2), (5.5, 6)


def holder(key, language, age_group="adult", **attributes):
    return Holder(key, {"language": (language,), "age_group": (age_group,), **attributes})


HOLDERS = {
    **{language: holder(f"reader of {language}", language) for language in ("en", "ja", "fr", "ar", "ko", "zh-Hans")},
    "ja2": holder("companion", "ja"),
    "child": holder("child", "ja", "child"),
    "low-vision": holder("low vision", "en", needs=("low-vision",)),
}


class Person(NamedTuple):
    """`tags` is one sure tag, or the chance of each."""

    track: int
    tags: str | dict[str, float] | None = None
    at: tuple[float, float] = AT_VASE
    speed: float = 0.0


def frame(time, people, holders=HOLDERS):
    odds = [{person.tags: 0.99} if isinstance(person.tags, str) else person.tags or {} for person in people]
    rows = [(row, tag, chance) for row, tags in enumerate(odds) for tag, chance in tags.items()]
    person, tag, chance = zip(*rows, strict=True) if rows else ((), (), ())
    return Frame(
        time=round(time, 1),
        track=np.array([one.track for one in people], np.int64),
        position=np.array([one.at for one in people], float).reshape(-1, 2),
        velocity=np.array([(one.speed, 0) for one in people], float).reshape(-1, 2),
        seen=np.ones(len(people), bool),
        candidate=np.full(len(people), "", object),
        probability=np.zeros(len(people)),
        named=np.zeros(len(people), bool),
        chances=Chances(np.array(person, np.int64), np.array(tag, object), np.array(chance, float)),
        holders=holders,
    )


def play(*scenes, start=0.0, holders=HOLDERS):
    """Each scene is (seconds, person, person, ...)."""
    ticks = [people for seconds, *people in scenes for _ in range(round(seconds / TICK))]
    return [frame(start + (number + 1) * TICK, people, holders) for number, people in enumerate(ticks)]
