"""Checks what curators upload by its content, never by its name, and gives it a name that cannot be guessed."""

import io
import re
import secrets
from typing import Any

import av
import charset_normalizer
from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile, File
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _
from PIL import Image, ImageOps

MEGABYTES = {"image": 25, "audio": 50, "video": 60, "captions": 1}
MEGAPIXELS = 64
SOUND = {"aac", "flac", "mp3", "opus", "pcm_s16le", "pcm_s24le", "vorbis"}
PICTURE = {"av1", "h264", "vp8", "vp9"}
# FFmpeg's name for a container, and the file's ending.
CONTAINERS = {"mov": "mp4", "matroska": "webm", "mp3": "mp3", "ogg": "ogg", "wav": "wav", "flac": "flac"}
TIMING = re.compile(r"^[ \t]*(?:\d+:)?\d\d:\d\d[.,]\d{3}[ \t]*-->[ \t]*(?:\d+:)?\d\d:\d\d[.,]\d{3}", re.MULTILINE)


def checked(kind: str, upload: UploadedFile) -> File:
    if (upload.size or 0) > MEGABYTES[kind] * 1_000_000:
        raise ValidationError(_("The file is over %s MB. Export a smaller one.") % MEGABYTES[kind])
    if kind == "image":
        return ContentFile(_image(upload), new_name("webp"))
    if kind == "captions":
        return ContentFile(_captions(upload.read()).encode(), new_name("vtt"))
    upload.name = new_name(_recording(upload, video=kind == "video"))
    upload.seek(0)
    return upload


def new_name(ending: str) -> str:
    return f"{secrets.token_hex(16)}.{ending}"


def _image(upload: UploadedFile) -> bytes:
    """Drawn afresh, upright and no larger than a screen needs. Where and when it was taken is left behind."""
    too_large = ValidationError(_("The image has over %s megapixels. Export a smaller one.") % MEGAPIXELS)
    try:
        with Image.open(upload, formats=["JPEG", "PNG", "WEBP", "GIF", "TIFF"]) as opened:
            if opened.width * opened.height > MEGAPIXELS * 1_000_000:
                raise too_large
            picture = ImageOps.exif_transpose(opened)
            profile = opened.info.get("icc_profile") if opened.mode.startswith("RGB") else None
            if picture.mode.startswith("I"):
                picture = picture.convert("I").point(lambda value: value / 257)
            picture = picture.convert("RGBA" if picture.has_transparency_data else "RGB")
            picture.thumbnail((2560, 2560))
            picture.save(saved := io.BytesIO(), "WEBP", quality=88, icc_profile=profile or b"")
            return saved.getvalue()
    except Image.DecompressionBombError as error:
        raise too_large from error
    except (OSError, ValueError, SyntaxError) as error:
        raise ValidationError(_("This is not a readable image. Save it as JPEG, PNG or WebP.")) from error


def _recording(upload: UploadedFile, *, video: bool) -> str:
    refusal = ValidationError(
        _("Browsers cannot play this video. Export it as MP4 (H.264 and AAC) or WebM.")
        if video
        else _("Browsers cannot play this audio. Export it as MP3, M4A, Ogg or WAV.")
    )
    source: Any = upload.file
    try:
        # Playlists are formats too, and would have FFmpeg open whatever they name.
        with av.open(source, "r", options={"format_whitelist": ",".join(CONTAINERS)}) as container:
            sounds = {stream.codec.canonical_name for stream in container.streams.audio}
            pictures = {stream.codec.canonical_name for stream in container.streams.video}
            ending = CONTAINERS[container.format.name.split(",")[0]]
    except (av.FFmpegError, OSError, ValueError, AttributeError) as error:
        raise refusal from error
    if not (sounds <= SOUND and (pictures & PICTURE if video else sounds)):
        raise refusal
    return ending


def _captions(data: bytes) -> str:
    """WebVTT, from that or from SubRip in whatever encoding."""
    try:
        text = data.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = str(charset_normalizer.from_bytes(data).best() or "")
    text = text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n").lstrip()
    if not TIMING.search(text):
        raise ValidationError(_("No timed captions were found. Save them as WebVTT (.vtt) or SubRip (.srt)."))
    text = TIMING.sub(lambda timing: timing[0].strip().replace(",", "."), text)
    return text if text.startswith("WEBVTT") else f"WEBVTT\n\n{text}"
