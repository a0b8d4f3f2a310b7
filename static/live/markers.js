// A person's marker. Shape tells the state, so that colour is never the only cue:
// named is a disc, unsure a broken ring, and untagged a small grey dot.
import { inkOn } from "./shapes.js";

const sprites = new Map();

export const markerRadius = (plan) => Math.round(Math.min(Math.max(plan.scale * 0.38, 5), 15));

/** Drawn once and kept: copying a picture is several times cheaper than filling shapes and text. */
export function marker(plan, radius, { state = "named", colour = plan.colours.accent, text = "" }) {
  const key = `${state} ${colour} ${text} ${radius} ${plan.colours.surface} ${devicePixelRatio}`;
  if (!sprites.has(key)) sprites.set(key, draw(plan, radius, state, colour, text));
  return sprites.get(key);
}

function draw({ colours, typeface }, radius, state, colour, text) {
  const size = Math.ceil((radius + 2) * 2 * devicePixelRatio);
  const canvas = Object.assign(document.createElement("canvas"), { width: size, height: size });
  const context = canvas.getContext("2d");
  context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, size / 2, size / 2);
  const disc = (extent, fillStyle) => {
    context.beginPath();
    context.arc(0, 0, extent, 0, 2 * Math.PI);
    Object.assign(context, { fillStyle }).fill();
  };
  const extent = state === "untagged" ? radius * 0.55 : radius;
  disc(extent + 1.5, colours.surface);
  if (state === "unsure") {
    const width = Math.max(1.6, radius / 4.5);
    disc(radius - width / 2, colours.surface);
    context.setLineDash([0.72, 0.28].map((share) => (share * Math.PI * (radius - width / 2)) / 3));
    Object.assign(context, { strokeStyle: colour, lineWidth: width }).stroke();
  } else {
    disc(extent, state === "untagged" ? colours.edge : colour);
  }
  if (state !== "untagged" && radius >= 7) {
    context.font = `700 ${radius * ([...text].length > 1 ? 0.92 : 1.15)}px ${typeface}`;
    Object.assign(context, { textAlign: "center", textBaseline: "middle" });
    context.fillStyle = state === "unsure" ? colours.ink : inkOn(colour);
    context.fillText(text, 0, radius * 0.06, radius * 1.7);
  }
  return canvas;
}
