import datetime
import io
from types import SimpleNamespace

import pytest
from django.contrib.auth.models import User
from django.core.files.base import ContentFile
from PIL import Image

from venue.hardware import webhooks
from venue.places.layouts import apply_layout, layout_of
from venue.places.models import Floor, Token, Venue
from venue.visitors import holdings


def furnish(floor, word):
    """One of everything that a route can name, each called `word`."""
    venue, picture = floor.venue, io.BytesIO()
    Image.new("RGB", (64, 48)).save(picture, "PNG")
    for part in (floor.zones, floor.exhibits, floor.cameras, floor.readers, Floor.objects.filter(pk=floor.pk)):
        part.update(name=word)
    floor.refresh_from_db()
    camera, exhibit = floor.cameras.first(), floor.exhibits.get()
    floor.plan.save("plan.png", ContentFile(picture.getvalue()))
    camera.still.save("still.png", ContentFile(picture.getvalue()))
    group = venue.groups.create(name=word)
    visitor = venue.visitors.create(language="en", age_group="adult", group=group, extra={"tour": word})
    source = venue.sources.create(key=word, transport="webhook", adapter="impinj", devices={"1": "ant1"})
    venue.audit_entries.create(username=word, action=word)
    token = Token.issue(venue, word)
    return SimpleNamespace(
        venue=venue,
        secrets={
            "token": token,
            "device": Token.issue(venue, "A device", connects=False),
            "webhook": webhooks.new_password(source),
        },
        floor=floor,
        camera=camera,
        exhibit=exhibit,
        group=group,
        visitor=visitor,
        source=source,
        token=venue.tokens.get(connects=True),
        reader=floor.readers.first(),
        survey=floor.surveys.create(start=0),
        member=User.objects.create(username=word).memberships.create(venue=venue, role="desk"),
        holding=holdings.issue(venue.tags.create(code=word.upper(), number=word.upper()), visitor),
        tag=venue.tags.create(code=f"{word.upper()}-SPARE"),
        booked=venue.visitors.create(booking=word, expected=datetime.date(2999, 1, 1)),
        attribute=venue.attributes.create(key="tour", name=word, values=[word]),
        variant=exhibit.variants.create(language="en", title=word),
        rule=exhibit.rules.create(name=word),
        display=exhibit.displays.create(name=word, digest=word),
        output=venue.outputs.create(name=word, address=f"https://{word}.invalid/"),
    )


@pytest.fixture
def ours(floor):
    return furnish(floor, "ourthing")


@pytest.fixture
def theirs(floor):
    """Another venue, with the same device and zone keys."""
    annex = Floor(venue=Venue.objects.create(slug="annex", name="Theirthing", languages=["en"]))
    apply_layout(annex, layout_of(floor))
    return furnish(annex, "theirthing")


@pytest.fixture
def outsider(theirs):
    user = User.objects.create(username="outsider")
    user.memberships.create(venue=theirs.venue, role="administrator")
    return user
