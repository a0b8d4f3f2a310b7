"""The tag stock: a code, and the number printed on the tag. Importing a file twice changes nothing."""

from django.utils.translation import gettext

from ingest.recording.visitors import ALIASES
from ingest.tables import read_table
from venue.places.models import Venue
from venue.visitors import stock
from venue.visitors.imports.preview import MAX_BYTES, Preview
from venue.visitors.models import Tag

COLUMNS = {
    "tag": (*ALIASES["tag"], "code", "tag_code", "uid", "rfid", "コード", "id"),
    "number": ("printed_number", "tag_number", "label", "no", "番号", "印字番号", "タグ番号"),
}


def preview(venue: Venue, content: bytes, name: str) -> Preview:
    table = read_table(
        content, ["tag"], ["number"], name=name, aliases=COLUMNS, headerless=["tag", "number"], max_bytes=MAX_BYTES
    )
    found = Preview([gettext("Code"), gettext("Printed number")])
    rows = found.read(table, {"tag": stock.read_code, "number": stock.read_number})
    check(venue, [(line, row["tag"], row["number"]) for line, row in rows], found)
    return found


def check(venue: Venue, rows: list[tuple[int, str, str]], found: Preview) -> None:
    """Rows are a line, a code and a number. A blank number leaves a known tag's as it is."""
    known = dict(venue.tags.values_list("code", "number"))
    listed: dict[str, tuple[int, str]] = {}
    for line, code, number in rows:
        first, first_number = listed.setdefault(code, (line, number))
        if number != first_number:
            found.faults.append((line, gettext("Line %(line)d gives this tag another number.") % {"line": first}))
    changed = {
        code: number
        for code, (_, number) in listed.items()
        if code not in known or (number and stock.number_key(number) != stock.number_key(known[code]))
    }
    # What is typed at the desk must lead to one tag, be it a code or a number.
    owners = {code: code for code in known}
    owners |= {stock.number_key(number): code for code, number in known.items() if number and code not in changed}
    for code, (line, number) in listed.items():
        for text in filter(None, {code, stock.number_key(number)} if code in changed else ()):
            if owners.setdefault(text, code) != code:
                found.faults.append((line, gettext("“%(text)s” stands for another tag already.") % {"text": text}))
        outcome = gettext("Renumbered") if code in known else gettext("New")
        found.rows.append((line, code, number, outcome if code in changed else gettext("In stock already")))

    def store() -> None:
        tags = [Tag(venue=venue, code=code, number=number) for code, number in changed.items()]
        Tag.objects.bulk_create(
            tags, 500, update_conflicts=True, unique_fields=["venue", "code"], update_fields=["number"]
        )

    found.store = store
