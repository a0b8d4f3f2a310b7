// A layout says where an exhibit's viewers stand. The exhibit itself is drawn at the wall that they face.
import { centreOf } from "./shapes.js";

const NEAR_WALL = 1.2;

function nearestOn([[ax, ay], [bx, by]], [x, y]) {
  const along = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2 || 1);
  const share = Math.min(Math.max(along, 0), 1);
  return [ax + (bx - ax) * share, ay + (by - ay) * share];
}

/** The point `at` a wall behind one of the polygon's sides, or else on its top side, and the way `outwards` from it. */
export function standOf(polygon, walls = []) {
  const centre = centreOf(polygon);
  const sides = polygon.map((start, index) => {
    const end = polygon[(index + 1) % polygon.length], middle = centreOf([start, end]);
    const length = Math.hypot(end[0] - start[0], end[1] - start[1]) || 1;
    const normal = [(end[1] - start[1]) / length, (start[0] - end[0]) / length];
    const sign = Math.sign(normal[0] * (middle[0] - centre[0]) + normal[1] * (middle[1] - centre[1])) || 1;
    const outwards = normal.map((part) => part * sign);
    const gap = walls.reduce((least, wall) => {
      const [x, y] = nearestOn(wall, middle);
      return Math.min(least, Math.hypot(x - middle[0], y - middle[1]));
    }, NEAR_WALL);
    return { at: middle.map((part, axis) => part + (gap < NEAR_WALL ? gap * outwards[axis] : 0)), outwards, length, gap };
  });
  return sides.sort((a, b) => a.gap - b.gap || b.at[1] - a.at[1])[0];
}

/** The screen angle of text that runs along a side and is never upside down. */
export const readableAngle = ([x, y]) => (Math.abs(y) < 0.01 ? (Math.sign(x) * Math.PI) / 2 : Math.atan(x / y));
