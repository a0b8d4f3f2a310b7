"""Running a recording through a fuser, a slice of time at once, so that frames never pile up."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ingest.recording import Recording
from tracking.frames import Frame
from tracking.fuser import Fuser
from tracking.observations import Observations
from tracking.ticks import SLACK, ticks_of, time_of

SLICE_TICKS = 25


@dataclass(frozen=True)
class Played:
    """One slice's live frames, the hindsight frames that settled in it, and the share of the recording done."""

    live: list[Frame]
    final: list[Frame]
    done: float


def play(recording: Recording, fuser: Fuser) -> Iterator[Played]:
    """The recording's rows must be in order of time, as `read_recording` gives them."""
    seen = recording.observations
    if not len(seen):
        return
    parts = (seen.detections, seen.reads, seen.fixes)
    ticks = ticks_of(np.concatenate([part.time for part in parts]))
    first, last = int(ticks.min()), int(ticks.max())
    changes = [time for loan in recording.loans for time in (loan.start, loan.end) if np.isfinite(time)]
    before_change = {tick for tick in (ticks_of(changes) - 1).tolist() if first <= tick < last}
    slice_ends = np.unique(-(-ticks // SLICE_TICKS)) * SLICE_TICKS
    ends = sorted({*slice_ends[slice_ends < last].tolist(), *before_change, last})

    fuser.set_holders(recording.holders_at(time_of(first)))
    fuser.set_outages(recording.outages)
    if recording.survey:
        fuser.learn_survey(recording.survey)
    fed = [0, 0, 0]
    for end in ends:
        upto = [int(np.searchsorted(part.time, time_of(end) + SLACK, "right")) for part in parts]
        detections, reads, fixes = map(slice, fed, upto)
        fuser.observe(Observations(seen.detections[detections], seen.reads[reads], seen.fixes[fixes]))
        fed = upto
        yield Played(fuser.advance(time_of(end)), fuser.settled(finish=end == last), sum(fed) / len(seen))
        if end in before_change:
            fuser.set_holders(recording.holders_at(time_of(end + 1)))
