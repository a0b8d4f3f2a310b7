"""Log-likelihoods of one signal: on a person, and on nobody in view.

Each is given as a gain over a tick of silence, and over a person too far off to explain the signal at all.
"""

import math

from tracking.compiled import Record, Table, compiled
from tracking.evidence.links import silence_weight
from tracking.evidence.tables import UWB
from tracking.tuning import Radio

ROOT_TAU = math.sqrt(2 * math.pi)
RSSI_SPAN = 20.0
WILD_FIX = 1e-5
OVERDUE, MISSED_FIX = 2.5, 0.7
LYING_AFTER, LYING_SPREAD = 15.0, 3.0


@compiled
def gain(signal: Record, antenna: Record, pose: Record, links: Table, tuning: Radio) -> float:
    """Untempered. `links` are the pose's."""
    if antenna.kind == UWB:
        variance = antenna.fading**2 + pose.spread
        squared = (signal.x - pose.x + signal.lag * pose.vx) ** 2 + (signal.y - pose.y + signal.lag * pose.vy) ** 2
        if squared > 200 * variance:
            return 0.0
        # Student's t, since a blocked line of sight throws a fix far off.
        return math.log1p((1 + squared / (8 * variance)) ** -5 / (2 * math.pi * variance) / WILD_FIX)
    for k in range(pose.links):
        link = links[k]
        if link.reader == signal.reader:
            if math.isnan(signal.rssi):
                density = -math.expm1(link.quiet) / RSSI_SPAN
            else:
                squared = ((signal.rssi - link.mean) / link.deviation) ** 2
                density = antenna.ceiling * (1 + squared / 15) ** -8 / (ROOT_TAU * link.deviation)
            return math.log1p(density / tuning.oddity) - tuning.silence_share * link.quiet
    return 0.0


@compiled
def share(antenna: Record, count: float) -> float:
    """The weight of one of a tick's `count` signals of a tag. However fast a reader is, a tick counts once."""
    return antenna.trust / max(1.0, antenna.rounds, count)


@compiled
def stray_gain(signal: Record, antenna: Record, heard: Record, tuning: Radio) -> float:
    """For a tag on nobody in view, which is expected to be heard much as it lately was."""
    if antenna.kind == UWB:
        return math.log1p(1 / tuning.stray_area / WILD_FIX)
    rate = min(max(heard.rate, tuning.stray_floor), tuning.stray_ceiling)
    # The longer that has been so, the surer it is that the tag lies somewhere and will be heard just the same.
    lying = signal.astray**2 / (signal.astray**2 + LYING_AFTER**2)
    chance = rate + lying * max(min(heard.rate, 1.0) - rate, 0.0)
    density, spread = chance / RSSI_SPAN, tuning.stray_spread + lying * (LYING_SPREAD - tuning.stray_spread)
    if not math.isnan(signal.rssi):
        if heard.rate < tuning.stray_floor:
            heard.rssi = antenna.threshold + 5.0 if antenna.threshold > -90.0 else signal.rssi
        squared = ((signal.rssi - heard.rssi) / spread) ** 2
        density = chance * math.exp(-squared / 2) / (ROOT_TAU * spread)
        heard.rssi += 0.2 * (signal.rssi - heard.rssi)
    return math.log1p(density / tuning.oddity) - tuning.silence_share * math.log1p(-rate)


@compiled
def stray_silence(heard: Table, antennas: Table, tuning: Radio) -> float:
    """Tempered, over all antennas. It also moves the tag's recent rates on by a tick."""
    total = 0.0
    for reader in range(len(heard)):
        recent = heard[reader]
        if recent.rate > 0.0 or recent.fresh > 0.0:
            antenna = antennas[reader]
            if antenna.kind != UWB:
                total += silence_weight(antenna, tuning) * math.log1p(-min(recent.rate, tuning.stray_ceiling))
            elif antenna.up and recent.since * antenna.rounds > OVERDUE:
                # A UWB tag is located wherever it is, so one whose fixes have stopped has probably left.
                total += MISSED_FIX * min(antenna.rounds, 1.0)
            recent.rate += tuning.stray_rate * (recent.fresh / antenna.rounds - recent.rate)
            recent.since = 0.0 if recent.fresh else recent.since + 1.0
            if recent.rate < tuning.stray_floor / 2:
                recent.rate = tuning.stray_floor / 2 if antenna.kind == UWB else 0.0
    return total
