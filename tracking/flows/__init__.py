"""From paths to flows: the definitions of a visit, a crossing, a stop and a visitor.

Everything here is whole numbers: time in ticks since the epoch, length in centimetres.
"""
