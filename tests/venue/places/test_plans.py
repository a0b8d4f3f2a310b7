import io
import struct
import zlib

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from tests.pictures import PLAN, encoded
from venue.places import images
from venue.places.models import Floor, Venue


def read(data):
    return images.read_plan(io.BytesIO(data))


def svg(inside, prologue=""):
    namespaces = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    return f'{prologue}<svg {namespaces} width="200mm" height="10cm">{inside}</svg>'


def png_claiming(width, height):
    data = encoded(Image.new("L", (1, 1)))
    header = b"IHDR" + struct.pack(">II", width, height) + data[24:29]
    return data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]


@pytest.fixture
def upload(installer, at, floor, django_capture_on_commit_callbacks):
    def post(data, **more):
        fields = {"file": SimpleUploadedFile("plan.png", data), "revision": Floor.objects.get(pk=floor.pk).revision}
        with django_capture_on_commit_callbacks(execute=True):
            return installer.post(at("set-plan"), {**fields, **more})

    return post


def test_an_svg_keeps_its_drawing_and_loses_all_that_runs_or_fetches():
    picture = read(
        svg(
            '<script>go()</script><foreignObject><p/></foreignObject><rect id="r" onclick="go()" fill="url(#g)"/>'
            '<a xlink:href="javascript:go()"><use xlink:href="#r"/></a><image href="elsewhere.png"/>'
            '<style>@import "elsewhere.css"; .a { fill: URL( elsewhere.svg ); stroke: red }</style>'
            '<set attributeName="href" to="javascript:go()"/><text>Hall &amp; shop</text>'
        ).encode()
    )
    text = picture.content.decode()
    assert not [word for word in ("go()", "elsewhere", "foreignObject", "<set", "<a ") if word in text]
    assert all(kept in text for kept in ('fill="url(#g)"', '<use href="#r"', "stroke: red", "Hall &amp; shop"))
    assert picture.size == pytest.approx((2048, 1024))


@pytest.mark.parametrize(
    ("prologue", "encoding"),
    [
        ("", "utf-8-sig"),
        ("\n", "utf-8"),
        ('<?xml version="1.0" encoding="UTF-16"?>', "utf-16"),
        ('<?xml version="1.0" encoding="Shift_JIS"?>', "shift_jis"),
        ('<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [<!ENTITY st0 "fill:none">]>', "utf-8"),
    ],
)
def test_an_svg_reads_alike_however_it_was_saved(prologue, encoding):
    style = "&st0;" if "ENTITY" in prologue else "fill:none"
    saved = svg(f'<text style="{style}">展示室</text>', prologue).encode(encoding)
    assert read(saved) == read(svg('<text style="fill:none">展示室</text>').encode())


REFUSED = {
    "pdf": (b"%PDF-1.7", "Export the page as PNG"),
    "empty": (b"", "not a PNG, JPEG or SVG"),
    "gif": (encoded(Image.new("L", (4, 4)), "GIF"), "not a PNG, JPEG or SVG"),
    "cut short": (encoded(Image.effect_mandelbrot((99, 99), (-2, -1, 1, 1), 50))[:200], "damaged"),
    "huge": (png_claiming(9000, 9000), "80 megapixels"),
    "vast": (png_claiming(60_000, 60_000), "80 megapixels"),
    "html": (b"<html></html>", "not an SVG"),
    "unclosed": (b"<svg><g></svg>", "damaged"),
    "no size": (b'<svg width="100%"/>', "how large"),
    "deep": (svg("<g>" * 2000 + "</g>" * 2000).encode(), "too intricate"),
    "nested entity": (svg("&b;", '<!DOCTYPE svg [<!ENTITY a "x"><!ENTITY b "&a;&a;">]>').encode(), "too intricate"),
    "file entity": (svg("&a;", '<!DOCTYPE svg [<!ENTITY a SYSTEM "other.txt">]>').encode(), "too intricate"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_what_is_no_usable_plan_is_refused_with_the_cause(name):
    data, words = REFUSED[name]
    with pytest.raises(ValidationError, match=words):
        read(data)


def test_a_file_past_the_limit_is_refused():
    with pytest.raises(ValidationError, match="25 MB"):
        read(bytes(25 * 2**20 + 1))


@given(st.sampled_from([PLAN, encoded(Image.new("P", (9, 9))), encoded(Image.new("L", (9, 9)), "JPEG")]), st.data())
def test_a_damaged_file_is_refused_or_comes_out_readable(original, data):
    place = data.draw(st.integers(0, len(original)))
    try:
        picture = read(original[:place] + data.draw(st.binary(max_size=3)) + original[place + 1 :])
    except ValidationError:
        return
    assert read(picture.content).size == pytest.approx(picture.size)


def test_a_photograph_is_turned_upright_shrunk_and_stripped():
    exif = Image.Exif()
    exif.update({0x0112: 6, 0x013B: "Somebody"})
    picture = read(encoded(Image.new("CMYK", (8192, 200)), "JPEG", exif=exif))
    assert picture.size == (100, 4096)
    assert b"Somebody" not in picture.content


def test_a_sixteen_bit_scan_keeps_its_greys():
    picture = read(encoded(Image.new("I;16", (4, 4), 128 * 257)))
    assert Image.open(io.BytesIO(picture.content)).getpixel((0, 0)) == (128, 128, 128)


def test_a_plan_is_fitted_replaced_and_removed_leaving_no_file(floor, upload, uploads):
    assert upload(encoded(Image.new("RGB", (300, 100)))).json()["floor"]["plan_bounds"] == [0, 0, 12, 4]
    Floor.objects.update(plan_bounds=[1, 1, 31, 11], scaled=True)

    edition = upload(encoded(Image.new("RGB", (600, 200)))).json()["floor"]
    assert (edition["plan_bounds"], edition["scaled"]) == ([1, 1, 31, 11], True)
    assert not upload(PLAN).json()["floor"]["scaled"]
    assert upload(b"nonsense").status_code == 400
    assert upload(PLAN, revision=0).status_code == 409
    assert [path.suffix for path in uploads.glob("plans/*")] == [".svg"]

    assert upload(b"", remove=1).json()["image"] is None
    assert not list(uploads.glob("plans/*"))


def test_a_plan_is_served_to_the_venues_members_alone(floor, upload, client, member, at, django_user_model):
    upload(PLAN)
    client.force_login(member("desk"))
    served = client.get(at("plan"))
    assert served["Content-Type"] == "image/svg+xml"
    assert "sandbox" in served["Content-Security-Policy"]
    assert client.get(at("plan"), headers={"If-None-Match": served["ETag"]}).status_code == 304

    neighbour = django_user_model.objects.create(username="neighbour")
    neighbour.memberships.create(venue=Venue.objects.create(slug="other", name="Other"), role="administrator")
    client.force_login(neighbour)
    assert client.get(at("plan")).status_code == 404
    assert client.get(reverse("places:plan", args=["other", floor.pk])).status_code == 404
    client.logout()
    assert client.get(at("plan")).status_code == 302
