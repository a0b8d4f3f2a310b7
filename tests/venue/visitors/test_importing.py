import datetime
import io

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from venue.visitors import bookings, stock
from venue.visitors.imports import cells, preview
from venue.visitors.models import Group, Tag, Visitor

TODAY = datetime.date(2031, 3, 4)


@pytest.fixture(autouse=True)
def _one_day(monkeypatch):
    monkeypatch.setattr(bookings, "today", lambda venue: TODAY)


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(saved := io.BytesIO())
    return saved.getvalue()


def stocked():
    return dict(Tag.objects.values_list("code", "number"))


@pytest.mark.parametrize(
    "content",
    [
        "tag,number\nE2AA,1\nE2BB,2\n",
        "\ufeffEPC;Printed number;Colour\r\ne2 aa;1;red\r\n\r\n0xE2BB;2;\r\ne2:aa;1;red\r\n",
        "タグ,番号\r\nE2AA,１\r\nE2BB,２\r\n".encode("cp932"),
        "tag\tnumber\nE2AA\t1\nE2BB\t2".encode("utf-16"),
        "E2AA,1\nE2BB,2\n",
        workbook(["Delivery note"], [], ["No.", "EPC"], [1, "E2AA"], [2.0, "E2BB"]),
    ],
    ids=["plain", "untidy", "shift-jis", "utf-16", "headerless", "xlsx"],
)
def test_a_stock_list_reads_the_same_however_it_was_saved(upload, content):
    assert "New: 2" in upload("tags", content, confirmed=False)["html"]
    assert not stocked()
    assert upload("tags", content) == {"imported": True}
    assert "In stock already: 2" in upload("tags", content, confirmed=False)["html"]
    assert stocked() == {"E2AA": "1", "E2BB": "2"}


def test_every_faulty_row_is_named_and_none_is_imported(upload, desk):
    upload("tags", "tag,number\nE2AA,007\n")
    html = upload("tags", "tag,number\nE2BB,2\n3.00833E+23,3\nE2CC,7\nE2BB,4\n,5\nE2DD,E2AA\n")["html"]
    for line, words in enumerate(("A spreadsheet", "“7” stands", "Line 2 gives", "The tag&#x27;s", "“E2AA” stands"), 3):
        assert f'<th scope="row">{line}</th><td>{words}' in html
    assert stocked() == {"E2AA": "007"}


def test_two_tags_may_swap_numbers_and_a_blank_keeps_one(upload):
    upload("tags", "tag,number\nE2AA,1\nE2BB,2\nE2CC,003\nE2DD,4\n")
    upload("tags", "tag,number\nE2AA,2\nE2BB,1\nE2CC,3\nE2DD,\n")
    assert stocked() == {"E2AA": "2", "E2BB": "1", "E2CC": "003", "E2DD": "4"}


@pytest.mark.parametrize(
    ("content", "words"),
    [(b"", "empty"), (b"PK\x03\x04 broken", "list.csv"), (b"language,age\n", "0 rows"), (b"name\nA\n", "no column")],
)
def test_an_unusable_file_is_refused_with_its_cause(upload, content, words):
    assert words in upload("bookings", content)["error"]


def test_files_past_the_limits_are_refused(upload):
    assert "from 1 to 50000" in upload("tags", "tag\n" + "AB\n" * (preview.MAX_ROWS + 1))["error"]
    assert "10" in upload("tags", b"tag\n" + b"A" * preview.MAX_BYTES)["error"]


def test_bookings_are_read_as_people_write_them_and_names_are_not_kept(upload, venue):
    venue.attributes.create(key="tour", name="Guided tour", values=["Highlights"])
    content = workbook(
        ["Booking", "Name", "Date", "Language", "Age", "Height (cm)", "Needs", "Guided tour"],
        [
            "B1",
            "Hanako",
            datetime.datetime(2031, 3, 5),
            "Japanese",
            "Adult",
            165,
            "Wheelchair; low vision",
            "highlights",
        ],
        ["B1", "Taro", "2031/3/5", "日本語", 8, "1,20", "なし", None],
        ["B2", "Ken", "2031年3月5日(水)", "JA", "シニア", None, "車いす", None],
        ["B3", "Yui", "25/03/2031", "ja-JP", "15歳", "158 cm", "n/a", None],
        ["B4", "Jo", "05/03/2031 10:30", "jpn", "teen", None, None, None],
        ["B5", "Old", "2031-03-03", "ja", "teen", None, None, None],
    )
    html = upload("bookings", content, confirmed=False)["html"]
    assert "stored: name" in html and "the day has passed: 1" in html and "Hanako" not in html
    assert upload("bookings", content) == {"imported": True}
    assert [
        (v.language, v.expected.day, v.age_group, v.height, v.needs, v.extra) for v in Visitor.objects.order_by("id")
    ] == [
        ("ja", 5, "adult", 1.65, ["low-vision", "wheelchair"], {"tour": "Highlights"}),
        ("ja", 5, "child", 1.2, [], {}),
        ("ja", 5, "senior", None, ["wheelchair"], {}),
        ("ja", 25, "teen", 1.58, [], {}),
        ("ja", 5, "teen", None, [], {}),
    ]
    assert Group.objects.get(name="B1").members.count() == 2


def test_faulty_bookings_are_all_named_and_none_is_imported(upload, lend):
    lend(1, language="fr")
    rows = ["A,,en,adult,,", "B,,Elvish,adult,,", "C,,en,old,,", "D,4/5/2031,en,adult,,", "E,,en,adult,900,"]
    rows += [",,en,adult,,", "F,,en,adult,,1", "G,,en,adult,,99", "H,2031-03-09,en,adult,,2"]
    html = upload("bookings", "\n".join(["booking,date,language,age_group,height,tag", *rows]))["html"]
    assert [line for line in range(12) if f'<th scope="row">{line}</th>' in html] == list(range(3, 11))
    assert Visitor.objects.count() == 1


def test_a_booking_takes_one_scan_a_visitor(upload, desk, tags):
    upload("bookings", "group,language,age_group\nClass 4B,fr,child\nClass 4B,en,adult\n")
    answer = desk("scan", text="class 4b")
    assert answer["totals"]["booked"] == [{"booking": "Class 4B", "people": 2}]
    pupil = answer["booking"]["people"][0]["id"]
    assert desk("check-in", tag=tags[1].pk, visitor=pupil)["description"] == "French · Child"
    assert "another desk" in desk("check-in", tag=tags[2].pk, visitor=pupil)["error"]
    assert len(desk("open-booking", text="Class 4B")["booking"]["people"]) == 1


def test_a_newer_list_replaces_bookings_that_have_not_begun(upload, desk, tags):
    upload("bookings", "booking,language,age_group,tag\nA,en,adult,\nB,en,adult,\nC,en,adult,\n,ja,teen,5\n")
    desk("check-in", tag=tags[1].pk, visitor=Visitor.objects.get(booking="B").pk)
    Visitor.objects.update(created="2031-03-04T12:00+09:00")
    upload("bookings", "booking,language,age_group,tag\nA,fr,adult,\nB,fr,adult,\n,ja,teen,5\n")
    found = [(v.booking, v.language, bool(v.holding())) for v in Visitor.objects.order_by("booking")]
    assert found == [("", "ja", True), ("A", "fr", False), ("B", "en", True), ("C", "en", False)]


@given(st.text(max_size=30) | st.text("0123456789-/.,: 年月日cm²٣", max_size=14))
def test_a_cell_is_read_or_refused_in_words(text):
    readers = [cells.age_group, cells.height, cells.short_text, stock.read_code, stock.read_number]
    readers += [lambda cell: cells.day(TODAY, None, cell), lambda cell: cells.needs(cells.need_names(), cell)]
    for read in readers:
        try:
            read(text)
        except ValueError as error:
            assert str(error).endswith(".")
