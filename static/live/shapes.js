// Small pieces of drawing and geometry that layers share.

export function centreOf(polygon) {
  return [0, 1].map((axis) => polygon.reduce((sum, point) => sum + point[axis], 0) / polygon.length);
}

const sides = (polygon) => polygon.map((start, index) => [start, polygon[(index + 1) % polygon.length]]);

export const areaOf = (polygon) => Math.abs(sides(polygon).reduce((sum, [a, b]) => sum + a[0] * b[1] - b[0] * a[1], 0)) / 2;

/** A point well inside, even in an L-shaped room: the middle of its widest stretch at half its height. */
export function middleOf(polygon) {
  const ys = polygon.map(([, y]) => y), y = (Math.min(...ys) + Math.max(...ys)) / 2;
  const xs = sides(polygon).filter(([a, b]) => a[1] >= y !== b[1] >= y)
    .map(([a, b]) => a[0] + ((b[0] - a[0]) * (y - a[1])) / (b[1] - a[1])).sort((a, b) => a - b);
  let best = 0;
  for (let at = 2; at < xs.length; at += 2) if (xs[at + 1] - xs[at] > xs[best + 1] - xs[best]) best = at;
  return xs.length ? [(xs[best] + xs[best + 1]) / 2, y] : centreOf(polygon);
}

export function contains(polygon, [x, y]) {
  let inside = false;
  for (let i = 0, j = polygon.length - 1; i < polygon.length; j = i++) {
    const [xi, yi] = polygon[i], [xj, yj] = polygon[j];
    if (yi > y !== yj > y && x < ((xj - xi) * (y - yi)) / (yj - yi) + xi) inside = !inside;
  }
  return inside;
}

/** Text with a halo at a screen point, shortened to `room` pixels, or left out where too little would remain. */
export function label(context, plan, text, [x, y], { size = 12, weight = 500, align = "center", colour, room = Infinity } = {}) {
  context.font = `${weight} ${size}px ${plan.typeface}`;
  const letters = [...text], fitting = Math.floor((letters.length * room) / context.measureText(text).width);
  if (fitting < letters.length) text = fitting > 4 ? `${letters.slice(0, fitting - 1).join("").trim()}…` : "";
  context.setLineDash([]);
  Object.assign(context, { textAlign: align, textBaseline: "middle", lineWidth: 3 });
  Object.assign(context, { strokeStyle: plan.colours.surface, fillStyle: colour ?? plan.colours.muted });
  context.strokeText(text, x, y);
  context.fillText(text, x, y);
}

/** Black or white, whichever has more contrast on a #rrggbb colour: always over 4.5 to 1. */
export function inkOn(colour) {
  const [red, green, blue] = [1, 3, 5].map((at) => ((parseInt(colour.slice(at, at + 2), 16) / 255 + 0.055) / 1.055) ** 2.4);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue > 0.179 ? "#000" : "#fff";
}
