// Draws a report's charts, and draws them again for a change of theme and for paper.
import { pageData } from "../config/server.js";
import { drawChart } from "./charts.js";
import { showHeat } from "./heat.js";
import { Player } from "./player.js";

const PAPER_WIDTH = 670;

// An address should hold only what was chosen.
document.querySelector(".filters").addEventListener("formdata", ({ formData }) => {
  for (const [name, value] of [...formData]) if (!value) formData.delete(name);
});

if (document.getElementById("report")) {
  const { charts, plan, player } = pageData("report"), plots = [];
  for (const box of document.querySelectorAll(".chart")) {
    const { keys, table, ...chart } = charts[box.dataset.sheet];
    chart.data = table.map((row) => Object.fromEntries(keys.map((key, at) => [key, row[at]])));
    if (chart.kind === "heat") showHeat(box, chart, plan);
    else plots.push([box, chart]);
  }
  const playing = player?.days.length && new Player(document.getElementById("player"), plan, player);
  const draw = (width) => plots.forEach(async ([box, chart]) => {
    await drawChart(box, chart, width);
    if (playing) box.on("plotly_click", ({ points }) => playing.jump(chart.data[points[0].pointIndex].start));
  });
  draw();
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => draw());
  addEventListener("beforeprint", () => draw(PAPER_WIDTH));
  addEventListener("afterprint", () => draw());
  document.getElementById("print").addEventListener("click", () => print());
}
