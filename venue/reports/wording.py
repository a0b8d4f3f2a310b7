"""Numbers as people read them."""

from typing import Any

from django.utils.translation import gettext as _

from tracking.flows.durations import EDGES


def duration(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    hours, minutes = divmod(minutes, 60)
    parts = [(hours, _("%s h")), (minutes if hours < 100 else 0, _("%s min")), (0 if hours else rest, _("%s s"))]
    return " ".join(unit % f"{amount:,}" for amount, unit in parts if amount) or _("%s s") % 0


def band(edge: int) -> str:
    """The name of a histogram's bin."""
    if edge + 1 == len(EDGES):
        return f"≥ {duration(EDGES[edge])}"
    low, high = EDGES[edge : edge + 2]
    size, unit = (1, _("%s s")) if low < 60 else (60, _("%s min")) if low < 3600 else (3600, _("%s h"))
    return unit % f"{low / size:g}–{high / size:g}"


def written(value: Any, kind: str) -> str:
    if value is None:
        return "–"
    if kind == "seconds":
        return duration(value)
    return {"count": "{:,}", "number": "{:,.2f}", "share": "{:.1%}", "text": "{}"}[kind].format(value)


def change(now: float | None, before: float | None, kind: str) -> str:
    """Shares change by points, and all else by a percentage."""
    if now is None or before is None:
        return ""
    if kind == "share":
        return _("%s points") % f"{100 * (now - before):+.1f}".replace("-", "−")
    return f"{now / before - 1:+.1%}".replace("-", "−") if before else ""
