"""The set-up pages' plain forms."""

import re
import zoneinfo
from itertools import count
from typing import Any

from django import forms
from django.utils.text import slugify
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from ingest import languages
from venue.config.palette import language_name
from venue.places.models import Floor, Token, Venue

LONGEST_SIDE = 1000
LONGEST_RETENTION = 3650


class LanguagesField(forms.CharField):
    """A list of languages as people write it: "English, 日本語, fr"."""

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(map(_readable, value)) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        # A comma inside brackets belongs to a name such as "Chinese (Traditional, Taiwan)".
        names = [name.strip() for name in re.split(r"[,;、，\n](?![^(]*\))", super().clean(value)) if name.strip()]
        if not names:
            raise forms.ValidationError(self.error_messages["required"])
        for name in names:
            if not _tag(name):
                message = _("“%(name)s” is no language that Dosen knows. Write its name, or a code such as “pt-BR”.")
                raise forms.ValidationError(message, params={"name": name})
        return list(dict.fromkeys(map(_tag, names)))


def _tag(name: str) -> str:
    try:
        return languages.normalise(name)
    except ValueError:
        return ""


def _readable(tag: str) -> str:
    name = language_name(tag, get_language())
    return name if _tag(name) == tag else tag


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
    class Meta:
        model = Token
        fields = ["name"]
        labels = {"name": _("Name")}
        help_texts = {"name": _("Say what will use it, so that you know which one to revoke.")}
