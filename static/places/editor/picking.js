// What lies under the pointer, and where a point should land.
import { contains } from "../../live/shapes.js";
import { ahead, aims, anchorOf, apart, cornersOf, isArea, isDevice, listOf, minus, tidy } from "./items.js";

const AIM_PIXELS = 56;
const GRID = 0.05;

/** How near is near enough, in metres. A finger is blunter than a mouse. */
export const reach = (plan, event) => (event?.pointerType === "touch" ? 20 : 10) / plan.scale;

function toSegment(point, [start, end]) {
  const along = minus(end, start), offset = minus(point, start);
  const share = Math.min(Math.max((offset[0] * along[0] + offset[1] * along[1]) / (apart(start, end) ** 2 || 1), 0), 1);
  return apart(offset, along.map((length) => length * share));
}

export function touches(floor, part, item, point, near) {
  if (isDevice(part) || part === "doors") return apart(anchorOf(floor, part, item), point) <= near * 1.3;
  if (part === "walls" || part === "lines") return toSegment(point, cornersOf(part, item)) <= near;
  if (part === "plan_bounds") return [0, 1].every((axis) => item[axis] <= point[axis] && point[axis] <= item[axis + 2]);
  return part !== "bounds" && contains(item.polygon, point);
}

/** Everything at a point, the smallest kinds first. */
export function thingsAt(floor, point, near) {
  return ["cameras", "readers", "doors", "lines", "walls", "exhibits", "zones"].flatMap((part) =>
    floor[part].flatMap((item, index) => (touches(floor, part, item, point, near) ? [{ part, index }] : [])).reverse());
}

/** The grips of the selection: one to aim it, one at each corner, and one on each side that adds a corner. */
export function handlesOf(draft, plan) {
  if (!draft.selected) return [];
  const { floor, selected, selection: { part } } = draft, corners = cornersOf(part, selected);
  const place = anchorOf(floor, part, selected);
  const handles = corners.map((at, index) => ({ role: "corner", at, index }));
  for (const [index, corner] of isArea(part) ? corners.entries() : []) {
    const next = corners[(index + 1) % corners.length];
    if (apart(corner, next) * plan.scale > 50) handles.push({ role: "side", at: [0, 1].map((axis) => (corner[axis] + next[axis]) / 2), index });
  }
  if (!isDevice(part)) return handles;
  const aim = aims(part, selected) ? [{ role: "aim", at: ahead(place, selected.heading, AIM_PIXELS / plan.scale) }] : [];
  return [...aim, ...handles.filter(({ at }) => apart(at, place) > 0.01)];
}

/** On a corner of something else if one is near; otherwise in line with `guides`, or on a fine grid. */
export function snap(floor, point, near, { except, guides = [] } = {}) {
  const corners = ["walls", "zones", "exhibits", "lines", "bounds"].flatMap((part) =>
    listOf(floor, part).flatMap((item) => (item === except ? [] : cornersOf(part, item))));
  const corner = corners.filter((each) => apart(each, point) <= near).sort((a, b) => apart(a, point) - apart(b, point))[0];
  if (corner) return [...corner];
  return point.map((value, axis) =>
    guides.find((guide) => Math.abs(guide[axis] - value) <= near * 0.6)?.[axis] ?? tidy(Math.round(value / GRID) * GRID));
}
