// The tools that add things: each collects points, by tap, drag or keyboard, until it has enough.
import { apart, growOutline, plus, rectangle } from "./items.js";
import { reach, snap } from "./picking.js";

export class Drawing {
  points = [];
  /** Where the next point would land. */
  cursor = null;
  dragging = false;

  /** `recipe` is an entry of recipes.js. `done` is called when the tool has made its thing. */
  constructor(draft, plan, recipe, done) {
    Object.assign(this, { draft, plan, recipe, done, hint: recipe.hint });
  }

  get canFinish() { return this.points.length >= this.recipe.least; }

  /** The shape as it would be if the cursor were its next point. */
  get sketch() {
    const points = [...this.points, ...(this.cursor ? [this.cursor] : [])];
    return this.recipe.closed && this.dragging ? rectangle(...points) : points;
  }

  hover(point, event) {
    const exact = this.recipe.exact || event.altKey;
    this.cursor = exact ? point : snap(this.draft.floor, point, reach(this.plan, event), { guides: this.points });
  }

  tap(point, event) {
    this.hover(point, event);
    this.place(reach(this.plan, event));
  }

  grab(point, event) {
    if (this.points.length || this.recipe.most === 1) return null;
    this.hover(point, event);
    const start = this.cursor;
    return {
      move: (to) => {
        this.points = [];
        this.hover(to, event);
        Object.assign(this, { points: [start], dragging: true });
      },
      end: () => {
        if (!this.dragging) return;
        const { sketch } = this, [first, second, third = first] = sketch;
        const whole = apart(first, second) > 0 && apart(second, third) > 0;
        Object.assign(this, { points: whole ? sketch : [], dragging: false });
        this.finish();
      },
    };
  }

  step(by) {
    const { plan } = this;
    this.cursor = plus(this.cursor ?? this.#middle(), by);
    const [x, y] = plan.toScreen(this.cursor);
    if (x < 0 || y < 0 || x > plan.width || y > plan.height) plan.centreOn(this.cursor);
    return true;
  }

  /** Adds the cursor's point. Placing the last point again, or an area's first, finishes the shape. */
  place(near = 0) {
    const { points, recipe } = this, point = (this.cursor ??= this.#middle());
    const ends = recipe.closed ? [points[0], points.at(-1)] : [points.at(-1)];
    if (points.length && ends.some((end) => apart(end, point) <= near)) return this.finish();
    points.push(point);
    if (points.length === recipe.most) this.finish();
  }

  finish() {
    if (!this.canFinish) return;
    const { draft, points, recipe: { part, make, ask } } = this;
    this.points = [];
    if (part) {
      draft.change((floor) => {
        floor[part].push(...make(points, floor));
        growOutline(floor);
      });
      draft.select({ part, index: draft.floor[part].length - 1 });
    }
    this.done();
    ask?.(points);
  }

  #middle() {
    return this.plan.toFloor([this.plan.width / 2, this.plan.height / 2]).map(Math.round);
  }
}
