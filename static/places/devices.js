// Keeps the Devices page fresh.
import { request } from "../config/server.js";
import { poll } from "./polling.js";

const health = document.getElementById("health");
poll(async () => {
  const fresh = Object.assign(health.cloneNode(), { innerHTML: (await request(health.dataset.url)).html });
  // Replacing the tables would take the focus from a link, or a selection from someone who is copying an ID.
  const inUse = health.contains(document.activeElement) || (!getSelection().isCollapsed && health.contains(getSelection().anchorNode));
  if (!inUse && !fresh.isEqualNode(health)) health.replaceChildren(...fresh.childNodes);
}, 3, document.getElementById("trouble"));
