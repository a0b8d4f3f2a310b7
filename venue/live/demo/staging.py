"""Creates the demo's venue and its administrator."""

import math
import secrets

from django.contrib.auth.models import User
from shapely import Polygon

from tracking.simulation import Scene
from venue.fusion.recordings import create_venue
from venue.guidance.demo import furnish
from venue.live.demo.shows import Show
from venue.live.models import Demonstration
from venue.places.demo import calibrate
from venue.places.models import Floor
from venue.visitors.models import Tag

NAME = "demo"
# A zone holds this many times its share of the crowd by area, so that a popular one overflows now and then.
HEADROOM = 2.0


def stage(show: Show, password: str, *, recording: str = "") -> Floor:
    floor = create_venue(show.setting, NAME, simulated=not recording)
    venue = floor.venue
    venue.languages = show.languages
    venue.save()
    Tag.objects.bulk_create(Tag(venue=venue, code=code, number=f"{n:03d}") for n, code in enumerate(show.tags, 1))
    user = User.objects.create_superuser(NAME, password=password)
    display = None if recording else furnish(venue)
    Demonstration.objects.create(
        venue=venue, user=user, key=secrets.token_urlsafe(24), recording=recording, display=display or ""
    )
    return floor


def dress(floor: Floor, scene: Scene, people: int) -> None:
    """Adds what a layout does not carry: a name, where cameras hang, a still, and how many people a zone holds."""
    floor.name = "Ground floor"
    floor.save()
    for camera in floor.cameras.all():
        camera.x, camera.y = scene.mounts[camera.key]
        middle = Polygon(camera.coverage).centroid
        camera.heading = round(math.degrees(math.atan2(middle.y - camera.y, middle.x - camera.x)) % 360)
        camera.save()
    calibrate(floor)
    areas = {zone: Polygon(zone.polygon).area for zone in floor.zones.all()}
    for zone, area in areas.items():
        zone.capacity = max(5, round(HEADROOM * people * area / sum(areas.values())))
        zone.save()
    floor.revise()
