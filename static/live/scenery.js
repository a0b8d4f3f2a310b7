// What stands still on a floor plan.
import { areaOf, label, middleOf } from "./shapes.js";
import { readableAngle, standOf } from "./stands.js";

const ZONE_TINTS = ["#3d8f9b", "#c79a3d", "#7d77c2", "#5a9e5c", "#c47470"];
const DIAMOND = new Path2D("M0-6 6 0 0 6-6 0z");
const BODIES = { camera: new Path2D("M-5-4h9v3l5-3v8l-5-3v3h-9z"), passive: new Path2D("M-2-5h3.5v10H-2z"), active: DIAMOND, uwb: DIAMOND };
const WAVES = new Path2D("M4-3a5 5 0 0 1 0 6M7-5.5a9 9 0 0 1 0 11");

const shown = (plan, part) => (plan.hidden.has(part) ? [] : plan.data[part] ?? []);
const wallWidth = (plan) => Math.min(Math.max(plan.scale * 0.13, 2), 10);

export function paint(context, { fill, stroke, alpha = 1, width = 1, dash = [] }) {
  context.globalAlpha = alpha;
  context.setLineDash(dash);
  Object.assign(context, { fillStyle: fill, strokeStyle: stroke, lineWidth: width });
  if (fill) context.fill();
  if (stroke) context.stroke();
  context.globalAlpha = 1;
}

export function drawGround(context, plan) {
  const { data, colours, image } = plan;
  context.fillStyle = colours.surface;
  if (zonesOutline(plan)) {
    for (const zone of data.zones) {
      plan.trace(context, zone.polygon, true);
      context.fill();
    }
  } else {
    context.fillRect(...plan.box(data.bounds));
  }
  if (image?.naturalWidth && !plan.hidden.has("image")) {
    context.globalAlpha = 0.6;
    context.drawImage(image, ...plan.box(data.image_bounds));
  } else {
    drawGrid(context, plan);
  }
  shown(plan, "zones").forEach((zone, index) => {
    plan.trace(context, zone.polygon, true);
    paint(context, { fill: ZONE_TINTS[index % ZONE_TINTS.length], alpha: 0.07 });
    paint(context, { stroke: colours.line });
  });
  for (const camera of plan.hidden.has("coverage") ? [] : data.cameras ?? []) {
    plan.trace(context, camera.coverage, true);
    paint(context, { fill: colours.accent, alpha: 0.06 });
    paint(context, { stroke: colours.accent, alpha: 0.5, dash: [2, 4] });
  }
}

/** Where walled zones make up most of the floor, they give the building's shape better than its bounds do. */
function zonesOutline(plan) {
  const [x0, y0, x1, y1] = plan.data.bounds;
  const zoned = shown(plan, "zones").reduce((sum, { polygon }) => sum + areaOf(polygon), 0);
  return !plan.image && plan.data.walls?.length > 0 && zoned > 0.6 * (x1 - x0) * (y1 - y0);
}

export function drawFeatures(context, plan) {
  const { colours } = plan;
  for (const exhibit of shown(plan, "exhibits")) {
    plan.trace(context, exhibit.polygon, true);
    paint(context, { fill: colours.muted, alpha: 0.08 });
    paint(context, { stroke: colours.edge, alpha: 0.7, dash: [3, 4] });
  }
  for (const line of shown(plan, "lines")) {
    plan.trace(context, [line.start, line.end]);
    paint(context, { stroke: colours.accent, alpha: 0.6, width: 1.5, dash: [1, 5] });
  }
  for (const wall of shown(plan, "walls")) {
    plan.trace(context, wall);
    paint(context, { stroke: colours.muted, width: wallWidth(plan) });
  }
  for (const door of shown(plan, "doors")) drawDoor(context, plan, door);
  for (const camera of shown(plan, "cameras")) drawDevice(context, plan, camera);
  for (const reader of shown(plan, "readers")) drawDevice(context, plan, reader);
  if (!plan.hidden.has("labels")) drawLabels(context, plan);
  if (!plan.hidden.has("ruler")) drawRuler(context, plan);
}

/** A round number of metres that takes at least `pixels`. */
function roundLength(plan, pixels) {
  const decade = 10 ** Math.floor(Math.log10(pixels / plan.scale));
  return [1, 2, 5, 10].map((step) => step * decade).find((metres) => metres * plan.scale >= pixels) ?? decade * 10;
}

function drawGrid(context, plan) {
  const step = Math.max(1, roundLength(plan, 20)), [x0, y0, x1, y1] = plan.data.bounds;
  const [left, top] = plan.toFloor([0, 0]), [right, bottom] = plan.toFloor([plan.width, plan.height]);
  context.fillStyle = plan.colours.line;
  for (let x = (Math.floor(Math.max(x0, left) / step) + 1) * step; x < Math.min(x1, right); x += step) {
    for (let y = (Math.floor(Math.max(y0, bottom) / step) + 1) * step; y < Math.min(y1, top); y += step) {
      context.fillRect(...plan.toScreen([x, y]).map((pixel) => Math.round(pixel) - 0.75), 1.5, 1.5);
    }
  }
}

function drawDoor(context, plan, door) {
  const [x, y] = plan.toScreen(door);
  context.beginPath();
  context.roundRect(x - 5, y - 7, 10, 14, [5, 5, 1, 1]);
  paint(context, { fill: plan.colours.surface, stroke: plan.colours.good, width: 1.5 });
}

/** A camera is a box with a lens, an antenna sends waves, and an active or UWB reader is a diamond. */
export function drawDevice(context, plan, device, colour = plan.colours.edge) {
  const place = placeOf(device);
  if (!place) return;
  context.save();
  context.translate(...plan.toScreen(place));
  context.rotate((-device.heading * Math.PI) / 180);
  context.scale(...Array(2).fill(Math.min(Math.max(plan.scale / 24, 0.6), 1)));
  context.setLineDash([]);
  Object.assign(context, { fillStyle: colour, strokeStyle: colour, lineWidth: 1.3 });
  context.fill(BODIES[device.kind ?? "camera"]);
  if (device.kind === "passive") context.stroke(WAVES);
  context.restore();
}

/** A camera or UWB system from a venue.json has no place of its own, and stays at the origin until it is given one. */
export const placeOf = ({ x, y, kind }) => (x || y || (kind && kind !== "uwb") ? [x, y] : null);

function drawLabels(context, plan) {
  for (const { name, polygon } of shown(plan, "zones")) {
    const size = Math.min(Math.max(plan.scale * 0.56, 11), 18);
    label(context, plan, name, plan.toScreen(middleOf(polygon)), { size, weight: 600, room: widthOf(plan, polygon) - 8 });
  }
  for (const { name, polygon } of shown(plan, "exhibits")) {
    const { at, outwards, length } = standOf(polygon, plan.data.walls);
    const [x, y] = plan.toScreen(at), gap = wallWidth(plan) / 2 + 13;
    context.save();
    context.translate(x + outwards[0] * gap, y - outwards[1] * gap);
    context.rotate(readableAngle(outwards));
    label(context, plan, name, [0, 0], { size: 11.5, room: length * plan.scale * 1.6 });
    context.restore();
  }
}

function widthOf(plan, polygon) {
  const xs = polygon.map(([x]) => x);
  return (Math.max(...xs) - Math.min(...xs)) * plan.scale;
}

function drawRuler(context, plan) {
  const metres = roundLength(plan, 50), length = metres * plan.scale, y = plan.height - 12;
  context.beginPath();
  for (const point of [[14, y - 4], [14, y], [14 + length, y], [14 + length, y - 4]]) context.lineTo(...point);
  paint(context, { stroke: plan.colours.muted });
  label(context, plan, `${+metres.toPrecision(2)} m`, [20 + length, y - 2], { size: 11, align: "left" });
}
