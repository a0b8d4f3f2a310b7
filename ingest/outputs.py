"""The files that `replay` writes."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import repeat
from pathlib import Path
from typing import TextIO

from ingest.tables import FileError, csv_cell
from tracking.frames import Frame


@contextmanager
def replacing(path: Path) -> Iterator[TextIO]:
    """A file that takes the place of `path` only once it is whole."""
    if path.is_dir():
        raise FileError(str(path), "It is a folder. Give the name of a file.")
    direct = path.is_symlink() or (path.exists() and not path.is_file())
    draft = path if direct else path.with_name(f".{path.name}.{os.getpid()}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        file = draft.open("w", encoding="utf-8", newline="")
    except OSError as error:
        raise FileError(str(path), f"It cannot be written: {error.strerror}.") from None
    try:
        with file:
            yield file
        if not direct:
            draft.replace(path)
    finally:
        if not direct:
            draft.unlink(missing_ok=True)


class Tracks:
    """Counts frames and, given a file, writes a row for each person in them."""

    def __init__(self, file: TextIO | None, spellings: Mapping[str, str]) -> None:
        self._file = file
        self._cells = {"": ""} | {tag: csv_cell(spelling) for tag, spelling in spellings.items()}
        self.rows = self.named_rows = self.most = 0
        self.tracks: set[int] = set()
        self.named: set[str] = set()
        if file:
            file.write("time,track,x,y,tag,candidate,probability\n")

    def add(self, frames: Iterable[Frame]) -> None:
        for frame in frames:
            tracks, named = frame.track.tolist(), frame.candidate[frame.named].tolist()
            self.rows += len(frame)
            self.named_rows += len(named)
            self.most = max(self.most, len(frame))
            self.tracks.update(tracks)
            self.named.update(named)
            if self._file:
                candidates = list(map(self._cells.get, frame.candidate.tolist(), frame.candidate.tolist()))
                tags = [cell if sure else "" for cell, sure in zip(candidates, frame.named.tolist(), strict=True)]
                x, y = frame.position.T.tolist()
                rows = zip(repeat(f"{frame.time:.1f}"), tracks, x, y, tags, candidates, frame.probability.tolist())
                self._file.write("".join(map("%s,%d,%.3f,%.3f,%s,%s,%.4f\n".__mod__, rows)))


def write_cues(file: TextIO, changes: Iterable[tuple[float, str, tuple[str, ...]]]) -> int:
    """Returns how many there were."""
    file.write("time,exhibit,languages\n")
    count = 0
    for time, exhibit, languages in changes:
        file.write(f"{time:.1f},{csv_cell(exhibit)},{' '.join(languages)}\n")
        count += 1
    return count
