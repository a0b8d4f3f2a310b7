import time
from types import SimpleNamespace

import pytest
from playwright.sync_api import expect

from tests.support import wait_for
from tracking.observations import Observations, Reads
from venue.visitors import counter, desk_reader
from venue.visitors.models import Holding, Tag, Visitor

DESK = "/v/museum/desk/"


def code(number):
    return f"E28011700000020F{number:08X}"


@pytest.fixture
def stocked(venue, monkeypatch):
    monkeypatch.setattr(counter, "ECHO_SECONDS", -60)
    Tag.objects.bulk_create(Tag(venue=venue, code=code(number), number=str(number)) for number in range(1, 21))


def scan(page, text, expected, ending="Enter"):
    page.keyboard.type(text)
    page.keyboard.press(ending)
    expect(page.locator("#status")).to_contain_text(expected)


def tap(page, *names):
    for name in names:
        page.get_by_role("main").get_by_role("button", name=name).first.click()


def inside():
    out = Holding.objects.filter(end=None).select_related("tag", "visitor")
    return {int(h.tag.number): (h.visitor.language, h.visitor.age_group, *h.visitor.needs) for h in out}


def choose_file(page, text):
    page.locator("#file").set_input_files({"name": "list.csv", "mimeType": "text/csv", "buffer": text.encode()})


def test_a_morning_at_the_desk(page, sign_in, stocked, floor, accessible):
    sign_in("desk")
    page.goto("/")
    status = page.locator("#status")
    expect(status).to_contain_text("Ready")

    # Three actions, by touch and then by keyboard alone with a scanner that ends in Tab.
    scan(page, code(1), "Tag 1: choose")
    tap(page, "日本語", "Senior")
    expect(status).to_contain_text("Tag 1 handed out: Japanese · Senior")
    scan(page, code(2).lower(), "Tag 2: choose", ending="Tab")
    expect(page.get_by_role("button", name="English")).to_be_focused()
    for key in ("ArrowRight", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_role("button", name="Adult")).to_be_focused()
    for key in ("ArrowLeft", "Enter"):
        page.keyboard.press(key)
    expect(status).to_contain_text("Tag 2 handed out: French · Teen")

    tap(page, "Change")
    expect(status).to_contain_text("change the details")
    tap(page, "Wheelchair")
    page.get_by_label("Height").select_option("150")
    accessible(page)
    tap(page, "Save the change")
    expect(status).to_contain_text("Wheelchair · 150 cm")

    # A return, undone; then the same tag goes to someone else.
    scan(page, "1", "Tag 1 is back")
    tap(page, "Undo")
    expect(status).to_contain_text("Tag 1 handed out: Japanese · Senior")
    scan(page, "1", "Tag 1 is back")
    page.get_by_label("Another language").select_option("ko")
    tap(page, "Child")
    expect(status).to_contain_text("Tag 1 handed out: Korean · Child")
    scan(page, "<b>77</b>", "“<b>77</b>” is no tag")
    assert inside() == {1: ("ko", "child"), 2: ("fr", "teen", "wheelchair")}

    scan(page, "5-10", "6 tags: choose")
    page.get_by_label("Group name").fill("Class 4B")
    tap(page, "Leave out 7", "日本語", "Child")
    expect(status).to_contain_text("5 tags handed out")
    scan(page, "11", "Tag 11: choose")
    tap(page, "Adult")
    expect(status).to_contain_text("Tag 11 handed out: Japanese · Adult")
    tap(page, "Finish the group")
    expect(page.locator("#totals")).to_have_text("8 of 20 tags out")

    lost = Visitor.objects.get(holdings__tag__number="8")
    lost.sightings.create(floor=floor, first=time.time() - 900, last=time.time() - 300, x=9, y=4)
    page.get_by_role("link", name="Find someone").click()
    page.get_by_role("searchbox").fill(code(11))
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="Visits")).to_be_visible()
    accessible(page)
    page.get_by_role("link", name="Class 4B").first.click()
    expect(page.get_by_role("row").filter(has_text="east")).to_contain_text("Ground floor")
    expect(page.get_by_role("img", name="Floor plan")).to_be_visible()
    accessible(page)
    page.get_by_role("link", name="8", exact=True).click()
    page.get_by_text("Erase this visitor").click()
    accessible(page)
    tap(page, "Erase for good")
    expect(page.get_by_role("status")).to_contain_text("erased")
    assert set(inside()) == {1, 2, 5, 6, 9, 10, 11}


def test_from_an_empty_stock_to_a_booked_visitor(page, sign_in, accessible):
    sign_in("operator")
    page.goto(DESK)
    expect(page.locator("#status")).to_contain_text("Ready")
    scan(page, "ABCD", "is no tag")
    tap(page, "Add to the stock")
    expect(page.locator("#status")).to_contain_text("ABCD: choose")

    page.get_by_role("link", name="Tag stock").click()
    page.wait_for_url("**/tags/")
    choose_file(page, f"EPC,No.\n{code(1)},1\n3.00833E+23,2\n")
    expect(page.locator("#preview")).to_contain_text("lost its digits")
    choose_file(page, f"EPC,No.\n{code(1)},1\n{code(2)},2\n")
    expect(page.locator("#preview")).to_contain_text("New: 2")
    accessible(page)
    tap(page, "Import the file")
    expect(page.get_by_text("0 of 3 tags out")).to_be_visible()

    page.get_by_role("link", name="Attributes").click()
    page.get_by_label("Name").fill("Tour")
    page.get_by_label("Answers").fill("Highlights\nArchitecture")
    tap(page, "Add the attribute")
    expect(page.get_by_role("heading", name="Tour")).to_be_visible()
    accessible(page)

    page.get_by_role("link", name="Bookings").click()
    page.wait_for_url("**/bookings/")
    later = time.strftime("%Y-%m-%d", time.gmtime(time.time() + 3 * 86400))
    choose_file(page, f"booking,date,language,age,tour\nR7,{later},Japanese,40,highlights\nR7,{later},日本語,9,\n")
    tap(page, "Import the file")
    expect(page.get_by_role("rowheader", name="R7")).to_be_visible()
    accessible(page)

    page.goto(DESK)
    expect(page.locator("#status")).to_contain_text("Ready")
    scan(page, "r7", f"This booking is for {later}")
    tap(page, "Japanese · Child")
    scan(page, "1", "Tag 1 handed out: Japanese · Child")
    scan(page, "2", "Tag 2 handed out: Japanese · Adult · Highlights")
    expect(page.get_by_role("button", name="Architecture")).to_be_visible()


def test_a_tag_on_the_desk_reader_is_scanned_and_taken_back_only_on_request(page, sign_in, stocked, floor, monkeypatch):
    lying, looks = [], []

    def read(floor, start):
        looks.append(start)
        return Observations(reads=Reads.from_rows((start + 1, "ant1", tag, -40) for tag in lying))

    def put(*tags):
        """And leaves them there long enough for the page to have forgotten what lay there before."""
        lying[:], enough = tags, len(looks) + 6
        wait_for(lambda: len(looks) > enough, "the page's polls")

    monkeypatch.setattr(desk_reader, "log", SimpleNamespace(read=read))
    sign_in("desk")
    page.goto(DESK)
    page.get_by_label("Desk reader").select_option(label="ant1 · Ground floor")
    lying.append(code(3))
    expect(page.locator("#status")).to_contain_text("Tag 3: choose")
    tap(page, "English", "Adult")
    expect(page.get_by_role("button", name="Take back 3")).to_be_visible()
    page.get_by_label("Take back tags that are put on it").check()
    put(code(3))
    assert inside() == {3: ("en", "adult")}
    put()
    lying.append(code(3))
    expect(page.locator("#status")).to_contain_text("Tag 3 is back")
