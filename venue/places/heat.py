"""An antenna's chance of reading a tag, by place and heading: as surveyed, and as the engine has learned it.

A map has square `cells` of side `cell`, given by their centres, and `chances` for each: under "any", and under each
eighth of a turn. None stands where nobody walked.
"""

from typing import Any

import numpy as np

from tracking.observations import Floats, Observations
from venue.fusion.engines import stored_engine
from venue.places import walks
from venue.places.models import Reader
from venue.places.strides import HEADINGS, strides_of
from venue.places.surveys import cell_size

HeatMap = dict[str, Any]
FEWEST_ROUNDS = 2


def surveyed(reader: Reader) -> HeatMap | None:
    """The share of the reader's rounds in which it read the walker's tag."""
    stored = reader.floor.surveys.exclude(observations=None).values_list("observations", flat=True).last()
    walk, size = walks.decode(stored) if stored else Observations(), cell_size(reader.floor)
    strides = strides_of(walk.detections)
    if not len(strides.time):
        return None
    times = np.sort(walk.reads.time[walk.reads.reader == reader.key])
    # A reader may report a tag several times in one round.
    times = times[np.unique(np.round((times - times[:1]) * reader.rate), return_index=True)[1]]
    begin = strides.time - 0.099
    hits = np.searchsorted(times, begin + strides.duration) - np.searchsorted(times, begin)
    cells, which = np.unique(strides.position // size, axis=0, return_inverse=True)

    def share(counted: Any) -> Floats:
        rounds = np.bincount(which, strides.duration * reader.rate * counted)
        return np.minimum(np.bincount(which, hits * counted) / np.where(rounds >= FEWEST_ROUNDS, rounds, np.nan), 1)

    return _map(size, (cells + 0.5) * size, share(True), [share(strides.heading == way) for way in range(HEADINGS)])


def learned(reader: Reader) -> HeatMap | None:
    """None until the floor's engine has been stored with this reader, or if its method learns no such map."""
    engine = stored_engine(reader.floor)
    if engine is None or not hasattr(engine, "read_map"):
        return None
    try:
        model = engine.read_map(reader.key)
    except (KeyError, ValueError):
        return None
    chances = model.probability.reshape(len(model.headings), -1)
    turns = np.arange(HEADINGS)[:, None] * 360 / HEADINGS - np.asarray(model.headings)
    nearest = np.abs((turns + 180) % 360 - 180).argmin(axis=1)
    centres = np.stack(np.meshgrid(model.x, model.y), axis=-1).reshape(-1, 2)
    size = np.diff(model.x).max(initial=0) or 1
    return _map(size, centres, chances.mean(axis=0), list(chances[nearest]))


def _map(size: float, centres: Floats, overall: Floats, by_heading: list[Floats]) -> HeatMap:
    chances = {"any": overall, **{str(way): each for way, each in enumerate(by_heading)}}
    return {
        "cell": float(size),
        "cells": np.round(centres, 4).tolist(),
        "chances": {
            name: [None if np.isnan(chance) else round(chance, 2) for chance in each.tolist()]
            for name, each in chances.items()
        },
    }
