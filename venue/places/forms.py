"""The set-up pages' plain forms."""

import contextlib
import re
import unicodedata
import zoneinfo
from itertools import count
from typing import Any

from django import forms
from django.utils.text import slugify
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from ingest import languages, tags
from venue.config.palette import language_name
from venue.places.models import Floor, Token, Venue
from venue.visitors.models import Tag

LONGEST_SIDE = 1000
LONGEST_RETENTION = 3650


class LanguagesField(forms.CharField):
    """A list of languages as people write it: "English, 日本語, fr"."""

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(map(_readable, value)) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        # A comma inside brackets belongs to a name such as "Chinese (Simplified, China)".
        names = [name.strip() for name in re.split(r"[,;、，](?![^(]*\))", super().clean(value)) if name.strip()]
        if not names:
            raise forms.ValidationError(self.error_messages["required"])
        return list(dict.fromkeys(tag for name in names for tag in _tags(name)))


def _tags(name: str) -> tuple[str, ...]:
    try:
        return languages.normalise_all(name)
    except languages.LanguageError:
        message = _("“%(name)s” is no language that Dosen knows. Write its name, or a code such as “fr”.")
        raise forms.ValidationError(message, params={"name": name}) from None


def _readable(tag: str) -> str:
    """Its name, where that would be read back as the same language."""
    name = language_name(tag, get_language())
    try:
        return name if _tags(name) == (tag,) else tag
    except forms.ValidationError:
        return tag


def _time_zones() -> list[tuple[str, str]]:
    names = zoneinfo.available_timezones() - {"Factory", "localtime"}
    return [(name, name.replace("_", " ")) for name in sorted(names)]


class VenueForm(forms.ModelForm):
    timezone = forms.ChoiceField(label=_("Time zone"), choices=_time_zones)
    languages = LanguagesField(
        label=_("Languages"),
        max_length=1000,
        help_text=_("Those that the front desk offers, with commas between them. The first is the default."),
    )
    observation_days = forms.IntegerField(
        label=_("Days to keep observations"),
        min_value=1,
        max_value=LONGEST_RETENTION,
        help_text=_("What cameras and readers reported."),
    )
    path_days = forms.IntegerField(
        label=_("Days to keep paths"),
        min_value=1,
        max_value=LONGEST_RETENTION,
        help_text=_("Where each person walked. Counts are kept for good."),
    )

    class Meta:
        model = Venue
        fields = ["name", "timezone", "opens", "closes", "languages", "observation_days", "path_days"]
        labels = {"name": _("Name"), "opens": _("Opens at"), "closes": _("Closes at")}
        widgets = {name: forms.TimeInput({"type": "time"}, "%H:%M") for name in ("opens", "closes")}


class NewVenueForm(VenueForm):
    observation_days = path_days = None  # type: ignore[assignment]

    class Meta(VenueForm.Meta):
        fields = ["name", "timezone", "opens", "closes", "languages"]

    def save(self, commit: bool = True) -> Venue:
        stem = slugify(self.instance.name)[:40].strip("-_") or "venue"
        slugs = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
        self.instance.slug = next(slug for slug in slugs if not Venue.objects.filter(slug=slug).exists())
        return super().save(commit)


class NewFloorForm(forms.ModelForm):
    width = forms.FloatField(label=_("Width (m)"), min_value=1, max_value=LONGEST_SIDE, initial=20)
    depth = forms.FloatField(
        label=_("Depth (m)"),
        min_value=1,
        max_value=LONGEST_SIDE,
        initial=12,
        help_text=_("A guess will do if you have a plan: its scale sets the size."),
    )

    class Meta:
        model = Floor
        fields = ["name"]
        labels = {"name": _("Name")}

    def save(self, commit: bool = True) -> Floor:
        self.instance.bounds = [0, 0, self.cleaned_data["width"], self.cleaned_data["depth"]]
        return super().save(commit)


class TokenForm(forms.ModelForm):
    for_ingest = forms.BooleanField(
        label=_("For “dosen ingest”"),
        required=False,
        help_text=_("It can then also fetch the connections, with their passwords. A device needs no such token."),
    )

    class Meta:
        model = Token
        fields = ["name"]
        labels = {"name": _("Name")}
        help_texts = {"name": _("Say what will use it, so that you know which one to revoke.")}


class SurveyForm(forms.Form):
    tag = forms.CharField(
        label=_("The walker's tag"), max_length=200, help_text=_("Scan it, or type the number that is printed on it.")
    )

    def __init__(self, venue: Venue, data: Any = None) -> None:
        super().__init__(data)
        self.stock = Tag.objects.filter(venue=venue)

    def clean_tag(self) -> str:
        text = unicodedata.normalize("NFKC", self.cleaned_data["tag"])
        tag = self.stock.filter(number__iexact=text).first()
        with contextlib.suppress(tags.TagError):
            tag = tag or self.stock.filter(code=tags.normalise(text)).first()
        if tag is None:
            raise forms.ValidationError(_("This tag is not in the venue's stock. Add it at the front desk first."))
        return tag.code
