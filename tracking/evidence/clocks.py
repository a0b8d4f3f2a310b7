"""Finds a steady offset between the cameras' clock and that of each kind of radio.

Named people's signals are scored against where those people were up to two seconds earlier and later. The offset
moves only when another one has clearly scored better.
"""

from tracking.compiled import Table, compiled
from tracking.evidence.scores import gain, share
from tracking.evidence.tables import UWB
from tracking.observations import Floats, Ints
from tracking.tuning import Radio

REACH = 10  # ticks either way
MEMORY = 0.9995
CLEARLY = 12.0
MOST_WITNESSES = 30


@compiled
def compare_clocks(
    scores: Floats,
    offsets: Ints,
    antennas: Table,
    poses: Table,
    links: Table,
    now: int,
    tick: int,
    carriers: Ints,
    signals: Table,
    tuning: Radio,
) -> None:
    """Scores the signals stamped REACH ticks ago. Column c of `scores` stands for an offset of c - REACH ticks."""
    witnesses, count = carriers.copy(), 0
    for row in range(len(carriers)):
        slot = carriers[row]
        if slot < 0 or count == MOST_WITNESSES or poses[now - REACH, slot].still > 2.0:
            witnesses[row] = -1
            continue
        count += 1
        for column in range(2 * REACH + 1):
            for kind in range(UWB):
                scores[kind, column] += poses[now - column, slot].silence[kind]
    for signal in signals:
        if signal.tick == tick - REACH and witnesses[signal.row] >= 0:
            antenna, slot = antennas[signal.reader], witnesses[signal.row]
            for column in range(2 * REACH + 1):
                found = gain(signal, antenna, poses[now - column, slot], links[now - column, slot], tuning)
                scores[antenna.kind, column] += share(antenna, 1.0) * found
    for kind in range(len(scores)):
        best = offsets[kind] + REACH
        current = scores[kind, best]
        for column in range(2 * REACH + 1):
            if scores[kind, column] > scores[kind, best]:
                best = column
        if scores[kind, best] - current > CLEARLY:
            offsets[kind] = best - REACH
        for column in range(2 * REACH + 1):
            scores[kind, column] = (scores[kind, column] - current) * MEMORY
