from django import template
from django.utils.translation import get_language

from venue.config import palette
from venue.places.models import Venue

register = template.Library()


@register.filter
def language_label(language: str) -> str:
    return palette.language_name(language, get_language())


@register.filter
def language_colour(language: str, venue: Venue) -> str:
    return palette.language_colour(language, venue.languages)
