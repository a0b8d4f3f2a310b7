from datetime import timedelta

import pytest
from playwright.sync_api import expect

from tests.support import wait_for
from tests.venue.reports.scenes import DAY, at, visit
from venue.fusion.models import Outage

NAME = "<b>West</b> & co"
ASKED = f"?from={DAY}&to={DAY}&compare=previous&language=fr"


@pytest.fixture(autouse=True)
def history(venue, floor, page, sign_in):
    floor.zones.filter(key="west").update(name=NAME)
    visit(floor, 6, language="fr")
    visit(floor, 5, language="ja", age_group="child")
    visit(floor, 5, language="fr", day=DAY - timedelta(1))
    Outage.objects.create(floor=floor, device="cam2", start=at(venue) + 20, end=at(venue) + 25)
    sign_in("curator")


@pytest.fixture
def open_report(page, accessible):
    def go(kind):
        page.goto(f"/v/museum/reports/{kind}/{ASKED}")
        expect(page.locator(".chart:empty")).to_have_count(0)
        accessible(page)

    return go


def test_filters_and_definitions(page, accessible):
    page.goto("/v/museum/reports/")
    expect(page.locator("#figure-visitors .value")).to_have_text("16")
    expect(page.locator("#sheet-days .legend")).to_contain_text("Device down")
    page.get_by_role("button", name="How this is counted: Visitors", exact=True).click()
    expect(page.locator(":popover-open")).to_contain_text("each once a day")
    page.keyboard.press("Escape")

    page.get_by_label("From", exact=True).fill(str(DAY))
    page.get_by_label("Compare with").select_option("previous")
    page.get_by_label("Language", exact=True).select_option("fr")
    page.get_by_role("button", name="Show", exact=True).click()
    expect(page).to_have_url(f"/v/museum/reports/{ASKED}")
    expect(page.locator("#figure-visitors")).to_contain_text("+20.0% was 5")
    expect(page.get_by_role("link", name="Heat maps")).to_have_attribute("href", f"/v/museum/reports/heat/{ASKED}")
    expect(page.locator(".chart:empty")).to_have_count(0)
    accessible(page)


def test_zones_and_flow_keep_names_as_text(page, open_report):
    open_report("zones")
    expect(page.locator("#sheet-dwell .ytick").get_by_text(NAME)).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV: Visits and dwell").click()
    assert download.value.path().read_text("utf-8-sig").splitlines()[1].startswith(f"{NAME},6,5,20.0,")

    page.emulate_media(color_scheme="dark")
    open_report("flow")
    expect(page.locator("#sheet-steps .node-label")).to_have_text([NAME, "east"])


def test_exhibits_in_print_and_heat_maps(page, open_report):
    open_report("exhibits")
    expect(page.locator("#sheet-exhibits tbody")).to_contain_text("100.0%")
    page.emulate_media(media="print")
    expect(page.locator(".glossary")).to_be_visible()
    expect(page.locator(".filters")).to_be_hidden()
    page.emulate_media(media="screen", color_scheme="light")

    open_report("heat")
    ground = page.locator(".floor canvas").first.element_handle()
    wait_for(lambda: ground.evaluate("canvas => canvas.width") != 300, "the first painting")
    for layer in "Stops", "Direction of travel", "Change in presence":
        before = ground.evaluate("canvas => canvas.toDataURL()")
        page.get_by_role("button", name=layer).click()
        wait_for(lambda before=before: ground.evaluate("canvas => canvas.toDataURL()") != before, layer)


def test_playback(page, accessible, venue):
    page.goto(f"/v/museum/reports/playback/?at={at(venue) + 22}")
    player = page.locator("#player")
    expect(player.locator("time")).to_have_text("10:00:22")
    expect(player.locator(".count")).to_have_text("11 people")
    expect(player.locator(".badge")).to_have_text("Down: cam2")
    accessible(page)
    player.get_by_label("Time").fill(str(at(venue) + 1))
    expect(player.locator(".count")).to_have_text("4 people")
    player.get_by_label("Speed").select_option("64")
    player.get_by_role("button", name="Play").click()
    expect(player.locator("time")).to_have_text("10:00:40")
    expect(player.locator(".count")).to_have_text("0 people")
