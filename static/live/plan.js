// A floor plan that pans and zooms. Points are [x, y]: metres on the floor (y up), CSS pixels on the screen.
import { element } from "../config/elements.js";
import { followGestures } from "./gestures.js";
import { drawFeatures, drawGround } from "./scenery.js";

const MARGIN = 36;
const COLOURS = ["ground", "surface", "sunken", "line", "edge", "ink", "muted", "accent", "good", "warn", "bad"];

export class FloorPlan {
  /** Pixels a metre. */
  scale = 1;
  /** What not to draw: any list of `data` by its name, "image", "coverage", "labels" or "ruler". */
  hidden;
  /** Called with (point, event) on a click or tap, and as the pointer moves. */
  onTap;
  onHover;
  /** Called with (point, event) on a press. Return { move(point, event), end(point, event) } to drag instead of pan. */
  onGrab;

  #centre = [0, 0];
  #fitted = true;
  #ground = element("canvas");
  #top = element("canvas", { tabindex: 0, role: "img" });
  #layers = { under: [], over: [] };
  #groundStale = true;
  #scheduled = false;

  /** Fills `container`, which needs a height. `data` is what `venue.live.plans.plan_of` gives. */
  constructor(container, data, { hidden = ["coverage"] } = {}) {
    this.container = container;
    this.hidden = new Set(hidden);
    this.#top.ariaLabel = gettext("Floor plan. Arrow keys pan, plus and minus zoom, and 0 shows the whole floor.");
    const button = (sign, label, onclick) => element("button", { type: "button", "aria-label": label, title: label, onclick }, sign);
    container.classList.add("plan");
    container.prepend(this.#ground, this.#top, element("div", { class: "plan-zoom no-print" },
      button("+", gettext("Zoom in"), () => this.zoom(1.4)),
      button("−", gettext("Zoom out"), () => this.zoom(1 / 1.4)),
      button("⌂", gettext("Show the whole floor"), () => this.fit())));
    followGestures(this, this.#top);
    this.#readColours();
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.#readColours());
    this.setData(data);
    this.#resize();
    new ResizeObserver(() => this.#resize()).observe(container);
  }

  setData(data) {
    if (data.image !== this.data?.image) {
      this.image = data.image ? Object.assign(new Image(), { src: data.image, onload: () => this.repaint() }) : null;
    }
    this.data = data;
    this.repaint();
  }

  /**
   * `draw(context, plan, now)` paints in screen pixels, and returns true to be called again at the next screen
   * frame. A layer `under` lies between the floor and its walls, and is painted only when the view changes.
   */
  addLayer(draw, { under = false } = {}) {
    this.#layers[under ? "under" : "over"].push(draw);
    this.repaint();
  }

  /** Paints the upper layers again. */
  redraw() {
    if (!this.#scheduled) requestAnimationFrame((now) => this.#paint(now));
    this.#scheduled = true;
  }

  /** Paints everything again. */
  repaint() {
    this.#groundStale = true;
    this.redraw();
  }

  toScreen([x, y]) {
    return [this.width / 2 + (x - this.#centre[0]) * this.scale, this.height / 2 - (y - this.#centre[1]) * this.scale];
  }

  toFloor([x, y]) {
    return [this.#centre[0] + (x - this.width / 2) / this.scale, this.#centre[1] - (y - this.height / 2) / this.scale];
  }

  /** The [left, top, width, height] on the screen of [x0, y0, x1, y1] on the floor. */
  box([x0, y0, x1, y1]) {
    return [...this.toScreen([x0, y1]), (x1 - x0) * this.scale, (y1 - y0) * this.scale];
  }

  /** Begins a path through points of the floor. */
  trace(context, points, closed = false) {
    context.beginPath();
    for (const point of points) context.lineTo(...this.toScreen(point));
    if (closed) context.closePath();
  }

  fit() {
    const [x0, y0, x1, y1] = this.data.bounds;
    this.#centre = [(x0 + x1) / 2, (y0 + y1) / 2];
    this.scale = this.#fittingScale();
    this.#fitted = true;
    this.repaint();
  }

  pan(right, down) {
    this.centreOn(this.toFloor([this.width / 2 - right, this.height / 2 - down]));
  }

  centreOn(point) {
    this.#centre = point;
    this.#fitted = false;
    this.repaint();
  }

  /** Keeps what is under the screen point `at` in its place. */
  zoom(factor, at = [this.width / 2, this.height / 2]) {
    const anchor = this.toFloor(at);
    const whole = this.#fittingScale();
    this.scale = Math.min(Math.max(this.scale * factor, whole / 4), Math.max(400, whole));
    const moved = this.toScreen(anchor);
    this.pan(at[0] - moved[0], at[1] - moved[1]);
  }

  #fittingScale() {
    const [x0, y0, x1, y1] = this.data.bounds;
    return Math.max(0.01, Math.min((this.width - 2 * MARGIN) / (x1 - x0 || 1), (this.height - 2 * MARGIN) / (y1 - y0 || 1)));
  }

  #readColours() {
    const style = getComputedStyle(this.container);
    /** The page's colours by name, in light or dark. */
    this.colours = Object.fromEntries(COLOURS.map((name) => [name, style.getPropertyValue(`--${name}`).trim()]));
    this.typeface = style.fontFamily;
    this.repaint();
  }

  #resize() {
    this.width = this.container.clientWidth;
    this.height = this.container.clientHeight;
    if (this.#fitted) this.fit();
    this.repaint();
  }

  #paint(now) {
    this.#scheduled = false;
    if (this.#groundStale) this.#paintOn(this.#ground, [drawGround, ...this.#layers.under, drawFeatures], now);
    this.#groundStale = false;
    if (this.#paintOn(this.#top, this.#layers.over, now)) this.redraw();
  }

  #paintOn(canvas, layers, now) {
    const [width, height] = [this.width, this.height].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const context = canvas.getContext("2d");
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.clearRect(0, 0, this.width, this.height);
    let moving = false;
    for (const draw of layers) {
      context.save();
      context.lineCap = context.lineJoin = "round";
      moving = draw(context, this, now) === true || moving;
      context.restore();
    }
    return moving;
  }
}
