// Charts along time or another order, with the earlier period dotted and outages shaded.
import { distinct, faded, plain } from "./format.js";

const COUNTS = { rangemode: "tozero", tickformat: ",~r" };
// Plotly knows no time zones, so it is given the venue's own clock.
const onClock = (label) => label.slice(0, 16);
const timed = (chart) => ["date", "time"].includes(chart.label);

export function columns(chart, look) {
  const labels = chart.data.map((row) => plain(row[chart.label]));
  const x = chart.within ? [chart.data.map((row) => plain(row[chart.within])), labels] : labels;
  const traces = chart.values.flatMap((value, at) => {
    const colour = chart.values.length > 1 ? chart.colours[at] : look.accent, earlier = `${value}_earlier`;
    const trace = (key) => ({ x, y: chart.data.map((row) => row[key]), name: chart.terms[key].label, hovertemplate: "%{y:,}" });
    const now = { ...trace(value), type: "bar", marker: { color: colour } };
    if (!chart.terms[earlier]) return [now];
    const drawn = chart.within
      ? { type: "bar", marker: { color: faded(colour, 0.3) } }
      : { mode: labels.length > 60 ? "lines" : "lines+markers", line: { color: look.ink, width: 1.3, dash: "dot" }, marker: { size: 4 } };
    return [now, { ...trace(earlier), ...drawn }];
  });
  const xaxis = timed(chart) ? timeAxis(chart) : { type: chart.within ? "multicategory" : "category", dividercolor: look.line };
  return [traces, { hovermode: "x unified", bargap: 0.25, xaxis, yaxis: COUNTS, ...outages(chart, look) }];
}

export function lines(chart, look) {
  const names = distinct(chart.data.map((row) => row[chart.series])), earlier = `${chart.value}_earlier`;
  const traces = names.flatMap((name, at) => {
    const rows = chart.data.filter((row) => row[chart.series] === name);
    const color = chart.series ? chart.colours[at % chart.colours.length] : look.accent;
    const trace = (key) => ({
      x: rows.map((row) => onClock(row[chart.label])),
      y: rows.map((row) => row[key]),
      name: chart.series ? plain(name) : chart.terms[key].label,
      legendgroup: String(at),
      mode: rows.length > 1 ? "lines" : "markers",
    });
    const now = { ...trace(chart.value), line: { color, width: 2 }, ...(chart.series ? {} : { fill: "tozeroy", fillcolor: faded(color, 0.15) }) };
    if (!chart.terms[earlier]) return [now];
    const named = chart.series && { name: interpolate(gettext("%s, earlier"), [plain(name)]), showlegend: false };
    return [now, { ...trace(earlier), line: { color, width: 1, dash: "dot" }, ...named }];
  });
  const yaxis = { ...COUNTS, title: { text: chart.terms[chart.value].label } };
  return [traces, { height: chart.series ? 320 : 200, hovermode: "x unified", xaxis: timeAxis(chart), yaxis, ...outages(chart, look) }];
}

/** In digits, which read the same in every language. */
function timeAxis(chart) {
  const days = distinct(chart.data.map((row) => row[chart.label].slice(0, 10))).length, hours = chart.data[0][chart.label].length > 10;
  return {
    type: "date",
    tickformat: hours && days === 1 ? "%H:%M" : days > 200 ? "%Y-%m" : "%m-%d",
    hoverformat: hours ? "%Y-%m-%d %H:%M" : "%Y-%m-%d",
    ...(days <= 14 && (days > 1 || !hours) ? { dtick: 86400e3 } : {}),
  };
}

function outages(chart, look) {
  if (!timed(chart)) return {};
  const moment = (row) => Date.parse(`${onClock(row[chart.label]).padEnd(16, "T00:00")}Z`);
  const moments = distinct(chart.data.map(moment)), half = (moments[1] - moments[0] || 86400e3) / 2, spans = [];
  for (const at of distinct(chart.data.filter((row) => row.outage_s).map(moment))) {
    if (spans.at(-1)?.[1] === at - half) spans.at(-1)[1] = at + half;
    else spans.push([at - half, at + half]);
  }
  const clock = (at) => new Date(at).toISOString().slice(0, 19);
  const shapes = spans.map(([from, to], at) => ({
    type: "rect", x0: clock(from), x1: clock(to), yref: "paper", y0: 0, y1: 1, layer: "below",
    fillcolor: faded("#e69f00", 0.22), line: { width: 1, dash: "dot", color: look.warn },
    name: chart.terms.outage_s.label, showlegend: at === 0,
  }));
  return shapes.length ? { shapes, showlegend: true } : {};
}
