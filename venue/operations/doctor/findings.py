from typing import Literal, NamedTuple


class Finding(NamedTuple):
    """A fault stops Dosen from doing its work. A warning is something to look into."""

    level: Literal["ok", "warning", "fault"]
    text: str
    cure: str = ""
