// Heat maps over the floor plan: presence, stops, direction of travel, and the change since an earlier period.
import { element } from "../config/elements.js";
import { FloorPlan } from "../live/plan.js";
import { written } from "./format.js";

// Each moves away from the page's own lightness as the value grows, so that it reads without colour.
const WARM = [[255, 224, 130, 0], [253, 190, 80, 0.55], [240, 120, 45, 0.8], [205, 45, 60, 0.9], [140, 20, 90, 0.95]];
const GLOW = [[90, 40, 140, 0], [130, 50, 160, 0.55], [215, 70, 90, 0.8], [250, 150, 50, 0.9], [255, 240, 150, 0.95]];
const CHANGE = [[0, 114, 178, 0.9], [0, 114, 178, 0], [213, 94, 0, 0], [213, 94, 0, 0.9]];
const SMALLEST_ARROW = 20;
const dark = matchMedia("(prefers-color-scheme: dark)");

export function showHeat(box, chart, planData) {
  const layers = [
    { name: gettext("Presence"), value: (cell) => cell.presence_s },
    { name: gettext("Stops"), value: (cell) => cell.standing_s },
    { name: gettext("Direction of travel"), value: (cell) => cell.presence_s - cell.standing_s, arrows: true },
  ];
  if (chart.terms.presence_s_earlier) {
    layers.push({ name: gettext("Change in presence"), value: (cell) => cell.presence_s - (cell.presence_s_earlier ?? 0), signed: true });
  }
  const buttons = layers.map((layer) => element("button", { type: "button", onclick: () => choose(layer) }, layer.name));
  const scale = element("span", { class: "scale" }), floor = element("div", { class: "floor" });
  const readout = element("p", { class: "readout no-print" }, gettext("Point at the floor to read its figures."));
  box.append(element("div", { class: "row" }, buttons, scale), floor, readout);
  const plan = new FloorPlan(floor, planData, { hidden: ["coverage", "cameras", "readers"] });
  let shown, picture;

  function choose(layer) {
    const sizes = chart.data.map((cell) => Math.abs(layer.value(cell))).sort((a, b) => a - b);
    // A few squares, such as an attendant's chair, would otherwise leave all the others pale.
    const top = sizes[Math.floor(0.99 * (sizes.length - 1))] || sizes.at(-1) || 1, ramp = layer.signed ? CHANGE : dark.matches ? GLOW : WARM;
    const level = (value) => (layer.signed ? (1 + value / top) / 2 : Math.sqrt(Math.max(value, 0) / top));
    [shown, picture] = [layer, paint(chart, (cell) => blend(ramp, level(layer.value(cell))))];
    buttons.forEach((button, at) => (button.ariaPressed = String(layers[at] === layer)));
    const swatch = element("i"), most = written(top, "seconds");
    swatch.style.setProperty("--ramp", `linear-gradient(90deg, ${ramp.map((colour) => `rgba(${colour})`)})`);
    scale.replaceChildren(layer.signed ? `−${most}` : "0", swatch, layer.signed ? `+${most}` : `≥ ${most}`);
    plan.repaint();
  }

  choose(layers[0]);
  dark.addEventListener("change", () => choose(shown));
  plan.addLayer((context) => {
    context.globalAlpha = shown.arrows ? 0.35 : 1;
    context.drawImage(picture.canvas, ...plan.box(picture.bounds));
    if (shown.arrows) drawArrows(context, plan, chart);
  }, { under: true });
  plan.onHover = plan.onTap = (point) => {
    const cell = point && chart.data.find(({ x, y }) => Math.max(Math.abs(x - point[0]), Math.abs(y - point[1])) <= chart.side / 2);
    const said = (key) => `${chart.terms[key].label}: ${written(cell[key], chart.terms[key].kind)}`;
    readout.textContent = cell ? ["presence_s", "standing_s", "people"].map(said).join(" · ") : "";
  };
}

function blend(ramp, level) {
  const place = Math.min(Math.max(level, 0), 1) * (ramp.length - 1), low = Math.min(Math.floor(place), ramp.length - 2);
  return ramp[low].map((part, at) => part + (ramp[low + 1][at] - part) * (place - low));
}

/** A pixel for each square, with an empty border. The browser smooths it as it scales it up. */
function paint({ data, side }, colourOf) {
  const edge = (pick, key) => data.reduce((most, cell) => pick(most, cell[key]), data[0][key]);
  const bounds = [edge(Math.min, "x"), edge(Math.min, "y"), edge(Math.max, "x"), edge(Math.max, "y")].map((at, index) => at + (index < 2 ? -1.5 : 1.5) * side);
  const canvas = element("canvas", { width: Math.round((bounds[2] - bounds[0]) / side), height: Math.round((bounds[3] - bounds[1]) / side) });
  const context = canvas.getContext("2d");
  for (const cell of data) {
    context.fillStyle = `rgba(${colourOf(cell)})`;
    context.fillRect(Math.floor((cell.x - bounds[0]) / side), Math.floor((bounds[3] - cell.y) / side), 1, 1);
  }
  return { canvas, bounds };
}

/** Squares are taken together until an arrow has room. */
function drawArrows(context, plan, { data, side }) {
  const size = side * Math.ceil(SMALLEST_ARROW / (side * plan.scale)), squares = new Map();
  for (const cell of data) {
    const at = [cell.x, cell.y].map((value) => (Math.floor(value / size) + 0.5) * size), sum = squares.get(String(at)) ?? { at, x: 0, y: 0 };
    squares.set(String(at), { at, x: sum.x + cell.east_m, y: sum.y + cell.north_m });
  }
  const longest = [...squares.values()].reduce((most, { x, y }) => Math.max(most, Math.hypot(x, y)), 0);
  Object.assign(context, { globalAlpha: 0.85, strokeStyle: plan.colours.ink });
  for (const { at, x, y } of squares.values()) {
    const share = Math.sqrt(Math.hypot(x, y) / longest), half = 0.48 * share * size * plan.scale, head = Math.min(half * 0.8, 6);
    if (!(share > 0.15)) continue;
    context.save();
    context.translate(...plan.toScreen(at));
    context.rotate(-Math.atan2(y, x));
    context.lineWidth = 0.8 + share;
    context.stroke(new Path2D(`M${-half} 0H${half}m${-head} ${-head * 0.6}L${half} 0l${-head} ${head * 0.6}`));
    context.restore();
  }
}
