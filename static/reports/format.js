// Numbers as people read them, and the colours of charts.

export function written(value, kind) {
  if (value == null) return "–";
  if (kind === "seconds") return duration(value);
  if (kind === "share") return `${(100 * value).toFixed(value < 0.1 ? 1 : 0)}%`;
  return value.toLocaleString(document.documentElement.lang);
}

function duration(seconds) {
  const whole = Math.round(seconds), hours = Math.floor(whole / 3600), minutes = Math.floor(whole / 60) % 60;
  const parts = [[hours, gettext("%s h")], [hours < 100 && minutes, gettext("%s min")], [!hours && whole % 60, gettext("%s s")]];
  const said = parts.filter(([amount]) => amount).map(([amount, unit]) => interpolate(unit, [written(amount)]));
  return said.join(" ") || interpolate(gettext("%s s"), [0]);
}

/** Plotly reads a little HTML in every label, and a curator's names must stay text. */
export const plain = (text) => String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

export const distinct = (values) => [...new Set(values)];

export function faded(colour, opacity) {
  const digits = colour.length === 4 ? colour.replace(/\w/g, "$&$&") : colour;
  return `rgba(${[1, 3, 5].map((at) => parseInt(digits.slice(at, at + 2), 16))},${opacity})`;
}

// Paper is light whatever the screen is, and its styles do not apply yet when the charts are drawn for it.
const PAPER = { surface: "#fff", line: "#d9d6cd", edge: "#8b887f", ink: "#1d2326", muted: "#586166", accent: "#14606b", warn: "#744a00" };

export function theme(forPaper) {
  const style = getComputedStyle(document.documentElement);
  const colours = Object.keys(PAPER).map((name) => [name, style.getPropertyValue(`--${name}`).trim()]);
  return { ...(forPaper ? PAPER : Object.fromEntries(colours)), typeface: style.fontFamily };
}
