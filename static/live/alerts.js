// The venue's alerts: as a list, and marked on the plan when they are on this floor.
import { element } from "../config/elements.js";
import { setText } from "./counts.js";
import { drawDevice, paint, placeOf } from "./scenery.js";

const WORDS = {
  device: ({ name }) => [interpolate(gettext("%s is down"), [name]), gettext("Check its power and network.")],
  lag: ({ seconds }) => [
    interpolate(gettext("Fusion is %s s behind"), [seconds]),
    gettext("Nothing is lost. If it lasts, check the server's load and workers."),
  ],
  crowd: ({ name, heads, capacity }) => [
    interpolate(gettext("%s is over capacity"), [name]),
    interpolate(gettext("%s inside, room for %s."), [heads, capacity]),
  ],
};

export class Alerts {
  #rows = new Map();
  #here = [];

  constructor(plan, list) {
    this.plan = plan;
    this.list = list;
    plan.addLayer((context) => this.#draw(context));
  }

  /** A row lives as long as its alert, so that a screen reader announces it once. */
  show(alerts) {
    this.#here = alerts.filter(({ floor }) => floor === this.plan.data.id);
    for (const [id, row] of this.#rows) {
      if (!alerts.some((alert) => alert.id === id) && this.#rows.delete(id)) row.remove();
    }
    for (const alert of alerts) {
      if (!this.#rows.has(alert.id)) this.#rows.set(alert.id, this.list.appendChild(newRow(alert)));
      const [title, advice] = WORDS[alert.kind](alert), [link, small] = this.#rows.get(alert.id).children;
      setText(link, this.#here.includes(alert) ? title : `${alert.floor_name}: ${title}`);
      setText(small, advice);
    }
    this.plan.redraw();
  }

  #draw(context) {
    const { plan } = this, { zones, cameras, readers } = plan.data;
    for (const { kind, key } of this.#here) {
      const feature = (kind === "crowd" ? zones : [...cameras, ...readers]).find((one) => one.key === key);
      if (!feature) continue;
      plan.trace(context, feature.polygon ?? feature.coverage ?? [], true);
      paint(context, { fill: plan.colours.bad, alpha: 0.08 });
      paint(context, { stroke: plan.colours.bad, width: 1.5, dash: kind === "crowd" ? [] : [2, 5] });
      if (kind === "device" && placeOf(feature)) {
        context.beginPath();
        context.arc(...plan.toScreen(placeOf(feature)), 13, 0, 2 * Math.PI);
        paint(context, { fill: plan.colours.surface, stroke: plan.colours.bad, width: 2 });
        drawDevice(context, plan, feature, plan.colours.bad);
      }
    }
  }
}

function newRow({ kind, url }) {
  return element("p", { class: `notice ${kind === "lag" ? "warn" : "bad"}` }, element("a", { href: url }), element("small"));
}
