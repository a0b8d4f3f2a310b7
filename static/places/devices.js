// Keeps the Devices page fresh.
import { request } from "../config/server.js";
import { poll } from "./polling.js";

const health = document.getElementById("health");
poll(async () => {
  const { html } = await request(health.dataset.url);
  // Replacing the tables would take the focus from a link, or a selection from someone who is copying an ID.
  const inUse = health.contains(document.activeElement) || (!getSelection().isCollapsed && health.contains(getSelection().anchorNode));
  if (!inUse) health.innerHTML = html;
}, 3, document.getElementById("trouble"));
