// "Where next?": a card with the way there on a small map.
import { element } from "../../config/elements.js";

const LASTS = 8000;
const place = document.getElementById("onward");
let timer;

export function showSignpost({ next, language, direction, lead, title, metres }, map) {
  const distance = new Intl.NumberFormat(supported(language), { style: "unit", unit: "meter" }).format(metres);
  const words = element("p", {}, lead, element("strong", {}, title), distance);
  const known = map.exhibits[next] && map.exhibits[map.here];
  place.replaceChildren(element("div", { class: "signpost", lang: language, dir: direction }, words, known && drawMap(map, next)));
  clearTimeout(timer);
  timer = setTimeout(() => place.replaceChildren(), LASTS);
}

function supported(language) {
  try {
    return Intl.NumberFormat.supportedLocalesOf(language);
  } catch {
    return [];
  }
}

/** The neighbourhood of the two exhibits, the same way up as the floor plan. */
function drawMap({ walls, exhibits, here }, next) {
  const [[x, y], [toX, toY]] = [middle(exhibits[here]), middle(exhibits[next])];
  const height = Math.max(Math.abs(toY - y), Math.abs(toX - x) / 1.6, 4) + 9;
  const angle = Math.atan2(toY - y, toX - x);
  const barb = (turn) => [toX - (height / 10) * Math.cos(angle + turn), toY - (height / 10) * Math.sin(angle + turn)];
  const view = [(x + toX) / 2 - 0.8 * height, -(y + toY) / 2 - height / 2, 1.6 * height, height];
  const plan = shape(
    "g",
    { transform: "scale(1 -1)" },
    ...Object.entries(exhibits).map(([key, polygon]) => shape("polygon", { points: polygon.join(" "), class: key === next ? "next" : "" })),
    shape("path", { class: "wall", d: walls.map(([from, to]) => `M${from}L${to}`).join("") }),
    shape("path", { class: "way", d: `M${x},${y}L${toX},${toY}M${barb(0.5)}L${toX},${toY}L${barb(-0.5)}` }),
    shape("circle", { class: "here", cx: x, cy: y, r: height / 22 }),
  );
  return shape("svg", { viewBox: view.join(" "), "aria-hidden": "true" }, plan);
}

const middle = (polygon) => [0, 1].map((axis) => polygon.reduce((sum, point) => sum + point[axis], 0) / polygon.length);

function shape(name, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  made.append(...children);
  return made;
}
