from typing import Any

from django.apps import AppConfig
from django.db.models.signals import post_delete


class PlacesConfig(AppConfig):
    name = "venue.places"

    def ready(self) -> None:
        post_delete.connect(_discard_picture, "places.Floor")
        post_delete.connect(_discard_picture, "places.Camera")


def _discard_picture(instance: Any, **signal: Any) -> None:
    """A still may show people, so it must not outlive its camera."""
    from venue.places.images import discard

    discard(instance.still if hasattr(instance, "still") else instance.plan)
