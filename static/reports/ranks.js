// Charts that set things beside each other.
import { distinct, plain, written } from "./format.js";

export function bars(chart, look) {
  const { kind } = chart.terms[chart.value], earlier = `${chart.value}_earlier`;
  const labels = distinct(chart.data.map((row) => plain(row[chart.label])));
  const traces = distinct(chart.data.map((row) => row[chart.series])).map((name) => {
    const rows = chart.data.filter((row) => row[chart.series] === name);
    const said = rows.map((row) => (row[chart.value] === null ? gettext("hidden") : written(row[chart.value], kind)));
    const before = (row) => (row[earlier] == null ? "" : ` (${interpolate(gettext("was %s"), [written(row[earlier], kind)])})`);
    return {
      type: "bar",
      orientation: "h",
      name: chart.series ? plain(name) : "",
      y: rows.map((row) => plain(row[chart.label])),
      x: rows.map((row) => row[chart.value] ?? 0),
      marker: { color: rows.map((row) => row.colour ?? look.accent), line: { color: look.surface, width: 1 } },
      hovertext: rows.map((row, at) => said[at] + before(row)),
      hovertemplate: "%{y}: %{hovertext}",
      ...(chart.series ? {} : { texttemplate: "%{hovertext}", textposition: "outside", cliponaxis: false, textfont: { color: look.ink } }),
    };
  });
  const layout = {
    height: Math.max(150, 30 * labels.length + (chart.series ? 70 : 24)),
    barmode: "stack",
    bargap: 0.3,
    margin: { t: 6, r: chart.series ? 12 : chart.terms[earlier] ? 110 : 50, b: 6, l: 12 },
    xaxis: { visible: Boolean(chart.series), showgrid: true, tickformat: ",~r" },
    yaxis: { type: "category", categoryorder: "array", categoryarray: labels, autorange: "reversed", showgrid: false },
  };
  return [traces, chart.series ? { ...layout, showlegend: true } : layout];
}

export function points(chart, look) {
  const rows = chart.data.filter((row) => row[chart.across] !== null && row[chart.up] !== null);
  const [x, y] = [chart.across, chart.up].map((key) => rows.map((row) => row[key]));
  const said = (row, key) => `${chart.terms[key].label}: ${written(row[key], chart.terms[key].kind)}`;
  const trace = {
    x,
    y,
    mode: "markers+text",
    text: rows.map((row) => plain(row[chart.label])),
    textposition: apart(x, y),
    textfont: { color: look.ink },
    cliponaxis: false,
    marker: { size: 11, color: look.accent, line: { color: look.surface, width: 1 } },
    hovertext: rows.map((row) => `${said(row, chart.across)}<br>${said(row, chart.up)}`),
    hovertemplate: "<b>%{text}</b><br>%{hovertext}<extra></extra>",
  };
  const xaxis = { title: { text: chart.terms[chart.across].label }, tickformat: ".0%", showgrid: true };
  const yaxis = { title: { text: chart.terms[chart.up].label }, ticksuffix: interpolate(gettext("%s s"), [""]) };
  return [[trace], { height: 380, margin: { t: 24, r: 50, b: 12, l: 12 }, xaxis, yaxis }];
}

/** A label goes beside its point when another point is close above. */
function apart(x, y) {
  const [width, height] = [x, y].map((values) => Math.max(...values) - Math.min(...values));
  const crowds = (one, other) => Math.abs(x[other] - x[one]) < 0.1 * width && y[other] > y[one] && y[other] - y[one] < 0.07 * height;
  return x.map((_, one) => (x.some((_, other) => crowds(one, other)) ? "middle left" : "top center"));
}
