// Pairs of points, each the same spot in a camera's still ("pixel") and on the plan ("floor").
import { element } from "../../config/elements.js";
import { label } from "../../live/shapes.js";
import { dot } from "../marks.js";
import { isNear } from "./still.js";

const byId = (id) => document.getElementById(id);

export class Pairs {
  /** `page.show` is called as a point moves, and `page.changed` once it has. */
  constructor(views, { points, poor }, page) {
    Object.assign(this, { views, list: points, poor, page });
    for (const [side, view] of Object.entries(views)) {
      view.addLayer((context) => this.list.forEach((pair, index) => {
        if (!pair[side]) return;
        const point = this.#inView(side, pair), [x, y] = view.toScreen(point);
        dot(context, view, point, 4.5, view.colours.bad, view.colours.surface);
        label(context, view, String(index + 1), [x + 11, y - 11], { size: 15, weight: 700, colour: view.colours.ink });
      }));
    }
    byId("add").addEventListener("click", () => {
      this.list.push({ pixel: null, floor: null });
      page.show();
      byId("pairs").lastChild.querySelector("input").focus();
    });
  }

  get whole() {
    return this.list.filter(({ pixel, floor }) => pixel && floor);
  }

  /** What to do next, in words. */
  get step() {
    const waiting = this.list.findIndex(({ pixel, floor }) => !pixel || !floor);
    const words = waiting < 0 ? gettext("Tap point %s: a spot on the floor that you can find in both pictures.")
      : this.list[waiting].pixel ? gettext("Now tap point %s on the plan.") : gettext("Now tap point %s in the still.");
    return interpolate(words, [(waiting < 0 ? this.list.length : waiting) + 1]);
  }

  tap(side, point) {
    if (this.#at(side, point)) return;
    if (this.list.every((pair) => pair[side])) this.list.push({ pixel: null, floor: null });
    this.#place(side, this.list.find((pair) => !pair[side]), point);
    this.page.changed();
  }

  grab(side, point) {
    const pair = this.#at(side, point);
    return pair && { move: (to) => (this.#place(side, pair, to), this.page.show()), end: this.page.changed };
  }

  /** `errors` are those of the whole pairs. */
  show(errors) {
    const rows = byId("pairs"), { list, whole, poor } = this;
    while (rows.children.length > list.length) rows.lastChild.remove();
    while (rows.children.length < list.length) rows.append(this.#row(rows.children.length));
    list.forEach((pair, index) => {
      const values = [...(pair.pixel ?? ["", ""]), ...(pair.floor ?? ["", ""])], error = errors?.[whole.indexOf(pair)];
      rows.children[index].querySelectorAll("input").forEach((input, at) => {
        // Only what has changed is written, which leaves a half-typed point alone.
        if (input.dataset.shown !== String(values[at])) input.value = input.dataset.shown = values[at];
      });
      const badge = error != null && element("span", { class: `badge ${error > poor ? "bad" : ""}` }, `${error > poor ? "! " : ""}${error.toFixed(2)} m`);
      rows.children[index].querySelector(".number").replaceChildren(badge || "–");
    });
    byId("pair-table").hidden = !list.length;
  }

  #inView(side, pair) {
    return side === "pixel" ? this.views.pixel.fromPixel(pair.pixel) : pair.floor;
  }

  #place(side, pair, point) {
    pair[side] = side === "pixel" ? this.views.pixel.toPixel(point).map((value) => +value.toFixed(1)) : point.map((value) => +value.toFixed(2));
  }

  #at(side, point) {
    return this.list.find((pair) => pair[side] && isNear(this.views[side], this.#inView(side, pair), point));
  }

  #row(index) {
    const cells = [["pixel", ["u", "v"]], ["floor", ["x", "y"]]].flatMap(([side, names]) => {
      const onchange = () => {
        const values = inputs.map((input) => input.valueAsNumber);
        this.list[index][side] = values.some(Number.isNaN) ? null : values;
        this.page.changed();
      };
      const inputs = names.map((name) =>
        element("input", { type: "number", step: "any", "aria-label": interpolate(gettext("Point %s, %s"), [index + 1, name]), onchange }));
      return inputs.map((input) => element("td", {}, input));
    });
    const onclick = () => (this.list.splice(index, 1), this.page.changed());
    return element("tr", {}, element("th", { scope: "row" }, String(index + 1)), cells, element("td", { class: "number" }),
      element("td", {}, element("button", { class: "quiet small", "aria-label": interpolate(gettext("Remove point %s"), [index + 1]), onclick }, "×")));
  }
}
