"""A floor as the editor holds it: one JSON document, checked and saved whole."""

from collections import Counter
from typing import Any

from django import forms
from django.db import transaction
from django.utils.translation import gettext as _

from venue.places.features import FEATURE_FORMS, FloorForm
from venue.places.models import Camera, Exhibit, Floor, Reader, Venue

Draft = dict[str, Any]
MOST_FEATURES = 1000


class DraftError(ValueError):
    """`part` and `key` say which feature is at fault, when one is."""

    def __init__(self, message: str, part: str = "", key: object = "") -> None:
        super().__init__(message)
        self.part, self.key = part, str(key)


class StaleDraft(Exception):
    """The floor was saved by someone else after this draft was taken."""


class ContentAtStake(Exception):
    """Saving would delete exhibits that a curator has worked on."""

    def __init__(self, exhibits: list[Exhibit]) -> None:
        self.exhibits = exhibits


def draft_of(floor: Floor) -> Draft:
    return {
        "revision": floor.revision,
        **{name: getattr(floor, name) for name in FloorForm.base_fields},
        **{part: list(getattr(floor, part).values(*form.base_fields)) for part, form in FEATURE_FORMS.items()},
    }


def checked(draft: Draft) -> Draft:
    """The draft with every value cleaned. Raises DraftError."""
    clean = _cleaned(FloorForm(draft), _("Floor"))
    for part, form in FEATURE_FORMS.items():
        features = draft.get(part)
        if not isinstance(features, list) or not all(isinstance(feature, dict) for feature in features):
            raise DraftError(_("The floor did not arrive whole. Reload the page."))
        if len(features) > MOST_FEATURES:
            raise DraftError(_("A floor holds at most %(limit)s things of one kind.") % {"limit": MOST_FEATURES})
        clean[part] = [_cleaned(form(each), each.get("name") or each.get("key"), part) for each in features]
    for parts in (["zones"], ["exhibits"], ["lines"], ["cameras", "readers"]):
        uses = Counter(feature["key"] for part in parts for feature in clean[part])
        _refuse_keys(clean, parts, {key for key, count in uses.items() if count > 1})
    return clean


@transaction.atomic
def save_draft(floor: Floor, draft: Draft, *, dropping: list[str]) -> None:
    """`dropping` holds the keys of the exhibits whose content the installer has agreed to lose."""
    # The venue's row is the lock, since device keys must differ across its floors.
    Venue.objects.select_for_update(no_key=True).get(pk=floor.venue_id)
    floor.refresh_from_db(from_queryset=Floor.objects.select_for_update(no_key=True))
    if draft.get("revision") != floor.revision:
        raise StaleDraft
    clean = checked(draft)
    _refuse_keys(clean, ["cameras", "readers"], keys_elsewhere(floor))
    leaving = floor.exhibits.exclude(key__in=[*dropping, *(exhibit["key"] for exhibit in clean["exhibits"])])
    if at_stake := [exhibit for exhibit in leaving if has_content(exhibit)]:
        raise ContentAtStake(at_stake)
    for part in FEATURE_FORMS:
        _match(getattr(floor, part), clean.pop(part))
    Floor.objects.filter(pk=floor.pk).update(**clean)
    floor.revise()
    floor.refresh_from_db()


def keys_elsewhere(floor: Floor) -> set[str]:
    """The keys of the devices on the venue's other floors."""
    others = Floor.objects.filter(venue=floor.venue_id).exclude(pk=floor.pk)
    return {device.key for model in (Camera, Reader) for device in model.objects.filter(floor__in=others)}


def has_content(exhibit: Exhibit) -> bool:
    """Whether another part of Dosen keeps anything that would be deleted with it."""
    return any(
        relation.related_model._base_manager.filter(**{relation.field.name: exhibit}).exists()
        for relation in exhibit._meta.related_objects
    )


def _cleaned(form: forms.Form, name: object, part: str = "") -> dict[str, Any]:
    for field, errors in form.errors.items():
        label = form.fields[field].label if field in form.fields else None
        words = [str(name or "")[:100], label, errors[0]]
        raise DraftError(": ".join(str(word) for word in words if word), part, form.data.get("key", ""))
    return form.cleaned_data


def _refuse_keys(draft: Draft, parts: list[str], taken: set[str]) -> None:
    for part in parts:
        for feature in draft[part]:
            if feature["key"] in taken:
                message = _("%(name)s: the ID “%(key)s” is already in use in this venue. Choose another.")
                raise DraftError(message % feature, part, feature["key"])


def _match(stored: Any, wanted: list[dict[str, Any]]) -> None:
    known = {feature.key: feature for feature in stored.all()}
    for values in wanted:
        feature = known.pop(values["key"], None)
        if feature is None:
            stored.create(**values)
        elif any(getattr(feature, name) != value for name, value in values.items()):
            stored.filter(pk=feature.pk).update(**values)
    stored.filter(key__in=known).delete()
