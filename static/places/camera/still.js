// A camera's still that pans and zooms like a plan. Its rows run down, where a plan's y runs up.
import { FloorPlan } from "../../live/plan.js";

export function stillView(container, image, [width, height]) {
  const bounds = [0, 0, width, height];
  const view = new FloorPlan(container, { bounds, image, image_bounds: bounds }, { hidden: ["image", "ruler"] });
  const flip = ([across, along]) => [across, height - along];
  view.addLayer((context) => void (view.image.naturalWidth && context.drawImage(view.image, ...view.box(bounds))), { under: true });
  container.querySelector("canvas[tabindex]").ariaLabel = gettext("The camera's still. Arrow keys pan, and plus and minus zoom.");
  return Object.assign(view, { toPixel: flip, fromPixel: flip });
}
