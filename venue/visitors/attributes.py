"""The venue's own attributes."""

import itertools

from django import forms
from django.db import transaction
from django.http import QueryDict
from django.utils import timezone
from django.utils.text import slugify
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from venue.visitors.imports.visitors import COLUMNS
from venue.visitors.models import Attribute, Holding
from venue.visitors.stock import tidy

MOST_ATTRIBUTES, MOST_VALUES, LONGEST_VALUE = 12, 30, 40
BUILT_IN = {name.casefold() for column, aliases in COLUMNS.items() for name in (column, *aliases)}


class AttributeForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=60)
    values = forms.CharField(
        label=_("Answers"),
        help_text=_("One a line. The desk shows a button for each."),
        widget=forms.Textarea(attrs={"rows": 4}),
    )

    def __init__(self, attribute: Attribute, data: QueryDict | None) -> None:
        initial = {"name": attribute.name, "values": "\n".join(attribute.values)}
        super().__init__(data, initial=initial, auto_id=f"attribute-{attribute.pk or 'new'}-%s")
        self.attribute = attribute
        self.others = attribute.venue.attributes.exclude(pk=attribute.pk)

    def clean_name(self) -> str:
        name = tidy(self.cleaned_data["name"])[:60]
        taken = {other.name.casefold() for other in self.others} | BUILT_IN
        if not name or {name.casefold(), _key(name)} & taken:
            raise forms.ValidationError(gettext("The desk asks this already. Choose another name."))
        if len(self.others) >= MOST_ATTRIBUTES:
            cause = gettext("A venue has at most %(count)d attributes. Delete one first.")
            raise forms.ValidationError(cause % {"count": MOST_ATTRIBUTES})
        return name

    def clean_values(self) -> list[str]:
        lines = filter(None, map(tidy, self.cleaned_data["values"].splitlines()))
        values = list({line.casefold(): line for line in lines}.values())
        if not 0 < len(values) <= MOST_VALUES or max(map(len, values)) > LONGEST_VALUE:
            cause = gettext("Give from 1 to %(count)d answers, each of at most %(length)d characters.")
            raise forms.ValidationError(cause % {"count": MOST_VALUES, "length": LONGEST_VALUE})
        return values

    def save(self) -> Attribute:
        """The key is made once, because content rules and reports refer to it."""
        attribute = self.attribute
        attribute.name, attribute.values = self.cleaned_data["name"], self.cleaned_data["values"]
        if not attribute.key:
            stem, taken = _key(attribute.name) or "attribute", {other.key for other in self.others}
            keys = itertools.chain([stem], (f"{stem}_{count}" for count in itertools.count(2)))
            attribute.key = next(key for key in keys if key not in taken)
        attribute.save()
        return attribute


@transaction.atomic
def delete(attribute: Attribute) -> None:
    """Visitors' answers go with it."""
    visitors = attribute.venue.visitors.exclude(extra={})
    answered = [visitor for visitor in visitors if visitor.extra.pop(attribute.key, None)]
    attribute.venue.visitors.bulk_update(answered, ["extra"], 500)
    Holding.objects.filter(tag__venue=attribute.venue, end=None).update(changed=timezone.now())
    attribute.delete()


def _key(name: str) -> str:
    return slugify(name).replace("-", "_")[:40]
