import socket

from playwright.sync_api import expect
from pythonosc.osc_message import OscMessage

from tests.support import PATIENCE
from tests.tracking.guidance.scenes import Person
from tests.venue.guidance.support import Show, picture, write


def test_a_curator_writes_previews_adds_a_rule_and_asks_why(page, sign_in, floor, accessible):
    vase = floor.exhibits.get()
    write(vase, "en", "The vase")
    write(vase, "ar", "المزهرية")
    sign_in("curator")
    page.goto("/v/museum/exhibits/")
    accessible(page)

    page.get_by_role("link", name="Child is missing").nth(1).click()
    expect(page.get_by_text("As written in English")).to_be_visible()
    accessible(page)
    page.get_by_label("Title").fill("<b>かびん</b>")
    page.get_by_label("Text").fill("**あおい** <img src=x onerror=alert(1)>\n" + "ながい おはなし。" * 22)
    page.get_by_label("Image", exact=True).set_input_files(
        {"name": "a.jpg", "mimeType": "image/jpeg", "buffer": picture()}
    )
    page.get_by_role("button", name="Save").click()

    screen = page.frame_locator("iframe")
    expect(screen.locator("h2")).to_have_text("The vase")
    expect(screen.locator("#figure img")).to_have_js_property("naturalWidth", 40)
    page.locator("[name=language]:is(select)").select_option("ja")
    expect(screen.locator("h2")).to_have_text("<b>かびん</b>")
    expect(screen.locator(".text strong")).to_have_text("あおい")
    expect(screen.locator(".text img")).to_have_count(0)
    assert screen.locator("article").evaluate("text => text.scrollHeight <= text.clientHeight + 1")
    page.locator("[name=beside]").first.select_option("ar")
    expect(screen.locator("article[lang=ar]")).to_have_css("direction", "rtl")
    accessible(page)

    page.get_by_role("link", name="Add a rule").click()
    page.get_by_label("Name").fill("Spotlight")
    page.get_by_label("Child").check()
    accessible(page)
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_text("“Spotlight” was saved.")).to_be_visible()

    Show(floor).run((3, Person(1, "child"), Person(2, {"fr": 0.3})))
    page.get_by_role("link", name="Why this?").click()
    for reason in ["Japanese is served: 99%", "French is not served: its chance is 30%", "“Spotlight” applies"]:
        expect(page.get_by_text(reason)).to_be_visible()
    expect(screen.locator("h2")).to_have_count(1)
    accessible(page)


def test_an_administrator_adds_an_output_and_tests_it(page, sign_in, floor, accessible):
    sign_in()
    with socket.socket(type=socket.SOCK_DGRAM) as controller:
        controller.bind(("127.0.0.1", 0))
        controller.settimeout(PATIENCE)
        page.goto("/v/museum/exhibits/outputs/")
        page.get_by_label("Name").fill("Lights")
        page.get_by_label("Address").fill(f"osc://127.0.0.1:{controller.getsockname()[1]}/hall")
        page.get_by_label("Give up after").fill("600")
        page.get_by_role("button", name="Save").click()
        page.get_by_role("button", name="Send a test").click()
        assert OscMessage(controller.recv(4096)).address == "/hall/vase/test"
    expect(page.get_by_text("A test cue is on its way")).to_be_visible()
    accessible(page)
