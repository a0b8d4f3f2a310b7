// The floor being edited, what is selected on it, and its history. Fires "change".
import { listOf } from "./items.js";
import { merge, same } from "./merge.js";

const MOST_STEPS = 200;

export class Draft extends EventTarget {
  /** { part, index }, or null. */
  selection = null;
  #past = [];
  #future = [];
  #gesture = null;

  constructor(stored) {
    super();
    this.stored = stored;
    this.floor = structuredClone(stored);
  }

  get dirty() { return !same(this.floor, this.stored); }
  get canUndo() { return this.#past.length > 0; }
  get canRedo() { return this.#future.length > 0; }
  get selected() { return this.selection && listOf(this.floor, this.selection.part)[this.selection.index]; }

  select(selection) {
    this.selection = selection;
    this.#gesture = null;
    this.#announce();
  }

  /** `edit` changes a copy of the floor. Changes in a row with one `gesture`, such as a drag, are undone as one. */
  change(edit, gesture = null) {
    const next = structuredClone(this.floor);
    edit(next, this.selection && listOf(next, this.selection.part)[this.selection.index]);
    if (same(next, this.floor)) return;
    if (!gesture || gesture !== this.#gesture) this.#past = [...this.#past.slice(-MOST_STEPS), this.floor];
    this.#gesture = gesture;
    this.#future = [];
    this.floor = next;
    this.#announce();
  }

  undo() { this.#travel(this.#past, this.#future); }
  redo() { this.#travel(this.#future, this.#past); }

  /** Takes `stored` as the server's floor, and keeps the changes made since `base`, with their history. */
  rebase(stored, base = this.stored) {
    const carry = (floor) => merge(base, floor, stored);
    [this.#past, this.#future] = [this.#past.map(carry), this.#future.map(carry)];
    this.stored = stored;
    this.#become(carry(this.floor));
  }

  #travel(from, to) {
    if (!from.length) return;
    to.push(this.floor);
    this.#become(from.pop());
  }

  #become(floor) {
    const { selection } = this, before = this.selected, list = selection ? listOf(floor, selection.part) : [];
    const steady = selection && list.length === listOf(this.floor, selection.part).length;
    const index = before?.key ? list.findIndex(({ key }) => key === before.key) : steady ? selection.index : -1;
    this.floor = floor;
    this.select(index < 0 ? null : { ...selection, index });
  }

  #announce() {
    this.dispatchEvent(new Event("change"));
  }
}
