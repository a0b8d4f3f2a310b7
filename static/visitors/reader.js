// The antenna at the desk. Putting a tag on it is a scan, and a tag that stays there is scanned once.
import { element } from "../config/elements.js";
import { request } from "../config/server.js";

const POLL = 500;
// A reader misses a tag now and then. One that was gone for fewer polls than this never left.
const ABSENT_POLLS = 4;
const REMEMBERED = `desk reader ${location.pathname}`;

/** `wants(tags)` picks which of the tags that have just arrived to scan. A tap on a tag always scans it. */
export function watchReader({ scan, wants }) {
  const [choice, state, returns, list] = ["choice", "state", "returns", "tags"].map((part) => document.getElementById(`reader-${part}`));
  if (!choice) return;
  const lastHeard = new Map();
  let polls = 0, shown;
  choice.value = localStorage.getItem(REMEMBERED) ?? "";
  if (choice.selectedIndex < 0) choice.value = "";
  choice.onchange = () => localStorage.setItem(REMEMBERED, choice.value);

  function show(tags, note) {
    const now = JSON.stringify([tags, note]);
    if (now === shown) return;
    shown = now;
    const name = (tag) => (tag.out ? interpolate(gettext("Take back %s"), [tag.label]) : tag.label);
    const buttons = tags.map((tag) => element("button", { type: "button", onclick: () => scan(tag.code) }, name(tag)));
    list.replaceChildren(...(tags.length ? buttons : [element("span", { class: "muted" }, note)]));
  }

  async function read() {
    const { tags } = await request(`readers/${choice.value}/`);
    polls += 1;
    const arrived = tags.filter((tag) => polls - (lastHeard.get(tag.id) ?? -Infinity) > ABSENT_POLLS);
    for (const tag of tags) lastHeard.set(tag.id, polls);
    show(tags, gettext("No tag is on the reader."));
    // A visitor who leans on the desk is heard too, so a tag that is out is taken back only when the clerk says so.
    const back = returns.checked ? arrived.filter((tag) => tag.out) : [];
    for (const tag of [...back, ...wants(arrived.filter((tag) => !tag.out))]) scan(tag.code);
  }

  (async function poll() {
    state.hidden = !choice.value;
    if (choice.value && !document.hidden) await read().catch((error) => show([], error.message));
    setTimeout(poll, POLL);
  })();
}
