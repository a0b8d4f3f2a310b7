from playwright.sync_api import expect

from tests.ingest.models.publisher import CONTENT
from tests.ingest.video.networks import spotter


def test_an_installer_uploads_and_downloads_the_detector(page, floor, sign_in, accessible, publisher, models):
    floor.venue.sources.create(key="door", transport="video", address="0", devices={"*": "cam1"})
    sign_in()
    page.goto("/v/museum/setup/")
    step = page.get_by_role("listitem").filter(has_text="Install the neural detector")
    step.get_by_role("link").click()
    expect(page.locator("#states")).to_contain_text("Background subtraction")
    accessible(page)

    publisher.body = CONTENT[:5000]
    page.get_by_role("button", name="Download the detector").click()
    expect(page.get_by_role("alert")).to_contain_text("stopped after 5,000 bytes")
    accessible(page)

    own = {"name": "own.onnx", "mimeType": "application/octet-stream", "buffer": spotter(side=320)}
    page.get_by_label("ONNX file").set_input_files(own)
    page.get_by_role("button", name="Upload the detector").click()
    expect(page.get_by_text("It is not the publisher's file")).to_be_visible()

    publisher.body = CONTENT
    publisher.second_half.clear()
    page.get_by_role("button", name="Replace it").press("Enter")
    expect(page.get_by_text("50%").or_(page.get_by_text("49%"))).to_be_visible()
    accessible(page)
    publisher.second_half.set()
    expect(page.get_by_text("The file is the publisher's own")).to_be_visible()
    expect(page.locator("#states")).not_to_contain_text("Background subtraction")
    assert (models / "yolox_nano.onnx").read_bytes() == CONTENT
