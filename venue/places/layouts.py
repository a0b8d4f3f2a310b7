"""Between a stored floor and the engine's layout."""

from dataclasses import asdict, fields
from typing import Any

from django.db import transaction

from tracking.layout import Area, Camera, Layout, Line, Reader
from venue.places.models import Floor


def layout_of(floor: Floor) -> Layout:
    reader_values = [field.name for field in fields(Reader) if field.name != "id"]
    return Layout(
        bounds=_frozen(floor.bounds),
        walls=_frozen(floor.walls),
        doors=_frozen(floor.doors),
        cameras=tuple(
            Camera(
                id=camera.key,
                fps=camera.fps,
                sigma=camera.sigma,
                coverage=_frozen(camera.coverage),
                size=_frozen(camera.size),
                points=_frozen([[pair["pixel"], pair["floor"]] for pair in camera.points]),
                ignore=_frozen(camera.ignore),
            )
            for camera in floor.cameras.all()
        ),
        readers=tuple(
            Reader(id=reader.key, **{name: getattr(reader, name) for name in reader_values})
            for reader in floor.readers.all()
        ),
        zones=tuple(Area(zone.key, _frozen(zone.polygon)) for zone in floor.zones.all()),
        exhibits=tuple(Area(exhibit.key, _frozen(exhibit.polygon)) for exhibit in floor.exhibits.all()),
        lines=tuple(Line(line.key, _frozen(line.start), _frozen(line.end)) for line in floor.lines.all()),
    )


@transaction.atomic
def apply_layout(floor: Floor, layout: Layout) -> None:
    """Make the floor match, saving it. What keeps its id keeps its name and whatever refers to it."""
    floor.bounds, floor.walls, floor.doors = layout.bounds, layout.walls, layout.doors
    floor.save()
    for part in ("cameras", "readers", "zones", "exhibits", "lines"):
        stored, wanted = getattr(floor, part), getattr(layout, part)
        stored.exclude(key__in=[feature.id for feature in wanted]).delete()
        for feature in wanted:
            values = stored_values(feature)
            stored.update_or_create(key=feature.id, defaults=values, create_defaults={**values, "name": feature.id})
    floor.revise()


def stored_values(feature: Area | Camera | Line | Reader) -> dict[str, Any]:
    values = asdict(feature)
    del values["id"]
    if "points" in values:
        values["points"] = [{"pixel": pixel, "floor": spot} for pixel, spot in values["points"]]
    return values


def _frozen(value: Any) -> Any:
    return tuple(_frozen(item) for item in value) if isinstance(value, list | tuple) else value
