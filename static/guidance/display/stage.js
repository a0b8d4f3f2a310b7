// The picture, the languages side by side, and the chooser.
import { element } from "../../config/elements.js";
import { Sound } from "./sound.js";

const CHOICE_LASTS = 90_000;
const SMALLEST_FIT = 0.6;
const [stage, figure, panels, chooser] = ["stage", "figure", "panels", "chooser"].map((id) => document.getElementById(id));

export class Stage {
  static IDLE = { occupied: false, variants: [], large: false };
  content = null;
  #show = Stage.IDLE;
  #chosen = null;
  #choiceTimer;
  #drawn = "";

  constructor(onSoundChange) {
    this.sound = new Sound(onSoundChange);
    addEventListener("resize", fit);
  }

  clear() {
    this.content = this.#chosen = null;
    this.#show = Stage.IDLE;
    this.sound.play(null);
    for (const part of [figure, panels]) part.replaceChildren();
  }

  setContent(content) {
    if (JSON.stringify(content) === JSON.stringify(this.content)) return;
    this.content = content;
    this.#drawn = "";
    document.title = document.getElementById("name").textContent = content.name;
    document.getElementById("venue").textContent = content.venue;
    // Fetched now, a picture is there the moment that it is wanted.
    this.pictures = Object.values(content.variants).map(({ image }) => image && element("img", { src: image }));
    const choices = content.choices.length > 1 ? content.choices.map((id) => content.variants[id]) : [];
    chooser.replaceChildren(
      ...choices.map(({ id, language, name }) => element("button", { lang: language, onclick: () => this.#choose(id) }, name)),
    );
    for (const part of [figure, panels]) part.replaceChildren();
    this.#draw();
  }

  setShow(show) {
    if (this.#show.occupied && !show.occupied) this.#chosen = null;
    this.#show = show;
    this.#draw();
  }

  #choose(id) {
    clearTimeout(this.#choiceTimer);
    this.#chosen = id;
    if (id !== null) this.#choiceTimer = setTimeout(() => this.#choose(null), CHOICE_LASTS);
    this.#draw();
  }

  /** Those served, and one chosen by hand beside them. */
  #wanted() {
    const { variants } = this.content;
    const served = this.#show.variants.map((id) => variants[id]).filter(Boolean);
    const chosen = variants[this.#chosen];
    return chosen && !served.some(({ language }) => language === chosen.language) ? [...served.slice(0, 2), chosen] : served;
  }

  #draw() {
    if (!this.content) return;
    const wanted = this.#wanted();
    const shown = wanted.length ? wanted : [this.content.variants[this.content.default] ?? { id: 0, title: this.content.name }];
    const attended = wanted.length > 0 || this.#show.occupied;
    const drawing = JSON.stringify([shown.map(({ id }) => id), attended, this.#show.large]);
    if (drawing === this.#drawn) return;
    this.#drawn = drawing;

    const lead = shown.find(({ video, audio }) => video || audio) ?? shown[0];
    setChildren(figure, lead.video || lead.image ? [lead] : [], (one) => one.video + one.captions || one.image, picture);
    setChildren(panels, shown, ({ id }) => String(id), panel);
    figure.querySelector("img")?.setAttribute("alt", lead.description);
    stage.dataset.panels = shown.length;
    stage.classList.toggle("plain", !figure.firstChild || (this.#show.large && !lead.video));
    stage.classList.toggle("large", this.#show.large);
    stage.classList.toggle("mirrored", shown.length === 1 && lead.direction === "rtl");
    for (const button of chooser.children) button.ariaPressed = shown.some(({ language }) => language === button.lang);
    this.sound.play(figure.querySelector("video"), attended ? lead.audio : "", attended);
    fit();
  }
}

/** Leaves in place whatever is already there, so that a newcomer does not disturb a reader. */
function setChildren(parent, items, keyOf, make) {
  const keys = items.map(keyOf);
  for (const child of [...parent.children]) if (!keys.includes(child.dataset.key)) child.remove();
  items.forEach((item, place) => {
    if (parent.children[place]?.dataset.key === keys[place]) return;
    const child = [...parent.children].find(({ dataset }) => dataset.key === keys[place]) ?? make(item);
    child.dataset.key = keys[place];
    parent.insertBefore(child, parent.children[place] ?? null);
  });
}

function picture({ video, image, captions, language, name }) {
  if (!video) return element("img", { src: image });
  const track = captions && element("track", { kind: "captions", src: captions, srclang: language, label: name, default: true });
  return element("video", { src: video, poster: image || null, playsinline: true }, track || null);
}

function panel({ language, direction, name, colour, child, title, html }) {
  const text = element("div", { class: "text" });
  // The server made this from Markdown with HTML turned off.
  text.innerHTML = html ?? "";
  const attributes = { lang: language, dir: direction, class: child ? "child" : null, style: `--colour: ${colour}`, tabindex: 0 };
  return element("article", attributes, name ? element("header", {}, name) : null, element("h2", {}, title), text);
}

function fit() {
  for (const article of panels.children) {
    for (let scale = 1; scale >= SMALLEST_FIT; scale -= 0.05) {
      article.style.setProperty("--fit", scale);
      if (article.scrollHeight <= article.clientHeight + 1) break;
    }
  }
}
