// The live map's page: puts the plan, the people, the counts and the socket together.
import { pageData, request } from "../config/server.js";
import { Alerts } from "./alerts.js";
import { connect } from "./connection.js";
import { setText, showLegend, showZones } from "./counts.js";
import { Exhibits } from "./exhibits.js";
import { People } from "./people.js";
import { FloorPlan } from "./plan.js";
import { Selection } from "./selection.js";
import { Filter, peopleIn, STATES, trait } from "./traits.js";

const COUNT_EVERY_MS = 500;
const LAYERS = { devices: ["cameras", "readers"], coverage: ["coverage"], exhibits: ["exhibits"], labels: ["labels"], image: ["image"] };

const byId = (id) => document.getElementById(id);
const page = byId("map").dataset, options = byId("options"), filter = new Filter();
const clock = new Intl.DateTimeFormat(document.documentElement.lang, { timeStyle: "medium", hour12: false, timeZone: page.timezone });

export const plan = new FloorPlan(byId("plan"), pageData("floor"));
const alerts = new Alerts(plan, byId("alerts"));
const exhibits = new Exhibits(plan, byId("showing"));
const selection = new Selection(plan, byId("person"), page.personUrl);
plan.addLayer((context) => selection.draw(context, people));
plan.addLayer((context) => exhibits.draw(context, people));
export const people = new People(plan);

let frame = { time: 0, track: [] }, everyone = [], shown = [], countTimer = null;

function show() {
  everyone = peopleIn(frame, options.elements.facet.value);
  // The named come last, and so are drawn on top.
  shown = everyone.filter(filter.passes).sort((a, b) => STATES.indexOf(a.state) - STATES.indexOf(b.state));
  people.show(frame.time, shown);
}

function count() {
  clearTimeout(countTimer);
  countTimer = null;
  showLegend(everyone, filter);
  showZones(plan.data.zones, shown);
}

function select(id) {
  selection.select(id);
  people.selected = id;
}

function step(by) {
  const ids = shown.map(({ id }) => id).sort((a, b) => by * (a - b));
  const next = ids.find((id) => selection.id === null || by * (id - selection.id) > 0) ?? ids[0];
  if (next === undefined) return;
  select(next);
  const [x, y] = plan.toScreen(people.placeOf(next));
  if (x < 0 || y < 0 || x > plan.width || y > plan.height) plan.centreOn(people.placeOf(next));
}

function applyOptions() {
  const off = Object.keys(LAYERS).filter((name) => options.elements[name]?.checked === false);
  plan.hidden = new Set(off.flatMap((name) => LAYERS[name]));
  people.trails = options.elements.trails.checked;
  byId("map").dataset.colours = options.elements.facet.value;
  plan.repaint();
  show();
  count();
}

plan.onTap = (point) => select(people.at(point)?.id ?? null);
plan.onHover = (point, { target }) => {
  const person = people.at(point);
  const declared = ["language", "age_group"].filter((facet) => person?.[facet]).map((facet) => trait(facet, person[facet]).name);
  target.style.cursor = person ? "pointer" : "";
  target.title = declared.length ? [...declared, `${person.sure}%`].join(" · ") : "";
};
options.addEventListener("change", applyOptions);
document.addEventListener("keydown", ({ key }) => key === "Escape" && select(null));
byId("map").addEventListener("click", ({ target }) => {
  const { facet, value, action } = target.closest("button")?.dataset ?? {};
  if (facet) filter.toggle(facet, value);
  if (action === "show-all") filter.clear();
  if (facet || action === "show-all") applyOptions();
  if (action === "next" || action === "previous") step(action === "next" ? 1 : -1);
  if (action === "close") select(null);
});

applyOptions();
connect(page.socket, byId("connection"), {
  onFrame(message) {
    frame = message;
    show();
    countTimer ??= setTimeout(count, COUNT_EVERY_MS);
  },
  async onStatus(status) {
    if (status.revision === null) return location.assign(page.homeUrl);
    alerts.show(status.alerts);
    exhibits.show(status.showing);
    if (status.revision === plan.data.revision) return;
    plan.setData(await request(page.planUrl).catch(() => plan.data));
    count();
  },
  onState(state, time) {
    const frozen = state === "stale" || state === "offline";
    byId("plan").classList.toggle("frozen", frozen);
    byId("waiting").hidden = !(state === "stale" && !time);
    byId("frozen").hidden = !(frozen && time);
    if (!time) return;
    setText(byId("clock"), clock.format(time * 1000));
    setText(byId("frozen"), interpolate(gettext("This is the floor as it was at %s. The map goes on by itself when data returns."), [clock.format(time * 1000)]));
  },
});
