"""From a file to a table."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from ingest.tables.decoding import check_size, decode, read_bytes
from ingest.tables.errors import FileError, quoted
from ingest.tables.headers import Wanted, is_units, unit_of
from ingest.tables.sheets import Delimited, Row, Sheet, workbook
from ingest.tables.table import Table

MAX_BYTES = 1 << 30
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_NOTES = ("# ", "//", "```", "sep=")


def read_table(
    source: Path | bytes,
    required: Sequence[str],
    optional: Sequence[str] = (),
    *,
    name: str = "",
    aliases: Mapping[str, Sequence[str]] | None = None,
    headerless: Sequence[str] = (),
    max_bytes: int = MAX_BYTES,
) -> Table:
    """The rows below the first header that has every required column, under its own name or one of its `aliases`.

    With `headerless`, a file with no header at all is taken to have those columns in that order.
    Every fault is a FileError that gives `name`, the line and the cause.
    """
    name = name or (source.name if isinstance(source, Path) else "The file")
    data = read_bytes(source, name, max_bytes) if isinstance(source, Path) else source
    check_size(len(data), name, max_bytes)
    if data.startswith(_OLD_EXCEL):
        raise FileError(name, "It is an old or password-protected Excel file. Save it as xlsx or CSV.")
    sheets: Sequence[Delimited | Sheet]
    sheets = workbook(data, name) if data.startswith(b"PK\x03\x04") else [Delimited(decode(data, name), name)]
    wanted = Wanted(required, optional, aliases or {})
    heads = [(sheet, line, cells) for sheet in sheets for line, cells in sheet.readings() if "".join(cells).strip()]
    if not heads:
        raise FileError(name, f"It is empty. It needs the columns {', '.join(required)}.")

    def fit(head: tuple[Delimited | Sheet, int, list[str]]) -> tuple[bool, int]:
        names = wanted.name(head[2])
        return not wanted.missing(names), wanted.found(names)

    sheet, line, cells = max(heads, key=fit)
    names = wanted.name(cells)
    if not wanted.missing(names):
        if twice := [column for column in (*required, *optional) if names.count(column) > 1]:
            raise FileError(name, f"Two columns are called {twice[0]}. Remove or rename one.", line)
        return _table(sheet, name, line, cells, names, required)
    if headerless and not wanted.found(names):
        return _table(sheet, name, 0, [], list(headerless), required)
    has = ", ".join(quoted(cell.strip()) for cell in cells[:12])
    cause = (
        f"The header has no column {', '.join(wanted.missing(names))}. It needs {', '.join(required)}, and has {has}."
    )
    raise FileError(name, cause, line)


def _table(
    sheet: Delimited | Sheet, name: str, after: int, header: list[str], names: list[str], required: Sequence[str]
) -> Table:
    units = [unit_of(cell) for cell in header]
    columns: Sequence[Sequence[str]] | None = None
    lines: Sequence[int]
    if isinstance(sheet, Delimited):
        sheet.choose_separator(after, len(header) or None)
        columns = sheet.plain_columns(after, len(names))
    if columns and _all_data(columns, names.index(required[0]), header):
        lines = range(after + 1, after + 1 + len(columns[0]))
    else:
        rows = list(_data_rows(sheet, name, after, header, len(names)))
        if rows and header and is_units(rows[0][1]):
            units = [unit_of(cell) for cell in rows.pop(0)[1]]
        lines = [line for line, _ in rows]
        columns = list(zip(*(cells for _, cells in rows), strict=True)) or [() for _ in names]
    named = {column: cells for column, cells in zip(names, columns, strict=True) if column}
    return Table(name, named, lines, dict(zip(names, units, strict=False)), sheet.separator)


def _all_data(columns: Sequence[Sequence[str]], key: int, header: list[str]) -> bool:
    """Whether no row is blank, gives units or repeats the header."""
    cells = columns[key]
    if is_units([column[0] for column in columns]) or (header and header[key] in cells):
        return False
    return all(map(str.strip, cells))


def _data_rows(sheet: Delimited | Sheet, name: str, after: int, header: list[str], width: int) -> Iterator[Row]:
    for line, cells in sheet.rows(after):
        text = "".join(cells).strip()
        if not text or cells == header or (text.startswith(_NOTES) and text == cells[0].strip()):
            continue
        if header and sheet.separator and "".join(cells[width:]).strip():
            cause = f"The row has {len(cells)} cells, and the header {width}."
            if sheet.separator == ",":
                cause += " If numbers have decimal commas, save the file with semicolons between the cells."
            raise FileError(name, cause, line)
        yield line, cells[:width] + [""] * (width - len(cells))
