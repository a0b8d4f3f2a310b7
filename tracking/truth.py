"""Where people really were. For scoring only: no fuser ever sees it."""

from dataclasses import dataclass
from typing import ClassVar

from tracking.observations import Columns, Floats, Names


@dataclass(frozen=True, eq=False)
class Truth(Columns):
    """A row for each person present at each tick. `tag` is "" for someone who carries none."""

    TEXT: ClassVar[frozenset[str]] = frozenset({"person", "tag"})

    person: Names
    x: Floats
    y: Floats
    tag: Names
