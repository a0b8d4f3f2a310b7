"""The settings that each kind of connection has."""

import re

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from ingest.devices import ADAPTERS
from ingest.values import MAX_METRES
from venue.hardware.addresses import EXAMPLES
from venue.hardware.kinds import Kind

_TOPIC = re.compile(r"(?:(?:[^/#+]*|\+)/)*(?:[^/#+]*|[#+])")


class TopicsField(forms.CharField):
    def prepare_value(self, value: object) -> object:
        return ", ".join(value) if isinstance(value, list) else value

    def clean(self, value: object) -> list[str]:
        topics = [topic.strip() for topic in super().clean(value).split(",") if topic.strip()]
        if not topics or not all(_TOPIC.fullmatch(topic) and topic.isprintable() for topic in topics):
            raise ValidationError(_("In a topic, + stands for one whole level, and # may only be the last level."))
        return topics


def address_fields(kind: Kind) -> dict[str, forms.Field]:
    if kind.transport == "webhook":
        return {}
    hints = {
        "video": _("The stream's address, 0 for the first USB camera, or a video file's full path."),
        "llrp": _("The reader's host name or IP address, with its port if that is not 5084."),
        "mqtt": _("The broker's address. Begin with mqtts:// for TLS."),
        "websocket": _("The hub's WebSocket address. Begin with wss:// for TLS."),
    }
    example = forms.TextInput({"placeholder": EXAMPLES[kind.transport], "autocomplete": "off", "spellcheck": "false"})
    fields = {
        "address": forms.CharField(label=_("Address"), max_length=500, help_text=hints[kind.transport], widget=example)
    }
    if kind.transport != "llrp":
        name, secret = forms.TextInput({"autocomplete": "off"}), forms.PasswordInput({"autocomplete": "new-password"})
        fields["user"] = forms.CharField(label=_("User name"), required=False, max_length=100, widget=name)
        fields["password"] = forms.CharField(
            label=_("Password"), required=False, max_length=200, strip=False, widget=secret
        )
    return dict(fields)


def option_fields(kind: Kind) -> dict[str, forms.Field]:
    """Each is stored in the source's options under its name."""
    fields: dict[str, forms.Field] = {}
    if kind.transport == "video":
        hint = _("An ONNX file's full path, on the machine that runs dosen ingest. Empty for the default detector.")
        fields["model"] = forms.CharField(label=_("Detector model"), required=False, max_length=300, help_text=hint)
    if kind.transport == "llrp":
        hint = _("Empty for the reader's own setting.")
        fields["power"] = forms.FloatField(
            label=_("Transmit power (dBm)"), required=False, min_value=0, max_value=36, help_text=hint
        )
    if kind.transport == "mqtt":
        usual, hint = [ADAPTERS[kind.adapter].topic], _("Where this hardware publishes. Separate several with commas.")
        fields["topics"] = TopicsField(label=_("Topics"), initial=usual, max_length=1000, help_text=hint)
        hint = _("Only for TLS with a private authority: its PEM file's full path, where dosen ingest runs.")
        fields["certificate"] = forms.CharField(
            label=_("CA certificate"), required=False, max_length=300, help_text=hint
        )
    return fields


def axis_fields(kind: Kind) -> dict[str, forms.Field]:
    """Options too: how a positioning system's axes lie on the floor."""
    if kind.serves != "uwb":
        return {}

    def number(label: str, limit: float) -> forms.Field:
        return forms.FloatField(label=label, required=False, initial=0, min_value=-limit, max_value=limit)

    return {
        "origin_x": number(_("Its origin's x on the floor (m)"), MAX_METRES),
        "origin_y": number(_("Its origin's y on the floor (m)"), MAX_METRES),
        "rotation": number(_("Its x axis's heading on the floor (degrees anticlockwise)"), 360),
        "mirrored": forms.BooleanField(label=_("Its y axis runs down the plan when x runs right"), required=False),
    }
