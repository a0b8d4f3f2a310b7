from playwright.sync_api import expect

from venue.accounts import first_run
from venue.places.models import Venue

PASSWORD = "seven quiet rooms"


def sign_out(page, name):
    page.get_by_role("button", name=name).click()
    page.get_by_role("button", name="Sign out").click()
    expect(page.get_by_role("heading", name="Sign in")).to_be_visible()


def test_from_the_first_run_to_a_colleague_at_the_desk(page, site, accessible):
    page.goto("/")
    expect(page.get_by_text("A new installation?")).to_be_visible()
    accessible(page)
    page.goto(first_run.link(site))
    accessible(page)
    for field, text in (("username", "director"), ("password1", PASSWORD), ("password2", PASSWORD)):
        page.locator(f"[name={field}]").fill(text)
    page.get_by_role("button", name="Create the administrator").click()
    expect(page.get_by_role("button", name="director")).to_be_visible()

    Venue.objects.create(slug="museum", name="Museum", languages=["en"])
    page.goto("/venues/")
    accessible(page)
    page.goto("/v/museum/setup/people/")
    page.get_by_label("Username").fill("clerk")
    page.get_by_role("button", name="Add to the venue").click()
    link = page.locator("#password-link").inner_text()
    accessible(page)
    page.get_by_role("link", name="Audit log").click()
    expect(page.get_by_role("row").filter(has_text="clerk: desk")).to_contain_text("Added a member")
    accessible(page)
    sign_out(page, "director")

    page.goto(link)
    accessible(page)
    for field in ("new_password1", "new_password2"):
        page.locator(f"[name={field}]").fill(PASSWORD)
    page.get_by_role("button", name="Save the password").click()
    page.wait_for_url("**/v/museum/desk/")
    sign_out(page, "clerk")
    page.goto("/v/museum/setup/people/")
    page.get_by_label("Username").fill("clerk")
    page.get_by_label("Password").fill(PASSWORD)
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", name="Your role does not allow this")).to_be_visible()
    accessible(page)
