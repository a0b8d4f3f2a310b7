"""The records of radio evidence."""

import numpy as np

PASSIVE, ACTIVE, UWB = 0, 1, 2
KINDS = {"passive": PASSIVE, "active": ACTIVE, "uwb": UWB}
# The terms of an antenna's mean signal: level, distance, angle off its axis, the holder's back, walls, other people.
TERMS = 6
MOST_LINKS = 12

ANTENNA = np.dtype(
    [
        ("kind", "i8"),
        ("up", "i8"),
        *[(name, "f8") for name in ("x", "y", "ax", "ay")],
        ("reference", "f8"),  # the distance at which the signal is `weights[0]`
        ("rounds", "f8"),  # read rounds a tick
        ("threshold", "f8"),  # the signal at which half the reads are lost
        ("softness", "f8"),
        ("ceiling", "f8"),
        ("fading", "f8"),  # standard deviation of the signal, or of a UWB fix
        ("trust", "f8"),
        ("weights", "f8", (TERMS,)),
        ("doubt", "f8", (TERMS, TERMS)),  # the weights' covariance
    ]
)

# A read or a fix. `tick` is the first at or after its time, `lag` seconds later; `row` stands for the tag,
# which had then been heard on nobody for `astray` seconds.
SIGNAL = np.dtype(
    [
        *[(name, "i4") for name in ("tick", "reader", "row", "used")],
        *[(name, "f4") for name in ("lag", "rssi", "x", "y", "astray")],
    ]
)

# A person as the radios see them. `silence` is, for each kind of antenna, the log-chance of a tick without a read.
POSE = np.dtype(
    [
        ("id", "i8"),
        ("links", "i4"),
        *[(name, "f4") for name in ("x", "y", "vx", "vy", "spread", "fx", "fy", "still", "solid")],
        ("silence", "f4", (2,)),
    ]
)

# What one antenna should hear of a tag on one person. `quiet` is the log-chance that a round misses it,
# and `local` the part of the mean that comes from the antenna's learned map.
LINK = np.dtype(
    [("reader", "i4"), *[(name, "f4") for name in ("mean", "local", "deviation", "quiet", "walls", "crowd")]]
)

# The antennas worth asking about a cell of the floor, strongest first; -1 ends the list.
NEARBY = np.dtype([("reader", "i2"), ("walls", "i2")])

# What one antenna has lately heard of one tag. `fresh` counts this tick's reads, `since` the ticks without one.
HEARD = np.dtype([(name, "f4") for name in ("rate", "rssi", "fresh", "since")])
