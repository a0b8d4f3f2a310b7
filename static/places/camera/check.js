// "Check what it sees": a fresh picture with the detector's boxes, beside their places on the plan.
import { element } from "../../config/elements.js";
import { request } from "../../config/server.js";
import { label } from "../../live/shapes.js";
import { boundsOf } from "../editor/items.js";
import { dot, outline } from "../marks.js";
import { IGNORED, drawArea, planView, stillView } from "./still.js";

const byId = (id) => document.getElementById(id);
const KINDS = {
  person: { colour: "#35e07c", dash: [], words: gettext("People found: %s. Each has the same number in the picture and on the plan.") },
  weak: { colour: "#ffe14d", dash: [6, 5], words: gettext("Doubtful, with a dashed box: %s. These only help to follow someone who is already on the map.") },
  ignored: { colour: IGNORED, crossed: true, words: gettext("In an ignore area, and crossed out: %s.") },
  nowhere: { colour: "#ccc", crossed: true, words: gettext("With no place on the floor, and crossed out: %s.") },
};

/** On a large floor, one camera's people would be a single blot. */
function closeIn(plan, [x0, y0, x1, y1]) {
  plan.zoom(Math.max((0.8 * Math.min(plan.width / (x1 - x0), plan.height / (y1 - y0))) / plan.scale, 1));
  plan.centreOn([(x0 + x1) / 2, (y0 + y1) / 2]);
}

/** `marks()` gives the unsaved points and ignore areas as form fields. */
export function offerCheck(page, marks) {
  let seen, still, plan, waiting = false;
  const people = () => seen.boxes.filter(({ kind }) => kind === "person");
  const say = (tone, ...sentences) => element("p", { class: `notice ${tone}` }, sentences.join(" "));

  async function check(stream) {
    if (waiting) return;
    waiting = byId("check-views").hidden = true;
    byId("check-words").replaceChildren(say("", gettext("Looking… The first check can take a minute.")));
    try {
      seen = await request(page.check, new URLSearchParams({ stream, ...marks() }));
      show();
    } catch (error) {
      byId("check-words").replaceChildren(say("error", error.message));
    }
    waiting = false;
  }

  function show() {
    const counts = Object.entries(KINDS).flatMap(([name, { words }]) => {
      const count = seen.boxes.filter(({ kind }) => kind === name).length;
      return count ? interpolate(words, [count]) : name === "person" ? gettext("Nobody was found.") : [];
    });
    byId("check-words").replaceChildren(say("", ...counts), ...seen.warnings.map((words) => say("warn", words)));
    byId("check-views").hidden = false;
    if (!still) {
      still = stillView(byId("check-still"), seen.image, seen.size);
      still.addLayer(drawBoxes);
      const { coverage } = page.plan.cameras.find(({ key }) => key === page.key);
      plan = planView(byId("check-plan"), page, () => coverage);
      if (coverage.length) closeIn(plan, boundsOf(coverage));
      plan.addLayer(drawPlaces);
    }
    still.setPicture(seen.image, seen.size);
    plan.redraw();
    byId("check").scrollIntoView({ block: "nearest" });
  }

  function drawBoxes(context) {
    for (const area of seen.ignore) drawArea(context, still, area);
    for (const found of seen.boxes) {
      const [left, top, width, height] = found.box, { colour, dash, crossed } = KINDS[found.kind];
      const [a, b, c, d] = [[0, 0], [1, 0], [1, 1], [0, 1]].map(([x, y]) => still.fromPixel([left + x * width, top + y * height]));
      still.trace(context, crossed ? [a, b, c, d, a, c, b, d] : [a, b, c, d, a]);
      outline(context, "#0009", 3.5, dash);
      outline(context, colour, 1.8, dash);
      number(context, still, found, a, [6, -9]);
    }
  }

  function drawPlaces(context) {
    const { accent, surface } = plan.colours;
    for (const found of seen.boxes.filter(({ place }) => place)) {
      dot(context, plan, found.place, 5, ...(found.kind === "person" ? [accent, surface] : [surface, accent]));
      number(context, plan, found, found.place, [11, -11]);
    }
  }

  function number(context, view, found, point, offset) {
    const index = people().indexOf(found), at = view.toScreen(point).map((value, axis) => value + offset[axis]);
    if (index >= 0) label(context, view, String(index + 1), at, { size: 15, weight: 700, colour: view.colours.ink });
  }

  for (const button of byId("check").querySelectorAll("button[value]")) button.addEventListener("click", () => check(button.value));
}
