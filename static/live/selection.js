// The selected person: their card, their route, and the readers that heard their tag.
import { request } from "../config/server.js";
import { drawDevice, paint, placeOf } from "./scenery.js";

const REFRESH_MS = 2000;

export class Selection {
  id = null;
  #route = [];
  #readers = [];
  #timer;
  #asked = 0;

  /** `url` ends with the track 0, which stands for any. */
  constructor(plan, card, url) {
    Object.assign(this, { plan, card, url, details: card.querySelector("[data-details]") });
  }

  select(id) {
    clearTimeout(this.#timer);
    this.#asked++;
    this.id = id;
    this.#route = [];
    this.#readers = [];
    this.card.hidden = id === null;
    this.details.replaceChildren();
    if (id !== null) this.#lookUp();
    this.plan.redraw();
  }

  async #lookUp() {
    const asked = this.#asked, since = this.#route.at(-1)?.[0];
    const answer = await request(this.url.replace(/0\/$/, `${this.id}/`), new URLSearchParams(since ? { since } : {})).catch((error) => ({ error }));
    if (asked !== this.#asked) return;
    if (answer.error) {
      this.details.textContent = answer.error.message;
    } else {
      // The server rendered and escaped it.
      this.details.innerHTML = answer.card;
      this.#route.push(...answer.route);
      this.#readers = answer.readers;
    }
    this.plan.redraw();
    this.#timer = setTimeout(() => this.#lookUp(), REFRESH_MS);
  }

  draw(context, people) {
    if (this.id === null) return;
    const { plan } = this, place = people.placeOf(this.id);
    const route = this.#route.map(([, x, y]) => [x, y]);
    plan.trace(context, place ? [...route, place] : route);
    paint(context, { stroke: plan.colours.surface, width: 5, alpha: 0.8 });
    paint(context, { stroke: plan.colours.ink, width: 1.75, alpha: 0.75 });
    for (const reader of plan.data.readers.filter(({ key }) => this.#readers.includes(key))) {
      if (!place || !placeOf(reader)) continue;
      plan.trace(context, [placeOf(reader), place]);
      paint(context, { stroke: plan.colours.accent, width: 1.5, dash: [2, 5] });
      drawDevice(context, plan, reader, plan.colours.accent);
    }
  }
}
