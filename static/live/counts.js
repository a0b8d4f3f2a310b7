// The head-counts beside the map. Rows are changed in place, so that a click or the keyboard's focus is never lost.
import { element } from "../config/elements.js";
import { contains, inkOn } from "./shapes.js";
import { trait, usualValues } from "./traits.js";

const byId = (id) => document.getElementById(id);

export function setText(node, text) {
  if (node.textContent !== String(text)) node.textContent = text;
}

export function chip({ colour, text }) {
  return element("span", { class: "chip", "aria-hidden": "true", style: `background: ${colour}; color: ${inkOn(colour)}` }, text);
}

function tally(people, key) {
  const counts = new Map();
  for (const person of people) counts.set(person[key], (counts.get(person[key]) ?? 0) + 1);
  return counts;
}

function legendRow(facet, value) {
  const { name, colour } = trait(facet, value);
  return element("button", { type: "button", class: "tally", "data-facet": facet, "data-value": value },
    chip(trait(facet, value)), element("span", {}, name),
    element("span", { class: "meter" }, element("i", { style: `background: ${colour}` })), element("b"));
}

export function showLegend(people, filter) {
  setText(byId("total"), people.length);
  setText(byId("total-unit"), ngettext("person", "people", people.length));
  const counts = Object.fromEntries(["state", "language", "age_group"].map((facet) => [facet, tally(people, facet)]));
  for (const facet of ["language", "age_group"]) {
    const listed = new Set([...byId(facet).children].map((row) => row.dataset.value));
    for (const value of new Set([...usualValues(facet), ...counts[facet].keys()])) {
      if (value && !listed.has(value)) byId(facet).append(legendRow(facet, value));
    }
  }
  const tagged = people.length - (counts.state.get("untagged") ?? 0);
  for (const row of document.querySelectorAll("[data-facet]")) {
    const { facet, value } = row.dataset, count = counts[facet].get(value) ?? 0;
    row.ariaPressed = filter.has(facet, value);
    setText(row.querySelector("b"), count);
    row.querySelector("i")?.style.setProperty("width", `${(100 * count) / (tagged || 1)}%`);
  }
  byId("filtered").hidden = !filter.isSet;
  setText(byId("filtered-count"), interpolate(gettext("%s shown"), [people.filter(filter.passes).length]));
}

/** A bar a zone, split by the colours of the people in it. */
export function showZones(zones, people) {
  const inside = zones.map(({ polygon }) => people.filter(({ x, y }) => contains(polygon, [x, y])));
  const longest = Math.max(1, ...zones.map(({ capacity }, index) => Math.max(capacity ?? 0, inside[index].length)));
  byId("zones").closest("section").hidden = !zones.length;
  byId("zones").replaceChildren(...zones.map(({ name, capacity }, index) => {
    const count = inside[index].length;
    const parts = [...tally(inside[index], "colour")].sort(([a = "~"], [b = "~"]) => (a < b ? -1 : 1));
    return element("li", { class: capacity !== null && count > capacity ? "tally over" : "tally" },
      element("span", {}, name),
      element("span", { class: "meter" }, parts.map(([colour, heads]) =>
        element("i", { style: `background: ${colour ?? "var(--edge)"}; width: ${(100 * heads) / longest}%` }))),
      element("b", {}, String(count), capacity !== null && element("small", {}, ` / ${capacity}`)));
  }));
}
