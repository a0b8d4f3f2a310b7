"""Which person detector each camera uses, in words for the pages.

A camera uses the model of the machine that runs `dosen ingest`, so the server's own says little about it.
"""

from dataclasses import dataclass
from typing import Literal

from django.urls import reverse
from django.utils.translation import gettext as _

from ingest.models import default, store
from venue.hardware.models import Contact
from venue.places.models import Source, Venue


@dataclass(frozen=True)
class Use:
    source: Source
    detector: Literal["neural", "subtraction", "broken"]
    words: str


def uses(venue: Venue) -> list[Use]:
    return [use_of(source) for source in venue.sources.filter(transport="video").select_related("contact")]


def use_of(source: Source) -> Use:
    if own := source.options.get("model"):
        return Use(source, "neural", _("This connection names its own detector model, %s.") % own)
    contact, here = getattr(source, "contact", None) or Contact(), store.state()
    if here == "unusable" and contact.has_model is not False and not contact.alive:
        return Use(source, "broken", _("The server's model file cannot be loaded. Install the detector again."))
    if contact.has_model:
        return Use(source, "neural", _("This connection uses the default neural detector."))
    if here in ("missing", "unusable"):
        words = _("This connection uses background subtraction, because no neural detector is installed.")
    elif contact.has_model is None:
        words = _("The server has the neural detector. This connection will use it if dosen ingest runs there too.")
        return Use(source, "neural", words)
    else:
        words = _(
            "This connection uses background subtraction: the server has the neural detector, but dosen ingest last "
            "reported none. If it runs on another machine, run dosen model fetch there."
        )
    return Use(source, "subtraction", words)


def cost() -> str:
    words = _(
        "The head count of background subtraction was %(corridor)d%% off in a real corridor, and %(mall)d%% off in a "
        "real shopping centre."
    )
    return words % default.COUNT_ERRORS_WITHOUT


def checklist_step(venue: Venue) -> tuple[str, str, str, bool, bool]:
    """Title, advice, address, whether it is done, and whether it is optional: so it is where Dosen reads no video."""
    cameras = uses(venue)
    done = all(use.detector == "neural" for use in cameras) if cameras else store.state() in ("published", "other")
    if done:
        advice = _("A neural network finds the people in camera pictures.")
    else:
        advice = _("Install the neural detector, or cameras use background subtraction.") + " " + cost()
    return _("Detector"), advice, reverse("hardware:detector", args=[venue.slug]), done, not cameras
