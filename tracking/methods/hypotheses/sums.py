"""The paper's speed-up: likelihoods are kept, and only what entered or left the window is added or taken away."""

from collections.abc import Sequence

import numpy as np

from tracking.methods.hypotheses.fragments import Fragment
from tracking.methods.hypotheses.joinings import NONE, Chains
from tracking.methods.hypotheses.likelihoods import LINGER, History
from tracking.observations import Floats, Ints

Key = tuple[str | int, ...]
Piece = tuple[Key, Floats, int, int]  # its path, and its first and last tick


class RunningSums:
    """Gives exactly what `recomputed` does, from a sum for each fragment, gap and lingering end that chains share.

    The history and the fragments must still reach back to the start of the previous call's window.
    """

    def __init__(self) -> None:
        self._spans: dict[Key, tuple[int, int, int]] = {}
        self._totals: Ints = np.zeros((0, 0), np.int64)

    def __call__(self, history: History, fragments: Sequence[Fragment], chains: Chains, first: int, now: int) -> Ints:
        pairs, which = chains.last_links()
        spans = [(fragment, fragment.end) for fragment in fragments]
        pieces: list[Piece] = [(("body", f.id), f.path, f.start, end) for f, end in spans]
        pieces += [(("end", f.id, end), f.path, end + 1, end + LINGER) for f, end in spans]
        for before, last in pairs:
            this, (that, end) = fragments[last], spans[before]
            if before == NONE:
                pieces.append((("start", this.id), this.path, this.start - LINGER, this.start - 1))
            else:
                bridge = np.array([that.path[-1], this.path[0]])
                pieces.append((("gap", that.id, end, this.id), bridge, end + 1, this.start - 1))
        totals, count = self._brought_up_to_date(history, pieces, first, now), len(fragments)
        return chains.summed(totals[chains.last] + totals[2 * count + which]) + totals[count + chains.last]

    def _brought_up_to_date(self, history: History, pieces: list[Piece], first: int, now: int) -> Ints:
        kept, self._spans = self._spans, {}
        old_rows, changes, rows, signs = [], [], [], []
        for row, (key, path, start, end) in enumerate(pieces):
            start = max(start, first)
            end = max(min(end, now), start - 1)
            old_row, was_start, was_end = kept.get(key, (-1, start, start - 1))
            self._spans[key] = (row, start, end)
            old_rows.append(old_row)
            if was_start < start and was_start <= was_end:
                changes.append((path, was_start, min(start - 1, was_end)))
                rows.append(row)
                signs.append(-1)
            if end > was_end and end >= start:
                changes.append((path, max(was_end + 1, start), end))
                rows.append(row)
                signs.append(1)
        before = np.zeros((len(self._totals) + 1, len(history.names)), np.int64)
        before[:-1, : self._totals.shape[1]] = self._totals
        self._totals = before[old_rows]
        np.add.at(self._totals, rows, np.array(signs, np.int64)[:, None] * history.explained(changes))
        return self._totals
