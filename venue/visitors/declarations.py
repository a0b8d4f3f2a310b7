"""What a visitor may declare, and how a declaration reads."""

from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from ingest import languages
from venue.config.palette import language_name
from venue.places.models import Venue
from venue.visitors.models import AgeGroup, Need, Visitor

# Offered besides the venue's own, so that reports show which languages visitors asked for in vain.
COMMON_LANGUAGES = (  # noqa: SIM905
    "ar bg bn ca cs da de el en es et fa fi fil fr he hi hr hu id it ja km ko lt lv mn ms my nb ne nl pl pt ro ru si "
    "sk sl sr sv sw ta th tr uk ur vi zh-Hans zh-Hant"
).split()
SHORTEST, TALLEST = 50, 250


class DeclarationForm(forms.Form):
    """The venue's own attributes are the fields `extra.KEY`."""

    language = forms.CharField(label=_("Language"), max_length=35)
    age_group = forms.ChoiceField(label=_("Age group"), choices=AgeGroup.choices)
    needs = forms.MultipleChoiceField(label=_("Needs"), choices=Need.choices, required=False)
    height = forms.IntegerField(label=_("Height"), min_value=SHORTEST, max_value=TALLEST, required=False)

    def __init__(self, venue: Venue, data: QueryDict) -> None:
        super().__init__(data)
        self.venue = venue
        self.attributes = list(venue.attributes.all())
        for attribute in self.attributes:
            choices = [(value, value) for value in attribute.values]
            self.fields[f"extra.{attribute.key}"] = forms.ChoiceField(
                label=attribute.name, choices=choices, required=False
            )

    def clean_language(self) -> str:
        try:
            return read_language(self.cleaned_data["language"], self.venue)
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None

    def declared(self) -> dict[str, Any]:
        """The fields of a Visitor."""
        given = self.cleaned_data
        extra = {attribute.key: given[f"extra.{attribute.key}"] for attribute in self.attributes}
        return {
            "language": given["language"],
            "age_group": given["age_group"],
            "needs": sorted(set(given["needs"])),
            "height": given["height"] and given["height"] / 100,
            "extra": {key: value for key, value in extra.items() if value},
        }


def read_language(text: str, venue: Venue) -> str:
    try:
        return text if text in venue.languages else languages.normalise(text)
    except languages.LanguageError:
        cause = gettext("“%(text)s” is not a language. Write its code or its name, such as ja or Japanese.")
        raise ValueError(cause % {"text": text[:40]}) from None


def form_values(visitor: Visitor) -> dict[str, list[str]]:
    """What fills the form with the visitor's declaration."""
    return {
        "language": [visitor.language],
        "age_group": [visitor.age_group],
        "needs": visitor.needs,
        "height": [str(round(visitor.height * 100))] if visitor.height else [],
        **{f"extra.{key}": [value] for key, value in visitor.extra.items()},
    }


def describe(visitor: Visitor) -> str:
    needs = dict(Need.choices)
    parts = [
        visitor.language and language_name(visitor.language, get_language()),
        visitor.get_age_group_display(),
        *(needs.get(need, need) for need in visitor.needs),
        visitor.height and f"{visitor.height * 100:.0f} cm",
        *visitor.extra.values(),
    ]
    return " · ".join(str(part) for part in parts if part)
