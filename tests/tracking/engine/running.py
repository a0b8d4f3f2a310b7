"""Running the engine over a simulation."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tracking.engine import Engine
from tracking.frames import TICK
from tracking.observations import Observations


class Fused(NamedTuple):
    live: list
    final: list
    engine: Engine


def started(run, *, hindsight=True, survey=None):
    engine = Engine(run.layout, hindsight)
    engine.set_holders(run.holders)
    engine.set_outages(run.outages)
    if survey:
        engine.learn_survey(survey)
    return engine


def fuse(run, **options):
    engine = started(run, **options)
    engine.observe(run.observations)
    return Fused(engine.advance(run.truth.time.max()), engine.settled(finish=True), engine)


def changed(run, **parts):
    """The run with other detections, reads or fixes."""
    return replace(run, observations=replace(run.observations, **parts))


def at(frames, time):
    return next(frame for frame in frames if abs(frame.time - time) < TICK / 2)


def rows(frames, since=0.0):
    return [
        (round(frame.time - since, 1), int(track), *np.round(position, 4), tag, round(float(chance), 4))
        for frame in frames
        for track, position, tag, chance in zip(
            frame.track, frame.position, frame.candidate, frame.probability, strict=True
        )
    ]


def shuffled(observations, seed=0):
    random = np.random.default_rng(seed)
    parts = (observations.detections, observations.reads, observations.fixes)
    return Observations(*(part[random.permutation(len(part))] for part in parts))
