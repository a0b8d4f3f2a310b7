"""From a recording to a folder."""

import json
import math
from collections.abc import Iterable
from dataclasses import asdict, replace
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from ingest.recording.model import Recording, VenueFile, sources_of
from ingest.recording.venue_file import FORMAT, NAMED, READER_VALUES
from ingest.tables.writing import append_columns
from tracking.layout import Camera, Layout, Reader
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
            item |= venue.details.get((part, item["id"]), {})
    members = [f'"{key}": {_json(value)}' for key, value in {**head, "bounds": layout.bounds}.items()]
    for part, items in lists.items():
        if items or part in ("cameras", "readers"):
            members.append(f'"{part}": [' + ",".join(f"\n  {_json(item)}" for item in items) + "\n ]")
    return "{\n " + ",\n ".join(members) + "\n}\n"


def write_recording(folder: Path | str, recording: Recording, more: Iterable[Observations] = ()) -> None:
    """Replaces any recording there. `more` are further observations, a part at a time so that a day needs little
    memory. Boxes and video have become detections, and are written as such. Rows of devices that the layout no longer
    has are left out: fusion ignores them, and reading would refuse them.
    """
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)
    venue = replace(recording.venue, boxes={}, videos={})
    (folder / "venue.json").write_text(dump_venue(venue), encoding="utf-8")
    for name in ("outages.csv", "visitors.csv"):
        (folder / name).unlink(missing_ok=True)
    _write_observations(folder, venue.layout, chain([recording.observations], more))
    _write_observations(folder / "survey", venue.layout, [recording.survey or Observations()])
    devices = {camera.id for camera in venue.layout.cameras} | {reader.id for reader in venue.layout.readers}
    if outages := [outage for outage in recording.outages if outage.device in devices]:
        columns = {key: [getattr(outage, key) for outage in outages] for key in ("start", "end", "device")}
        append_columns(folder / "outages.csv", columns)
    append_columns(folder / "visitors.csv", _visitors(recording))


def _write_observations(folder: Path, layout: Layout, parts: Iterable[Observations]) -> None:
    sources = sources_of(layout)
    for stem in sources:
        (folder / f"{stem}.csv").unlink(missing_ok=True)
    for part in parts:
        for stem, rows in vars(part).items():
            known, devices = set(sources[stem]), rows.camera if stem == "detections" else rows.reader
            if len(kept := rows[np.fromiter((device in known for device in devices), bool, len(rows))]):
                folder.mkdir(exist_ok=True)
                append_columns(folder / f"{stem}.csv", vars(kept.in_order()))


def _visitors(recording: Recording) -> dict[str, list[Any]]:
    loans = recording.all_loans()
    columns: dict[str, list[Any]] = {"tag": [recording.spellings.get(loan.tag, loan.tag) for loan in loans]}
    for attribute in ("language", "age_group", "needs"):
        columns[attribute] = [" ".join(loan.holder.attributes.get(attribute, ())) for loan in loans]
    if not any(columns["needs"]):
        del columns["needs"]
    if any(loan.holder.height for loan in loans):
        columns["height"] = [loan.holder.height or math.nan for loan in loans]
    if recording.loans:
        columns |= {"start": [loan.start for loan in loans], "end": [loan.end for loan in loans]}
    return columns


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
