// Everything on a floor, seen alike: as corners that can be moved.
import { placeOf } from "../../live/scenery.js";
import { centreOf } from "../../live/shapes.js";

export const tidy = (value) => Math.round(value * 1000) / 1000 + 0;
export const plus = (a, b) => [tidy(a[0] + b[0]), tidy(a[1] + b[1])];
export const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];
export const apart = (a, b) => Math.hypot(...minus(a, b));
export const ahead = (from, degrees, metres) => plus(from, [Math.cos, Math.sin].map((turn) => metres * turn((degrees * Math.PI) / 180)));
export const rectangle = ([x0, y0], [x1, y1]) => [[x0, y0], [x1, y0], [x1, y1], [x0, y1]];
export const isDevice = (part) => part === "cameras" || part === "readers";
export const isArea = (part) => part === "zones" || part === "exhibits" || part === "cameras";
export const isFixture = (part) => part === "bounds" || part === "plan_bounds";
export const aims = (part, item) => part === "cameras" || item.kind === "passive";

export const listOf = (floor, part) => (isFixture(part) ? [floor[part]].filter(Boolean) : floor[part]);

/** The points that can be dragged one by one. A calibrated camera has none: its coverage is measured. */
export function cornersOf(part, item) {
  switch (part) {
    case "zones": case "exhibits": return item.polygon;
    case "lines": return [item.start, item.end];
    case "walls": return item;
    case "doors": return [item];
    case "bounds": return [item.slice(0, 2), item.slice(2)];
    case "plan_bounds": return [item.slice(0, 2)];
    case "cameras": return item.points.length ? [] : item.coverage;
    default: return [];
  }
}

export function setCorners(part, item, corners) {
  const become = (values) => item.splice(0, item.length, ...values);
  switch (part) {
    case "zones": case "exhibits": item.polygon = corners; break;
    case "lines": [item.start, item.end] = corners; break;
    case "walls": become(corners); break;
    case "doors": become(corners[0]); break;
    case "bounds": become(boundsOf(corners)); break;
    case "plan_bounds": become([...corners[0], ...plus(corners[0], minus(item.slice(2), item))]); break;
    case "cameras": if (!item.points.length) item.coverage = corners;
  }
}

export function boundsOf(points) {
  return [Math.min, Math.max].flatMap((extreme) => [0, 1].map((axis) => extreme(...points.map((point) => point[axis]))));
}

/** Where it is held. A device that was never placed waits in the middle of what it covers. */
export function anchorOf(floor, part, item) {
  if (!isDevice(part)) return cornersOf(part, item)[0];
  return placeOf(item) ?? centreOf(item.coverage?.length ? item.coverage : cornersOf("bounds", floor.bounds));
}

export function moveTo(floor, part, item, point) {
  if (isDevice(part)) return pose(item, point, item.heading);
  const step = minus(point, anchorOf(floor, part, item));
  setCorners(part, item, cornersOf(part, item).map((corner) => plus(corner, step)));
}

/** A coverage that fans out from an uncalibrated camera moves and turns with it. */
export function pose(device, place, heading) {
  const before = placeOf(device);
  if (before && device.coverage?.length && !device.points.length && apart(device.coverage[0], before) < 0.01) {
    device.coverage = device.coverage.map((corner) => ahead(place, bearing(before, corner) + heading - device.heading, apart(corner, before)));
  }
  Object.assign(device, { x: place[0], y: place[1], heading });
}

export function bearing(from, to) {
  const [across, up] = minus(to, from);
  return ((Math.atan2(up, across) * 180) / Math.PI + 360) % 360;
}

/** People are followed only within the outline, so it grows to hold the places where they walk. */
export function growOutline(floor) {
  const walked = ["bounds", "zones", "exhibits", "doors"].flatMap((part) => listOf(floor, part).flatMap((item) => cornersOf(part, item)));
  floor.bounds = boundsOf(walked);
}

/** Stretches the plan about its lower left corner, and with `everything` also what was traced over it. */
export function rescale(floor, factor, everything) {
  const origin = floor.plan_bounds ?? floor.bounds;
  const stretch = (point) => plus(origin, minus(point, origin).map((length) => length * factor));
  if (floor.plan_bounds) floor.plan_bounds = [...origin.slice(0, 2), ...stretch(origin.slice(2))];
  floor.scaled = true;
  if (!everything) return;
  for (const part of ["zones", "exhibits", "lines", "walls", "doors", "bounds"]) {
    for (const item of listOf(floor, part)) setCorners(part, item, cornersOf(part, item).map(stretch));
  }
  for (const device of [...floor.cameras, ...floor.readers].filter(placeOf)) [device.x, device.y] = stretch(placeOf(device));
  for (const camera of floor.cameras) {
    camera.coverage = camera.coverage.map(stretch);
    for (const pair of camera.points) pair.floor = stretch(pair.floor);
  }
}
