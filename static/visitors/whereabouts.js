// Marks on each floor's plan where people were last seen.
import { pageData } from "../config/server.js";
import { FloorPlan } from "../live/plan.js";
import { label } from "../live/shapes.js";

const containers = document.querySelectorAll(".whereabouts");

pageData("maps").forEach(({ plan: data, marks }, index) => {
  const plan = new FloorPlan(containers[index], data, { hidden: ["coverage", "cameras", "readers", "lines"] });
  plan.addLayer((context) => {
    for (const { at, text, colour } of marks) {
      const [x, y] = plan.toScreen(at);
      context.beginPath();
      context.arc(x, y, 9, 0, 2 * Math.PI);
      Object.assign(context, { fillStyle: colour, strokeStyle: plan.colours.surface, lineWidth: 2 });
      context.fill();
      context.stroke();
      label(context, plan, text, [x, y - 19], { size: 14, weight: 700, colour: plan.colours.ink });
    }
  });
});
