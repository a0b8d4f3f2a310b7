// Everything on the floor as a list, so that it can be selected without a pointer.
import { element } from "../../config/elements.js";
import { listOf } from "./items.js";

const KINDS = {
  zones: gettext("Zone"), exhibits: gettext("Exhibit area"), lines: gettext("Counting line"), cameras: gettext("Camera"),
  passive: gettext("RFID antenna"), active: gettext("Beacon receiver"), uwb: gettext("UWB system"),
  doors: gettext("Door"), walls: gettext("Wall"), bounds: gettext("Outline"), plan_bounds: gettext("Plan picture"),
};
const ORDER = ["zones", "exhibits", "lines", "cameras", "readers", "doors", "walls", "bounds", "plan_bounds"];

export const kindName = (part, item) => KINDS[item.kind ?? part];

export function keepListing(draft) {
  const list = document.getElementById("things"), floorOption = list.firstElementChild;
  list.addEventListener("change", () => {
    const [part, index] = list.value.split(":");
    draft.select(part ? { part, index: Number(index) } : null);
  });
  let listed;
  return () => {
    const entries = ORDER.flatMap((part) => listOf(draft.floor, part).map((item, index, all) => {
      const kind = kindName(part, item);
      return [`${part}:${index}`, item.name ? `${kind}: ${item.name}` : all.length > 1 ? `${kind} ${index + 1}` : kind];
    }));
    if (listed !== String(entries)) list.replaceChildren(floorOption, ...entries.map(([value, name]) => element("option", { value }, name)));
    listed = String(entries);
    list.value = draft.selection ? `${draft.selection.part}:${draft.selection.index}` : "";
  };
}
