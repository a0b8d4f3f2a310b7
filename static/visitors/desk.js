// The front desk. A tag, a language and an age group, in any order, make a visitor.
import { pageData, request } from "../config/server.js";
import { Choices } from "./choices.js";
import { followKeys } from "./keys.js";
import { watchReader } from "./reader.js";
import { button, named, note, part, say, showState, showTotals } from "./screen.js";

const field = part("scan-text");
const blank = () => ({ tags: [], group: null, booking: null, correcting: null });
let state = blank();
let queue = Promise.resolve();

/** Steps run one after another, so a fast scanner or a double tap cannot overtake the server's answer. */
const step = (work) => (...given) => {
  queue = queue.then(() => work(...given)).catch((error) => say("bad", error.message)).then(show);
};

async function post(path, fields, body = new URLSearchParams()) {
  for (const [name, values] of Object.entries(fields)) for (const value of [values].flat()) body.append(name, value);
  const answer = await request(`${path}/`, body);
  if (answer.totals) showTotals(answer.totals, openBooking);
  return answer;
}

function show() {
  showState(state, {
    drop: step((tag) => (state.tags = state.tags.filter((other) => other !== tag))),
    choose: step((person) => (state.booking.next = person)),
  });
}

function reset(kept = {}) {
  state = { ...blank(), ...kept };
  choices.fill();
}

const scan = step(async (text) => {
  const answer = await post("scan", { text });
  if (answer.booking) return beginBooking(answer.booking);
  if (answer.echo) return say("warn", interpolate(gettext("%s was handed out a moment ago. To take it back, use the list of this desk."), [named([answer.echo])]));
  if ("unknown" in answer) {
    const add = answer.may_add && button(gettext("Add to the stock"), step(() => post("tags/add", { code: text }).then(() => scan(text))));
    return say("bad", interpolate(gettext("“%s” is no tag in stock, and no booking."), [answer.unknown]), add);
  }
  if (state.correcting) reset();
  if (answer.returned) noteReturn(answer.tags, [answer.returned]);
  if (state.booking) return checkIn(answer.tags);
  if (answer.run) state.group ??= {};
  const others = state.group ? state.tags.filter((tag) => !answer.tags.some(({ id }) => id === tag.id)) : [];
  state.tags = [...others, ...answer.tags];
  if (answer.skipped?.length) say("warn", interpolate(gettext("Left out, because they are out already: %s"), [answer.skipped.join(", ")]));
  else if (answer.returned) say("good", interpolate(gettext("%s is back, and ready for the next visitor."), [named(answer.tags)]));
  else say("", interpolate(gettext("%s: choose the language and the age group."), [named(state.tags)]));
  await goOn({ handOut: !state.group });
});

/** Hands out when nothing is missing, and otherwise moves the keyboard to what is. */
async function goOn({ handOut }) {
  const values = choices.values;
  const missing = ["language", "age_group"].find((name) => !values.has(name));
  if (!state.tags.length || state.correcting) return;
  // The focus stays put while a scanner is in the middle of the next code.
  if (missing || !handOut) return field.value || choices.focus(missing ?? "age_group");
  const group = state.group?.id ? { group: state.group.id } : state.group && { group_name: part("group-name").value };
  const loans = await post("hand-out", { tag: state.tags.map((tag) => tag.id), ...group }, values);
  reset({ group: loans.group });
  if (loans.group) choices.fill({ language: loans.values.language });
  noteLoans(loans);
  // Off the buttons, so that a second Enter chooses nothing for the next visitor, and no keyboard opens on a tablet.
  if (document.activeElement !== field) document.activeElement.blur();
}

function beginBooking(booking) {
  reset({ booking: { ...booking, next: booking.people[0] } });
  if (booking.other_day) say("warn", interpolate(gettext("This booking is for %s. To admit it today, scan a tag for each visitor."), [booking.other_day]));
  else say("", gettext("Scan a tag for each visitor."));
}

async function checkIn(tags) {
  for (const tag of tags.slice(0, state.booking.people.length)) {
    const { booking } = state;
    noteLoans(await post("check-in", { tag: tag.id, visitor: booking.next.id }));
    booking.people = booking.people.filter((person) => person !== booking.next);
    booking.next = booking.people[0];
    if (!booking.next) reset();
  }
}

function noteLoans(loans, title = gettext("%s handed out")) {
  const text = interpolate(title, [named(loans.tags)]);
  say("good", `${text}: ${loans.description}`);
  const line = note(text, [loans.description, loans.group?.name].filter(Boolean).join(" · "),
    button(gettext("Change"), step(() => {
      reset({ correcting: { loans, line } });
      choices.fill(loans.values);
      say("", interpolate(gettext("%s: change the details, then save."), [named(loans.tags)]));
      choices.focus("language");
    })),
    button(gettext("Take back"), step(async () => {
      await post("take-back", { holding: loans.holdings });
      noteReturn(loans.tags, loans.holdings);
      say("good", interpolate(gettext("%s taken back"), [named(loans.tags)]));
    })));
  line.dataset.holdings = loans.holdings.join();
}

function noteReturn(tags, holdings) {
  part("recent").querySelector(`[data-holdings="${holdings.join()}"]`)?.remove();
  const undo = step(async () => {
    for (const holding of holdings) noteLoans(await post("undo-return", { holding }));
    state.tags = state.tags.filter((tag) => !tags.some(({ id }) => id === tag.id));
    line.remove();
  });
  const line = note(interpolate(gettext("%s taken back"), [named(tags)]), "", button(gettext("Undo"), undo));
}

const clear = step(() => {
  reset();
  say("", gettext("Ready for the next visitor."));
});
const openBooking = step(async (text) => beginBooking((await post("open-booking", { text })).booking));
const choices = new Choices(part("declaration"), step((name) => {
  if (name === "age_group" || name === "language") return goOn({ handOut: true });
}));

part("scan").onsubmit = (event) => {
  event.preventDefault();
  if (field.value.trim()) scan(field.value);
  field.value = "";
};
part("save").onclick = step(async () => {
  if (!state.correcting) return;
  const { loans, line } = state.correcting;
  noteLoans(await post("correct", { holding: loans.holdings }, choices.values), gettext("%s changed"));
  line.remove();
  reset();
});
part("group-toggle").onclick = step(() => {
  if (state.group) return clear();
  state = { ...blank(), tags: state.tags, group: {} };
  say("", gettext("Scan everyone of one language and age group, or type numbers such as 101-130. Repeat for the others."));
});
part("group-name").onkeydown = (event) => event.key === "Enter" && !event.isComposing && field.focus();
part("clear").onclick = part("group-finish").onclick = () => {
  field.value = "";
  clear();
};
followKeys(field, { onEscape: () => part("clear").click() });
watchReader({ scan, wants: (tags) => (state.correcting || (tags.length > 1 && !state.group) ? [] : tags) });
showTotals(pageData("first-totals"), openBooking);
clear();
