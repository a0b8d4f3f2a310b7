"""From a file's bytes to its text."""

import codecs
import re
from pathlib import Path

from ingest.tables.errors import FileError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Western text read as Shift-JIS gives lone characters inside words; Japanese gives runs, or ones that stand apart.
_JAPANESE = r"[\u3000-\u9fff\uff01-\uff60]{2,}|[\uff61-\uff9f]{3,}|(?<![A-Za-z])[\u3000-\u9fff](?![A-Za-z])"


def read_bytes(path: Path, name: str, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            check_size(path.stat().st_size, name, limit)
            return file.read()
    except OSError as error:
        raise FileError(name, f"It cannot be opened: {error.strerror}.") from None


def check_size(size: int, name: str, limit: int) -> None:
    if size > limit:
        raise FileError(name, f"It is larger than {limit / 2**20:,.4g} MiB. Split it into smaller files.")


def decode(data: bytes, name: str) -> str:
    """UTF-8, UTF-16 or UTF-32, Shift-JIS or Windows-1252, with every line ending in a line feed alone."""
    try:
        text = _decode(data)
    except UnicodeError:
        raise FileError(name, "It is not text in a known encoding. Save it as UTF-8.") from None
    text = text.lstrip("\ufeff").rstrip("\x1a")
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _decode(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding)
    head = data[:400]
    if head.count(0) > len(head) // 4:
        return data.decode("utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be")
    try:
        return data.decode()
    except UnicodeDecodeError:
        if data.startswith(codecs.BOM_UTF8):
            raise
    try:
        text = data.decode("cp932")
    except UnicodeDecodeError:
        return data.decode("cp1252")
    foreign = len(text) - len(text.encode("ascii", "ignore"))
    if 2 * sum(map(len, re.findall(_JAPANESE, text))) >= foreign:
        return text
    return data.decode("cp1252")
