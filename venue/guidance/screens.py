"""All that a display is told: its exhibit's content once, and then which variants to show."""

from collections.abc import Mapping
from pathlib import PurePath
from typing import Any

from django.db.models.fields.files import FieldFile
from django.urls import reverse
from markdown_it import MarkdownIt

from venue.config.palette import language_colour, language_name
from venue.guidance.languages import direction
from venue.guidance.models import Variant
from venue.guidance.shelf import Shelf
from venue.places.models import Exhibit

# Only what is listed is understood: HTML, links and images stay text.
MARKDOWN = MarkdownIt("zero", {"breaks": True}).enable(["emphasis", "list", "blockquote", "newline", "escape"])
NEXT = {
    "ar": "المحطة التالية",
    "de": "Als Nächstes",
    "en": "Where next?",
    "es": "A continuación",
    "fr": "À voir ensuite",
    "it": "Da vedere dopo",
    "ja": "次はこちらへ",
    "ko": "다음 전시",
    "nl": "Hierna",
    "pt": "A seguir",
    "zh": "下一站",
}


def content(shelf: Shelf, display: str = "") -> dict[str, Any]:
    """A variant without an image borrows the exhibit's first, so that it is uploaded once."""
    exhibit, floor = shelf.exhibit, shelf.exhibit.floor
    pictured = min((one for one in shelf.variants if one.image), key=lambda one: bool(one.topic), default=None)
    areas = Exhibit.objects.filter(floor=floor).values_list("key", "polygon")
    return {
        "type": "content",
        "name": exhibit.name,
        "venue": floor.venue.name,
        "variants": {str(one.pk): _variant(one, pictured, floor.venue.languages, display) for one in shelf.variants},
        "choices": [one.pk for code in shelf.languages if (one := shelf.choose(code))],
        "default": one.pk if (one := shelf.choose(shelf.default or "")) else None,
        "map": {"walls": floor.walls, "exhibits": dict(areas), "here": exhibit.key},
    }


def show(shelf: Shelf, detail: Mapping[str, Any]) -> dict[str, Any]:
    """From a cue's detail. An empty one is the idle exhibit."""
    panels, topic = detail.get("panels", []), detail.get("topic", "")
    chosen = [shelf.choose(panel["language"], panel["traits"], topic) for panel in panels]
    if topic and not panels:
        chosen = [shelf.choose(shelf.default or "", topic=topic)]
    return {
        "type": "show",
        "occupied": detail.get("occupied", False),
        "variants": list(dict.fromkeys(variant.pk for variant in chosen if variant)),
        "large": any(["needs", "low-vision"] in panel["traits"] for panel in panels),
    }


def onward(detail: Mapping[str, Any]) -> dict[str, Any]:
    language = detail["language"]
    return {"type": "onward", **detail, "direction": direction(language), "lead": NEXT.get(language.split("-")[0], "")}


def media_url(file: FieldFile, display: str = "") -> str:
    """`display` is a paired display's digest: an <img> can send no token, and the digest opens nothing else."""
    query = {"display": display} if display else None
    return reverse("guidance:media", args=[PurePath(file.name).name], query=query) if file.name else ""


def _variant(variant: Variant, pictured: Variant | None, venue_languages: list[str], display: str) -> dict[str, Any]:
    media = {name: media_url(getattr(variant, name), display) for name in Variant.MEDIA}
    return {
        "id": variant.pk,
        "language": variant.language,
        "name": language_name(variant.language),
        "direction": direction(variant.language),
        "colour": language_colour(variant.language, venue_languages),
        "child": variant.age_group == "child",
        "title": variant.title,
        "html": MARKDOWN.render(variant.text),
        "description": variant.image_description,
        **media,
        "image": media["image"] or (media_url(pictured.image, display) if pictured else ""),
    }
