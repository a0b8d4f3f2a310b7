"""What a report is asked for. Pages, the API and the command all ask with the same parameters."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any, cast

from django import forms
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from ingest.languages import LanguageError, normalise
from venue.accounts.models import Role
from venue.config.palette import language_name
from venue.places.models import Floor, Venue
from venue.reports.cohorts import Attributes
from venue.reports.days import day_of
from venue.reports.rollups import extent
from venue.visitors.models import AgeGroup

READERS = (Role.OPERATOR, Role.CURATOR)
LONGEST_PERIOD = 3660
EARLIEST, LATEST = date(1971, 1, 1), date(2200, 1, 1)
# A venue's own attribute may be called anything, "floor" included.
OWN = "attribute-"
COMPARISONS = {"previous": _("The period before"), "week": _("A week earlier"), "year": _("52 weeks earlier")}


@dataclass(frozen=True, kw_only=True)
class Query:
    """`first` and `last` are ordinals of the venue's days, both included."""

    venue: Venue
    first: int
    last: int
    floor: Floor | None = None
    filters: Attributes = field(default_factory=dict)
    compare: str = ""

    def earlier(self) -> "Query":
        days = {"previous": self.last - self.first + 1, "week": 7, "year": 364}[self.compare]
        return replace(self, first=self.first - days, last=self.last - days, compare="")


class QueryForm(forms.Form):
    """Without dates, the period is the last `days` days that have history, or all of it."""

    def __init__(self, venue: Venue, data: Mapping[str, Any], *, days: int = LONGEST_PERIOD) -> None:
        super().__init__({name: data[name] for name in data})
        self.venue, self._days = venue, days
        everyone = ("", _("All"))
        self.fields = {
            "from": forms.DateField(
                label=_("From"), widget=forms.TextInput({"type": "date"}), input_formats=["%Y-%m-%d"]
            ),
            "to": forms.DateField(label=_("To"), widget=forms.TextInput({"type": "date"}), input_formats=["%Y-%m-%d"]),
            "compare": forms.ChoiceField(label=_("Compare with"), choices=[("", _("Nothing")), *COMPARISONS.items()]),
            "floor": forms.TypedChoiceField(
                label=_("Floor"), choices=[everyone, *venue.floors.values_list("pk", "name")], coerce=int
            ),
            "language": forms.CharField(label=_("Language"), widget=forms.Select),
            "age_group": forms.ChoiceField(label=_("Age group"), choices=[everyone, *AgeGroup.choices]),
        }
        for attribute in venue.attributes.all():
            choices = [everyone, *((value, value) for value in attribute.values)]
            self.fields[OWN + attribute.key] = forms.ChoiceField(label=attribute.name, choices=choices)
        for one in self.fields.values():
            one.required = False
        self.offer_languages(())

    def offer_languages(self, spoken: Iterable[str]) -> None:
        """Besides the venue's own, and the one asked for."""
        tags = dict.fromkeys(filter(None, [*self.venue.languages, *spoken, self.data.get("language")]))
        named = [(tag, language_name(tag, get_language())) for tag in tags]
        self.fields["language"].widget.choices = [("", _("All")), *named]

    def require_floor(self) -> None:
        """For a report that is drawn on a plan: "all" is no choice."""
        floors = cast(forms.ChoiceField, self.fields["floor"])
        floors.choices = list(self.venue.floors.values_list("pk", "name"))

    def clean_language(self) -> str:
        try:
            return normalise(self.cleaned_data["language"]) if self.cleaned_data["language"] else ""
        except LanguageError as error:
            raise forms.ValidationError(_("Give a language as a tag such as en or zh-Hans.")) from error

    def clean(self) -> dict[str, Any]:
        asked = self.cleaned_data
        for name in self.data:
            if name.startswith(OWN) and name not in self.fields:
                raise forms.ValidationError(_("This venue has no attribute “%s”.") % name.removeprefix(OWN))
        if any(asked.get(end) and not EARLIEST <= asked[end] < LATEST for end in ("from", "to")):
            raise forms.ValidationError(_("A date lies far outside any history. Check its year."))
        today = day_of(self.venue, timezone.now().timestamp())
        oldest, newest = extent(self.venue) or (today, today)
        first = asked["from"].toordinal() if asked.get("from") else None
        last = asked["to"].toordinal() if asked.get("to") else max(newest, first or 0)
        first = first or min(last, max(oldest, last - self._days + 1))
        if first > last:
            raise forms.ValidationError(_("The period ends before it begins. Swap its dates."))
        if last - first >= LONGEST_PERIOD:
            raise forms.ValidationError(_("A report covers ten years at most. Choose a shorter period."))
        period = {"from": date.fromordinal(first), "to": date.fromordinal(last)}
        self.data = {**self.data, **period}
        return asked | period

    def query(self) -> Query:
        asked = self.cleaned_data
        names = ["language", "age_group", *(name for name in self.fields if name.startswith(OWN))]
        return Query(
            venue=self.venue,
            first=asked["from"].toordinal(),
            last=asked["to"].toordinal(),
            floor=self.venue.floors.get(pk=asked["floor"]) if asked["floor"] else None,
            filters={name.removeprefix(OWN): asked[name] for name in names if asked[name]},
            compare=asked["compare"],
        )

    def chosen(self) -> list[tuple[Any, Any]]:
        """The filters in force, in words."""
        fields = [field for field in self if field.name not in ("from", "to", "compare") and field.value()]
        return [
            (field.label, next(name for key, name in field.field.widget.choices if str(key) == str(field.value())))
            for field in fields
        ]

    def complaint(self) -> str:
        """Every error on one line, for programs' users."""
        named = ((f"{name}: " if name in self.fields else "", errors) for name, errors in self.errors.items())
        return " ".join(f"{name}{error}" for name, errors in named for error in errors)
