"""What may be said of a floor and of each thing on it. The editor's side panel is drawn from these same forms."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from tracking.methods import LIVE_METHODS
from venue.places import sight
from venue.places.shapes import (
    FARTHEST,
    BoundsField,
    IgnoreAreasField,
    PairsField,
    PointField,
    PolygonField,
    ShapeField,
)

MOST_WALLS = 5000
READER_KINDS = {"passive": _("RFID antenna"), "active": _("Beacon receiver"), "uwb": _("UWB system")}


def _number(label: Any, least: float, most: float, **options: Any) -> forms.FloatField:
    return forms.FloatField(label=label, min_value=least, max_value=most, **options)


class FloorForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=100)
    method = forms.ChoiceField(
        label=_("Fusion method"),
        choices=[(name, name) for name in LIVE_METHODS],
        help_text=_("Keep “fusion” unless you are comparing it with a published method."),
    )
    bounds = BoundsField()
    plan_bounds = BoundsField(required=False)
    scaled = forms.BooleanField(required=False, widget=forms.HiddenInput)
    walls = ShapeField((0, MOST_WALLS), (2, 2), (2, 2), required=False)
    doors = ShapeField((0, MOST_WALLS), (2, 2), required=False)

    def clean_walls(self) -> Any:
        return self.cleaned_data["walls"] or []

    def clean_doors(self) -> Any:
        return self.cleaned_data["doors"] or []


class FeatureForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=100)
    key = forms.CharField(label=_("ID"), max_length=100, help_text=_("Fixed once it is saved."))


class ExhibitForm(FeatureForm):
    polygon = PolygonField()


class ZoneForm(ExhibitForm):
    capacity = forms.IntegerField(
        label=_("Capacity"),
        min_value=1,
        max_value=100_000,
        required=False,
        help_text=_("The live map warns when more people than this are inside."),
    )


class LineForm(FeatureForm):
    start = PointField()
    end = PointField()

    def clean(self) -> None:
        if not self.errors and self.cleaned_data["start"] == self.cleaned_data["end"]:
            raise forms.ValidationError(_("Its two ends are in the same place. Move one."))


class DeviceForm(FeatureForm):
    key = forms.CharField(
        label=_("ID"), max_length=100, help_text=_("Observations name the device by this. Fixed once it is saved.")
    )
    x = _number(_("x (m)"), -FARTHEST, FARTHEST)
    y = _number(_("y (m)"), -FARTHEST, FARTHEST)
    heading = _number(_("Heading (°)"), -360, 360)


class CameraForm(DeviceForm):
    fps = _number(_("Frames a second"), 0.1, 240)
    sigma = _number(_("Position error (m)"), 0.001, 20, required=False)
    coverage = PolygonField(required=False)
    size = PointField(required=False)
    points = PairsField(required=False)
    ignore = IgnoreAreasField(required=False)

    def clean(self) -> None:
        values = self.cleaned_data
        values["coverage"] = values.get("coverage") or []
        if not self.errors and values["points"]:
            sight.calibrate(values["points"], values["size"])


class ReaderForm(DeviceForm):
    kind = forms.ChoiceField(choices=READER_KINDS, widget=forms.HiddenInput)
    rate = _number(_("Reports a second"), 0.01, 1000)
    range = _number(_("Range (m)"), 0.1, 200)
    near_rssi = _number(_("Signal when near (dBm)"), -130, 20)
    near_radius = _number(_("Near means within (m)"), 0.1, 100)
    min_rssi = _number(_("Weakest signal reported (dBm)"), -130, 20, required=False)
    sigma = _number(_("Position error (m)"), 0.001, 20)


# By the floor's name for each list.
FEATURE_FORMS: dict[str, type[FeatureForm]] = {
    "zones": ZoneForm,
    "exhibits": ExhibitForm,
    "lines": LineForm,
    "cameras": CameraForm,
    "readers": ReaderForm,
}
