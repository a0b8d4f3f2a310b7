"""Uploaded pictures. None is stored as it came: each is decoded and written anew, without its metadata."""

import io
import secrets
from dataclasses import dataclass
from typing import IO, Any

from django.core.exceptions import ValidationError
from django.core.files.base import ContentFile
from django.db import transaction
from django.db.models.fields.files import FieldFile
from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from venue.places import svg

MEGABYTES = 25
MEGAPIXELS = 80
# Tablets refuse to draw much larger pictures.
PLAN_SIDE = 4096


@dataclass(frozen=True)
class Picture:
    content: bytes
    suffix: str
    size: tuple[float, float]

    def store(self, file: FieldFile) -> None:
        """Replace the file. The new name is unguessable, and tells browsers that their copy is old."""
        discard(file)
        file.save(f"{secrets.token_hex(16)}.{self.suffix}", ContentFile(self.content), save=False)


def discard(file: FieldFile) -> None:
    if name := file.name:
        transaction.on_commit(lambda: file.storage.delete(name))


def read_plan(upload: IO[Any] | None) -> Picture:
    """The kind of picture is told from its content, whatever the file is called."""
    data = content_of(upload)
    if data.startswith(b"%PDF"):
        raise ValidationError(_("This is a PDF. Export the page as PNG or SVG, and upload that."))
    if data[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n").startswith(b"<"):
        content, size = svg.clean(data)
        return Picture(content, "svg", size)
    image, kind = _decode(data, _("This is not a PNG, JPEG or SVG picture, or it is damaged. Export the plan again."))
    image.thumbnail((PLAN_SIDE, PLAN_SIDE))
    return _encode(image, "png" if kind == "PNG" else "jpeg")


def read_still(upload: IO[Any] | None) -> Picture:
    image, _kind = _decode(content_of(upload), _("This is not a PNG or JPEG picture, or it is damaged. Save it again."))
    return _encode(image.convert("RGB"), "jpeg")


def size_of(file: FieldFile) -> tuple[int, int] | None:
    try:
        with Image.open(file.path) as image:
            return image.size
    except (ValueError, OSError):
        return None


def content_of(upload: IO[Any] | None) -> bytes:
    if upload is None:
        raise ValidationError(_("Choose a file first."))
    data: bytes = upload.read(MEGABYTES * 2**20 + 1)
    if len(data) > MEGABYTES * 2**20:
        raise ValidationError(_("The file is larger than %(limit)s MB. Save a smaller one.") % {"limit": MEGABYTES})
    return data


def _decode(data: bytes, unreadable: str) -> tuple[Image.Image, str | None]:
    too_large = _("The picture has more than %(limit)s megapixels. Save it at a lower resolution.")
    try:
        opened = Image.open(io.BytesIO(data), formats=["PNG", "JPEG"])
        if opened.width * opened.height > MEGAPIXELS * 1e6:
            raise Image.DecompressionBombError
        image = ImageOps.exif_transpose(opened)
        if image.mode.startswith("I"):
            # Converting sixteen bits to eight clips them, which would turn a scan white.
            image = image.point(lambda value: value / 257)
        return image.convert("RGBA" if image.has_transparency_data else "RGB"), opened.format
    except Image.DecompressionBombError:
        raise ValidationError(too_large % {"limit": MEGAPIXELS}) from None
    except (OSError, ValueError, SyntaxError) as error:
        raise ValidationError(unreadable) from error


def _encode(image: Image.Image, kind: str) -> Picture:
    image.info.clear()
    image.save(output := io.BytesIO(), kind, quality=90)
    return Picture(output.getvalue(), kind, image.size)
