import httpx
from playwright.sync_api import expect


def test_an_installer_connects_a_camera_and_a_reader_and_sees_the_reader_come_up(page, floor, sign_in, accessible):
    sign_in()
    page.goto("/v/museum/setup/connections/")
    expect(page.get_by_text("No hardware is connected yet")).to_be_visible()

    page.get_by_role("link", name="Add a connection").click()
    accessible(page)
    page.get_by_role("link", name="Camera An RTSP stream").click()
    page.get_by_label("Address").fill("rtsp://admin:s3cret@192.0.2.20/live")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("row", name="camera-1")).to_contain_text("rtsp://192.0.2.20/live")
    expect(page.get_by_text("Start dosen ingest")).to_be_visible()
    assert "s3cret" not in page.content()

    page.get_by_role("link", name="Add a connection").click()
    page.get_by_role("link", name="Impinj IoT, by webhook").click()
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_role("alert")).to_contain_text("No device is tied")
    accessible(page)
    page.get_by_label("ant1").fill("1")
    page.get_by_role("button", name="Save").click()
    address, password = page.locator("#webhook").inner_text(), page.locator("#password").inner_text()
    accessible(page)

    page.get_by_role("link", name="Done").click()
    reader = page.get_by_role("row", name="impinj-1")
    expect(reader).to_contain_text("Waiting for a post")
    assert httpx.post(address, content="[]", auth=("impinj-1", password), trust_env=False, timeout=None).is_success
    expect(reader).to_contain_text("Working")
    accessible(page)

    page.get_by_role("link", name="impinj-1").click()
    page.get_by_text("Replace its password, or remove it").click()
    page.get_by_role("button", name="Remove this connection").click()
    expect(page.get_by_role("status")).to_have_text("The connection impinj-1 is removed.")
    expect(reader).to_have_count(0)
