from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from venue.guidance.forms import choices
from venue.guidance.models import Rule


class RuleForm(forms.ModelForm):
    class Meta:
        model = Rule
        fields = ["name", "topic", "dwell", "visit", "start", "end", "priority", "cooldown"]
        widgets = {name: forms.TimeInput({"type": "time"}, format="%H:%M") for name in ("start", "end")}
        help_texts = {
            "name": _("Outputs receive it, so a show controller can act on it."),
            "priority": _("When several rules fit, the highest number wins."),
            "cooldown": _("How long the rule rests after it has applied."),
        }

    def __init__(self, data: Any = None, files: Any = None, *, instance: Rule, **options: Any) -> None:
        super().__init__(data, files, instance=instance, **options)
        topics = sorted(set(instance.exhibit.variants.exclude(topic="").values_list("topic", flat=True)))
        self.fields["topic"] = forms.ChoiceField(
            label=_("Show the topic"),
            choices=choices.including([("", _("Main content")), *((topic, topic) for topic in topics)], instance.topic),
            help_text=_("Topics come from this exhibit's content."),
            required=False,
        )
        self._attributes = choices.attributes(instance.exhibit.floor.venue)
        for key, (label, values) in self._attributes.items():
            chosen = instance.attributes.get(key, [])
            self.fields[f"is-{key}"] = forms.MultipleChoiceField(
                label=label,
                choices=choices.including(values, *chosen),
                initial=chosen,
                widget=forms.CheckboxSelectMultiple,
                required=False,
            )

    def audience_fields(self) -> list[forms.BoundField]:
        return [self[f"is-{key}"] for key in self._attributes]

    def timing_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in ("dwell", "visit", "start", "end")]

    def effect_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in ("name", "topic", "priority", "cooldown")]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        self.instance.attributes = {key: values for key in self._attributes if (values := data.get(f"is-{key}"))}
        start, end = data.get("start"), data.get("end")
        if (start is None) != (end is None) or (start is not None and start == end):
            self.add_error("end", _("Give two different times, or neither for the whole day."))
        for name in ("dwell", "priority", "cooldown"):
            # PostgreSQL's limit for these columns, which SQLite does not have.
            if data.get(name, 0) > 32767:
                self.add_error(name, _("Give a number up to 32767."))
        return data
