"""From a folder to a recording."""

from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from ingest.recording import venue_file
from ingest.recording.model import Recording, VenueFile
from ingest.recording.observed import Rows, Tables, in_one_order
from ingest.recording.visitors import read_visitors
from ingest.tables.decoding import read_bytes
from ingest.tables.errors import FileError, quoted
from tracking.frames import Holder
from tracking.layout import Layout
from tracking.observations import Detections, Fixes, Observations, Reads

_TABLES = (".csv", ".tsv", ".xlsx", ".txt")
# Rows this far outside the bounds, in metres, suggest another unit or origin.
_MARGIN = 5.0


def read_recording(folder: Path | str, *, observations: bool = True, model: Path | None = None) -> Recording:
    """Raises FileError. Without `observations`, only the layout, the visitors and the survey are read.

    `model` is an ONNX file that finds the people in its videos, in place of the default detector.
    """
    folder = Path(folder)
    if not folder.is_dir():
        raise FileError(str(folder), "There is no such folder. A recording is a folder that holds venue.json.")
    path = _find(folder, "venue", (".json",))
    if path is None:
        raise FileError(str(folder), "The folder has no venue.json, so it is not a recording.")
    venue = venue_file.parse_venue(read_bytes(path, path.name, venue_file.MAX_BYTES), path.name)
    listing = _find(folder, "visitors")
    loans, spellings = read_visitors(listing, venue) if listing else ([], {})
    holders = {loan.tag: loan.holder for loan in loans if (loan.start, loan.end) == (-np.inf, np.inf)}
    tables, seen, outages = Tables(folder, venue), Observations(), None
    if observations:
        outages = _find(folder, "outages")
        seen = _observations(folder, tables, _from_pixels(folder, venue, tables, model))
    notes = [*tables.notes, *_oddities(seen, venue)] if observations else []
    unlisted = sorted(tables.spellings.keys() - spellings.keys())
    if listing and unlisted:
        notes.append(
            f"Tags that {listing.name} does not list, so that nothing is known of their holders: {len(unlisted):,}."
        )
    walked = _find(folder, "survey", ("",))
    survey = _observations(walked, Tables(folder, venue), iter(())) if walked else None
    return Recording(
        venue=venue,
        observations=seen,
        holders=dict(sorted((holders | {tag: Holder(tag) for tag in unlisted}).items())),
        loans=tuple(loan for loan in loans if loan.tag not in holders),
        outages=tables.outages(outages) if outages else (),
        survey=survey or None,
        spellings=tables.spellings | spellings,
        notes=tuple(notes),
        videos={camera: _named(folder, name) for camera, name in venue.videos.items() if observations},
    )


def _observations(folder: Path, tables: Tables, from_pixels: Iterator[Detections]) -> Observations:
    def load(stem: str, kind: type[Rows], read: Callable[[Path], Rows]) -> Rows:
        path = _find(folder, stem)
        return read(path) if path else kind.from_rows()

    reads, fixes = load("reads", Reads, tables.reads), load("fixes", Fixes, tables.fixes)
    # Video comes last, so that a fault in a table is told before minutes are spent on pictures.
    detections = Detections.join([load("detections", Detections, tables.detections), *from_pixels])
    return Observations(in_one_order(detections), in_one_order(reads), in_one_order(fixes))


def _from_pixels(folder: Path, venue: VenueFile, tables: Tables, model: Path | None) -> Iterator[Detections]:
    for camera in venue.layout.cameras:
        if name := venue.boxes.get(camera.id):
            yield tables.boxes(_named(folder, name), camera)
        elif name := venue.videos.get(camera.id):
            from ingest.video import detect_file

            path = _named(folder, name)
            try:
                yield detect_file(path, camera, model)
            except (OSError, ValueError) as error:
                raise FileError(name, str(error)) from None


def _named(folder: Path, name: str) -> Path:
    """A recording may come from anyone, so it can name no file outside its folder."""
    relative = Path(name.replace("\\", "/"))
    if relative.is_absolute() or ".." in relative.parts:
        raise FileError("venue.json", f"{quoted(name)} lies outside the recording. Move the file into its folder.")
    path = folder / relative
    found = _find(path.parent, path.stem.lower(), (path.suffix.lower(),)) if path.parent.is_dir() else None
    if found is None:
        raise FileError(name, "venue.json names this file, and the recording does not have it.")
    return found


def _find(folder: Path, stem: str, suffixes: tuple[str, ...] = _TABLES) -> Path | None:
    try:
        found = sorted(path for path in folder.iterdir() if path.name.lower() in [stem + end for end in suffixes])
    except OSError as error:
        raise FileError(str(folder), f"It cannot be opened: {error.strerror}.") from None
    if len(found) > 1:
        raise FileError(found[0].name, f"{found[1].name} is there too, and only one can be meant. Remove the other.")
    return found[0] if found else None


def _oddities(seen: Observations, venue: VenueFile) -> Iterator[str]:
    layout = venue.layout
    if not len(seen.detections):
        yield "The recording has no detections. Is detections.csv missing, or named otherwise?"
    if layout.readers and not (len(seen.reads) or len(seen.fixes)):
        yield "The recording has no reads or fixes, so nobody can be named."
    pictures, radio = seen.detections.time, np.concatenate([seen.reads.time, seen.fixes.time])
    if len(pictures) and len(radio) and (gap := max(radio.min() - pictures[-1], pictures[0] - radio.max())) > 60:
        yield f"The cameras' and the readers' times lie {gap / 3600:.2f} hours apart. Check `timezone` and `start`."
    people, filmed = seen.detections.strong(), [*venue.boxes, *venue.videos]
    for name, rows in (("detections", people[~np.isin(people.camera, filmed)]), ("fixes", seen.fixes)):
        if count := _far_outside(rows, layout):
            yield f"{count:,} of {len(rows):,} {name} lie far outside the bounds. Check their unit and origin."
    for camera in filmed:
        if count := _far_outside(rows := people[people.camera == camera], layout):
            yield (
                f"{count:,} of {len(rows):,} boxes of {camera} stand far outside the bounds, and were left out. The "
                "detector takes other things for people, the camera sees beyond the floor, or its points are wrong."
            )


def _far_outside(rows: Detections | Fixes, layout: Layout) -> int:
    """How many are, or 0 where they are few."""
    x0, y0, x1, y1 = layout.bounds
    count = int((np.maximum.reduce([x0 - rows.x, rows.x - x1, y0 - rows.y, rows.y - y1]) > _MARGIN).sum())
    return count if count > 0.25 * len(rows) else 0
