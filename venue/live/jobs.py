"""Look-ups reach back only so far."""

import time

from venue.config.background import Job
from venue.live.models import Belief, Footprint

KEPT_SECONDS = 15 * 60


def forget() -> None:
    for model in (Footprint, Belief):
        model.objects.filter(time__lt=time.time() - KEPT_SECONDS).delete()


JOBS = [Job("forget footprints", 60, forget)]
