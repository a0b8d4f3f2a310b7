"""From a recording to a folder."""

import json
from collections.abc import Mapping
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np

from ingest.recording.model import Recording, VenueFile
from ingest.recording.venue_file import FORMAT, NAMED, READER_VALUES
from ingest.tables.writing import write_columns
from tracking.layout import Camera, Reader
from tracking.observations import Observations


def dump_venue(venue: VenueFile) -> str:
    """venue.json, with a line for each device and shape."""
    layout = venue.layout
    head = {"format": FORMAT, "name": venue.name, "timezone": venue.timezone, "start": venue.start.isoformat()}
    lists: dict[str, list[Any]] = {
        "walls": list(layout.walls),
        "doors": list(layout.doors),
        "cameras": [_camera(camera, venue) for camera in layout.cameras],
        "readers": [_reader(reader) for reader in layout.readers],
        **{part: [asdict(shape) for shape in getattr(layout, part)] for part in ("zones", "exhibits", "lines")},
    }
    for part in NAMED:
        for item in lists[part]:
            if (name := venue.names.get((part, item["id"]), item["id"])) != item["id"]:
                item["name"] = name
    members = [f'"{key}": {_json(value)}' for key, value in {**head, "bounds": layout.bounds}.items()]
    for part, items in lists.items():
        if items or part in ("cameras", "readers"):
            members.append(f'"{part}": [' + ",".join(f"\n  {_json(item)}" for item in items) + "\n ]")
    return "{\n " + ",\n ".join(members) + "\n}\n"


def write_recording(folder: Path | str, recording: Recording) -> None:
    """Replaces any recording there. Boxes and video have become detections, and are written as such."""
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    venue = replace(recording.venue, boxes={}, videos={})
    (folder / "venue.json").write_text(dump_venue(venue), encoding="utf-8")
    _write_observations(folder, recording.observations)
    _write_observations(folder / "survey", recording.survey or Observations())
    outages, holders = recording.outages, recording.holders.values()
    _write(folder / "outages.csv", {key: [getattr(o, key) for o in outages] for key in ("start", "end", "device")})
    visitors: dict[str, Any] = {"tag": [recording.spellings.get(tag, tag) for tag in recording.holders]}
    for attribute in ("language", "age_group", "needs"):
        visitors[attribute] = [" ".join(holder.attributes.get(attribute, ())) for holder in holders]
    if not any(visitors["needs"]):
        del visitors["needs"]
    if any(holder.height for holder in holders):
        visitors["height"] = [holder.height or np.nan for holder in holders]
    _write(folder / "visitors.csv", visitors)


def _write_observations(folder: Path, observations: Observations) -> None:
    for stem, rows in vars(observations).items():
        ordered = vars(rows.in_order())
        measured = {key: cells for key, cells in ordered.items() if key in rows.TEXT or not np.isnan(cells).all()}
        _write(folder / f"{stem}.csv", measured)


def _write(path: Path, columns: Mapping[str, Any]) -> None:
    if any(map(len, columns.values())):
        path.parent.mkdir(exist_ok=True)
        write_columns(path, columns)
    else:
        path.unlink(missing_ok=True)


def _camera(camera: Camera, venue: VenueFile) -> dict[str, Any]:
    points = [{"pixel": pixel, "floor": floor} for pixel, floor in camera.points]
    members = {
        **vars(camera),
        "points": points,
        "boxes": venue.boxes.get(camera.id),
        "video": venue.videos.get(camera.id),
    }
    return {key: value for key, value in members.items() if value}


def _reader(reader: Reader) -> dict[str, Any]:
    usual = vars(Reader(id="", kind=reader.kind))
    stated = ("id", "kind", *READER_VALUES[reader.kind])
    return {
        key: value
        for key, value in vars(reader).items()
        if value != usual[key] or (key in stated and value is not None)
    }


def _json(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False, default=float)
