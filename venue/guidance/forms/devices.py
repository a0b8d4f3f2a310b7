"""Pairing a display, and adding an output."""

import time
import unicodedata
from typing import Any

from django import forms
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from venue.guidance import news
from venue.guidance.models import Display, Output, Pairing
from venue.guidance.models.displays import SILENCE
from venue.guidance.outputs.destinations import OutputError, resolve
from venue.guidance.outputs.outbox import LONGEST_LIFETIME
from venue.places.models import Exhibit, Venue


class ExhibitField(forms.ModelChoiceField):
    def __init__(self, venue: Venue, **options: Any) -> None:
        exhibits = Exhibit.objects.filter(floor__venue=venue).select_related("floor")
        super().__init__(exhibits, label=_("Exhibit"), **options)
        self._several_floors = venue.floors.count() > 1

    def label_from_instance(self, exhibit: Any) -> str:
        return f"{exhibit.floor} · {exhibit}" if self._several_floors else str(exhibit)


class PairingForm(forms.Form):
    code = forms.CharField(
        label=_("Code on the screen"),
        max_length=20,
        required=False,
        widget=forms.TextInput({"autocomplete": "off", "autocapitalize": "characters", "spellcheck": "false"}),
    )
    name = forms.CharField(label=_("Name"), max_length=100, required=False, help_text=_("By default, the exhibit's."))

    def __init__(self, venue: Venue, *arguments: Any, by_link: bool = False, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._by_link = by_link
        self.fields["exhibit"] = ExhibitField(venue, empty_label=None)
        self.order_fields(["code", "exhibit", "name"])

    def clean_code(self) -> Pairing | None:
        if self._by_link:
            return None
        code = "".join(filter(str.isalnum, unicodedata.normalize("NFKC", self.cleaned_data["code"]).upper()))
        pairing = Pairing.objects.filter(code=code, seen__gt=time.time() - 10 * SILENCE).first()
        if pairing is None:
            raise forms.ValidationError(_("No screen shows this code. Check it: it changes when the screen reloads."))
        return pairing

    @transaction.atomic
    def save(self) -> tuple[Display, str | None]:
        """The display, and its token when no browser holds that yet."""
        pairing, exhibit = self.cleaned_data["code"], self.cleaned_data["exhibit"]
        token, digest = (None, pairing.digest) if pairing else Display.new_token()
        values = {"exhibit": exhibit, "name": self.cleaned_data["name"] or exhibit.name}
        display, _new = Display.objects.get_or_create(digest=digest, defaults=values)
        Pairing.objects.filter(digest=digest).delete()
        news.display_changed(digest)
        return display, token


class OutputForm(forms.ModelForm):
    lifetime = forms.IntegerField(
        label=_("Give up after (seconds)"),
        min_value=1,
        max_value=LONGEST_LIFETIME,
        initial=10,
        help_text=_("A cue that cannot be sent in this time is dropped, rather than arrive late."),
    )

    class Meta:
        model = Output
        fields = ["name", "address", "exhibit", "lifetime"]
        help_texts = {"address": "https://host/cues · mqtt://user:password@host/dosen · osc://host:9000/dosen"}

    def __init__(self, data: Any = None, files: Any = None, *, instance: Output, **options: Any) -> None:
        super().__init__(data, files, instance=instance, **options)
        self.fields["exhibit"] = ExhibitField(instance.venue, empty_label=_("All exhibits"), required=False)

    def clean_address(self) -> str:
        try:
            resolve(self.cleaned_data["address"])
        except OutputError as error:
            raise forms.ValidationError(str(error)) from error
        return str(self.cleaned_data["address"])
