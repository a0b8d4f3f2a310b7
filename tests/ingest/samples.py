"""Small made-up inputs that several test modules share."""

import json

import numpy as np

from tracking.layout import Camera

NOW = 1_767_261_600.25
EPC = "A00000000000000000000001"


def pixel(x, y, z=0.0):
    """Where a camera 4 m above (5, -2), tilted 30 degrees down, shows a point."""
    down, ahead = np.sin(np.pi / 6), np.cos(np.pi / 6)
    depth = (y + 2) * ahead + (4 - z) * down
    return float(640 + 800 * (x - 5) / depth), float(360 + 800 * ((4 - z) * ahead - (y + 2) * down) / depth)


def box(x, y, height):
    """Left, top, width and height round a person."""
    (across, feet), (_, head) = pixel(x, y), pixel(x, y, height)
    return across - 20, head, 40, feet - head


POINTS = tuple((pixel(*spot), spot) for spot in ((2.0, 2.0), (8.0, 2.0), (9.0, 9.0), (1.0, 9.0)))
CAMERA = Camera(id="cam1", fps=5, size=(1280, 720), points=POINTS)

VENUE = {
    "format": 1,
    "name": "Hall",
    "timezone": "Asia/Tokyo",
    "start": "2026-11-03T10:00:00+09:00",
    "bounds": [0, 0, 10, 10],
    "walls": [[[0, 0], [10, 0]]],
    "doors": [[0, 5]],
    "cameras": [
        {"id": "cam1", "fps": 5, "size": [1280, 720], "points": [{"pixel": p, "floor": f} for p, f in POINTS], "x": 5}
    ],
    "readers": [
        {"id": "ant1", "kind": "passive", "x": 1, "y": 0, "heading": 90, "name": "入口"},
        {"id": "ant2", "kind": "active", "x": 9, "y": 0, "min_rssi": -80},
        {"id": "uwb1", "kind": "uwb", "rate": 1, "sigma": 0.3},
    ],
    "zones": [{"id": "room", "polygon": [[0, 0], [10, 0], [10, 10]], "capacity": 40}],
    "lines": [{"id": "door", "start": [0, 4], "end": [0, 6]}],
}

IMPINJ = {
    "timestamp": "2026-01-01T10:00:00.953114207Z",
    "hostname": "impinj-00-00-01",
    "eventType": "tagInventory",
    "tagInventoryEvent": {
        "epc": "oAAAAAAAAAAAAAAB",
        "antennaPort": 2,
        "peakRssiCdbm": -5850,
        "lastSeenTime": "2026-01-01T10:00:00.250000Z",
    },
}
ZEBRA = {
    "type": "CUSTOM",
    "timestamp": "2026-01-01T10:00:00.250+0000",
    "data": {"idHex": EPC.lower(), "antenna": 2, "peakRssi": -58.5, "MAC": "02:00:00:00:00:01"},
}
RADDEC = {
    "transmitterId": EPC.lower(),
    "timestamp": NOW * 1000,
    "events": [3],
    "rssiSignature": [{"receiverId": "0200000000a1", "rssi": -58.5}],
}
POZYX = {"tagId": "10001", "timestamp": NOW, "success": True, "data": {"coordinates": {"x": 3500, "y": 7000, "z": 1}}}
DWM1001 = {"position": {"x": 3.5, "y": 7.0, "z": 1.1, "quality": 72}}
OMLOX = {
    "position": {"type": "Point", "coordinates": [3.5, 7.0]},
    "source": "hall",
    "provider_id": "10001",
    "timestamp_generated": "2026-01-01T10:00:00.250Z",
}
SCENESCAPE = {
    "id": "hall",
    "timestamp": "2026-01-01T10:00:00.250Z",
    "objects": {"person": [{"bounding_box_px": dict(zip(("x", "y", "width", "height"), box(4, 5, 1.6), strict=True))}]},
}
NATIVE = {"alive": ["ant1"], "reads": [{"time": NOW, "reader": "ant2", "tag": EPC, "rssi": -58.5}]}
PAYLOADS = {
    "impinj": IMPINJ,
    "zebra": ZEBRA,
    "raddec": RADDEC,
    "pozyx": POZYX,
    "dwm1001": DWM1001,
    "omlox": OMLOX,
    "scenescape": SCENESCAPE,
    "dosen": NATIVE,
}


def encoded(document):
    return document if isinstance(document, bytes) else json.dumps(document).encode()


def folder_of(path, venue=VENUE, **tables):
    """A recording with these CSV texts."""
    (path / "venue.json").write_bytes(encoded(venue))
    for stem, text in tables.items():
        (path / f"{stem}.csv").write_text(text, encoding="utf-8")
    return path
