// A survey under way: the floor fills in as the walker covers it.
import { pageData, request } from "../config/server.js";
import { FloorPlan } from "../live/plan.js";
import { drawDevice } from "../live/scenery.js";
import { dot } from "./marks.js";
import { poll } from "./polling.js";

const byId = (id) => document.getElementById(id);
const page = pageData("page"), plan = new FloorPlan(byId("plan"), page.plan, { hidden: ["exhibits", "lines"] });
const headings = new Map(), heard = new Set(), wanted = new Set(page.cells.map(String));
let latest = { since: 0, people: [] };

plan.addLayer((context) => {
  context.fillStyle = plan.colours.good;
  for (const [cell, ways] of headings) {
    const [x, y] = cell.split(",").map(Number);
    context.globalAlpha = 0.2 + 0.15 * Math.min(ways.size, 4);
    context.fillRect(...plan.box([x, y, x + page.cell, y + page.cell]));
  }
}, { under: true });
plan.addLayer((context) => {
  for (const reader of page.plan.readers) if (heard.has(reader.key)) drawDevice(context, plan, reader, plan.colours.good);
  for (const person of latest.people) dot(context, plan, person, 6, latest.crowded ? plan.colours.bad : plan.colours.accent, plan.colours.surface);
});

poll(async () => {
  latest = await request(`${page.progress}?since=${latest.since}`);
  if (latest.over) return location.reload();
  for (const [x, y, heading] of latest.visits) headings.set(String([x, y]), (headings.get(String([x, y])) ?? new Set()).add(heading));
  for (const key of latest.heard) heard.add(key);
  const share = [...wanted].filter((cell) => headings.has(cell)).length / (wanted.size || 1);
  byId("covered").value = share;
  byId("covered-text").textContent = `${Math.round(share * 100)}%`;
  byId("heard").textContent = `${page.antennas.filter((key) => heard.has(key)).length} / ${page.antennas.length}`;
  byId("elapsed").textContent = `${Math.floor(latest.elapsed / 60)}:${String(latest.elapsed % 60).padStart(2, "0")}`;
  byId("crowded").hidden = !latest.crowded;
  byId("unseen").hidden = latest.people.length > 0;
  plan.repaint();
}, 1, byId("trouble"));
