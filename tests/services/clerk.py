"""What tests and benchmarks do in a deployment's database. Arguments and results cross between processes."""

from dataclasses import replace

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management import call_command
from django.db import transaction
from django.test import Client

from tracking.engine import warm_up
from tracking.simulation import LANGUAGES
from venue.fusion import health, log
from venue.fusion.models import Progress
from venue.fusion.now import fuse_now
from venue.guidance import demo
from venue.guidance.models import Cue, Serving
from venue.places.layouts import apply_layout
from venue.places.models import Floor, Token, Venue
from venue.reports.clips import stored_paths
from venue.visitors import holdings
from venue.visitors.models import Holding, Tag, Visitor


def prepare():
    call_command("migrate", verbosity=0)
    warm_up()


@transaction.atomic
def furnish(slug, layout, floors):
    """Floor n's devices have "n~" before their ids. Returns the floors' ids, a token and a session's cookie."""
    venue = Venue.objects.create(slug=slug, name=slug, languages=list(LANGUAGES), simulated=True)
    ids = []
    for number in range(floors):
        floor = Floor(venue=venue, name=f"Floor {number}")
        devices = {
            part: tuple(replace(device, id=f"{number}~{device.id}") for device in getattr(layout, part))
            for part in ("cameras", "readers")
        }
        apply_layout(floor, replace(layout, **devices))
        ids.append(floor.pk)
    demo.furnish(venue)
    browser = Client()
    browser.force_login(User.objects.create(username=slug, is_superuser=True))
    name = settings.SESSION_COOKIE_NAME
    return ids, Token.issue(venue, "Traffic"), f"{name}={browser.cookies[name].value}"


@transaction.atomic
def lend(slug, loans):
    """Each loan is a time, a tag, and its holder or None. Lending the same again changes nothing."""
    venue = Venue.objects.get(slug=slug)
    for time, code, holder in loans:
        tag, _ = Tag.objects.get_or_create(venue=venue, code=code)
        if holder is None:
            if tag.holdings.filter(start__lt=time, end=None).exists():
                holdings.take_back(tag, time)
        elif not tag.holdings.filter(start=time).exists():
            declared = {name: holder.attributes[name][0] for name in ("language", "age_group")}
            holdings.issue(tag, Visitor.objects.create(venue=venue, height=holder.height, **declared), time)


def workers():
    return health.workers()


def holders():
    """Each floor's worker."""
    return [health.progress(floor).worker for floor in Floor.objects.all()]


def clock_of(floor_id):
    return Progress.objects.filter(floor=floor_id).values_list("time", flat=True).first() or 0


def device(slug, key):
    status = health.devices(Venue.objects.get(slug=slug))[key]
    return status.state, status.warnings


def logged(floor_id):
    return log.read(Floor.objects.get(pk=floor_id))


def finish(floor_id):
    """Settles the floor's history, and returns all that it has stored in terms that another database shares."""
    floor = Floor.objects.get(pk=floor_id)
    fuse_now(floor, finish=True)
    held = Holding.objects.filter(tag__venue=floor.venue)
    tags = dict(held.values_list("visitor", "tag__code"))
    paths = stored_paths(floor).rows("track", "tick", "x", "y", "visitor")
    cues = Cue.objects.filter(exhibit__floor=floor).values_list("exhibit__key", "time", "kind", "detail__languages")
    servings = Serving.objects.filter(exhibit__floor=floor).values_list("exhibit__key", "language", "start", "end")
    return {
        "observations": [sorted(map(repr, part.rows())) for part in vars(log.read(floor)).values()],
        "paths": [(*place, tags.get(visitor)) for *place, visitor in paths],
        "cues": sorted(cues, key=repr),
        "servings": sorted(servings, key=repr),
        "outages": list(floor.outages.values_list("device", "start", "end")),
    }


def at_rest(floor_id):
    """Whether no worker has the floor, and its checkpoint is of its last step."""
    progress = Progress.objects.get(floor=floor_id)
    return not progress.worker and progress.floor.checkpoints.filter(step=progress.step, size__gt=0).exists()
