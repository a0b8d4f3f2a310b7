// The side panel: the selection's values and corners, or the floor's own.
import { element } from "../../config/elements.js";
import { centreOf } from "../../live/shapes.js";
import { cornersOf, growOutline, isArea, isFixture, pose, setCorners, tidy } from "./items.js";
import { kindName } from "./listing.js";

const READER_FIELDS = {
  passive: ["x", "y", "heading", "range"],
  active: ["x", "y", "near_rssi", "near_radius", "min_rssi"],
  uwb: ["sigma"],
};
const byId = (id) => document.getElementById(id);

export function keepPanel(draft, page) {
  const forms = [...document.querySelectorAll("form[data-part]")];
  for (const form of forms) {
    form.addEventListener("submit", (event) => event.preventDefault());
    form.addEventListener("input", ({ target }) => target.validity.valid && store(draft, target));
    form.addEventListener("change", ({ target }) => target.reportValidity());
  }
  let shown;
  return () => {
    const { floor, selected, selection } = draft, part = selection?.part ?? "floor";
    const stored = selected?.key && draft.stored[part].find(({ key }) => key === selected.key);
    const lone = stored && floor[part].find(({ key }) => key === selected.key) === selected;
    // Someone who is typing keeps their text, even while it is no valid value yet.
    const typing = shown === selection ? document.activeElement : null;
    shown = selection;
    byId("panel-title").textContent = selected ? kindName(part, selected) : gettext("Floor");
    for (const form of forms) {
      form.hidden = form.dataset.part !== part;
      if (!form.hidden) fill(form, selected ?? floor, lone, typing);
    }
    byId("floor-files").hidden = Boolean(selected);
    byId("selection-actions").hidden = !selected;
    byId("delete").hidden = isFixture(part);
    byId("reverse").hidden = part !== "lines";
    showCalibration(part === "cameras" && selected, lone && page.calibrations[selected.key]);
    showCorners(draft, selected ? cornersOf(part, selected) : [], typing);
  };
}

const fieldName = (input) => input.name.split("-")[1];

function store(draft, input) {
  const name = fieldName(input), value = input.type !== "number" ? input.value : input.value ? input.valueAsNumber : null;
  draft.change((floor, item) => {
    const next = { ...item, [name]: value };
    if (["x", "y", "heading"].includes(name)) pose(item, [next.x, next.y], next.heading);
    else (item ?? floor)[name] = value;
  }, input);
}

function fill(form, item, stored, typing) {
  for (const input of form.querySelectorAll(".field :is(input, select)")) {
    const name = fieldName(input);
    if (input !== typing) input.value = item[name] ?? "";
    if (name === "key" && input !== typing) input.readOnly = Boolean(stored);
    input.closest(".field").hidden = Boolean(item.kind) && !["name", "key", "rate", ...READER_FIELDS[item.kind]].includes(name);
  }
}

function showCalibration(camera, address) {
  byId("calibration").hidden = !camera;
  if (!camera) return;
  const words = camera.points.length ? gettext("Calibrated: its coverage is measured.") : gettext("Not calibrated: its coverage is as you draw it.");
  const link = address ? element("a", { href: address }, gettext("Calibrate")) : gettext("Save the floor to calibrate it.");
  // Replacing the link between a press and its release would swallow the click.
  if (byId("calibration").dataset.says !== words + address) byId("calibration").replaceChildren(words, " ", link);
  byId("calibration").dataset.says = words + address;
}

function showCorners(draft, corners, typing) {
  const rows = byId("corner-rows"), area = isArea(draft.selection?.part);
  byId("corners").hidden = !corners.length;
  while (rows.children.length > corners.length) rows.lastChild.remove();
  while (rows.children.length < corners.length) rows.append(cornerRow(draft, rows.children.length));
  corners.forEach((corner, index) => {
    const [x, y, add, remove] = rows.children[index].querySelectorAll("input, button");
    [x, y].forEach((input, axis) => input !== typing && (input.value = corner[axis]));
    add.hidden = remove.hidden = !area;
    remove.disabled = corners.length <= 3;
  });
}

function cornerRow(draft, index) {
  const reshape = (edit) => draft.change((floor, item) => {
    setCorners(draft.selection.part, item, edit(cornersOf(draft.selection.part, item)));
    growOutline(floor);
  });
  const coordinate = (name, axis) => element("input", {
    type: "number", step: "any", required: true, "aria-label": interpolate(gettext("Corner %s, %s"), [index + 1, name]),
    onchange: ({ target }) => target.reportValidity() && reshape((all) => all.with(index, all[index].with(axis, target.valueAsNumber))),
  });
  const button = (sign, name, edit) =>
    element("button", { type: "button", class: "quiet small", "aria-label": interpolate(name, [index + 1]), onclick: () => reshape(edit) }, sign);
  return element("li", {}, coordinate("x", 0), coordinate("y", 1),
    button("+", gettext("Add a corner after corner %s"), (all) => all.toSpliced(index + 1, 0, centreOf([all[index], all[(index + 1) % all.length]]).map(tidy))),
    button("×", gettext("Remove corner %s"), (all) => all.toSpliced(index, 1)));
}
