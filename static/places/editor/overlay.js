// What the editor draws besides the floor: coverage, the selection's handles, and the shape in the making.
import { drawDevice, placeOf } from "../../live/scenery.js";
import { centreOf, label } from "../../live/shapes.js";
import { dot, outline, wash } from "../marks.js";
import { ahead, anchorOf, apart, bearing, cornersOf, isArea, isDevice, isFixture, rectangle } from "./items.js";
import { handlesOf } from "./picking.js";

// Below this many pixels a metre, devices' names would run into each other.
const NAMING_SCALE = 35;

/** A nominal reach, to aim by. The survey shows the real one. */
function coverageOf(part, device) {
  if (part === "cameras") return device.coverage;
  const around = (count, point) => Array.from({ length: count }, (_, index) => point(index * 5));
  const place = [device.x, device.y], lobe = (turn) => device.range * Math.cos((turn * Math.PI) / 180) ** 1.5;
  if (device.kind === "passive") return around(36, (turn) => ahead(place, device.heading + turn - 90, lobe(turn - 90)));
  return device.kind === "active" ? around(72, (turn) => ahead(place, turn, device.near_radius)) : [];
}

export function drawCoverage(context, plan, floor) {
  for (const [part, colour, dash] of [["cameras", plan.colours.accent, [2, 4]], ["readers", plan.colours.warn, []]]) {
    for (const device of floor[part]) {
      plan.trace(context, coverageOf(part, device), true);
      wash(context, colour, 0.07);
      context.globalAlpha = 0.4;
      outline(context, colour, 1, dash);
    }
  }
}

export function drawNotes(context, plan, floor) {
  plan.trace(context, rectangle(...cornersOf("bounds", floor.bounds)), true);
  outline(context, plan.colours.edge, 1, [6, 4]);
  for (const { start, end } of floor.lines) {
    const middle = centreOf([start, end]), inwards = bearing(start, end) + 90, tip = ahead(middle, inwards, 18 / plan.scale);
    const barb = (turn) => ahead(tip, inwards + turn, 7 / plan.scale);
    plan.trace(context, [middle, tip, barb(150), tip, barb(-150)]);
    outline(context, plan.colours.accent);
  }
  for (const device of [...floor.cameras, ...floor.readers]) {
    const place = anchorOf(floor, "readers", device), [x, y] = plan.toScreen(place);
    drawDevice(context, plan, { ...device, x: place[0], y: place[1] }, placeOf(device) ? plan.colours.ink : plan.colours.edge);
    if (plan.scale > NAMING_SCALE) label(context, plan, device.name, [x, y + (Math.sin((device.heading * Math.PI) / 180) > 0.5 ? -21 : 21)], { size: 11, room: 110 });
  }
}

export function drawSelection(context, plan, draft) {
  if (!draft.selected) return;
  const { floor, selected, selection: { part } } = draft, { accent, surface } = plan.colours;
  const place = anchorOf(floor, part, selected);
  const shape = isDevice(part) ? coverageOf(part, selected) : isFixture(part) ? rectangle(selected, selected.slice(2)) : cornersOf(part, selected);
  const closed = isArea(part) || isDevice(part) || isFixture(part);
  plan.trace(context, shape, closed);
  if (closed && !isFixture(part)) wash(context, accent, 0.1);
  outline(context, accent, 2);
  for (const { role, at } of handlesOf(draft, plan)) {
    if (role === "aim") {
      plan.trace(context, [place, at]);
      outline(context, accent, 2);
    }
    dot(context, plan, at, { aim: 7, corner: 5.5, side: 3.5 }[role], role === "aim" ? accent : surface, accent);
  }
  if (isDevice(part)) drawDevice(context, plan, { ...selected, x: place[0], y: place[1] }, accent);
}

export function drawSketch(context, plan, { sketch, points, cursor, dragging, recipe }) {
  const { accent, surface, ink } = plan.colours;
  plan.trace(context, sketch, recipe.closed && dragging);
  if (recipe.closed) wash(context, accent, 0.1);
  outline(context, accent, 2);
  for (const point of points) dot(context, plan, point, 4, surface, accent);
  if (!cursor) return;
  const [x, y] = plan.toScreen(cursor);
  context.stroke(new Path2D(`M${x - 9} ${y}h18M${x} ${y - 9}v18`));
  const size = dragging && recipe.closed ? [apart(sketch[0], sketch[1]), apart(sketch[1], sketch[2])] : points.slice(-1).map((last) => apart(last, cursor));
  if (size.length) label(context, plan, `${size.map((side) => side.toFixed(2)).join(" × ")} m`, [x + 14, y - 14], { align: "left", colour: ink });
}
