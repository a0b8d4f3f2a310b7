import re
import time

import pytest
from playwright.sync_api import expect

from tests.support import wait_for
from tests.venue.live.steps import ANNA, KEN, ZOE, Walker, hand_out, step_of
from venue.guidance.models import Board
from venue.live import alerts, feeds
from venue.live.stages import MapStage
from venue.places.models import Floor

WALKERS = [
    Walker(1, 2, 2, {ANNA: 0.95, KEN: 0.03}),
    Walker(2, 4, 6, {KEN: 0.6}),
    Walker(3, 9, 4),
    Walker(4, 3, 4, {ZOE: 0.9}),
]


def on_map(page, expression):
    return page.evaluate(f"import('/static/live/map.js').then(({{ plan, people }}) => {expression})")


def colour_at(page, x, y):
    """Of a named person's marker, above its letters."""
    pixel = f"plan.toScreen([{x}, {y}]).map((at, axis) => at - 11 * axis)"
    data = on_map(page, f"[...plan.container.children[1].getContext('2d').getImageData(...{pixel}, 1, 1).data]")
    return "#" + bytes(data).hex()


@pytest.fixture
def show(page, floor, monkeypatch):
    """Runs the stage, a second of the floor's time at a go, until the page has counted those people."""
    monkeypatch.setattr(alerts, "CROWD_SECONDS", 3600)
    monkeypatch.setattr(feeds, "FRESH", 3600)
    stage, clock = MapStage(floor, None), iter(range(int(time.time()) - 30, 2**40))

    def run(walkers, seconds=1):
        def counted():
            for _ in range(seconds):
                stage.advance(step_of(floor, next(clock), walkers))
            page.wait_for_timeout(100)
            return page.inner_text("#total") == str(len(walkers))

        wait_for(counted, "the page to count the people")

    return run


def test_people_are_drawn_counted_filtered_and_explained(page, sign_in, venue, floor, show, accessible):
    visitors = hand_out(venue)
    floor.zones.filter(key="west").update(capacity=2)
    shown = {"title": "A <b>vase</b>", "languages": ["en"], "child": True, "tracks": [1]}
    Board.objects.create(floor=floor, showing={"vase": shown}, time=time.time() + 3600)
    sign_in("operator")
    page.goto("/v/museum/map/")
    show(WALKERS, seconds=7)

    expect(page.locator(".states b")).to_have_text(["2", "1", "1"])
    expect(page.locator("#language button")).to_have_text(["ENEnglish1", "JAJapanese1", "FRFrench0", "DEGerman1"])
    expect(page.locator("#zones li")).to_have_text(["west3 / 2", "east1"])
    expect(page.locator("#alerts")).to_contain_text("west is over capacity3 inside, room for 2.")
    expect(page.locator("#showing")).to_contain_text("A <b>vase</b> · children's version · to 1 visitor")
    wait_for(lambda: colour_at(page, 3, 4) == "#8a7f72ff", "a language that the venue does not list")
    page.get_by_label("Age group").check()
    wait_for(lambda: colour_at(page, 3, 4) == "#aa4499ff", "the colour of seniors")

    page.get_by_role("button", name="Japanese").click()
    expect(page.locator("#filtered")).to_contain_text("1 shown")
    wait_for(lambda: not colour_at(page, 3, 4).endswith("ff"), "the others to be hidden")
    page.get_by_role("button", name="Show everyone").click()

    canvas = page.get_by_role("img", name="Floor plan")
    canvas.click(position=dict(zip("xy", on_map(page, "plan.toScreen([2, 2])"), strict=True)))
    expect(page.locator("#person")).to_contain_text(re.compile("English · Adult.*Named · 95%.*Japanese · Child", re.S))
    assert venue.audit_entries.filter(visitor=visitors[ANNA]).exists()
    page.get_by_role("radio", name="Language").check()
    accessible(page)
    page.get_by_role("button", name="Select the next person").press("Enter")
    expect(page.locator("#person")).to_contain_text("Unsure · 60%")
    page.emulate_media(color_scheme="dark")
    accessible(page)
    page.keyboard.press("Escape")
    expect(page.locator("#person")).to_be_hidden()


def test_the_plan_pans_zooms_and_follows_changes(page, sign_in, venue, floor):
    upstairs = Floor.objects.create(venue=venue, name="Upstairs", bounds=[0, 0, 5, 5])
    sign_in("operator")
    page.goto("/v/museum/map/")
    expect(page.locator("#zones li")).to_have_count(2)
    canvas = page.get_by_role("img", name="Floor plan")
    top, scale = canvas.bounding_box()["y"], on_map(page, "plan.scale")
    held = on_map(page, f"plan.toFloor([300, 650 - {top}])")

    page.mouse.move(300, 650)
    page.mouse.wheel(0, -300)
    wait_for(lambda: on_map(page, "plan.scale") > 1.5 * scale, "the wheel to zoom")
    page.mouse.down()
    page.mouse.move(380, 700, steps=3)
    page.mouse.up()
    assert on_map(page, f"plan.toScreen({held})") == pytest.approx([380, 700 - top], abs=1.5)
    canvas.press("0")
    assert on_map(page, "plan.scale") == pytest.approx(scale)

    touch = page.context.new_cdp_session(page)
    for kind, spread in [("touchStart", 50), ("touchMove", 100), ("touchEnd", None)]:
        fingers = [{"x": 400 + side * spread, "y": 650, "id": side + 1} for side in (-1, 1)] if spread else []
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    wait_for(lambda: on_map(page, "plan.scale") == pytest.approx(2 * scale), "the pinch to zoom")

    floor.zones.filter(key="east").update(name="Shop")
    floor.revise()
    expect(page.locator("#zones")).to_contain_text("Shop")
    page.get_by_role("link", name="Upstairs").click()
    expect(page).to_have_url(re.compile(f"/map/{upstairs.pk}/"))
    expect(page.get_by_text("Nothing is being observed on this floor")).to_be_visible()


def test_the_map_admits_that_it_is_stale_and_reconnects_by_itself(page, sign_in, floor, show):
    page.add_init_script(
        """
        window.sockets = []; window.states = [];
        window.WebSocket = class extends WebSocket { constructor(url) { super(url); sockets.push(this); } };
        new MutationObserver(() => states.push(document.getElementById("connection")?.textContent))
          .observe(document, { subtree: true, childList: true });
        """
    )
    sign_in("operator")
    page.goto("/v/museum/map/")
    show(WALKERS)
    expect(page.locator("#connection")).to_have_text("No fresh data")
    expect(page.get_by_text("This is the floor as it was at")).to_be_visible()
    page.evaluate("states.length = 0; sockets.at(-1).close()")
    wait_for(lambda: page.evaluate("states.includes('Reconnecting')"), "the page to notice")
    show(WALKERS[:1])
    assert "Live" in page.evaluate("states.slice(states.indexOf('Reconnecting'))")
