import pytest
from playwright.sync_api import expect

from tests.browser.plans import Plan, press, save_floor, upload
from venue.guidance.models import Variant
from venue.places.drafts import draft_of, save_draft
from venue.places.models import Floor


@pytest.fixture
def plan(page, sign_in, floor):
    sign_in()
    page.goto(f"/v/museum/setup/floors/{floor.pk}/")
    return Plan(page)


def stored():
    return draft_of(Floor.objects.get())


def field(page, label):
    return page.get_by_label(label, exact=True).locator("visible=true")


def test_everything_is_drawn_reshaped_aimed_and_undone_with_the_pointer(page, plan, accessible):
    press(page, "Wall")
    plan.click((6, 0), (6, 3), (9, 3), (9, 3))
    press(page, "Zone")
    plan.drag((7, 4), (10, 6))
    field(page, "Name").fill("<b>Shop</b>")
    field(page, "Capacity").fill("12")
    plan.drag((8, 5), (8.5, 6))
    plan.drag((10.5, 7), (11, 7.5))
    plan.drag((9, 5), (9, 4))
    press(page, "Exhibit area")
    plan.click((1, 5), (3, 5), (2, 7), (1, 5))
    press(page, "Counting line")
    plan.click((5, 1), (5, 2.5))
    press(page, "Reverse")
    press(page, "Door")
    plan.click((12, 4))
    press(page, "RFID antenna")
    plan.click((11, 1))
    field(page, "Heading (°)").fill("180")
    grip = plan.at((11, 1))
    page.mouse.move(grip[0] - 56, grip[1])
    page.mouse.down()
    page.mouse.move(grip[0], grip[1] - 80, steps=3)
    page.mouse.up()
    accessible(page)

    plan.click((6, 0.5), (6, 0.5))
    expect(page.locator("#panel-title")).to_have_text("Wall")
    page.keyboard.press("Delete")
    plan.click((2, 2))
    press(page, "Delete")
    for button in ("Undo", "Undo", "Redo"):
        press(page, button)
    save_floor(page)

    floor = stored()
    shop, antenna = floor["zones"][-1], floor["readers"][-1]
    assert (shop["name"], shop["capacity"]) == ("<b>Shop</b>", 12)
    assert shop["polygon"] == [[7.5, 5], [9, 4], [10.5, 5], [11, 7.5], [7.5, 7]]
    assert [exhibit["polygon"][:3] for exhibit in floor["exhibits"]] == [
        [[1, 1], [4, 1], [4, 3]],
        [[1, 5], [3, 5], [2, 7]],
    ]
    assert (floor["walls"], floor["doors"]) == ([[[6, 3], [9, 3]]], [[12, 4]])
    assert (floor["lines"][-1]["start"], floor["lines"][-1]["end"]) == ([5, 2.5], [5, 1])
    assert [antenna[name] for name in ("key", "x", "y", "heading")] == ["ant2", 11, 1, 90]
    expect(page.locator("#unsaved")).to_be_hidden()
    expect(page.get_by_role("option", name="Zone: <b>Shop</b>")).to_be_attached()


def test_the_keyboard_alone_draws_moves_and_saves(page, plan):
    def keys(text):
        for key in text.split():
            page.keyboard.press(key)

    page.get_by_role("button", name="Zone", exact=True).press("Enter")
    keys("Enter Shift+ArrowRight Shift+ArrowRight Enter Shift+ArrowUp Enter Enter ArrowLeft ArrowLeft")
    page.get_by_text("Corners").press("Enter")
    field(page, "Corner 3, y").fill("9")
    keys("Tab")
    page.get_by_role("button", name="Camera", exact=True).press("Enter")
    keys("Enter Shift+ArrowDown Shift+ArrowDown Control+z Shift+ArrowLeft")
    field(page, "ID").fill("uwb1")
    keys("Control+s")
    expect(page.locator("#message")).to_contain_text("“uwb1” is already in use")
    page.get_by_label("Selected").select_option(label="Camera: Camera 3")
    field(page, "ID").fill("porch")
    keys("Control+s")
    expect(page.locator("#message")).to_contain_text("Saved")

    floor = stored()
    camera = floor["cameras"][-1]
    assert floor["zones"][-1]["polygon"] == [[5.8, 4], [7.8, 4], [7.8, 9]]
    assert floor["bounds"] == [0, 0, 12, 9]
    assert (camera["key"], camera["x"]) == ("porch", 5)
    assert camera["coverage"][0] == [camera["x"], camera["y"]]
    expect(field(page, "ID")).not_to_be_editable()


def test_two_editors_changes_are_combined_and_content_is_not_lost_unasked(page, plan, floor, accessible):
    Variant.objects.create(exhibit=floor.exhibits.get(), language="en", title="A vase")
    theirs = stored()
    theirs["zones"][0]["capacity"], theirs["doors"], theirs["lines"] = 40, [[0, 4]], []
    save_draft(floor, theirs, dropping=[])
    plan.click((3, 6))
    field(page, "Name").fill("West wing")
    press(page, "Door")
    plan.click((12, 4), (2, 2))
    press(page, "Delete")

    press(page, "Save")
    expect(page.get_by_role("dialog")).to_contain_text("Someone else")
    accessible(page)
    press(page, "Combine")
    expect(page.locator("#message")).to_contain_text("Both sets")
    press(page, "Save")
    expect(page.get_by_role("dialog")).to_contain_text("vase")
    press(page, "Cancel")
    press(page, "Undo")
    save_floor(page)

    both = stored()
    assert (both["zones"][0]["name"], both["zones"][0]["capacity"]) == ("West wing", 40)
    assert (both["doors"], both["lines"], Variant.objects.count()) == ([[0, 4], [12, 4]], [], 1)

    page.get_by_label("Selected").select_option(label="The floor itself")
    upload(page.get_by_label("Import venue.json"), "venue.json", b'{"bounds": [0, 0, 30, 20]}')
    expect(page.locator("#message")).to_contain_text("Imported")
    press(page, "Save")
    press(page, "Delete and save")
    expect(page.locator("#message")).to_contain_text("Saved")
    assert (stored()["bounds"], Variant.objects.count()) == ([0, 0, 30, 20], 0)


def test_a_tablet_draws_by_touch(browser, site, page, plan):
    tablet = browser.new_context(
        storage_state=page.context.storage_state(), viewport={"width": 800, "height": 1100}, has_touch=True
    )
    tab = tablet.new_page()
    tab.goto(page.url)
    touched = Plan(tab)
    tab.get_by_role("button", name="Wall", exact=True).tap()
    for point in [(2, 5), (5, 5)]:
        tab.touchscreen.tap(*touched.at(point))
    tab.get_by_role("button", name="Finish the shape").tap()
    save_floor(tab)
    assert stored()["walls"] == [[[2, 5], [5, 5]]]
    assert tab.evaluate("document.documentElement.scrollWidth") == 800
    tablet.close()
