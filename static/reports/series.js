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

/** A strip for each series, one above the other and on one scale. */
export function lines(chart, look) {
  const names = distinct(chart.data.map((row) => row[chart.series])), earlier = `${chart.value}_earlier`;
  const most = chart.data.reduce((top, row) => Math.max(top, row[chart.value], row[earlier] ?? 0), 1);
  const layout = { height: 110 + 85 * names.length, hovermode: "x unified", annotations: [], showlegend: true, ...outages(chart, look) };
  const traces = names.flatMap((name, at) => {
    const rows = chart.data.filter((row) => row[chart.series] === name), axis = at ? at + 1 : "";
    const [bottom, top] = [at + 1, at + (chart.series ? 0.26 : 0)].map((edge) => 1 - edge / names.length);
    layout[`yaxis${axis}`] = { ...COUNTS, domain: [bottom, top], range: [0, most * 1.05], nticks: 3, fixedrange: true, gridcolor: look.line, zeroline: false };
    if (chart.series) {
      const place = { xref: "paper", yref: "paper", x: 0, y: top, xanchor: "left", yanchor: "bottom", showarrow: false };
      layout.annotations.push({ ...place, text: plain(name), font: { color: look.ink } });
    }
    const trace = (key) => ({
      x: rows.map((row) => onClock(row[chart.label])),
      y: rows.map((row) => row[key]),
      yaxis: `y${axis}`,
      name: chart.terms[key].label,
      legendgroup: key,
      showlegend: at === 0,
      mode: rows.length > 1 ? "lines" : "markers",
    });
    const now = { ...trace(chart.value), line: { color: look.accent, width: 1.6 }, fill: "tozeroy", fillcolor: faded(look.accent, 0.18) };
    return chart.terms[earlier] ? [now, { ...trace(earlier), line: { color: look.ink, width: 1, dash: "dot" } }] : [now];
  });
  return [traces, { ...layout, xaxis: { ...timeAxis(chart), anchor: traces.at(-1).yaxis } }];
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
