// The floor editor: ties the plan, the tools, the panel and the keyboard to one draft.
import { pageData } from "../../config/server.js";
import { FloorPlan } from "../../live/plan.js";
import { ask } from "./dialogs.js";
import { Draft } from "./draft.js";
import { Drawing } from "./drawing.js";
import { apart, rescale } from "./items.js";
import { keepListing } from "./listing.js";
import { drawCoverage, drawNotes, drawSelection, drawSketch } from "./overlay.js";
import { keepPanel } from "./panel.js";
import { recipes } from "./recipes.js";
import { Saving } from "./saving.js";
import { removeSelected, Selecting } from "./selecting.js";

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const byId = (id) => document.getElementById(id);
const page = pageData("page"), draft = new Draft(page.floor);
const picture = () => ({ ...draft.floor, image: page.image, image_bounds: draft.floor.plan_bounds ?? draft.floor.bounds });
const plan = new FloorPlan(byId("plan"), picture(), { hidden: ["coverage", "cameras", "readers"] });
const canvas = byId("plan").querySelector("canvas[tabindex]"), toolButtons = document.querySelectorAll("[data-tool]");
const saving = new Saving(draft, page, say), tools = recipes(page, draft, askDistance);
const views = [keepListing(draft), keepPanel(draft, page)];
let tool;

function say(text, tone = "") {
  Object.assign(byId("message"), { textContent: text, className: tone });
}

function use(name) {
  tool = name === "select" ? new Selecting(draft, plan) : new Drawing(draft, plan, tools[name], () => use("select"));
  for (const button of toolButtons) button.ariaPressed = button.dataset.tool === name;
  canvas.style.cursor = name === "select" ? "" : "crosshair";
  byId("hint").textContent = name === "select" ? tool.hint : `${tool.hint} ${gettext("By keyboard: arrow keys, then Enter.")}`;
  if (name !== "select") draft.select(null);
  showTool();
}

function showTool() {
  byId("finish").hidden = !tool.canFinish || tool.dragging;
  plan.redraw();
}

function show() {
  plan.setData(picture());
  for (const view of views) view();
  byId("undo").disabled = !draft.canUndo;
  byId("redo").disabled = !draft.canRedo;
  byId("unsaved").hidden = !draft.dirty;
  byId("remove-plan").hidden = !page.image;
  byId("unscaled").hidden = !page.image || draft.floor.scaled;
  if (draft.dirty && byId("message").className === "good") say("");
}

async function askDistance(points) {
  byId("distance").value = apart(...points).toFixed(2);
  const answer = ask("scale-dialog");
  byId("distance").select();
  if (!(await answer)) return;
  draft.change((floor) => rescale(floor, byId("distance").valueAsNumber / apart(...points), byId("scale-all").checked));
  plan.fit();
}

function onFile(id, take) {
  byId(id).addEventListener("change", async ({ target }) => {
    const [file] = target.files;
    if (file && (await take(file))) plan.fit();
    target.value = "";
  });
}

/** Tells whether the key meant something. */
function press(event) {
  const { key, target } = event, typing = target.matches("input:not([type=checkbox], [type=file])");
  if (event.ctrlKey || event.metaKey) {
    const history = { z: () => (event.shiftKey ? draft.redo() : draft.undo()), y: () => draft.redo() };
    const command = { s: () => (typing && target.blur(), saving.save()), ...(typing ? {} : history) }[key.toLowerCase()];
    command?.();
    return Boolean(command);
  }
  if (target !== canvas) return false;
  if (ARROWS[key]) return tool.step(ARROWS[key].map((way) => way * (event.shiftKey ? 1 : 0.1)));
  if (key === "Enter" || key === " ") tool.place?.();
  else if (key === "Escape") tool.recipe ? use("select") : draft.select(null);
  else if (key === "Delete" || key === "Backspace") tool.recipe ? tool.points.pop() : removeSelected(draft);
  else return false;
  return true;
}

const shown = (act) => act && ((...given) => (act(...given), showTool()));
plan.onTap = shown((point, event) => tool.tap(point, event));
plan.onHover = shown((point, event) => tool.hover?.(point, event));
plan.onGrab = (point, event) => {
  const drag = tool.grab(point, event);
  return drag && { move: shown(drag.move), end: shown(drag.end) };
};
plan.addLayer((context) => byId("show-coverage").checked && drawCoverage(context, plan, draft.floor), { under: true });
plan.addLayer((context) => drawNotes(context, plan, draft.floor));
plan.addLayer((context) => (tool.recipe ? drawSketch(context, plan, tool) : drawSelection(context, plan, draft)));

// Capturing puts the editor ahead of the plan, whose own arrow keys pan.
addEventListener("keydown", shown((event) => !event.target.closest("dialog") && press(event) && event.preventDefault()), true);
addEventListener("beforeunload", (event) => draft.dirty && event.preventDefault());
for (const button of toolButtons) button.addEventListener("click", () => (use(button.dataset.tool), canvas.focus({ preventScroll: true })));
for (const [id, act] of Object.entries({
  save: () => saving.save(),
  undo: () => draft.undo(),
  redo: () => draft.redo(),
  finish: () => tool.finish(),
  delete: () => removeSelected(draft),
  reverse: () => draft.change((floor, line) => ([line.start, line.end] = [line.end, line.start])),
  "remove-plan": async () => (await ask("remove-dialog")) && saving.setPlan(null),
  "show-coverage": () => plan.repaint(),
})) byId(id).addEventListener("click", act);
onFile("plan-file", (file) => saving.setPlan(file));
onFile("layout-file", (file) => saving.importLayout(file));
draft.addEventListener("change", show);
use("select");
show();
