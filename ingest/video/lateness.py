"""Tells a backlog of frames from a camera whose timestamps are wrong.

Stamps are never taken for a clock. They only say how much of the camera's time lies between neighbouring frames, and
are believed where that is possible. A real backlog shows itself by draining: frames come faster than they were taken.
A delay that does not drain is the stamps' fault, and is forgotten.
"""

import math
from typing import NamedTuple

LATEST = 1.5  # seconds that a frame may have spent in queues
# How long a delay gets to show that it drains: a small one, and one that costs frames.
SHORT_TRIAL, LONG_TRIAL = 0.4, 1.0
LONGEST_HITCH = 0.3  # a longer gap, beyond the usual one, means that the stream is still stalling
# A reader that waits for less than this share of its time cannot keep up, so its delay is real though it grows.
LEAST_IDLE = 0.1


class _Frame(NamedTuple):
    taken: float
    arrived: float
    gap: float  # since the frame before, on our clock
    step: float  # the same on the camera's, as far as it is believed
    late: float
    waited: float


class Lateness:
    """How long the frames of one connection have waited in queues."""

    def __init__(self) -> None:
        self._trial: list[_Frame] = []
        self._taken_before, self._interval = math.nan, 0.0

    def of(self, taken: float | None, arrived: float, waited: float = math.inf) -> float:
        """`taken` is on the camera's clock and `arrived` on ours. The reader `waited` so long for the frame's data."""
        taken = math.nan if taken is None else taken
        if not self._trial:
            self._trial = [_Frame(taken, arrived, 0.0, 0.0, 0.0, waited)]
            return 0.0
        last = self._trial[-1]
        gap = arrived - last.arrived
        step, self._taken_before = self._step(taken, last, gap), last.taken
        self._trial.append(_Frame(taken, arrived, gap, step, max(last.late + gap - step, 0.0), waited))
        if arrived - self._trial[0].arrived >= (LONG_TRIAL if self._trial[0].late > LATEST else SHORT_TRIAL):
            self._end_trial()
        return self._trial[-1].late

    def _step(self, taken: float, last: _Frame, gap: float) -> float:
        """Measured from the last frame or, since its stamp may be a stray, from the one before. Else the usual one."""
        steps = [
            taken - earlier - passed
            for earlier, passed in ((last.taken, 0), (self._taken_before, last.step))
            if taken > earlier
        ]
        # No frame comes from the future. The margin is for a clock that runs fast.
        possible = [step for step in steps if step <= 1.3 * (last.late + gap) + 0.5]
        return min(possible, key=lambda step: abs(step - self._interval), default=self._interval)

    def _end_trial(self) -> None:
        first, *frames = self._trial
        last, span = frames[-1], frames[-1].arrived - first.arrived
        least, longest = min(frame.late for frame in self._trial), max(frame.gap for frame in frames)
        # Either of the first two may have a stray stamp.
        draining = last.late < max(first.late, frames[0].late) - 0.01
        stalling = least > LATEST and longest > self._interval + LONGEST_HITCH
        overloaded = sum(frame.waited for frame in frames) < LEAST_IDLE * span
        if not (draining or stalling or overloaded):
            if longest < LATEST and (not self._interval or last.late - least < LONGEST_HITCH):
                self._interval = span / len(frames)
            last = last._replace(late=last.late - least)
        self._trial = [last]
