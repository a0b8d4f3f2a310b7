"""Log lines, as text or as JSON, that hold no tag and no secret.

Our own messages never mention one. These formatters catch what libraries quote: addresses, headers and rows.
"""

import datetime
import json
import logging
import re

HIDDEN = [
    (re.compile(r"(?<=://)[^/\s]*@"), "…@"),
    (re.compile(r"(?<=\S)\?[\w.%-]+=[^\s\"']*"), "?…"),
    (re.compile(r"\b(Bearer|Basic) \S+"), r"\1 …"),
    (re.compile(r"\bdosen_[\w-]{20,}"), "dosen_…"),
    (re.compile(r"(DETAIL:).*"), r"\1 …"),
    # The keys in a display's, a webhook's or a one-time link's path.
    (re.compile(r"(?<=/)(?=[a-z_-]*[A-Z0-9])[\w-]{20,}(?=[/?\s\"']|$)", re.ASCII), "…"),
    # Tag codes, with or without separators. Digits alone are a time or a count, unless there are very many.
    (re.compile(r"\b(?:(?=\d*[a-f])[0-9a-f]{8,}|\d{14,}|[0-9a-f]{2}(?::[0-9a-f]{2}){3,})\b", re.IGNORECASE), "…"),
]


def scrub(text: str) -> str:
    for pattern, replacement in HIDDEN:
        text = pattern.sub(replacement, text)
    return text


class Refusals(logging.Filter):
    """A refused request is one line. Its traceback says nothing, and would bury those of real failures."""

    def filter(self, record: logging.LogRecord) -> bool:
        if getattr(record, "status_code", 500) < 500:
            record.exc_info = None
        return True


class TextLines(logging.Formatter):
    def __init__(self) -> None:
        super().__init__("%(asctime)s %(levelname)s %(name)s: %(message)s")

    def format(self, record: logging.LogRecord) -> str:
        return scrub(super().format(record))


class JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line: dict[str, object] = {
            "time": datetime.datetime.fromtimestamp(record.created, datetime.UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "process": record.process,
            "message": scrub(record.getMessage()),
        }
        if status := getattr(record, "status_code", None):
            line["status"] = status
        if record.exc_info:
            line["exception"] = scrub(self.formatException(record.exc_info))
        return json.dumps(line, ensure_ascii=False)
