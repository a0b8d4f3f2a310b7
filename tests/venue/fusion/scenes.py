"""Simulated traffic, and what fusion makes of it."""

import math
from datetime import UTC, datetime

from ingest.playback import play
from ingest.recording import Recording, VenueFile
from tracking import methods
from tracking.frames import TICK
from tracking.observations import Detections, Observations, Reads
from tracking.simulation import simulate, small_room
from venue.fusion import log
from venue.fusion.recordings import create_venue

START = 1_700_000_000


def recording_of(seconds, radio="passive", people=5, seed=1):
    run = simulate(small_room(radio), seconds, seed=seed, people=people)
    about = VenueFile(layout=run.layout, name="Small room", start=datetime.fromtimestamp(START, UTC))
    seen = Observations(*(part.in_order() for part in vars(run.observations).values()))
    return Recording(venue=about, observations=seen, holders=run.holders)


def slices(observations, length=TICK):
    """(until, rows) for each stretch of this length."""
    first, last = observations.span()
    for index in range(math.ceil(first / length - 1e-6), math.ceil(last / length - 1e-6) + 1):
        until = round(index * length, 3)
        yield until, observations.between(round(until - length, 3) + 1e-5, until + 1e-5)


def at_epoch(observations):
    return observations.shifted(START)


def feed(floor, observations, length=TICK, **options):
    for until, rows in slices(at_epoch(observations), length):
        log.accept(floor.venue, str(until), rows, until=until, **options)


def fed_floor(recording, slug, length=1.0):
    floor = create_venue(recording, slug)
    feed(floor, recording.observations, length)
    return floor


def people(time, count=1, camera="cam1"):
    return Observations(Detections.from_rows((time, camera, 1.0 + index, 2.0) for index in range(count)))


def heard(time, *tags, reader="ant1"):
    return Observations(reads=Reads.from_rows((time, reader, tag, -60.0) for tag in tags))


def rows_of(frames, origin=0):
    """Who is where, to the millimetre."""
    return [
        (round(frame.time - origin, 1), track, round(x, 3), round(y, 3), tag)
        for frame in frames
        for track, (x, y), tag in zip(frame.track.tolist(), frame.position.tolist(), frame.tag, strict=True)
    ]


def replayed(recording):
    """The live rows and the final rows of `replay`."""
    played = list(play(recording, methods.create("fusion", recording.layout)))
    return rows_of(f for part in played for f in part.live), rows_of(f for part in played for f in part.final)


class Recorder:
    """Its state is how many frames it has had, so a test can see that state carried over."""

    def __init__(self):
        self.steps, self.count, self.hook = [], 0, None

    def attach(self, floor, state):
        self.count = state or 0
        return self

    def advance(self, step):
        if self.hook:
            self.hook(step)
        self.steps.append(step)
        self.count += len(step.frames)

    def state(self):
        return self.count

    def live(self, floor, replayed=False):
        steps = [step for step in self.steps if step.floor == floor and step.replayed == replayed]
        return [frame for step in steps for frame in step.frames]

    def final(self, floor):
        return [frame for step in self.steps if step.floor == floor and not step.replayed for frame in step.settled]
