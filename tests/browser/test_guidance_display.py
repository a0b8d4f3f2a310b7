import json
import time

import numpy as np
import pytest
from django.core.files.base import ContentFile
from playwright.sync_api import expect

from tests.browser.cable import Cable
from tests.support import wait_for
from tests.tracking.guidance.scenes import Person
from tests.venue.guidance.support import Show, add_exhibit, recording, write
from tracking.observations import Detections, Fixes, Observations
from venue.config import push
from venue.fusion import log
from venue.fusion.now import fuse_now
from venue.guidance import feed, stages
from venue.guidance.models import Display
from venue.guidance.sockets import Screen
from venue.guidance.uploads import new_name
from venue.visitors.holdings import issue

JA, FR, CHILD = Person(987001, "ja"), Person(987002, "fr"), Person(987003, "child")
# Whether Chromium counts a test's own scripts as a touch is not ours to rely on.
NO_SOUND_BEFORE_A_TOUCH = """{
  let touched = false;
  addEventListener("click", () => (touched = true), true);
  const play = HTMLMediaElement.prototype.play;
  HTMLMediaElement.prototype.play = function () {
    return touched || this.muted ? play.call(this) : Promise.reject(new DOMException("", "NotAllowedError"));
  };
}"""


@pytest.fixture
def vase(floor, monkeypatch):
    # However slowly the test runs, fusion does not seem to have stopped.
    for module in (feed, stages):
        monkeypatch.setattr(module, "STALE", 3600)
    exhibit = floor.exhibits.get()
    for language, title in {"en": "Vase", "ja": "花瓶", "fr": "Le vase"}.items():
        write(exhibit, language, title)
    write(exhibit, "ja", "かびん", age_group="child")
    return exhibit


def link_to(exhibit):
    token, digest = Display.new_token()
    exhibit.displays.create(name="Screen", digest=digest)
    return f"/display/#{token}"


def test_a_screen_is_paired_serves_its_visitors_and_is_revoked(page, sign_in, floor, vase, accessible):
    write(add_exhibit(floor), "fr", "La cloche")
    heard = []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda text: heard.append(text)))
    page.add_init_script(
        """new MutationObserver(() => (window.signposts ??= []).push(document.querySelector(".signpost")?.textContent))
           .observe(document, { childList: true, subtree: true })"""
    )
    page.goto("/display/")
    expect(page.locator("#code")).not_to_be_empty()
    code = page.locator("#code").inner_text()
    accessible(page)

    sign_in("curator")
    office = page.context.new_page()
    office.goto("/v/museum/exhibits/displays/")
    office.get_by_label("Code on the screen").fill("000 000")
    office.get_by_role("button", name="Pair").click()
    expect(office.get_by_text("No screen shows this code")).to_be_visible()
    office.get_by_label("Code on the screen").fill(code.lower())
    office.get_by_role("button", name="Pair").click()
    titles = page.locator("h2")
    expect(titles).to_have_text(["Vase"])
    wait_for(lambda: Display.objects.get().online, "the display to report")
    expect(office.get_by_role("button", name="Revoke")).to_be_visible()
    accessible(office)

    show = Show(floor)
    show.run((2, JA))
    expect(titles).to_have_text(["花瓶"])
    show.run((2, JA, FR, CHILD))
    expect(titles).to_have_text(["かびん", "Le vase"])
    show.run((5, JA))
    expect(titles).to_have_text(["花瓶"])
    wait_for(lambda: "À voir ensuiteLa cloche6" in str(page.evaluate("signposts")), "the way onward")
    page.get_by_role("button", name="English").click()
    expect(titles).to_have_text(["花瓶", "Vase"])
    accessible(page)
    show.run((5,))
    expect(titles).to_have_text(["Vase"])
    shows = [message for message in map(json.loads, heard) if message["type"] == "show"]
    assert {key for message in shows for key in message} == {"type", "occupied", "variants", "large"}
    assert not [text for text in heard if "987001" in text or "reader of" in text]

    office.on("dialog", lambda dialog: dialog.accept())
    office.get_by_role("button", name="Revoke").click()
    expect(page.locator("#code")).to_be_visible()
    expect(titles).to_have_count(0)
    assert "花瓶" not in page.evaluate("JSON.stringify(localStorage)")


def test_the_language_follows_visitors_from_their_observations_through_the_engine(page, floor, venue, vase):
    start = round(time.time()) - 60
    for language in ("ja", "fr"):
        visitor = venue.visitors.create(language=language, age_group="adult")
        issue(venue.tags.create(code=language.upper()), visitor, at=start - 1)
    page.goto(link_to(vase))
    expect(page.locator("h2")).to_have_text(["Vase"])

    # Seconds, x and y: the first stands at the vase until 20 s, and the second from 13 s until 30 s.
    walks = {
        "JA": [(0, 1.7, 6), (4, 1.7, 2), (20, 1.7, 2), (24, 1.7, 6)],
        "FR": [(9, 3.4, 6), (13, 3.4, 2), (30, 3.4, 2), (34, 3.4, 6)],
    }
    for part, titles in enumerate([["花瓶"], ["花瓶", "Le vase"], ["Le vase"], ["Vase"]]):
        seen = [
            (start + second, tag, *(np.interp(second, *np.transpose(walk)[[0, axis]]) for axis in (1, 2)))
            for second in np.arange(100 * part + 1, 100 * part + 101) / 10
            for tag, walk in walks.items()
        ]
        detections = Detections.from_rows((at, "cam1", x, y) for at, _, x, y in seen)
        fixes = Fixes.from_rows((at, "uwb1", tag, x, y) for at, tag, x, y in seen)
        log.accept(venue, f"part {part}", Observations(detections, fixes=fixes), until=seen[-1][0])
        fuse_now(floor)
        expect(page.locator("h2")).to_have_text(titles)


def test_a_display_outlasts_the_server_a_restart_and_lost_messages(page, site, floor, vase, monkeypatch):
    monkeypatch.setattr(Screen, "look_every", 0.3)
    show, titles = Show(floor), page.locator("h2")
    show.run((2, JA))
    with Cable(site) as cable:
        page.goto(cable.url + link_to(vase))
        expect(titles).to_have_text(["花瓶"])
        kept = """async () => Boolean(await caches.match("/display/", { ignoreVary: true }))
                  && (await navigator.serviceWorker.ready).active.state === "activated" """
        wait_for(lambda: page.evaluate(kept), "the page to keep a copy of itself")
        cable.pull()
        expect(titles).to_have_text(["Vase"])
        page.reload()
        page.get_by_role("button", name="Français").click()
        expect(titles).to_have_text(["Le vase"])
        cable.plugged = True
        expect(titles.first).to_have_text("花瓶")

        monkeypatch.setattr(push, "send", lambda *_: None)
        show.run((5, CHILD))
        expect(titles.first).to_have_text("かびん")


def test_a_browser_that_blocks_sound_plays_the_video_silently_and_says_so(page, floor, vase):
    french = vase.variants.get(language="fr")
    french.captions.save(new_name("vtt"), ContentFile(b"WEBVTT\n\n00:00.000 --> 00:01.000\nBonjour\n"))
    french.video.save(new_name("webm"), ContentFile(recording("webm", sound="libopus", video="libvpx")))
    Show(floor).run((2, FR))
    page.add_init_script(NO_SOUND_BEFORE_A_TOUCH)
    page.goto(link_to(vase))
    video = page.locator("video")
    wait_for(lambda: video.evaluate("video => video.muted && video.played.length"), "the video to play")
    wait_for(lambda: video.evaluate("video => video.textTracks[0].cues?.[0]?.text") == "Bonjour", "the captions")
    wait_for(lambda: Display.objects.get().muted, "the display to report")
    page.get_by_role("button", name="Turn on the sound").click()
    expect(video).to_have_js_property("muted", False)
    wait_for(lambda: not Display.objects.get().muted, "the display to report again")
