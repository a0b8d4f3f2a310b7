import time
from types import SimpleNamespace

from playwright.sync_api import expect

from tests.browser.plans import press
from tests.venue.places.walking import to_and_fro
from venue.fusion import log
from venue.places.views import survey as views


def test_a_survey_fills_in_notices_company_and_ends_in_heat_maps(page, sign_in, floor, accessible, monkeypatch):
    start = float(int(time.time()) - 100)
    clock = SimpleNamespace(time=lambda: start)
    monkeypatch.setattr(views, "time", clock)
    floor.venue.tags.create(code="A1", number="7")
    sign_in()
    page.goto(f"/v/museum/setup/floors/{floor.pk}/survey/")
    expect(page.locator("#surveyed-summary")).to_contain_text("Walk a survey")
    page.get_by_label("The walker's tag").fill("7")
    press(page, "Start the survey")
    expect(page.get_by_text("No camera sees you")).to_be_visible()

    log.accept(floor.venue, "walk", to_and_fro(start, company=range(20, 30)))
    clock.time = lambda: start + 30
    expect(page.get_by_text("A second person is in view")).to_be_visible()
    expect(page.locator(".figures strong")).to_have_text(["6%", "1 / 1", "0:30"])
    accessible(page)
    clock.time = lambda: start + 80
    expect(page.get_by_text("A second person is in view")).to_be_hidden()
    press(page, "Stop and save")

    expect(page.get_by_text("A second person was in view for 10 s")).to_be_visible()
    for way, words in [("right", "over 6 m²"), ("left", "over 0 m²"), ("up", "Nobody walked this way")]:
        page.get_by_role("radio", name=way, exact=True).check()
        expect(page.locator("#surveyed-summary")).to_contain_text(words)
    page.emulate_media(color_scheme="dark")
    accessible(page)

    page.get_by_role("link", name="Venue", exact=True).click()
    press(page, "日本語")
    expect(page.get_by_label("言語")).to_have_value("英語, 日本語, フランス語")
    accessible(page)
    page.goto(f"/v/museum/setup/floors/{floor.pk}/delete/")
    accessible(page)
