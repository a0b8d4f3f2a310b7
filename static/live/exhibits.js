// What each exhibit is showing, and to whom: on the plan, and as a list.
import { element } from "../config/elements.js";
import { chip } from "./counts.js";
import { paint } from "./scenery.js";
import { inkOn } from "./shapes.js";
import { readableAngle, standOf } from "./stands.js";
import { trait } from "./traits.js";

const CHIP = { width: 24, height: 14 };

export class Exhibits {
  #active = [];
  #listed;

  constructor(plan, list) {
    this.plan = plan;
    this.list = list;
  }

  show(showing) {
    const { exhibits, walls } = this.plan.data;
    this.#active = exhibits.filter(({ key }) => showing[key]).map((exhibit) => (
      { ...exhibit, ...showing[exhibit.key], stand: standOf(exhibit.polygon, walls) }));
    this.plan.redraw();
    this.list.closest("section").hidden = !exhibits.length;
    const listing = JSON.stringify(this.#active);
    if (listing !== this.#listed) this.list.replaceChildren(...this.#active.map(row));
    this.#listed = listing;
  }

  /** A lit area, a thread to each viewer, and the languages on the wall. */
  draw(context, people) {
    const { plan } = this;
    for (const { polygon, stand, tracks, languages } of plan.hidden.has("exhibits") ? [] : this.#active) {
      const at = plan.toScreen(stand.at);
      plan.trace(context, polygon, true);
      paint(context, { fill: plan.colours.accent, alpha: 0.1 });
      paint(context, { stroke: plan.colours.accent, alpha: 0.6 });
      for (const place of tracks.map((track) => people.placeOf(track)).filter(Boolean)) {
        plan.trace(context, [stand.at, place]);
        paint(context, { stroke: plan.colours.accent, alpha: 0.55 });
      }
      context.save();
      context.translate(...at);
      context.rotate(readableAngle(stand.outwards));
      Object.assign(context, { font: `700 9.5px ${plan.typeface}`, textAlign: "center", textBaseline: "middle" });
      languages.forEach((language, index) => {
        const { colour, text } = trait("language", language), x = (index - (languages.length - 1) / 2) * CHIP.width;
        context.beginPath();
        context.roundRect(x - CHIP.width / 2, -CHIP.height / 2, CHIP.width, CHIP.height, 3);
        paint(context, { fill: colour, stroke: plan.colours.surface, width: 1.5 });
        Object.assign(context, { fillStyle: inkOn(colour) }).fillText(text, x, 0.5);
      });
      context.restore();
    }
  }
}

function row({ name, title, languages, child, tracks }) {
  const traits = languages.map((language) => trait("language", language));
  const audience = interpolate(ngettext("to %s visitor", "to %s visitors", tracks.length), [tracks.length]);
  return element("li", {},
    element("span", {}, name, " ", element("small", {},
      [title !== name && title, child && gettext("children's version"), audience].filter(Boolean).join(" · "))),
    element("span", { class: "unseen" }, traits.map((language) => language.name).join(", ")), traits.map(chip));
}
