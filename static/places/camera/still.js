// A camera's still that pans and zooms like a plan, and the plan beside it. Rows run down, where a plan's y runs up.
import { FloorPlan } from "../../live/plan.js";
import { drawDevice } from "../../live/scenery.js";
import { label } from "../../live/shapes.js";
import { outline, wash } from "../marks.js";

export const IGNORED = "#d63ad6";

export function stillView(container, image, size) {
  const dataOf = (picture, sides) => ({ bounds: [0, 0, ...sides], image: picture, image_bounds: [0, 0, ...sides] });
  const view = new FloorPlan(container, dataOf(image, size), { hidden: ["image", "ruler"] });
  const flip = ([across, along]) => [across, view.data.bounds[3] - along];
  view.addLayer((context) => void (view.image.naturalWidth && context.drawImage(view.image, ...view.box(view.data.bounds))), { under: true });
  container.querySelector("canvas[tabindex]").ariaLabel = gettext("The camera's still. Arrow keys pan, and plus and minus zoom.");
  return Object.assign(view, { toPixel: flip, fromPixel: flip, setPicture: (...picture) => view.setData(dataOf(...picture)) });
}

/** The page's floor with its camera, and the floor that `coverage()` says it sees. */
export function planView(container, page, coverage) {
  const plan = new FloorPlan(container, page.plan, { hidden: ["coverage", "labels"] });
  plan.addLayer((context) => {
    plan.trace(context, coverage() ?? [], true);
    wash(context, plan.colours.accent, 0.12);
    outline(context, plan.colours.accent, 1.5, [4, 4]);
    drawDevice(context, plan, page.plan.cameras.find(({ key }) => key === page.key), plan.colours.accent);
  });
  return plan;
}

/** Whether two points are within a fingertip of each other on the screen. */
export const isNear = (view, a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]) * view.scale < 14;

export function drawArea(context, still, area, name = "") {
  const corners = area.map(still.fromPixel);
  still.trace(context, corners, true);
  wash(context, IGNORED, 0.25);
  outline(context, IGNORED, 2);
  const middle = [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length);
  label(context, still, name, still.toScreen(middle), { size: 14, weight: 700, colour: still.colours.ink });
}
