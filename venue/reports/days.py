"""The venue's own days, known by their ordinals. One may have 23 or 25 hours."""

from collections.abc import Mapping
from datetime import date, datetime, time
from zoneinfo import ZoneInfo

import numpy as np

from tracking.flows.paths import SECOND
from tracking.flows.tallies import SLOT_SECONDS, Day
from venue.places.models import Venue


def local(venue: Venue, moment: float) -> datetime:
    return datetime.fromtimestamp(moment, ZoneInfo(venue.timezone))


def day_of(venue: Venue, moment: float) -> int:
    return local(venue, moment).toordinal()


def moment_of(venue: Venue, day: int, clock: time = time.min) -> int:
    """In epoch seconds. By default, when the day begins."""
    return int(datetime.combine(date.fromordinal(day), clock, ZoneInfo(venue.timezone)).timestamp())


def bounds_of(venue: Venue, day: int) -> tuple[int, int]:
    return moment_of(venue, day), moment_of(venue, day + 1)


def calendar_day(venue: Venue, day: int, cohorts: Mapping[int, int]) -> Day:
    start, end = bounds_of(venue, day)
    hours = np.array([local(venue, moment).hour for moment in range(start, end, SLOT_SECONDS)])
    return Day(ordinal=day, start=start * SECOND, hours=hours, cohorts=cohorts)
