"""A floor as `static/live/plan.js` draws it."""

from typing import Any

from django.urls import reverse

from venue.places.models import Floor

PLACED = ("key", "name", "x", "y", "heading")


def plan_of(floor: Floor) -> dict[str, Any]:
    image = reverse("places:plan", args=[floor.venue.slug, floor.pk]) if floor.plan else None
    return {
        "id": floor.pk,
        "name": floor.name,
        "revision": floor.revision,
        "bounds": floor.bounds,
        "image": image and f"{image}?revision={floor.revision}",
        "image_bounds": floor.plan_bounds or floor.bounds,
        "walls": floor.walls,
        "doors": floor.doors,
        "zones": list(floor.zones.values("key", "name", "polygon", "capacity")),
        "exhibits": list(floor.exhibits.values("key", "name", "polygon")),
        "lines": list(floor.lines.values("key", "name", "start", "end")),
        "cameras": list(floor.cameras.values(*PLACED, "coverage")),
        "readers": list(floor.readers.values(*PLACED, "kind", "range")),
    }
