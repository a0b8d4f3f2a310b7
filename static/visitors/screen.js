// What the desk's page shows.
import { element } from "../config/elements.js";

export const part = (id) => document.getElementById(id);
export const button = (label, onclick, attributes = {}) => element("button", { type: "button", class: "small", onclick, ...attributes }, label);

export function named(tags) {
  if (tags.length > 4) return interpolate(gettext("%s tags"), [tags.length]);
  return interpolate(gettext("Tag %s"), [tags.map((tag) => tag.label).join(", ")]);
}

/** `tone` is "", "good", "warn" or "bad". */
export function say(tone, text, ...actions) {
  part("status").className = `notice ${tone}`;
  part("status").replaceChildren(element("span", {}, text), ...actions.filter(Boolean));
}

/** Adds a line to the list of what this desk has done, and returns it. */
export function note(title, detail, ...actions) {
  const line = element("li", {}, element("div", {}, element("strong", {}, title), element("small", {}, detail)), actions);
  part("recent").prepend(line);
  part("recent").children[6]?.remove();
  return line;
}

export function showTotals({ out, stock, booked }, openBooking) {
  part("totals").textContent = interpolate(gettext("%(out)s of %(stock)s tags out"), { out, stock }, true);
  if (stock) part("no-stock")?.remove();
  part("booked").hidden = !booked.length;
  const buttons = booked.map(({ booking, people }) => button(`${booking} (${people})`, () => openBooking(booking), { class: null }));
  part("booked").lastElementChild.replaceChildren(...buttons);
}

export function showState({ tags, group, booking, correcting }, { drop, choose }) {
  const chip = (tag) => button(`${tag.label} ×`, () => drop(tag), { "aria-label": interpolate(gettext("Leave out %s"), [tag.label]) });
  part("tray").replaceChildren(...(group ? tags.map(chip) : []));
  part("group-toggle").setAttribute("aria-pressed", Boolean(group));
  part("group").hidden = !group;
  part("group-name").readOnly = Boolean(group?.id);
  if (!group || group.id) part("group-name").value = group?.name ?? "";
  part("save").hidden = !correcting;
  part("declaration").hidden = Boolean(booking);
  part("booking").hidden = !booking;
  if (!booking) return;
  const [title, people] = part("booking").children;
  title.textContent = interpolate(gettext("Booking %s: who gets the next tag"), [booking.reference]);
  const person = (one) => button(one.description, () => choose(one), { class: null, "aria-pressed": String(one === booking.next) });
  people.replaceChildren(...booking.people.map(person));
}
