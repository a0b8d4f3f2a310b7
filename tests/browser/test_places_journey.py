"""From an empty store to a named visitor, as an installer and the front desk would go."""

import math
import re
import time

import pytest
from playwright.sync_api import expect

from tests import pictures
from tests.browser.plans import Plan, press, save_floor, upload
from tests.support import wait_for
from venue.accounts import first_run
from venue.places.models import Camera, Floor, Venue

TAG = "E28011606000020000000A01"
PASSWORD = "a long and private phrase"


class Devices:
    """A camera and an antenna that watch one tagged person pace before the antenna, and post it in real time."""

    def __init__(self, page, token):
        self.page, self.token, self.sent = page, token, math.ceil(time.time() * 5)

    def report(self):
        ticks = range(self.sent, math.floor(time.time() * 5))
        self.sent += len(ticks)
        places = [{"time": tick / 5, "x": 6 + math.sin(tick / 8), "y": 5.5} for tick in ticks]
        batch = {
            "batch": f"until-{self.sent}-{len(ticks)}",
            "detections": [{**place, "camera": "cam1"} for place in places],
            "reads": [{"time": place["time"], "reader": "ant1", "tag": TAG.lower()} for place in places],
        }
        headers = {"Authorization": f"Bearer {self.token}"}
        assert self.page.request.post("/api/v1/venues/town-museum/observations", data=batch, headers=headers).ok

    def report_until(self, condition, what):
        wait_for(lambda: self.report() or condition(), what)


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def heading(page, words):
    expect(page.get_by_role("heading", level=1)).to_contain_text(words)
    page.wait_for_load_state()


def next_step(page, title):
    follow(page, "Set-up")
    heading(page, "Checklist")
    expect(page.get_by_role("link", name="Continue")).to_have_accessible_description(title)
    follow(page, "Continue")


def create_venue(page, site, accessible):
    page.goto(first_run.link(site))
    accessible(page)
    page.get_by_label("Username").fill("installer")
    for field in page.locator("[type=password]").all():
        field.fill(PASSWORD)
    press(page, "Create the administrator")
    heading(page, "New venue")
    accessible(page)
    page.get_by_label("Name").fill("Town Museum")
    page.get_by_label("Time zone").select_option("Asia/Tokyo")
    page.get_by_label("Languages").fill("English, 日本語")
    press(page, "Create the venue")
    heading(page, "Checklist")
    accessible(page)
    assert Venue.objects.get().languages == ["en", "ja"]


def draw_floor(page, accessible):
    next_step(page, "Floor plan")
    heading(page, "Floors")
    accessible(page)
    page.get_by_label("Name").fill("Ground floor")
    press(page, "Add the floor")
    plan = Plan(page)
    upload(page.get_by_label("Plan picture"), "plan.svg", pictures.PLAN)
    expect(page.get_by_text("The plan has no scale yet")).to_be_visible()
    press(page, "Set scale")
    plan.click((0, 6), (18, 6))
    page.get_by_label("Real distance").fill("12")
    accessible(page)
    press(page, "Apply")
    expect(page.get_by_text("The plan has no scale yet")).to_be_hidden()
    press(page, "Zone")
    plan.drag((0.5, 0.5), (11.5, 7.5))
    for tool, place in [("Camera", (6, 0.2)), ("RFID antenna", (6, 7.8))]:
        press(page, tool)
        plan.click(place)
    accessible(page)
    save_floor(page)
    assert Floor.objects.get().bounds == pytest.approx([0, 0, 12, 8], abs=0.05)


def calibrate(page, accessible):
    next_step(page, "Calibration")
    heading(page, "Camera 1")
    upload(page.get_by_label("PNG or JPEG file"), "still.jpg", pictures.still())
    press(page, "Upload")
    still, plan, spots = Plan(page, "#still"), Plan(page), [(4, 1), (8, 1), (10, 7), (2, 7), (6, 4)]
    for x, y in spots[:4]:
        across, down = pictures.seen_at(x, y)
        still.click((across, pictures.STILL_SIZE[1] - down))
        plan.click((12 - x, y))
    expect(page.locator("#verdict")).to_contain_text("mirrored")
    expect(page.get_by_role("button", name="Save the calibration")).to_be_disabled()
    for number, (x, _) in enumerate(spots[:3], 1):
        page.get_by_label(f"Point {number}, x").fill(str(x))
    plan.drag((10, 7), (2, 7))
    expect(page.locator("#verdict")).to_contain_text("add a fifth")
    press(page, "Type a point")
    for number in (*pictures.seen_at(*spots[4]), *spots[4]):
        page.keyboard.type(f"{number:.1f}")
        page.keyboard.press("Tab")
    expect(page.locator("#verdict")).to_contain_text("The points agree")
    expect(page.locator("#pairs .badge")).to_have_text([re.compile(r"^0\.\d\d m$")] * 5)
    accessible(page)
    press(page, "Save the calibration")
    heading(page, "Floors")
    assert [pair["floor"] for pair in Camera.objects.get().points] == [pytest.approx(spot, abs=0.05) for spot in spots]


def issue_token(page, accessible):
    next_step(page, "Connections")
    heading(page, "Connections")
    accessible(page)
    follow(page, "Tokens")
    heading(page, "Tokens")
    page.get_by_label("Name").fill("Gateway")
    press(page, "Create the token")
    token = page.inner_text("#secret")
    accessible(page)
    return token


def hand_out(page, accessible):
    next_step(page, "Tags")
    heading(page, "Tag stock")
    page.get_by_label("Printed number").fill("101")
    page.get_by_label("Code", exact=True).fill(TAG)
    press(page, "Add to the stock")
    expect(page.get_by_role("cell", name=TAG)).to_be_visible()
    accessible(page)
    follow(page, "Front desk")
    expect(page.locator("#status")).to_contain_text("Ready")
    page.get_by_label("Scan a tag").fill("101")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Japanese").click()
    press(page, "Child")
    expect(page.locator("#status")).to_contain_text("handed out")
    accessible(page)


@pytest.mark.timeout(900)
def test_an_installer_goes_from_an_empty_store_to_a_named_visitor(page, site, accessible):
    create_venue(page, site, accessible)
    draw_floor(page, accessible)
    token = issue_token(page, accessible)
    calibrate(page, accessible)
    hand_out(page, accessible)

    follow(page, "Set-up")
    expect(page.get_by_text("The venue is ready.")).to_be_visible()
    follow(page, "Devices")
    expect(page.get_by_text("Never heard")).to_have_count(2)
    accessible(page)
    devices = Devices(page, token)
    devices.report_until(lambda: page.get_by_text("Reporting").count() == 2, "both devices to be heard")

    follow(page, "Live map")
    named, japanese = page.locator("[data-value=named] b"), page.get_by_role("button", name="Japanese")
    devices.report_until(
        lambda: named.all_inner_texts() == ["1"] and "1" in "".join(japanese.all_inner_texts()), "a named visitor"
    )
    accessible(page)
