"""Pointing at places on a floor plan, in the plan's own units."""

from playwright.sync_api import expect

FIND = """async (container) => {
    const { FloorPlan } = await import("/static/live/plan.js"), { fit } = FloorPlan.prototype;
    FloorPlan.prototype.fit = function () { this.container.view = this; fit.call(this); };
    container.querySelector(".plan-zoom button:last-child").click();
    FloorPlan.prototype.fit = fit;
}"""
LOCATE = """async (container, point) => {
    container.scrollIntoView({ block: "nearest" });
    // A change of size reaches the plan during the next frame.
    for (const frame of [1, 2]) await new Promise(requestAnimationFrame);
    const { left, top } = container.querySelector("canvas").getBoundingClientRect();
    const [x, y] = container.view.toScreen(point);
    return [left + x, top + y];
}"""


class Plan:
    def __init__(self, page, selector="#plan"):
        self.page, self.container = page, page.locator(selector)
        self.canvas = self.container.locator("canvas[tabindex]")
        self.canvas.wait_for()
        self.container.evaluate(FIND)

    def at(self, point):
        return self.container.evaluate(LOCATE, list(point))

    def click(self, *points):
        for point in points:
            self.page.mouse.click(*self.at(point))

    def drag(self, start, end):
        self.page.mouse.move(*self.at(start))
        self.page.mouse.down()
        self.page.mouse.move(*self.at(end), steps=3)
        self.page.mouse.up()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def upload(field, name, content):
    field.set_input_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})


def save_floor(page):
    press(page, "Save")
    expect(page.locator("#message")).to_contain_text("Saved.")
