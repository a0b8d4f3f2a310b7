"""Serves content's files to the staff of their venue, and to the displays of their exhibit."""

import asyncio
import re
from collections.abc import AsyncIterator
from pathlib import Path

from django.core.files.storage import default_storage
from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.views.decorators.http import require_safe

from venue.accounts.access import role_of
from venue.accounts.models import Role
from venue.guidance.models import Variant
from venue.places.models import Venue

STAFF = (Role.ADMINISTRATOR, Role.CURATOR, Role.OPERATOR)
CHUNK = 1 << 20
TYPES = {
    ".flac": "audio/flac",
    ".mp3": "audio/mpeg",
    ".mp4": "video/mp4",
    ".ogg": "audio/ogg",
    ".svg": "image/svg+xml",
    ".vtt": "text/vtt; charset=utf-8",
    ".wav": "audio/wav",
    ".webm": "video/webm",
    ".webp": "image/webp",
}


@require_safe
def media(request: HttpRequest, name: str) -> HttpResponseBase:
    stored = f"content/{name}"
    path = Path(default_storage.path(stored))
    if path.suffix not in TYPES or not _may_have(request, stored) or not path.is_file():
        raise Http404
    size = path.stat().st_size
    # Browsers fetch audio and video in ranges, and Safari plays none without them.
    wanted = _range(request.headers.get("Range", ""), size)
    start, end = wanted or (0, size)
    if wanted and start >= end:
        return HttpResponse(status=416, headers={"Content-Range": f"bytes */{size}"})
    headers = {
        "Content-Type": TYPES[path.suffix],
        "Content-Length": str(end - start),
        "Accept-Ranges": "bytes",
        "Cache-Control": "private, max-age=31536000, immutable",
        "Content-Security-Policy": "default-src 'none'; sandbox",
        **({"Content-Range": f"bytes {start}-{end - 1}/{size}"} if wanted else {}),
    }
    return StreamingHttpResponse(_read(path, start, end), status=206 if wanted else 200, headers=headers)


def _may_have(request: HttpRequest, stored: str) -> bool:
    users = Variant.objects.filter(Q(*((field, stored) for field in Variant.MEDIA), _connector=Q.OR))
    if (digest := request.GET.get("display", "")).isalnum() and users.filter(exhibit__displays__digest=digest).exists():
        return True
    venues = Venue.objects.filter(pk__in=users.values("exhibit__floor__venue"))
    return any(role_of(request.user, venue) in STAFF for venue in venues)


def _range(header: str, size: int) -> tuple[int, int] | None:
    match = re.fullmatch(r"bytes=([0-9]{0,18})-([0-9]{0,18})", header)
    if match is None or not any(match.groups()):
        return None
    first, last = match.groups()
    if not first:
        return max(size - int(last), 0), size
    return int(first), min(int(last) + 1, size) if last else size


async def _read(path: Path, start: int, end: int) -> AsyncIterator[bytes]:
    with path.open("rb") as file:
        file.seek(start)
        for offset in range(start, end, CHUNK):
            yield await asyncio.to_thread(file.read, min(CHUNK, end - offset))
