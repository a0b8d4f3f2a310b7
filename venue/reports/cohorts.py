"""Visitors who declared the same are counted together. Access needs, height and groups are never counted."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from typing import TypeVar

from venue.places.models import Venue
from venue.reports.models import Cohort

Key = TypeVar("Key")
Attributes = Mapping[str, str]


def cohorts_of(venue: Venue, declared: Mapping[Key, Attributes]) -> dict[Key, int]:
    """The cohort for each set of attributes, created where it is new."""
    prints = {key: _fingerprint(attributes) for key, attributes in declared.items()}
    known = dict(venue.cohorts.values_list("fingerprint", "pk"))
    if new := {prints[key]: attributes for key, attributes in declared.items() if prints[key] not in known}:
        cohorts = [Cohort(venue=venue, fingerprint=mark, attributes=attributes) for mark, attributes in new.items()]
        Cohort.objects.bulk_create(cohorts, ignore_conflicts=True)
        known = dict(venue.cohorts.values_list("fingerprint", "pk"))
    return {key: known[mark] for key, mark in prints.items()}


def declared_by(venue: Venue, visitors: Iterable[int]) -> dict[int, Attributes]:
    found = venue.visitors.filter(erased=None).only("venue", "language", "age_group", "extra").in_bulk(list(visitors))
    return {pk: {**who.extra, "language": who.language, "age_group": who.age_group} for pk, who in found.items()}


def _fingerprint(attributes: Attributes) -> str:
    return hashlib.sha256(json.dumps(sorted(attributes.items())).encode()).hexdigest()
