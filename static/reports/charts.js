// A sheet's chart in Plotly. Each kind is a function from the chart and the theme to traces and a layout.
import { theme } from "./format.js";
import { bars, points } from "./ranks.js";
import { matrix, sankey } from "./relations.js";
import { columns, lines } from "./series.js";

const KINDS = { bars, columns, lines, matrix, points, sankey };

/** With a `width`, it is drawn for paper. */
export function drawChart(box, chart, width) {
  const look = theme(Boolean(width)), [traces, { xaxis, yaxis, ...own }] = KINDS[chart.kind](chart, look);
  const axis = { automargin: true, fixedrange: true, gridcolor: look.line, linecolor: look.line, zeroline: false, ticklabelstandoff: 5 };
  const layout = {
    width,
    autosize: !width,
    height: 250,
    margin: { t: 12, r: 12, b: 12, l: 12 },
    paper_bgcolor: "rgba(0,0,0,0)",
    plot_bgcolor: "rgba(0,0,0,0)",
    font: { family: look.typeface, size: 12, color: look.muted },
    colorway: chart.colours,
    barcornerradius: 3,
    hoverlabel: { bgcolor: look.surface, bordercolor: look.edge, font: { color: look.ink, family: look.typeface } },
    legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom", traceorder: "normal" },
    showlegend: traces.filter((trace) => trace.showlegend !== false).length > 1,
    xaxis: { ...axis, showgrid: false, ...xaxis },
    yaxis: { ...axis, ...yaxis },
    ...own,
  };
  box.style.height = `${layout.height}px`;
  Object.assign(box, { role: "img", ariaLabel: chart.title });
  return Plotly.newPlot(box, traces, layout, { displayModeBar: false, responsive: !width });
}
