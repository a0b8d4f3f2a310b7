"""Reading the tables of what devices saw."""

import difflib
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar
from zoneinfo import ZoneInfo

import numpy as np

from ingest import tags
from ingest.boxes import on_floor
from ingest.recording.model import VenueFile, sources_of
from ingest.tables import Table, read_table
from ingest.tables.errors import quoted
from ingest.values import MAX_METRES, MAX_RSSI, SCORES, SIGMAS
from tracking.calibration import calibration_of
from tracking.layout import Camera
from tracking.observations import HEIGHTS, Columns, Detections, Fixes, Floats, Names, Outage, Reads

Rows = TypeVar("Rows", bound=Columns)

_ALIASES = {
    "time": ("timestamp", "date_time", "t", "時刻", "日時"),
    "camera": ("camera_id", "cam", "カメラ"),
    "reader": ("reader_id", "antenna", "antenna_id", "antenna_port", "リーダー", "アンテナ"),
    "tag": ("tag_id", "epc", "タグ"),
    "rssi": ("peak_rssi",),
    "score": ("confidence", "conf"),
}
_HINTS = {"height": HEIGHTS, "score": SCORES, "sigma": SIGMAS}
_MOT_COLUMNS = ("frame", "id", "left", "top", "width", "height", "score", "x", "y", "z")


class Tables:
    """Reads the tables of one recording, and remembers how each tag was first spelled."""

    def __init__(self, folder: Path, venue: VenueFile) -> None:
        self._folder, self._sources = folder, sources_of(venue.layout)
        self._start, self._zone = venue.start.timestamp(), ZoneInfo(venue.timezone)
        self.spellings: dict[str, str] = {}
        self.notes: list[str] = []

    def detections(self, path: Path) -> Detections:
        table = self._table(path, ["time", "camera", "x", "y"], list(_HINTS))
        cameras = _names(table, "camera", _finder("camera", self._sources["detections"]))
        hints = {column: self._hints(table, column) for column in _HINTS if column in table}
        return Detections(self._times(table), cameras, *_position(table), **hints)

    def reads(self, path: Path) -> Reads:
        table = self._table(path, ["time", "reader", "tag"], ["rssi", "hostname"])
        readers = _antennas(table, self._sources["reads"])
        rssi = table.numbers("rssi", MAX_RSSI, blanks=True)
        return Reads(self._times(table), readers, _names(table, "tag", self._tag), rssi)

    def fixes(self, path: Path) -> Fixes:
        table = self._table(path, ["time", "reader", "tag", "x", "y"])
        find = _finder("UWB reader", self._sources["fixes"])
        readers, heard = _names(table, "reader", find), _names(table, "tag", self._tag)
        return Fixes(self._times(table), readers, heard, *_position(table))

    def outages(self, path: Path) -> tuple[Outage, ...]:
        table = self._table(path, ["start", "end", "device"])
        ids = [device for devices in self._sources.values() for device in devices]
        starts = self._times(table, "start")
        ends = np.nan_to_num(table.times("end", self._start, self._zone, blanks=True), nan=np.inf)
        table.refuse(ends < starts, "end", "is before the start")
        devices = table.values("device", _finder("camera or reader", ids))
        outages = map(Outage, devices, starts.tolist(), ends.tolist())
        return tuple(sorted(outages, key=lambda outage: (outage.start, outage.device)))

    def boxes(self, path: Path, camera: Camera) -> Detections:
        """A MOTChallenge detection file."""
        if not path.stat().st_size:
            return Detections.from_rows()
        needed = ["frame", "left", "top", "width", "height"]
        aliases = {side: (f"bb_{side}",) for side in needed} | {"score": _ALIASES["score"]}
        table = read_table(path, needed, ["score"], name=self._name(path), aliases=aliases, headerless=_MOT_COLUMNS)
        frames, *sides = (table.numbers(column, 1e8) for column in needed)
        table.refuse((frames < 0) | (frames % 1 > 0), "frame", "is not a frame's number")
        table.refuse(sides[2] <= 0, "width", "must be above zero")
        table.refuse(sides[3] <= 0, "height", "must be above zero")
        times, scores = np.round((frames - 1) / camera.fps, 6), table.numbers("score", blanks=True)
        # Some detectors write a margin here, on a scale of their own, and others one number for every box.
        if not (scores.min(initial=1) >= SCORES[0] and scores.min(initial=1) < scores.max(initial=0) <= SCORES[1]):
            scores = np.full(len(times), np.nan)
        return on_floor(camera.id, calibration_of(camera), times, np.column_stack([*sides, scores]))

    def _hints(self, table: Table, column: str) -> Floats:
        found, (low, high) = table.numbers(column, blanks=True), _HINTS[column]
        odd = (found < low) | (found > high)
        if odd.sum() > len(odd) / 2:
            self.notes.append(f"Most values of `{column}` lie outside {low:g} to {high:g}. Those were not used.")
        return np.where(odd, np.nan, found)

    def _table(self, path: Path, required: Sequence[str], optional: Sequence[str] = ()) -> Table:
        return read_table(path, required, optional, name=self._name(path), aliases=_ALIASES)

    def _name(self, path: Path) -> str:
        return path.relative_to(self._folder).as_posix()

    def _times(self, table: Table, column: str = "time") -> Floats:
        return table.times(column, self._start, self._zone)

    def _tag(self, text: str) -> str:
        tag = tags.normalise(text)
        self.spellings.setdefault(tag, text)
        return tag


def in_one_order(rows: Rows) -> Rows:
    """By time and then by every other column, so that the order of a file's rows changes nothing."""
    keys = []
    for name in rows.names():
        column = getattr(rows, name)
        if name in rows.TEXT:
            cells = column.tolist()
            rank = {text: place for place, text in enumerate(sorted(set(cells)))}
            column = np.fromiter(map(rank.__getitem__, cells), np.int32, len(cells))
        keys.append(column)
    return rows[np.lexsort(keys[3::-1])]


def _position(table: Table) -> tuple[Floats, Floats]:
    return table.numbers("x", MAX_METRES), table.numbers("y", MAX_METRES)


def _names(table: Table, column: str, convert: Callable[[str], str]) -> Names:
    return np.fromiter(table.values(column, convert), object, len(table))


def _antennas(table: Table, ids: Sequence[str]) -> Names:
    """An ItemTest export gives a host and a port, which stand for the reader "HOST:2", or on one host "ant2" or "2"."""
    find = _finder("passive or active reader", ids)
    if "hostname" not in table:
        return _names(table, "reader", find)
    pairs = list(zip(table.texts("hostname"), table.texts("reader"), strict=True))
    one_host, found = len({host for host, _ in pairs}) == 1, {}
    for host, port in dict.fromkeys(pairs):
        names = [f"{host}:{port}", *([port, f"ant{port}"] if one_host or not port.isdigit() else [])]
        found[host, port] = next((name for name in names if name in ids), "")
        if not found[host, port]:
            cause = (
                f"Antenna {quoted(port)} is no reader of venue.json. Give one the id {' or '.join(map(quoted, names))}."
            )
            raise table.error(pairs.index((host, port)), cause)
    return np.array([found[pair] for pair in pairs], object)


def _finder(kind: str, ids: Sequence[str]) -> Callable[[str], str]:
    known = {key.casefold(): key for key in ids} | {key: key for key in ids}

    def find(text: str) -> str:
        if key := known.get(text) or known.get(text.casefold()):
            return key
        if not text:
            raise ValueError(f"The {kind} is empty.")
        near = difflib.get_close_matches(text[:100], ids, 3, 0)
        cure = f"The nearest ids there are {', '.join(near)}." if near else "Add it there."
        raise ValueError(f"{quoted(text)} is no {kind} of venue.json. {cure}")

    return find
