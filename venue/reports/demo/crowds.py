"""Who comes on a simulated day, and when."""

from collections.abc import Mapping
from datetime import date

import numpy as np

from tracking.flows.paths import SECOND
from tracking.flows.table import Table
from venue.places.models import Venue
from venue.reports.cohorts import Attributes
from venue.reports.days import moment_of

USUAL_VISITORS = 640
# From Monday.
WEEK = (0.62, 0.74, 0.8, 0.84, 1.0, 1.55, 1.4)
TAGGED = 0.8
# The demo has no content in the last three, which gives its curator something to translate.
LANGUAGES = {"ja": 33, "en": 25, "zh-Hans": 16, "fr": 10, "ar": 7, "ko": 5, "de": 2.5, "es": 1.5}
WEEKDAY_AGES = {"child": 9, "teen": 9, "adult": 52, "senior": 30}
WEEKEND_AGES = {"child": 21, "teen": 11, "adult": 55, "senior": 13}


def attendance(
    venue: Venue, day: int, walks: int, random: np.random.Generator, visitors: int | None = None
) -> tuple[Table, dict[int, Attributes]]:
    """For each person a `walk`, its `start` and a `visitor` number or 0; and what each visitor declared."""
    weekday = date.fromordinal(day).weekday()
    count = visitors or round(USUAL_VISITORS * WEEK[weekday] * random.lognormal(0, 0.09))
    opens = moment_of(venue, day, venue.opens)
    closes = moment_of(venue, day, venue.closes) if venue.closes > venue.opens else moment_of(venue, day + 1)
    # A morning crowd, a lull at lunch, and the afternoon's, which is larger at weekends.
    morning = random.random(count) < (0.42 if weekday < 5 else 0.3)
    share = np.where(morning, random.beta(2.6, 8.5, count), random.beta(6.5, 3.6, count))
    start = (opens + np.sort(share) * 0.96 * (closes - opens)) * SECOND
    visitor = np.arange(1, count + 1) * (random.random(count) < TAGGED)

    def draw(weights: Mapping[str, float]) -> list[str]:
        return random.choice(list(weights), count, p=np.divide(list(weights.values()), sum(weights.values()))).tolist()

    declared = zip(visitor.tolist(), draw(LANGUAGES), draw(WEEKDAY_AGES if weekday < 5 else WEEKEND_AGES), strict=True)
    return (
        Table(walk=random.integers(walks, size=count), start=start, visitor=visitor),
        {who: {"language": language, "age_group": age} for who, language, age in declared if who},
    )
