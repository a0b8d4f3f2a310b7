from django import template

from venue.hardware import detectors
from venue.places.models import Source

register = template.Library()


@register.inclusion_tag("hardware/detector_note.html")
def detector_note(source: Source) -> dict[str, object]:
    """Which detector a video connection uses and, without a model, what that costs."""
    return {"use": detectors.use_of(source), "cost": detectors.cost()}
