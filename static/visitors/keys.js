// A scanner is a keyboard that types fast and ends with Enter or Tab. So no letter or digit is a shortcut here.

const STEPS = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/** Sends typing to `field` wherever the focus is, and lets the arrows walk along a row of choices. */
export function followKeys(field, { onEscape }) {
  document.addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    if (key === "Escape") {
      onEscape();
    } else if (key === "Tab" && target === field && field.value && !event.shiftKey) {
      event.preventDefault();
      field.form.requestSubmit();
    } else if (key in STEPS && target.matches(".choices button")) {
      event.preventDefault();
      const row = [...target.parentElement.querySelectorAll("button")];
      row.at((row.indexOf(target) + STEPS[key]) % row.length).focus();
    } else if (key.length === 1 && key !== " " && !target.matches("input:not([type=checkbox])")) {
      field.focus();
    }
  });
}
