// The buttons and lists of a declaration. Each has a name and a value, as a form's fields do.

const SINGLE = ["language", "age_group"];

export class Choices {
  #values = new URLSearchParams();

  /** `onTap(name)` follows a tap on a button. A list does not call it, since arrow keys change a list at each step. */
  constructor(container, onTap) {
    this.controls = [...container.querySelectorAll("[name]")];
    for (const control of this.controls) {
      if (control.matches("select")) control.onchange = () => this.#choose(control);
      else control.onclick = () => (this.#choose(control), onTap(control.name));
    }
  }

  get values() {
    return new URLSearchParams(this.#values);
  }

  /** `values` maps a name to a list. */
  fill(values = {}) {
    this.#values = new URLSearchParams(Object.entries(values).flatMap(([name, list]) => list.map((value) => [name, value])));
    this.#show();
  }

  /** Puts the keyboard on the chosen button of a question, or else on the likeliest. */
  focus(name) {
    const buttons = this.controls.filter((control) => control.name === name);
    const wanted = this.#values.get(name) ?? "adult";
    (buttons.find((button) => button.value === wanted) ?? buttons[0]).focus();
  }

  #choose(control) {
    const { name, value } = control;
    const undoes = control.matches("button") && !SINGLE.includes(name) && this.#values.getAll(name).includes(value);
    const others = name === "needs" ? this.#values.getAll(name).filter((need) => need !== value) : [];
    this.#values.delete(name);
    for (const kept of undoes || !value ? others : [...others, value]) this.#values.append(name, kept);
    this.#show();
  }

  #show() {
    for (const control of this.controls) {
      const chosen = this.#values.getAll(control.name);
      if (control.matches("button")) {
        control.setAttribute("aria-pressed", chosen.includes(control.value));
        continue;
      }
      const onButton = this.controls.some((other) => other.matches("button") && other.name === control.name && other.value === chosen[0]);
      const value = onButton ? "" : (chosen[0] ?? "");
      // A booking may have brought a height or a language that the list lacks.
      if (![...control.options].some((option) => option.value === value)) control.add(new Option(value, value));
      control.value = value;
      control.classList.toggle("chosen", value !== "");
    }
  }
}
