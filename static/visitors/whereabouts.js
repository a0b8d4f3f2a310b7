// Marks on each floor's plan where people were last seen.
import { pageData } from "../config/server.js";
import { FloorPlan } from "../live/plan.js";
import { label } from "../live/shapes.js";

const containers = document.querySelectorAll(".whereabouts");

/** Companions stand together, and share one label above the topmost of them. */
function huddles(marks, plan) {
  const found = [];
  for (const { at, text } of marks) {
    const [x, y] = plan.toScreen(at);
    const near = found.find(({ spot }) => Math.abs(spot[0] - x) < 60 && Math.abs(spot[1] - y) < 30);
    if (near) Object.assign(near, { spot: [near.spot[0], Math.min(near.spot[1], y)], texts: [...near.texts, text] });
    else found.push({ spot: [x, y], texts: [text] });
  }
  return found;
}

pageData("maps").forEach(({ plan: data, marks }, index) => {
  const plan = new FloorPlan(containers[index], data, { hidden: ["coverage", "cameras", "readers", "lines"] });
  plan.addLayer((context) => {
    for (const { at, colour } of marks) {
      const [x, y] = plan.toScreen(at);
      context.beginPath();
      context.arc(x, y, 9, 0, 2 * Math.PI);
      Object.assign(context, { fillStyle: colour, strokeStyle: plan.colours.surface, lineWidth: 2 });
      context.fill();
      context.stroke();
    }
    for (const { spot: [x, y], texts } of huddles(marks, plan)) {
      label(context, plan, texts.join(" · "), [x, y - 19], { size: 14, weight: 700, colour: plan.colours.ink });
    }
  });
});
