// Shows what the server makes of the marks on a camera's still, and saves them.
import { element } from "../../config/elements.js";
import { request } from "../../config/server.js";
import { outline } from "../marks.js";
import { IgnoreAreas } from "./areas.js";
import { Pairs } from "./pairs.js";
import { planView, stillView } from "./still.js";

const byId = (id) => document.getElementById(id);

/** Returns a function that gives the marks as form fields, or none while they are the saved ones. */
export function calibrate(page) {
  let fit = {}, asked = 0, unsaved = page.unsaved;
  const plan = planView(byId("plan"), page, () => fit.coverage);
  const still = stillView(byId("still"), page.still, page.size);
  still.addLayer((context) => {
    for (const [lines, colour] of [[fit.grid, "#ffe14d"], [fit.walls, "#4de1ff"]]) {
      for (const line of lines ?? []) {
        still.trace(context, line.map(still.fromPixel));
        outline(context, "#0007", 3);
        outline(context, colour, 1.2);
      }
    }
  });
  const areas = new IgnoreAreas(still, page, { show, changed });
  const pairs = new Pairs({ pixel: still, floor: plan }, page, { show, changed });
  const fields = () => ({ points: JSON.stringify(pairs.whole), ignore: JSON.stringify(areas.list) });

  function show() {
    pairs.show(fit.errors);
    areas.show();
    byId("step").textContent = areas.drawing ? areas.step : pairs.step;
    still.redraw();
    plan.redraw();
  }

  function changed() {
    unsaved = true;
    preview();
  }

  /** Save stays enabled meanwhile: the click on it may be what ends the typing of a number. */
  async function preview() {
    const turn = ++asked;
    byId("save").disabled = false;
    show();
    const answer = await request(page.preview, new URLSearchParams(fields())).catch((error) => ({ problem: error.message, unanswered: true }));
    if (turn !== asked) return answer;
    fit = answer;
    byId("save").disabled = Boolean(fit.problem) && !fit.unanswered;
    Object.assign(byId("verdict"), { textContent: fit.problem ?? fit.verdict, className: `notice ${fit.tone ?? "error"}` });
    byId("lens").textContent = fit.lens ?? "";
    show();
    return answer;
  }

  still.onTap = (point) => (areas.drawing ? areas.tap(point) : areas.grab(point) || pairs.tap("pixel", point));
  still.onGrab = (point) => (areas.drawing ? null : pairs.grab("pixel", point) ?? areas.grab(point));
  plan.onTap = (point) => areas.drawing || pairs.tap("floor", point);
  plan.onGrab = (point) => pairs.grab("floor", point);

  byId("pairs").addEventListener("input", () => (byId("save").disabled = false));
  byId("save-form").addEventListener("submit", async (event) => {
    event.preventDefault();
    areas.finish();
    if ((await preview()).problem) return byId("verdict").scrollIntoView({ block: "nearest" });
    event.target.append(...Object.entries(fields()).map(([name, value]) => element("input", { type: "hidden", name, value })));
    unsaved = false;
    event.target.submit();
  });
  addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
  preview();
  return () => (unsaved ? fields() : {});
}
