// Charts of pairs: a matrix, and the Sankey diagram of routes.
import { distinct, faded, plain, written } from "./format.js";

const MOST_COLUMNS_WITH_TEXT = 18;

export function matrix(chart, look) {
  const { kind, label } = chart.terms[chart.value], cells = new Map();
  for (const row of chart.data) cells.set(JSON.stringify([row[chart.down], row[chart.across]]), row);
  const down = distinct(chart.rows ?? chart.data.map((row) => row[chart.down]));
  const across = distinct(chart.columns ?? chart.data.map((row) => row[chart.across]));
  const grid = (read) => down.map((y) => across.map((x) => read(cells.get(JSON.stringify([y, x])))));
  const said = (row) => (row?.[chart.value] === null ? gettext("hidden") : row?.[chart.value] ? written(row[chart.value], kind) : "");
  const before = (row) => row?.[`${chart.value}_earlier`];
  const trace = {
    type: "heatmap",
    x: across.map(plain),
    y: down.map(plain),
    z: grid((row) => row?.[chart.value] ?? 0),
    zmin: 0,
    text: grid(said),
    hovertext: grid((row) => (before(row) == null ? "" : interpolate(gettext("was %s"), [written(before(row), kind)]))),
    hovertemplate: `%{y} · %{x}<br>${label}: %{text} %{hovertext}<extra></extra>`,
    texttemplate: across.length <= MOST_COLUMNS_WITH_TEXT ? "%{text}" : "",
    textfont: { size: 12, color: look.ink },
    colorscale: [[0, faded(look.accent, 0.05)], [1, faded(look.accent, 0.55)]],
    showscale: false,
    xgap: 2,
    ygap: 2,
  };
  const axis = (key) => ({ type: "category", showgrid: false, title: { text: chart.rows ? chart.terms[key].label : "", standoff: 10 } });
  const xaxis = { ...axis(chart.across), side: "top" }, yaxis = { ...axis(chart.down), autorange: "reversed" };
  return [[trace], { height: 32 * down.length + (chart.rows ? 80 : 56), xaxis, yaxis }];
}

export function sankey(chart, look) {
  const nodes = new Map(), colour = (zone) => chart.colours[chart.zones.indexOf(zone) % chart.colours.length];
  const node = (step, zone) => {
    const key = `${step} ${zone}`;
    if (!nodes.has(key)) nodes.set(key, { zone, index: nodes.size });
    return nodes.get(key).index;
  };
  const link = {
    source: chart.data.map((row) => node(row.step, row.origin)),
    target: chart.data.map((row) => node(row.step + 1, row.destination)),
    value: chart.data.map((row) => row.people),
    color: chart.data.map((row) => faded(colour(row.origin), 0.32)),
    hovertemplate: "%{source.label} → %{target.label}",
  };
  const zones = [...nodes.values()].map(({ zone }) => zone);
  const trace = {
    type: "sankey",
    arrangement: "fixed",
    valueformat: ",d",
    textfont: { color: look.ink, shadow: `0 0 3px ${look.surface}` },
    node: { label: zones.map(plain), color: zones.map(colour), align: "left", pad: 18, thickness: 12, line: { width: 0 }, hovertemplate: "%{label}" },
    link,
  };
  return [[trace], { height: 400 }];
}
