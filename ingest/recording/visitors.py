"""Reading visitors.csv."""

import math
import re
import unicodedata
from pathlib import Path
from zoneinfo import ZoneInfo

import numpy as np

from ingest import languages, tags
from ingest.recording.model import Loan, VenueFile
from ingest.tables import Table, read_table
from ingest.tables.errors import quoted
from tracking.frames import Holder
from tracking.observations import HEIGHTS

ALIASES = {
    "tag": ("tag_id", "epc", "タグ", "タグID"),
    "language": ("languages", "lang", "言語"),
    "age_group": ("age", "年齢層", "年齢"),
    "height": ("身長",),
}
_AGE_GROUPS = {
    "child": ("children", "kid", "子ども", "子供", "こども", "小人"),
    "teen": ("teenager", "youth", "10代", "中高生"),
    "adult": ("大人", "おとな", "一般"),
    "senior": ("シニア", "高齢者"),
}


def read_visitors(path: Path, venue: VenueFile) -> tuple[list[Loan], dict[str, str]]:
    """Who had each tag when, and how the file spells each tag."""
    table = read_table(path, ["tag"], ["language", "age_group", "height", "needs", "start", "end"], aliases=ALIASES)
    attributes = {
        "language": table.values("language", languages.normalise_all),
        "age_group": table.values("age_group", age_groups),
        "needs": table.values("needs", lambda text: tuple(re.findall(r"[^\s,;]+", text.lower()))),
    }
    clock = venue.start.timestamp(), ZoneInfo(venue.timezone)
    starts = np.nan_to_num(table.times("start", *clock, blanks=True), nan=-np.inf)
    ends = np.nan_to_num(table.times("end", *clock, blanks=True), nan=np.inf)
    table.refuse(ends < starts, "end", "is before the start")
    codes, spelled, heights = table.values("tag", tags.normalise), table.texts("tag"), _heights(table)
    loans: list[Loan] = []
    for tag, start, end, row in sorted(zip(codes, starts.tolist(), ends.tolist(), range(len(table)), strict=True)):
        declared = {name: values[row] for name, values in attributes.items() if values[row]}
        loan = Loan(tag, Holder(tag if math.isinf(start) else f"{tag}@{start}", declared, heights[row]), start, end)
        if not loans or loans[-1].tag != tag or loans[-1].end <= start:
            loans.append(loan)
        elif loans[-1] != loan:
            cure = "Keep one row, or give each a start and an end that do not overlap."
            raise table.error(row, f"The tag {quoted(spelled[row])} is listed twice, with other details. {cure}")
    return loans, dict(zip(reversed(codes), reversed(spelled), strict=True))


def age_groups(text: str) -> tuple[str, ...]:
    word = unicodedata.normalize("NFKC", text).casefold().rstrip(".")
    groups = tuple(group for group, others in _AGE_GROUPS.items() if word in (group, f"{group}s", *others))
    if word and not groups:
        raise ValueError(f"age_group {quoted(text)} must be child, teen, adult or senior.")
    return groups


def _heights(table: Table) -> list[float | None]:
    heights = table.numbers("height", blanks=True)
    # Nobody is 30 m or 3 cm tall, so the unit is plain from the number.
    heights[heights >= HEIGHTS[0] * 100] /= 100
    table.refuse((heights < HEIGHTS[0]) | (heights > HEIGHTS[1]), "height", "is no person's height in metres")
    return [None if math.isnan(height) else height for height in heights.tolist()]
