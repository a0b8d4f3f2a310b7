"""What a venue's visitors may declare, as choices for a form."""

from typing import Any

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from venue.config.palette import language_name
from venue.guidance.models import Variant
from venue.places.models import Venue
from venue.visitors.models import AgeGroup, Need, Visitor

Choices = list[tuple[str, Any]]


def languages(venue: Venue) -> Choices:
    """The venue's own, then any that content is written in or that a visitor has asked for."""
    written = Variant.objects.filter(exhibit__floor__venue=venue).order_by().values_list("language", flat=True)
    spoken = Visitor.objects.filter(venue=venue).order_by().values_list("language", flat=True)
    codes = dict.fromkeys([*venue.languages, *sorted({*written.distinct(), *spoken.distinct()})])
    return [(code, language_name(code, get_language())) for code in codes if code]


def own_attributes(venue: Venue) -> dict[str, tuple[str, Choices]]:
    return {one.key: (one.name, [(value, value) for value in one.values]) for one in venue.attributes.all()}


def attributes(venue: Venue) -> dict[str, tuple[str, Choices]]:
    """By key: the label and the choices."""
    return {
        "language": (_("Language"), languages(venue)),
        "age_group": (_("Age group"), list(AgeGroup.choices)),
        "needs": (_("Access need"), list(Need.choices)),
        **own_attributes(venue),
    }


def including(choices: Choices, *values: str | None) -> Choices:
    """A value that the venue no longer offers stays until a curator takes it away."""
    return [*choices, *((value, value) for value in values if value and value not in dict(choices))]
