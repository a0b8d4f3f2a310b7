"""A camera's page, with the demo's drawn lobby as its video."""

import av
import numpy as np
import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.browser.plans import Plan, press
from venue.places import demo
from venue.places.demo import lobby

SAVE = "Save the calibration"


@pytest.fixture
def camera(floor, settings, tmp_path, monkeypatch):
    settings.MEDIA_ROOT = tmp_path
    monkeypatch.setattr(demo, "KEY", "cam1")
    demo.calibrate(floor)
    floor.cameras.update(ignore=[], fps=5)
    return floor.cameras.get(key="cam1")


def visit(page, camera):
    page.goto(reverse("places:calibration", args=["museum", camera.floor_id, camera.pk]))
    expect(page.locator("#lens")).to_contain_text("corrects this wide lens")
    return Plan(page, "#still")


def saved(page, camera):
    press(page, SAVE)
    expect(page.get_by_role("heading", name="Floors", exact=True)).to_be_visible()
    camera.refresh_from_db()
    return camera


def in_view(*pixels):
    return [(across, lobby.SIZE[1] - down) for across, down in pixels]


def test_the_first_click_on_save_after_typing_saves(page, sign_in, camera):
    sign_in()
    visit(page, camera)
    page.get_by_label("Point 1, x").click()
    page.keyboard.press("Control+A")
    page.keyboard.type("0.05")
    assert saved(page, camera).points[0]["floor"] == [0.05, 0]


def test_ignore_areas_are_drawn_corrected_and_removed_by_mouse(page, sign_in, camera, accessible):
    sign_in()
    still, corners = visit(page, camera), [(560, 20), (720, 20), (720, 150), (560, 150)]
    for area in ([corners[at] for at in (0, 2, 1, 3)], corners):
        press(page, "Draw an ignore area")
        still.click(*in_view(*area, area[0]))
    expect(page.locator("#verdict")).to_contain_text("Ignore area 1 crosses itself")
    expect(page.get_by_role("button", name=SAVE)).to_be_disabled()
    accessible(page)
    press(page, "Remove ignore area 1")
    still.drag(*in_view(corners[1], (800, -40)))
    assert len(saved(page, camera).points) == len(demo.SPOTS)
    np.testing.assert_allclose(camera.ignore, [[corners[0], (800, 0), *corners[2:]]], atol=3)


def test_an_ignore_area_is_drawn_by_keyboard(page, sign_in, camera):
    sign_in()
    visit(page, camera)
    page.get_by_role("button", name="Draw an ignore area").focus()
    abandoned = "Enter Enter ArrowLeft Enter Escape"
    drawn = "Enter Enter ArrowRight ArrowRight Enter ArrowUp Enter Backspace ArrowDown ArrowDown Enter Enter"
    for key in f"{abandoned} {drawn}".split():
        page.keyboard.press(key)
    expect(page.locator("#areas li")).to_have_count(1)
    ((first, second, third),) = saved(page, camera).ignore
    assert first == [480, 270]
    assert (second[1], third[0]) == (270, second[0])
    assert second[0] - 480 == pytest.approx(2 * (third[1] - 270), abs=0.5)


def test_an_ignore_area_is_drawn_by_touch_on_a_phone(page, browser, site, sign_in, camera):
    sign_in()
    options = {"viewport": {"width": 390, "height": 800}, "has_touch": True, "locale": "en-GB"}
    with browser.new_context(base_url=site, storage_state=page.context.storage_state(), **options) as phone:
        tab = phone.new_page()
        still, corners = visit(tab, camera), [(500, 30), (800, 30), (800, 200)]
        tab.get_by_role("button", name="Draw an ignore area").tap()
        for corner in in_view(*corners):
            tab.touchscreen.tap(*still.at(corner))
        tab.get_by_role("button", name="Finish").tap()
        assert tab.evaluate("document.documentElement.scrollWidth") == 390
        np.testing.assert_allclose(saved(tab, camera).ignore, [corners], atol=5)


def test_the_check_shows_who_is_found_and_obeys_an_area_that_is_not_saved_yet(
    page, sign_in, camera, accessible, tmp_path
):
    with av.open(str(tmp_path / "lobby.mp4"), "w") as film:
        stream = film.add_stream("mpeg4", rate=5, width=lobby.SIZE[0], height=lobby.SIZE[1], bit_rate=4_000_000)
        for number in range(100):
            film.mux(stream.encode(av.VideoFrame.from_image(lobby.picture(number / 5))))
        film.mux(stream.encode())
    sources = camera.floor.venue.sources
    sources.create(key="lobby", transport="video", address=str(tmp_path / "lobby.mp4"), devices={"*": "cam1"})
    sign_in()
    still, words = visit(page, camera), page.locator("#check-words")

    press(page, "Check what it sees")
    expect(words).to_contain_text("People found")
    expect(words).to_contain_text("only people who moved")
    expect(page.locator("#check-still canvas[tabindex]")).to_be_visible()
    accessible(page)

    press(page, "Draw an ignore area")
    # The zoom buttons lie over the lower right corner.
    still.click(*in_view((-9, -9), (969, -9), (969, 400), (600, 549), (-9, 549)))
    press(page, "Finish")
    press(page, "Check what it sees")
    expect(words).to_contain_text("Nobody was found. In an ignore area")

    sources.update(address=str(tmp_path / "gone.mp4"))
    press(page, "Check what it sees")
    expect(words).to_contain_text("Its address is neither")
    expect(page.locator("#check-still")).to_be_hidden()
