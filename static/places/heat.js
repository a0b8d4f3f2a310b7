// One antenna's chance of reading a tag, as surveyed and as learned, for one heading at a time.
import { pageData, request } from "../config/server.js";
import { FloorPlan } from "../live/plan.js";
import { drawDevice } from "../live/scenery.js";

const byId = (id) => document.getElementById(id);
const page = pageData("page"), controls = byId("heat-controls").elements;
let maps = {}, asked = 0;

/** [x, y, chance] of each cell that is known for the chosen heading. */
function cellsOf(name) {
  const map = maps[name], chances = map?.chances[controls.heading.value] ?? [];
  return chances.flatMap((chance, index) => (chance === null ? [] : [[...map.cells[index], chance]]));
}

const views = ["surveyed", "learned"].map((name) => {
  const plan = new FloorPlan(byId(name), page.plan, { hidden: ["coverage", "zones", "exhibits", "lines", "cameras"] });
  plan.addLayer((context) => {
    for (const [x, y, chance] of cellsOf(name)) {
      // Whole pixels leave no seams between cells.
      const half = maps[name].cell / 2, [left, top, right, bottom] = [[x - half, y + half], [x + half, y - half]].flatMap((corner) => plan.toScreen(corner)).map(Math.round);
      // One sweep of lightness, so that it reads without colour vision. The legend in places.css repeats it.
      context.fillStyle = `color-mix(in srgb, ${plan.colours.accent} ${chance * 100}%, ${plan.colours.line})`;
      context.fillRect(left, top, right - left, bottom - top);
    }
  }, { under: true });
  plan.addLayer((context) => drawDevice(context, plan, page.plan.readers.find(({ key }) => key === controls.reader.value), plan.colours.bad));
  plan.onHover = plan.onTap = (point) => {
    const cell = cellsOf(name).find((each) => point.every((value, axis) => Math.abs(value - each[axis]) <= maps[name].cell / 2));
    byId(`${name}-value`).textContent = cell ? `${Math.round(cell[2] * 100)}%` : "";
  };
  return () => {
    const cells = cellsOf(name), area = cells.filter(([, , chance]) => chance >= 0.5).length * maps[name]?.cell ** 2;
    byId(`${name}-summary`).textContent = maps.notes?.[name] ?? (cells.length
      ? interpolate(gettext("Reads more often than not over %s m²."), [Math.round(area)])
      : gettext("Nobody walked this way."));
    plan.repaint();
  };
});

async function load() {
  const turn = ++asked, address = `${page.heat}?${new URLSearchParams({ reader: controls.reader.value })}`;
  const answer = await request(address).catch(({ message }) => ({ notes: { surveyed: message, learned: message } }));
  if (turn !== asked) return;
  maps = answer;
  for (const show of views) show();
}

byId("heat-controls").addEventListener("change", ({ target }) => (target === controls.reader ? load() : views.forEach((show) => show())));
load();
