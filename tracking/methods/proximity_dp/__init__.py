"""After Yamada, Uchida and Taniguchi, "Object Tracking with RFID"."""

from tracking.methods.proximity_dp.costs import ImageCost, NearestDetection, Search
from tracking.methods.proximity_dp.method import ProximityDp

__all__ = ["ImageCost", "NearestDetection", "ProximityDp", "Search"]
