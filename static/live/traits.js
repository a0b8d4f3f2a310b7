// What people are coloured, counted and filtered by.
import { pageData } from "../config/server.js";

export const STATES = ["untagged", "unsure", "named"];
const { language, age_group, other } = pageData("traits");
const known = { language, age_group };

/** The values that the legend lists even when nobody has them. */
export const usualValues = (facet) => Object.keys(known[facet]);

/** The `name`, `colour` and marker `text` of a language or an age group. */
export function trait(facet, value) {
  return (known[facet][value] ??= { name: languageName(value), colour: other, text: value.split("-")[0].toUpperCase() });
}

function languageName(code) {
  try {
    return new Intl.DisplayNames([document.documentElement.lang], { type: "language" }).of(code);
  } catch {
    return code;
  }
}

/** A frame's columns as one object a person, coloured by `facet`. */
export function peopleIn(frame, facet) {
  return frame.track.map((id, row) => {
    const [language, age_group] = frame.kinds[frame.kind[row]] ?? [];
    const person = { id, x: frame.x[row] / 100, y: frame.y[row] / 100, language, age_group };
    const { colour, text } = person[facet] ? trait(facet, person[facet]) : {};
    return Object.assign(person, { state: STATES[frame.state[row]], sure: frame.sure[row], faint: !frame.seen[row], colour, text });
  });
}

/** A person passes when, in each facet where something is chosen, they have one of the chosen values. */
export class Filter {
  #chosen = { state: new Set(), language: new Set(), age_group: new Set() };
  #active = [];

  get isSet() {
    return this.#active.length > 0;
  }

  has(facet, value) {
    return this.#chosen[facet].has(value);
  }

  toggle(facet, value) {
    if (!this.#chosen[facet].delete(value)) this.#chosen[facet].add(value);
    this.#active = Object.entries(this.#chosen).filter(([, values]) => values.size);
  }

  clear() {
    for (const [, values] of this.#active.splice(0)) values.clear();
  }

  passes = (person) => this.#active.every(([facet, values]) => values.has(person[facet]));
}
