"""A floor as venue.json, and back."""

from typing import Any

from django.utils import timezone

from ingest.recording import VenueFile, parse_venue
from venue.places.drafts import Draft, checked, draft_of
from venue.places.features import FEATURE_FORMS
from venue.places.layouts import layout_of, stored_values
from venue.places.models import Floor

# What people set in the editor and the engine has no use for, with its value when nobody has.
DETAILS: dict[str, dict[str, Any]] = {"zones": {"capacity": None}, "cameras": {"x": 0, "y": 0, "heading": 0}}


def venue_file_of(floor: Floor) -> VenueFile:
    draft = draft_of(floor)
    features = {(part, feature["key"]): feature for part in FEATURE_FORMS for feature in draft[part]}
    return VenueFile(
        layout=layout_of(floor),
        name=floor.name,
        timezone=floor.venue.timezone,
        start=timezone.localtime().replace(microsecond=0),
        names={identity: feature["name"] for identity, feature in features.items()},
        details={
            (part, key): {name: feature[name] for name in DETAILS.get(part, ()) if feature[name]}
            for (part, key), feature in features.items()
        },
    )


def import_floor(floor: Floor, data: bytes, file_name: str) -> Draft:
    """The shapes and devices of a draft; nothing is saved. Raises FileError or DraftError.

    Where the file gives no name or detail for an id that the floor knows, the floor's own stays.
    """
    venue, current = parse_venue(data, file_name), draft_of(floor)
    imported: Draft = {name: getattr(venue.layout, name) for name in ("bounds", "walls", "doors")}
    for part in FEATURE_FORMS:
        known = {feature["key"]: feature for feature in current[part]}
        imported[part] = [
            {
                **known.get(feature.id, {"key": feature.id, "name": feature.id, **DETAILS.get(part, {})}),
                **stored_values(feature),
                **venue.details.get((part, feature.id), {}),
                **({"name": name} if (name := venue.names.get((part, feature.id))) else {}),
            }
            for feature in getattr(venue.layout, part)
        ]
    clean = checked({**current, **imported})
    return {name: clean[name] for name in imported}
