"""Form fields for shapes that arrive as JSON."""

from typing import Any

import shapely
from django import forms
from django.utils.translation import gettext as _

from ingest.recording.venue_file import MOST_IGNORE_AREAS
from venue.places.forms import LONGEST_SIDE

FARTHEST = 100_000
MOST_CORNERS = 500


class ShapeField(forms.Field):
    """Nested lists of coordinates. `sizes` holds the least and the greatest length at each level."""

    widget = forms.HiddenInput

    def __init__(self, *sizes: tuple[int, int], required: bool = True) -> None:
        super().__init__(required=required)
        self.sizes = sizes

    def to_python(self, value: Any) -> Any:
        return None if value in (None, [], ()) else coordinates(value, *self.sizes)


class PointField(ShapeField):
    def __init__(self, *, required: bool = True) -> None:
        super().__init__((2, 2), required=required)


class PolygonField(ShapeField):
    def __init__(self, *, required: bool = True) -> None:
        super().__init__((3, MOST_CORNERS), (2, 2), required=required)

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and not shapely.Polygon(value).is_valid:
            raise forms.ValidationError(_("Its outline crosses itself or encloses nothing. Move a corner."))


class BoundsField(ShapeField):
    def __init__(self, *, required: bool = True) -> None:
        super().__init__((4, 4), required=required)

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and not all(0.5 <= high - low <= LONGEST_SIDE for low, high in zip(value[:2], value[2:], strict=True)):
            message = _("Each side must be between 0.5 and %(limit)s m long. Check the scale.")
            raise forms.ValidationError(message % {"limit": LONGEST_SIDE})


class PairsField(forms.Field):
    """A calibration's points, as `Camera.points` stores them."""

    widget = forms.HiddenInput

    def to_python(self, value: Any) -> Any:
        pairs = value or []
        if not isinstance(pairs, list) or not all(isinstance(pair, dict) for pair in pairs):
            raise _malformed()
        ends = [[pair.get("pixel"), pair.get("floor")] for pair in pairs]
        return [{"pixel": pixel, "floor": spot} for pixel, spot in coordinates(ends, (0, MOST_CORNERS), (2, 2), (2, 2))]


class IgnoreAreasField(forms.Field):
    """Polygons in a camera's picture, as `Camera.ignore` stores them."""

    widget = forms.HiddenInput

    def to_python(self, value: Any) -> Any:
        if isinstance(value, list | tuple) and len(value) > MOST_IGNORE_AREAS:
            message = _("A camera has at most %(limit)s ignore areas. Draw one around several things.")
            raise forms.ValidationError(message % {"limit": MOST_IGNORE_AREAS})
        areas = coordinates(value or [], (0, MOST_IGNORE_AREAS), (3, MOST_CORNERS), (2, 2))
        for number, area in enumerate(areas, 1):
            if not shapely.Polygon(area).is_valid:
                message = _("Ignore area %(number)s crosses itself or encloses nothing. Move a corner, or remove it.")
                raise forms.ValidationError(message % {"number": number})
        return areas


def coordinates(value: Any, *sizes: tuple[int, int]) -> Any:
    if not sizes:
        # NaN fails the comparison too.
        if type(value) not in (int, float) or not abs(value) <= FARTHEST:
            raise forms.ValidationError(_("A coordinate must be a number within ±%(limit)s.") % {"limit": FARTHEST})
        return value
    (least, most), *inner = sizes
    if not isinstance(value, list | tuple) or len(value) < least:
        raise _malformed()
    if len(value) > most:
        raise forms.ValidationError(_("A shape has more than %(limit)s parts. Simplify it.") % {"limit": most})
    return [coordinates(item, *inner) for item in value]


def _malformed() -> forms.ValidationError:
    return forms.ValidationError(_("A shape is incomplete. Delete it and draw it again."))
