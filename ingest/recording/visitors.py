"""Reading visitors.csv."""

import math
import re
import unicodedata
from pathlib import Path

from ingest import languages, tags
from ingest.tables import Table, read_table
from ingest.tables.errors import quoted
from ingest.values import HEIGHTS
from tracking.frames import Holder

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


def read_visitors(path: Path) -> tuple[dict[str, Holder], dict[str, str]]:
    """The holder and the spelling of each tag."""
    table = read_table(path, ["tag"], ["language", "age_group", "height", "needs"], aliases=ALIASES)
    attributes = {
        "language": table.values("language", languages.normalise_all),
        "age_group": table.values("age_group", _age_group),
        "needs": table.values("needs", lambda text: tuple(re.findall(r"[^\s,;]+", text.lower()))),
    }
    heights, spelled = _heights(table), table.texts("tag")
    holders: dict[str, Holder] = {}
    spellings: dict[str, str] = {}
    for row, tag in enumerate(table.values("tag", tags.normalise)):
        holder = Holder(tag, {name: values[row] for name, values in attributes.items() if values[row]}, heights[row])
        if holders.setdefault(tag, holder) != holder:
            raise table.error(row, f"The tag {quoted(spelled[row])} is listed twice, with other details. Keep one row.")
        spellings.setdefault(tag, spelled[row])
    return holders, spellings


def _age_group(text: str) -> tuple[str, ...]:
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
