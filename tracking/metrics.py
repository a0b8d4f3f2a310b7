"""How well frames agree with the truth. docs/reference/figures.md defines each figure."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import linear_sum_assignment
from scipy.spatial import KDTree

from tracking.frames import TICK, Frame
from tracking.observations import Flags, Floats, Ints, Names
from tracking.truth import Truth

ON_WITHIN, NEARER_BY, FOLLOWED_WITHIN = 1.0, 0.3, 1.5
UNSCORED_AFTER_EMPTYING = 3.0
_TICKS_APART = 1e4  # As a third coordinate, this keeps each tick's people out of reach of other ticks' rows.


@dataclass(frozen=True)
class Figures:
    """A figure is NaN when there was nothing to measure it on."""

    precision: float
    recall: float
    error_m: float
    followed: float
    named_in_10s: float
    guess_1s: float
    guess_6s: float
    guess_8s: float
    calibration_error: float
    idf1: float
    count_error: float


def score(frames: Iterable[Frame], truth: Truth) -> Figures:
    return Comparison(frames, truth).figures()


class Comparison:
    """The rows of all frames beside the rows of the truth."""

    def __init__(self, frames: Iterable[Frame], truth: Truth) -> None:
        self._truth = truth = truth.in_order()
        self._true_tick = np.rint(truth.time / TICK).astype(np.int64)
        kept = [frame for frame in frames if not self._just_emptied(round(frame.time / TICK))]
        self._tick = np.repeat([round(frame.time / TICK) for frame in kept], [len(f) for f in kept]).astype(np.int64)
        self._track, self._candidate, self._probability, self._named = (
            np.concatenate([np.zeros(0, kind), *(getattr(frame, name) for frame in kept)])
            for name, kind in (("track", int), ("candidate", object), ("probability", float), ("named", bool))
        )
        position = np.vstack([np.zeros((0, 2)), *(frame.position for frame in kept)])
        true_position = np.column_stack([truth.x, truth.y])
        self._row, self._person = _rows_on_people(self._tick, position, self._true_tick, true_position)
        held = np.flatnonzero(truth.tag != "")
        holder_at = dict(zip(zip(self._true_tick[held].tolist(), truth.tag[held], strict=True), held, strict=True))
        claims = zip(self._tick.tolist(), self._candidate, strict=True)
        # For each row, the truth's row of its candidate's holder, or -1.
        self._holder = np.array([holder_at.get(claim, -1) for claim in claims], np.int64)
        self._miss = np.linalg.norm(position - np.vstack([true_position, [np.nan, np.nan]])[self._holder], axis=1)
        self._right = np.zeros(len(position), bool)
        self._right[self._row[self._holder[self._row] == self._person]] = True
        _, first, self._whose = np.unique(truth.tag[held], return_index=True, return_inverse=True)
        self._held, self._age = held, self._true_tick[held] - self._true_tick[held][first][self._whose]

    def figures(self) -> Figures:
        shown = self._one_a_holder(np.flatnonzero(self._named))
        found = np.isin(self._held, self._holder[shown[self._right[shown]]])
        close = np.isin(self._held, self._holder[shown[self._miss[shown] <= FOLLOWED_WITHIN]])
        stated, right = self.bets()
        overconfidence = np.bincount(np.minimum(10 * stated, 9).astype(int), stated - right)
        _, tick = np.unique(np.concatenate([self._tick, self._true_tick]), return_inverse=True)
        surplus = np.bincount(tick, np.repeat([1, -1], [len(self._tick), len(self._true_tick)]))
        return Figures(
            precision=_ratio(found.sum(), self._named.sum()),
            recall=_mean(found),
            error_m=_mean(self._miss[shown]),
            followed=_mean(np.bincount(self._whose, close) >= 0.9 * np.bincount(self._whose)),
            named_in_10s=_mean(np.bincount(self._whose, found & (self._age <= round(10 / TICK))) > 0),
            guess_1s=self.guess(1),
            guess_6s=self.guess(6),
            guess_8s=self.guess(8),
            calibration_error=_ratio(np.abs(overconfidence).sum(), len(stated)),
            idf1=_ratio(2 * self._best_overlap(), len(self._tick) + len(self._truth)),
            count_error=_ratio(np.abs(surplus).sum(), len(self._truth)),
        )

    def bets(self) -> tuple[Floats, Flags]:
        """For every row with a candidate: its probability, and whether it was right."""
        made = self._candidate != ""
        return self._probability[made], self._right[made]

    def guess(self, seconds: float) -> float:
        """The share of holders on whom their tag's likeliest row lies, this long after they arrived."""
        best = self._one_a_holder(np.argsort(-self._probability, kind="stable"))
        return _mean(np.isin(self._held[self._age == round(seconds / TICK)], self._holder[best[self._right[best]]]))

    def _one_a_holder(self, rows: Ints) -> Ints:
        """Of these rows, the first that claims each present holder at each tick."""
        holders, first = np.unique(self._holder[rows], return_index=True)
        return rows[first[holders >= 0]]

    def _best_overlap(self) -> float:
        """The ticks that people spend with their own track, when each is given the one that suits all best."""
        person, track = _numbered(self._truth.person)[self._person], _numbered(self._track[self._row])
        overlap = np.zeros((person.max(initial=0) + 1, track.max(initial=0) + 1))
        np.add.at(overlap, (person, track), 1)
        return float(overlap[linear_sum_assignment(overlap, maximize=True)].sum())

    def _just_emptied(self, tick: int) -> bool:
        """Staged trials end with people vanishing where they stand, which no tracker can know at once."""
        before = np.searchsorted(self._true_tick, tick, side="right")
        return bool(before and 0 < tick - self._true_tick[before - 1] <= round(UNSCORED_AFTER_EMPTYING / TICK))


def _rows_on_people(tick: Ints, position: Floats, true_tick: Ints, true_position: Floats) -> tuple[Ints, Ints]:
    rows = KDTree(np.column_stack([position, tick * _TICKS_APART]))
    people = KDTree(np.column_stack([true_position, true_tick * _TICKS_APART]))
    pairs = rows.sparse_distance_matrix(people, ON_WITHIN, output_type="ndarray")
    nearest = np.full(len(tick), np.inf)
    np.minimum.at(nearest, pairs["i"], pairs["v"])
    pairs = pairs[pairs["v"] <= nearest[pairs["i"]] + NEARER_BY]
    return pairs["i"], pairs["j"]


def _numbered(values: Names | Ints) -> Ints:
    return np.unique(values, return_inverse=True)[1]


def _ratio(part: float, whole: float) -> float:
    return float(part / whole) if whole else float("nan")


def _mean(values: Floats | Flags) -> float:
    return _ratio(float(values.sum()), len(values))
