"""Content for the simulated museum, in five languages, for adults and for children."""

import tomllib
from itertools import cycle
from pathlib import Path

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.db import transaction
from django.urls import reverse

from venue.guidance import news
from venue.guidance.models import Display, Rule, Variant
from venue.guidance.uploads import new_name
from venue.places.models import Exhibit, Venue

HERE = Path(__file__).parent
SHOWPIECE = "great-wave"
CLOSER_LOOK = "A closer look"


@transaction.atomic
def furnish(venue: Venue) -> str | None:
    """Fills the exhibits that have no content, and gives the path of a paired display. None without exhibits.

    An exhibit that is not one of the simulated museum's borrows the content of one that is.
    """
    words = {path.stem: tomllib.loads(path.read_text("utf-8")) for path in sorted(HERE.glob("words/*.toml"))}
    exhibits = list(Exhibit.objects.filter(floor__venue=venue))
    for exhibit, borrowed in zip(exhibits, cycle(words["en"]), strict=False):
        if not exhibit.variants.exists():
            subject = exhibit.key if exhibit.key in words["en"] else borrowed
            _fill(exhibit, subject, {language: subjects[subject] for language, subjects in words.items()})
    if not exhibits:
        return None
    exhibit = next((one for one in exhibits if one.key == SHOWPIECE), exhibits[0])
    token, digest = Display.new_token()
    Display.objects.update_or_create(exhibit=exhibit, name=exhibit.name, defaults={"digest": digest})
    return f"{reverse('guidance:display')}#{token}"


def _fill(exhibit: Exhibit, subject: str, words: dict[str, dict[str, list[str]]]) -> None:
    image = default_storage.save(f"content/{new_name('svg')}", ContentFile((HERE / f"art/{subject}.svg").read_bytes()))
    audiences = {"adult": {}, "child": {"age_group": "child"}, "closer": {"topic": CLOSER_LOOK}}
    Variant.objects.bulk_create(
        Variant(exhibit=exhibit, language=language, title=title, text=text, image=image, **audiences[audience])
        for language, versions in words.items()
        for audience, (title, text) in versions.items()
    )
    if "closer" in words["en"]:
        Rule.objects.create(
            exhibit=exhibit,
            name="Adults who linger",
            topic=CLOSER_LOOK,
            dwell=40,
            attributes={"age_group": ["adult", "senior"]},
        )
    news.content_changed(exhibit)
