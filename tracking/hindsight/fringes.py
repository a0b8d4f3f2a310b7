"""Keeps a holder on the map for a moment beyond the cameras' edge, for as long as their tag is heard there."""

import numpy as np

from tracking.compiled import interpreted
from tracking.grid import locate
from tracking.hindsight.rehearing import BLOCK
from tracking.hindsight.review import Case, Names, Paths

LONGEST = 30  # ticks
LONGEST_PAUSE = 4
EDGE = 0.4
SURE = 0.9


def extend_fringes(case: Case, paths: Paths, names: Names) -> None:
    """Holds each named path's first and last pose, where those lie at the edge of what the cameras see."""
    alive, signals = paths.poses["id"] > 0, case.signals
    for path in np.flatnonzero(alive[case.first :].any(axis=0)):
        ticks = np.flatnonzero(alive[:, path])
        for end, way in ((ticks[0], -1), (ticks[-1], 1)):
            if not case.first <= end < len(alive) - 1 or not _at_the_edge(case, paths.poses[end, path], end):
                continue
            # The block at the very end holds little evidence, so the one before it speaks.
            block = (np.clip(end - way * BLOCK, max(ticks[0], case.first), ticks[-1]) - case.first) // BLOCK
            ticket, probability = names.tickets[block, path], names.probability[block, path]
            if probability < SURE:
                continue
            beyond = np.unique(way * (signals["tick"][signals["row"] == ticket] - end))
            beyond = np.append(0, beyond[(beyond > 0) & (beyond <= LONGEST)])
            reach = beyond[np.argmax(np.diff(beyond, append=2 * LONGEST) > LONGEST_PAUSE)]
            fringe = end + way * np.arange(reach + 1)
            blocks = (fringe - case.first) // BLOCK
            if reach > 1 and not np.delete(names.tickets[blocks] == ticket, path, axis=1).any():
                paths.poses[fringe, path] = paths.poses[end, path]
                names.tickets[blocks, path], names.probability[blocks, path] = ticket, SURE


def _at_the_edge(case: Case, pose: np.void, tick: int) -> bool:
    view, x, y = case.watched[case.views[tick]], float(pose["x"]), float(pose["y"])
    around = ((x - EDGE, y), (x + EDGE, y), (x, y - EDGE), (x, y + EDGE))
    return not all(view[interpreted(locate)(view, case.grid.frame, *spot)] for spot in around)
