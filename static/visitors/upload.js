// Shows the preview of a chosen file, and sends the file again when the preview is accepted.
import { element } from "../config/elements.js";
import { request } from "../config/server.js";

const form = document.getElementById("upload");
const preview = document.getElementById("preview");
let latest;

async function send(confirmed) {
  const body = (latest = new FormData(form));
  if (confirmed) body.set("confirmed", "yes");
  preview.replaceChildren(element("p", { class: "muted" }, gettext("Reading the file…")));
  const answer = await request(form.action, body).catch((error) => ({ error }));
  if (body !== latest) return;
  if (answer.imported) location.assign(location.pathname);
  else if (answer.error) preview.replaceChildren(element("p", { class: "notice error" }, answer.error.message));
  else preview.innerHTML = answer.html;
}

// A mended file has the same name, and choosing it again must count as a change.
form.elements.file.onclick = () => {
  form.reset();
  preview.replaceChildren();
};
form.elements.file.onchange = () => send(false);
form.onsubmit = (event) => {
  event.preventDefault();
  send(true);
};
