"""What stands between a venue and its first named visitor. Each step is judged by what is stored, never ticked."""

from dataclasses import dataclass

from django.urls import reverse
from django.utils.translation import gettext as _

from venue.fusion import health
from venue.hardware import detectors
from venue.places.models import Camera, Exhibit, Floor, Reader, Survey, Venue


@dataclass(frozen=True)
class Step:
    title: str
    advice: str
    url: str
    done: bool
    optional: bool = False


def steps(venue: Venue) -> list[Step]:
    def page(route: str, *arguments: object) -> str:
        return reverse(route, args=[venue.slug, *arguments])

    floors = list(venue.floors.all())
    cameras, readers = Camera.objects.filter(floor__venue=venue), Reader.objects.filter(floor__venue=venue)
    heard = {key for key, status in health.devices(venue).items() if status.last_seen is not None}
    # A camera that reports without a video connection gives floor positions by itself.
    raw = (camera for camera in cameras if not camera.points and (camera.key not in heard or camera.streams()))
    uncalibrated = next(raw, None)
    editor = page("places:editor", floors[0].pk) if len(floors) == 1 else page("places:floors")
    return [
        Step(_("Venue"), _("Its time zone, opening hours and languages."), page("places:venue"), bool(venue.languages)),
        Step(
            _("Floor plan"),
            _("Upload a plan and set its scale, then draw the walls, doors and zones."),
            editor,
            bool(floors) and all(map(_drawn, floors)),
        ),
        Step(
            _("Devices"),
            _("Place and aim at least one camera and one tag reader."),
            editor,
            cameras.exists() and readers.exists(),
        ),
        Step(
            _("Connections"),
            _("Say how Dosen reaches each camera and reader, or issue a token for a sender of your own."),
            page("hardware:sources"),
            bool(heard) or venue.tokens.exists() or venue.sources.exists(),
        ),
        Step(
            _("Calibration"),
            _("Match four or more points between each camera's picture and the plan."),
            page("places:calibration", uncalibrated.floor_id, uncalibrated.pk) if uncalibrated else editor,
            cameras.exists() and not uncalibrated,
        ),
        Step(*detectors.checklist_step(venue)),
        Step(_("Tags"), _("Add the tags that the front desk hands out."), page("visitors:tags"), venue.tags.exists()),
        Step(
            _("Survey"),
            _("Walk the floor with one tag, so that visitors are named sooner from the first day."),
            page("places:survey", floors[0].pk) if len(floors) == 1 else page("places:floors"),
            Survey.objects.filter(floor__venue=venue).exclude(end=None).exists(),
            optional=True,
        ),
        Step(
            _("Exhibits"),
            _("Draw where each exhibit's viewers stand, and give it content."),
            page("guidance:exhibits") if Exhibit.objects.filter(floor__venue=venue).exists() else editor,
            Exhibit.objects.filter(floor__venue=venue, variants__isnull=False).exists(),
            optional=True,
        ),
    ]


def _drawn(floor: Floor) -> bool:
    return floor.scaled if floor.plan else bool(floor.walls) or floor.zones.exists()
