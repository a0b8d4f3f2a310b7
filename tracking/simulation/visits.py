"""One person's true path from door to door."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from tracking.frames import Holder
from tracking.observations import Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Visit:
    """The person moves in straight lines between keyframes, looking along `heading[i]` (radians) from `time[i]` on.

    `holder` is who they are, declared or not; `stays` are (exhibit, start, end).
    """

    holder: Holder
    time: Floats
    x: Floats
    y: Floats
    heading: Floats
    tagged: bool = True
    party: str = ""
    stays: tuple[tuple[str, float, float], ...] = ()

    @classmethod
    def through(cls, holder: Holder, keyframes: ArrayLike, *, tagged: bool = True) -> Self:
        """From rows of (time, x, y). The person looks where they walk, and keeps that heading while standing."""
        time, x, y = np.asarray(keyframes, float).T
        dx, dy = np.diff(x, append=x[-1]), np.diff(y, append=y[-1])
        last_move = np.maximum.accumulate(np.where(np.hypot(dx, dy) > 0, np.arange(len(x)), 0))
        heading = np.arctan2(dy, dx)[last_move]
        return cls(holder=holder, time=time, x=x, y=y, heading=heading, tagged=tagged, party=holder.key)

    @property
    def start(self) -> float:
        return float(self.time[0])

    @property
    def end(self) -> float:
        return float(self.time[-1])

    def at(self, times: ArrayLike) -> Floats:
        """(n, 2) positions."""
        when = np.asarray(times, float)
        return np.column_stack([np.interp(when, self.time, self.x), np.interp(when, self.time, self.y)])

    def shifted(self, seconds: float) -> Self:
        stays = tuple((exhibit, start + seconds, end + seconds) for exhibit, start, end in self.stays)
        return replace(self, time=self.time + seconds, stays=stays)
