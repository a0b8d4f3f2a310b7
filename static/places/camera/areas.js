// Ignore areas: polygons in a still's pixels, drawn by tapping or with a crosshair that the arrow keys move.
import { element } from "../../config/elements.js";
import { dot, outline } from "../marks.js";
import { IGNORED, drawArea, isNear } from "./still.js";

const byId = (id) => document.getElementById(id);
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const STRIDE = 20; // screen pixels for an arrow key, and a tenth of it with Shift

export class IgnoreAreas {
  /** The corners so far, while an area is being drawn. */
  #sketch = null;
  #cursor = null;

  /** `page.show` is called as the drawing changes, and `page.changed` once an area has. */
  constructor(still, { ignore, size }, page) {
    Object.assign(this, { still, list: ignore, size, page });
    still.addLayer((context) => this.#draw(context));
    still.onHover = (point) => this.drawing && this.#aim(still.toPixel(point));
    // Before the view, which would pan.
    still.container.addEventListener("keydown", (event) => this.drawing && event.target.matches("canvas") && this.#press(event), { capture: true });
    byId("draw-area").addEventListener("click", () => this.#begin());
    byId("finish-area").addEventListener("click", () => this.finish());
    byId("cancel-area").addEventListener("click", () => this.#end());
  }

  get drawing() {
    return this.#sketch !== null;
  }

  get step() {
    return gettext("Tap each corner in the still, then the first one again. By keyboard, move with the arrows and press Enter at each corner, twice at the last.");
  }

  tap(point, exact = false) {
    const { still } = this, corner = this.#inPicture(still.toPixel(point));
    const repeats = (other) => other && (exact ? String(other) === String(corner) : isNear(still, other, corner));
    if (repeats(this.#sketch[0]) || repeats(this.#sketch.at(-1))) return this.finish();
    this.#sketch.push((this.#cursor = corner));
    this.page.show();
  }

  grab(point) {
    const corner = this.list.flat().find((pixel) => isNear(this.still, pixel, this.still.toPixel(point)));
    return corner && { move: (to) => (Object.assign(corner, this.#inPicture(this.still.toPixel(to))), this.page.show()), end: this.page.changed };
  }

  finish() {
    if (!(this.#sketch?.length >= 3)) return;
    this.list.push(this.#sketch);
    this.#end();
    this.page.changed();
  }

  show() {
    byId("draw-area").hidden = this.drawing;
    byId("finish-area").hidden = byId("cancel-area").hidden = !this.drawing;
    byId("finish-area").disabled = !(this.#sketch?.length >= 3);
    const rows = byId("areas");
    while (rows.children.length > this.list.length) rows.lastChild.remove();
    while (rows.children.length < this.list.length) rows.append(this.#row(rows.children.length));
  }

  #begin() {
    this.#sketch = [];
    this.#aim(this.still.toPixel(this.still.toFloor([this.still.width / 2, this.still.height / 2])));
    this.page.show();
    this.still.container.querySelector("canvas[tabindex]").focus();
  }

  #end() {
    this.#sketch = null;
    this.page.show();
    byId("draw-area").focus({ preventScroll: true });
  }

  #aim(pixel) {
    this.#cursor = this.#inPicture(pixel);
    this.still.redraw();
  }

  #inPicture(pixel) {
    return pixel.map((value, axis) => +Math.min(Math.max(value, 0), this.size[axis]).toFixed(1));
  }

  #press(event) {
    const { key } = event, { still } = this;
    if (ARROWS[key]) {
      const stride = (event.shiftKey ? STRIDE / 10 : STRIDE) / still.scale;
      this.#aim(this.#cursor.map((value, axis) => value + ARROWS[key][axis] * stride));
      const point = still.fromPixel(this.#cursor), [x, y] = still.toScreen(point);
      if (x < 0 || y < 0 || x > still.width || y > still.height) still.centreOn(point);
    } else if (key === "Enter" || key === " ") this.tap(still.fromPixel(this.#cursor), true);
    else if (key === "Backspace" || key === "Delete") (this.#sketch.pop(), this.page.show());
    else if (key === "Escape") this.#end();
    else return;
    event.preventDefault();
  }

  #row(index) {
    const name = interpolate(gettext("Ignore area %s"), [index + 1]);
    const onclick = () => (this.list.splice(index, 1), this.page.changed());
    const label = interpolate(gettext("Remove ignore area %s"), [index + 1]);
    return element("li", {}, name, element("button", { class: "quiet small", "aria-label": label, onclick }, "×"));
  }

  #draw(context) {
    const { still } = this;
    this.list.forEach((area, index) => drawArea(context, still, area, String(index + 1)));
    if (this.drawing) {
      still.trace(context, [...this.#sketch, this.#cursor].map(still.fromPixel));
      const [x, y] = still.toScreen(still.fromPixel(this.#cursor));
      for (const [across, down] of [[10, 0], [0, 10]]) {
        context.moveTo(x - across, y - down);
        context.lineTo(x + across, y + down);
      }
      outline(context, "#fff", 4);
      outline(context, IGNORED, 2);
    }
    for (const corner of [...this.list.flat(), ...(this.#sketch ?? [])]) dot(context, still, still.fromPixel(corner), 3.5, "#fff", IGNORED);
  }
}
