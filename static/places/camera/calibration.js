// Pairs points of a camera's still with points of the plan, and shows what the server makes of them.
import { element } from "../../config/elements.js";
import { pageData, request } from "../../config/server.js";
import { FloorPlan } from "../../live/plan.js";
import { drawDevice } from "../../live/scenery.js";
import { label } from "../../live/shapes.js";
import { dot, outline, wash } from "../marks.js";
import { stillView } from "./still.js";

const byId = (id) => document.getElementById(id);
const page = pageData("page");
const pairs = page.points;
const whole = () => pairs.filter(({ pixel, floor }) => pixel && floor);
const plan = new FloorPlan(byId("plan"), page.plan, { hidden: ["coverage", "labels"] });
const still = stillView(byId("still"), page.still, page.size);
let fit = {}, asked = 0, unsaved = false;

const SIDES = {
  pixel: { view: still, toView: still.fromPixel, fromView: (point) => still.toPixel(point).map((value) => +value.toFixed(1)) },
  floor: { view: plan, toView: (point) => point, fromView: (point) => point.map((value) => +value.toFixed(2)) },
};

function changed() {
  unsaved = true;
  check();
}

async function check() {
  const turn = ++asked;
  byId("save").disabled = true;
  show();
  const answer = await request(page.preview, new URLSearchParams({ points: JSON.stringify(whole()) }))
    .catch((error) => ({ problem: error.message }));
  if (turn !== asked) return;
  fit = answer;
  byId("save").disabled = Boolean(fit.problem);
  Object.assign(byId("verdict"), { textContent: fit.problem ?? fit.verdict, className: `notice ${fit.tone ?? "error"}` });
  show();
}

function show() {
  const rows = byId("pairs"), complete = whole();
  while (rows.children.length > pairs.length) rows.lastChild.remove();
  while (rows.children.length < pairs.length) rows.append(row(rows.children.length));
  pairs.forEach((pair, index) => {
    const values = [...(pair.pixel ?? ["", ""]), ...(pair.floor ?? ["", ""])], error = fit.errors?.[complete.indexOf(pair)];
    rows.children[index].querySelectorAll("input").forEach((input, at) => {
      // Only what has changed is written, which leaves a half-typed point alone.
      if (input.dataset.shown !== String(values[at])) input.value = input.dataset.shown = values[at];
    });
    const badge = error != null && element("span", { class: `badge ${error > page.poor ? "bad" : ""}` }, `${error > page.poor ? "! " : ""}${error.toFixed(2)} m`);
    rows.children[index].querySelector(".number").replaceChildren(badge || "–");
  });
  const waiting = pairs.findIndex(({ pixel, floor }) => !pixel || !floor);
  const step = waiting < 0 ? gettext("Tap point %s: a spot on the floor that you can find in both pictures.")
    : pairs[waiting].pixel ? gettext("Now tap point %s on the plan.") : gettext("Now tap point %s in the still.");
  byId("step").textContent = interpolate(step, [(waiting < 0 ? pairs.length : waiting) + 1]);
  byId("pair-table").hidden = !pairs.length;
  still.redraw();
  plan.redraw();
}

function row(index) {
  const cells = [["pixel", ["u", "v"]], ["floor", ["x", "y"]]].flatMap(([side, names]) => {
    const onchange = () => {
      const values = inputs.map((input) => input.valueAsNumber);
      pairs[index][side] = values.some(Number.isNaN) ? null : values;
      changed();
    };
    const inputs = names.map((name) =>
      element("input", { type: "number", step: "any", "aria-label": interpolate(gettext("Point %s, %s"), [index + 1, name]), onchange }));
    return inputs.map((input) => element("td", {}, input));
  });
  const onclick = () => (pairs.splice(index, 1), changed());
  return element("tr", {}, element("th", { scope: "row" }, String(index + 1)), cells, element("td", { class: "number" }),
    element("td", {}, element("button", { class: "quiet small", "aria-label": interpolate(gettext("Remove point %s"), [index + 1]), onclick }, "×")));
}

still.addLayer((context) => {
  for (const [lines, colour] of [[fit.grid, "#ffe14d"], [fit.walls, "#4de1ff"]]) {
    for (const line of lines ?? []) {
      still.trace(context, line.map(still.fromPixel));
      outline(context, "#0007", 3);
      outline(context, colour, 1.2);
    }
  }
});
plan.addLayer((context) => {
  plan.trace(context, fit.coverage ?? [], true);
  wash(context, plan.colours.accent, 0.12);
  outline(context, plan.colours.accent, 1.5, [4, 4]);
  drawDevice(context, plan, page.plan.cameras.find(({ key }) => key === page.key), plan.colours.accent);
});

for (const [side, { view, toView, fromView }] of Object.entries(SIDES)) {
  const pairAt = (point) => pairs.find((pair) => pair[side] && Math.hypot(...toView(pair[side]).map((value, axis) => value - point[axis])) * view.scale < 14);
  view.onTap = (point) => {
    if (pairAt(point)) return;
    (pairs.find((pair) => !pair[side]) ?? pairs[pairs.push({ pixel: null, floor: null }) - 1])[side] = fromView(point);
    changed();
  };
  view.onGrab = (point) => {
    const pair = pairAt(point);
    return pair && { move: (to) => ((pair[side] = fromView(to)), show()), end: changed };
  };
  view.addLayer((context) => pairs.forEach((pair, index) => {
    if (!pair[side]) return;
    const point = toView(pair[side]), [x, y] = view.toScreen(point);
    dot(context, view, point, 4.5, view.colours.bad, view.colours.surface);
    label(context, view, String(index + 1), [x + 11, y - 11], { size: 15, weight: 700, colour: view.colours.ink });
  }));
}

byId("add").addEventListener("click", () => {
  pairs.push({ pixel: null, floor: null });
  show();
  byId("pairs").lastChild.querySelector("input").focus();
});
byId("save-form").addEventListener("submit", () => {
  byId("points").value = JSON.stringify(whole());
  unsaved = false;
});
addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
check();
