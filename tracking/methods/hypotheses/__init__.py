"""After Moriguchi, Konishi and Nakao, "A Robust and Fast Human Trajectory Detection Method based on Sensor Fusion"."""

from tracking.methods.hypotheses.method import Hypotheses

__all__ = ["Hypotheses"]
