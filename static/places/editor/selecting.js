// The tool that selects, moves, reshapes and aims.
import { anchorOf, apart, bearing, cornersOf, growOutline, isDevice, isFixture, listOf, minus, moveTo, plus, pose, setCorners } from "./items.js";
import { same } from "./merge.js";
import { handlesOf, reach, snap, thingsAt, touches } from "./picking.js";

export class Selecting {
  hint = gettext("Tap something to select it, then drag it or its handles. Arrow keys move it, and Delete removes it.");
  #grabbed = false;

  constructor(draft, plan) {
    Object.assign(this, { draft, plan });
  }

  /** Tapping again goes on to what lies underneath. */
  tap(point, event) {
    if (this.#grabbed) return;
    const things = thingsAt(this.draft.floor, point, reach(this.plan, event));
    const current = things.findIndex((thing) => same(thing, this.draft.selection));
    this.draft.select(things[(current + 1) % things.length] ?? null);
  }

  grab(point, event) {
    const { draft } = this, near = reach(this.plan, event), gesture = Symbol();
    const handle = handlesOf(draft, this.plan).find(({ at }) => apart(at, point) <= near);
    // An area moves only once it is selected: zones cover the floor, and a drag must still be able to pan.
    const small = thingsAt(draft.floor, point, near).find(({ part }) => isDevice(part) || part === "doors");
    const held = draft.selected && touches(draft.floor, draft.selection.part, draft.selected, point, near);
    const taking = !handle && small && !same(small, draft.selection) && !(held && isDevice(draft.selection.part));
    this.#grabbed = Boolean(handle || taking);
    if (taking) draft.select(small);
    if (!this.#grabbed && !held) return null;
    const edit = handle ? this.#handleEdit(handle, near) : this.#moveEdit(point, near);
    return {
      move: (to) => draft.selected && draft.change((floor, item) => edit(floor, item, to), gesture),
      end: () => draft.dirty && draft.change(growOutline, gesture),
    };
  }

  step(by) {
    const { draft } = this;
    if (!draft.selected) return false;
    draft.change((floor, item) => {
      moveTo(floor, draft.selection.part, item, plus(anchorOf(floor, draft.selection.part, item), by));
      growOutline(floor);
    }, this);
    return true;
  }

  #moveEdit(from, near) {
    const { part } = this.draft.selection, offset = minus(anchorOf(this.draft.floor, part, this.draft.selected), from);
    return (floor, item, to) => moveTo(floor, part, item, snap(floor, plus(to, offset), near, { except: item }));
  }

  #handleEdit({ role, index }, near) {
    const { part } = this.draft.selection, corners = cornersOf(part, this.draft.selected);
    if (role === "aim") {
      const place = anchorOf(this.draft.floor, part, this.draft.selected);
      return (floor, item, to) => pose(item, place, (Math.round(bearing(place, to) / 5) * 5) % 360);
    }
    const [at, replaced] = role === "side" ? [index + 1, 0] : [index, 1];
    const guides = corners.toSpliced(at, replaced);
    return (floor, item, to) => setCorners(part, item, corners.toSpliced(at, replaced, snap(floor, to, near, { except: item, guides })));
  }
}

export function removeSelected(draft) {
  const { selection } = draft;
  if (!selection || isFixture(selection.part)) return;
  draft.select(null);
  draft.change((floor) => listOf(floor, selection.part).splice(selection.index, 1));
}
