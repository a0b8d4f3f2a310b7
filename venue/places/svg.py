"""Rewrites an SVG plan so that it only draws: no script, no animation, and nothing fetched from elsewhere."""

import codecs
import math
import re
from typing import Any
from xml.etree.ElementTree import Element, ParseError, tostring

from defusedxml.ElementTree import DefusedXMLParser
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

SVG = "http://www.w3.org/2000/svg"
DEEPEST = 100
MOST_TAGS = 500_000
MOST_EXPANSION = 20_000_000
DRAWN_SIDE = 2048
ELEMENTS = {
    *("svg", "g", "defs", "symbol", "use", "switch", "style", "image", "text", "tspan", "textPath"),
    *("path", "rect", "circle", "ellipse", "line", "polyline", "polygon"),
    *("clipPath", "mask", "marker", "pattern", "linearGradient", "radialGradient", "stop"),
}
RENAMED = {"{http://www.w3.org/1999/xlink}href": "href", "{http://www.w3.org/XML/1998/namespace}space": "xml:space"}
PIXELS_IN = {"": 1, "px": 1, "pt": 96 / 72, "pc": 16, "mm": 96 / 25.4, "cm": 96 / 2.54, "in": 96}
_OWN_TARGET = re.compile(r"#|data:image/(png|jpe?g);base64,")
_FETCHES = re.compile(r"""url\((?!\s*['"]?#)[^)]*\)?|@import[^;]*|image-set|\\""", re.IGNORECASE)


def clean(data: bytes) -> tuple[bytes, tuple[float, float]]:
    """The safe drawing, and its width and height."""
    root = _parse(data)
    if _name(root) != "svg":
        raise ValidationError(_("This file is XML or a web page, not an SVG picture. Export the plan again."))
    box = _view_box(root)
    _strip(root, 0)
    width, height = (side * DRAWN_SIDE / max(box[2:]) for side in box[2:])
    root.attrib.update(xmlns=SVG, viewBox=" ".join(map(str, box)), width=f"{width:g}", height=f"{height:g}")
    return tostring(root, encoding="utf-8"), (width, height)


def _parse(data: bytes) -> Element:
    too_intricate = ValidationError(_("The SVG is too intricate. Export the plan as PNG instead."))
    if data.count(b"<") > MOST_TAGS:
        raise too_intricate
    references = data.count(b"&")

    def declare_entity(name: str, parameter: bool, value: str | None, *source: Any) -> None:
        # Illustrator abbreviates namespaces and styles with entities, so plain ones have to pass.
        if parameter or value is None or "&" in value or len(value) * references > MOST_EXPANSION:
            raise too_intricate

    parser = DefusedXMLParser()
    parser.parser.EntityDeclHandler = declare_entity
    try:
        parser.feed(_text(data).lstrip())
        return parser.close()
    except (ParseError, ValueError, LookupError) as error:
        raise ValidationError(_("The SVG is damaged (%(cause)s). Export it again.") % {"cause": error}) from error


def _text(data: bytes) -> str:
    """The XML parser itself reads no multi-byte encoding such as Shift-JIS."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    declared = re.match(rb"""\s*<\?xml[^>]{1,50}encoding=["']([\w-]+)""", data)
    return data.decode(declared[1].decode() if declared else "utf-8-sig")


def _name(element: Element) -> str:
    return element.tag.removeprefix(f"{{{SVG}}}")


def _strip(element: Element, depth: int) -> None:
    if depth > DEEPEST:
        raise ValidationError(_("The SVG is too intricate. Export the plan as PNG instead."))
    element.tag = "g" if _name(element) == "a" else _name(element)
    attributes = {RENAMED.get(name, name): value for name, value in element.attrib.items()}
    element.attrib = {
        name: value if name == "href" else _local(value)
        for name, value in attributes.items()
        if not name.lower().startswith(("on", "{")) and (name != "href" or _OWN_TARGET.match(value))
    }
    if element.tag == "style":
        element.text, element[:] = _local("".join(element.itertext())), []
    element[:] = [child for child in element if _name(child) in ELEMENTS or _name(child) == "a"]
    for child in element:
        _strip(child, depth + 1)


def _local(style: str) -> str:
    return _FETCHES.sub("none", style)


def _view_box(root: Element) -> list[float]:
    try:
        box = [float(number) for number in root.get("viewBox", "").replace(",", " ").split()]
        box = box or [0, 0, _length(root.get("width", "")), _length(root.get("height", ""))]
    except (ValueError, KeyError):
        box = []
    if len(box) != 4 or not all(map(math.isfinite, box)) or min(box[2:]) < 1e-6:
        raise ValidationError(_("The SVG does not say how large it is. Export it with a width and a height."))
    return box


def _length(text: str) -> float:
    number = text.strip().rstrip("ceimnptx")
    return float(number) * PIXELS_IN[text.strip().removeprefix(number)]
