from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.template.loader import render_to_string
from django.utils.translation import gettext_lazy as _

from venue.guidance import uploads
from venue.guidance.forms import choices
from venue.guidance.languages import direction
from venue.guidance.models import Variant
from venue.visitors.models import AgeGroup, Need

ANYONE = ("", _("Anyone"))


class MediaInput(forms.ClearableFileInput):
    """Stored files have no address of their own to link to."""

    def is_initial(self, value: Any) -> bool:
        return bool(value) and not isinstance(value, UploadedFile)

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> Any:
        return render_to_string("guidance/media_input.html", self.get_context(name, value, attrs))


class VariantForm(forms.ModelForm):
    age_group = forms.ChoiceField(label=_("Age group"), choices=[ANYONE, *AgeGroup.choices], required=False)
    need = forms.ChoiceField(label=_("Access need"), choices=[ANYONE, *Need.choices], required=False)

    class Meta:
        model = Variant
        fields = ["language", "age_group", "need", "topic", "title", "text", "image_description", *Variant.MEDIA]
        widgets = {
            "text": forms.Textarea({"rows": 8}),
            "image": MediaInput({"accept": "image/jpeg,image/png,image/webp,image/gif,image/tiff"}),
            "audio": MediaInput({"accept": "audio/*"}),
            "video": MediaInput({"accept": "video/mp4,video/webm,video/quicktime"}),
            "captions": MediaInput({"accept": ".vtt,.srt"}),
        }
        help_texts = {
            "topic": _("Leave it empty for the main content. Content with a topic appears only when a rule asks."),
            "text": _("About 60 words read well from two metres. **Bold**, *italic* and lists with - are understood."),
            "image": _("Up to 25 MB. Without one, the exhibit's first image is shown."),
            "audio": _("Up to 50 MB. It plays once, when the visitor arrives."),
            "video": _("MP4 or WebM, up to 60 MB. It takes the image's place."),
            "captions": _("WebVTT or SubRip, for the video."),
        }

    def __init__(self, data: Any = None, files: Any = None, *, instance: Variant, **options: Any) -> None:
        super().__init__(data, files, instance=instance, **options)
        venue = instance.exhibit.floor.venue
        self.fields["language"] = forms.ChoiceField(label=_("Language"), choices=choices.languages(venue))
        self._own = choices.own_attributes(venue)
        for key, (label, values) in self._own.items():
            value = instance.extra.get(key)
            offered = [ANYONE, *choices.including(values, value)]
            self.fields[f"extra-{key}"] = forms.ChoiceField(label=label, choices=offered, initial=value, required=False)
        language = self["language"].value()
        for name in ("title", "text", "image_description"):
            self.fields[name].widget.attrs["dir"] = "rtl" if language and direction(language) == "rtl" else "auto"

    def audience_fields(self) -> list[forms.BoundField]:
        return [
            self[name] for name in ("language", "age_group", "need", *(f"extra-{key}" for key in self._own), "topic")
        ]

    def wording_fields(self) -> list[forms.BoundField]:
        return [self["title"], self["text"]]

    def media_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in ("image", "image_description", "audio", "video", "captions")]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        for kind in Variant.MEDIA:
            if isinstance(data.get(kind), UploadedFile):
                try:
                    data[kind] = uploads.checked(kind, data[kind])
                except forms.ValidationError as error:
                    self.add_error(kind, error)
        extra = self.instance.extra = {key: value for key in self._own if (value := data.get(f"extra-{key}"))}
        audience = {name: data.get(name) for name in ("language", "age_group", "need", "topic")}
        others = self.instance.exhibit.variants.filter(**audience).exclude(pk=self.instance.pk)
        if twin := next((other for other in others if other.extra == extra), None):
            self.add_error(None, _("“%s” is already for these visitors. Edit that, or choose others.") % twin.title)
        return data
