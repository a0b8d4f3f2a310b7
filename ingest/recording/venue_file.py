"""Reading venue.json, with every value checked."""

import re
import unicodedata
from collections import Counter
from datetime import datetime
from itertools import chain
from typing import Any
from zoneinfo import ZoneInfo

from ingest.documents import DocumentError, load_json
from ingest.recording.model import VenueFile
from ingest.recording.nodes import Node
from ingest.tables.decoding import check_size, decode
from ingest.tables.errors import FileError, quoted
from ingest.values import MAX_METRES, MAX_RSSI, Refused, moment
from tracking.calibration import Calibration, CalibrationError
from tracking.layout import Area, Camera, Layout, Line, Reader, Segment

FORMAT = 1
MAX_BYTES = 8 << 20
MAX_SIDE = 2000.0
MOST_IGNORE_AREAS = 50
MOST = {
    "cameras": 1000,
    "readers": 5000,
    "zones": 2000,
    "exhibits": 5000,
    "lines": 1000,
    "walls": 20_000,
    "doors": 1000,
}
NAMED = ("cameras", "readers", "zones", "exhibits", "lines")
READER_VALUES = {
    "passive": ("rate", "x", "y", "heading", "range"),
    "active": ("rate", "x", "y", "near_rssi", "near_radius", "min_rssi"),
    "uwb": ("rate", "sigma"),
}
_DETAILS = {"zones": ("capacity",), "cameras": ("x", "y", "heading")}
_RANGES = {
    **dict.fromkeys(["x", "y"], (-MAX_METRES, MAX_METRES)),
    **dict.fromkeys(["near_rssi", "min_rssi"], (-MAX_RSSI, MAX_RSSI)),
    **dict.fromkeys(["range", "near_radius"], (0.01, 500.0)),
    **dict.fromkeys(["rate", "fps"], (0.01, 1000.0)),
    "capacity": (0.0, 1e6),
    "heading": (-720.0, 720.0),
    "sigma": (0.001, 50.0),
}
# What editing by hand leaves: comments, a chat's code fence, a comma after the last item. Strings are passed over.
_LEFTOVERS = re.compile(r'("(?:[^"\\\n]++|\\.)*+"?)|//[^\n]*|^```\w*|,(?=\s*+[\]}])', re.MULTILINE)


def parse_venue(data: bytes, name: str = "venue.json") -> VenueFile:
    """Raises FileError, which says where the fault is."""
    check_size(len(data), name, MAX_BYTES)
    text = _LEFTOVERS.sub(lambda match: match[1] or "", decode(data, name).replace("\xa0", " "))
    try:
        root = Node(load_json(text.encode(errors="replace")), name)
    except DocumentError as error:
        raise FileError(name, str(error)) from None
    if root["format"] and root["format"].number(1, 1e6) != FORMAT:
        raise root["format"].error(f"is {root['format'].value}, and this Dosen reads {FORMAT}. Upgrade to open it.")
    lists = {part: root[part].items(most) for part, most in MOST.items()}
    layout = Layout(
        bounds=_bounds(root["bounds"]),
        cameras=tuple(map(_camera, lists["cameras"])),
        readers=tuple(map(_reader, lists["readers"])),
        walls=tuple(map(_segment, lists["walls"])),
        doors=tuple(door.point() for door in lists["doors"]),
        zones=tuple(map(_area, lists["zones"])),
        exhibits=tuple(map(_area, lists["exhibits"])),
        lines=tuple(map(_line, lists["lines"])),
    )
    for parts in (("cameras", "readers"), ("zones",), ("exhibits",), ("lines",)):
        ids = Counter(item["id"].text() for part in parts for item in lists[part])
        if twice := [key for key, count in ids.items() if count > 1]:
            raise FileError(name, f"Two {' or '.join(parts)} have the id {quoted(twice[0])}. Give each its own.")
    zone = _zone(root["timezone"])
    return VenueFile(
        layout=layout,
        name=root["name"].text() if root["name"].value else VenueFile.name,
        timezone=zone.key,
        start=_start(root["start"], zone),
        names={(p, item["id"].text()): item["name"].text() for p in NAMED for item in lists[p] if item["name"].value},
        details={
            (part, item["id"].text()): numbers
            for part, keys in _DETAILS.items()
            for item in lists[part]
            if (numbers := _numbers(item, *keys))
        },
        boxes={item["id"].text(): item["boxes"].text(255) for item in lists["cameras"] if item["boxes"]},
        videos={item["id"].text(): item["video"].text(255) for item in lists["cameras"] if item["video"]},
    )


def _zone(node: Node) -> ZoneInfo:
    key = node.text() if node else "UTC"
    try:
        return ZoneInfo(key)
    except (KeyError, ValueError, OSError):
        raise node.wrong("a time zone such as Asia/Tokyo or Europe/Paris") from None


def _start(node: Node, zone: ZoneInfo) -> datetime:
    try:
        return datetime.fromtimestamp(moment(node.value, zone), zone) if node else VenueFile.start
    except Refused:
        raise node.wrong("a date and time such as 2026-11-03T10:00:00+09:00") from None


def _bounds(node: Node) -> tuple[float, float, float, float]:
    x0, y0, x1, y1 = (item.number() for item in node.items(4, "[x0, y0, x1, y1] in metres", least=4))
    if not (0 < x1 - x0 <= MAX_SIDE and 0 < y1 - y0 <= MAX_SIDE):
        raise node.wrong(f"[x0, y0, x1, y1] in metres, the lower left corner first, at most {MAX_SIDE:,.0f} a side")
    return x0, y0, x1, y1


def _numbers(node: Node, *keys: str) -> dict[str, Any]:
    return {key: node[key].number(*_RANGES[key]) for key in keys if node[key]}


def _camera(node: Node) -> Camera:
    size = None
    points = tuple((pair["pixel"].point(), pair["floor"].point()) for pair in node["points"].items(200))
    ignore = tuple(area.polygon() for area in node["ignore"].items(MOST_IGNORE_AREAS, "a list of polygons"))
    if node["size"] or points or ignore or node["boxes"] or node["video"]:
        width, height = (int(side.number(1, 20_000)) for side in node["size"].items(2, "[width, height]", least=2))
        size = width, height
        if node["boxes"] and node["video"]:
            raise node.error("has both boxes and video. Keep one.")
        if node["boxes"] or node["video"] or len(points) >= 4:
            try:
                Calibration(points, size)
            except CalibrationError as error:
                raise node["points"].error(f"cannot be used. {error}") from None
    coverage = node["coverage"].polygon() if node["coverage"].value else ()
    numbers = _numbers(node, "fps", "sigma")
    return Camera(id=node["id"].text(), coverage=coverage, size=size, points=points, ignore=ignore, **numbers)


def _reader(node: Node) -> Reader:
    kind: Any = unicodedata.normalize("NFKC", node["kind"].text()).lower() if node["kind"] else None
    if kind not in READER_VALUES:
        raise node["kind"].wrong("passive, active or uwb")
    if kind != "uwb":
        for axis in "xy":
            node[axis].number()
    return Reader(id=node["id"].text(), kind=kind, **_numbers(node, *chain(*READER_VALUES.values())))


def _segment(node: Node) -> Segment:
    start, end = node.items(2, "two points, such as [[0, 0], [4, 0]]", least=2)
    return start.point(), end.point()


def _area(node: Node) -> Area:
    return Area(node["id"].text(), node["polygon"].polygon())


def _line(node: Node) -> Line:
    line = Line(node["id"].text(), node["start"].point(), node["end"].point())
    if line.start == line.end:
        raise node.error("starts and ends at the same point.")
    return line
